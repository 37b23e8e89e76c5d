// One pass over one file or several, as batches of one table.

import { ParseError, unknownColumn } from "../base/errors.js";
import { type Findings, NO_FINDINGS } from "../decode/column-state.js";
import { collectedIn, SharedDictionaries } from "../decode/shared-dictionaries.js";
import type { TableBatch } from "../read/table-reader.js";
import type { ByteSource } from "./file.js";
import type { Inputs } from "./inputs.js";
import { batchesOfFile } from "./one-file.js";
import type { FileSettings, Progress } from "./options.js";
import type { Job } from "./sink-orders.js";
import { type PartWorker, startWorkers, stopWorkers } from "./workers.js";

/** It has all the columns that the files so far have had. Its offsets and lines are those of its own file. */
export interface FileBatch<Part = unknown> extends TableBatch<Part> {
  readonly progress: Progress;
  readonly source: ByteSource;
}

export function workersFor(
  inputs: Inputs,
  { threads, range, maxRows = Infinity }: FileSettings,
  busyCores?: number,
): Promise<PartWorker[]> {
  const bytes = range === undefined ? inputs.splittableBytes : range.end - range.start;
  return startWorkers(maxRows === Infinity ? bytes : 0, threads, busyCores);
}

function inFile(error: unknown, file: string): unknown {
  return error instanceof ParseError ? new ParseError({ ...error, file, message: `${file}: ${error.message}` }) : error;
}

/** The names that the options count on. Among several files, it is enough that one has each. */
function namesWanted({ columns = [], types }: FileSettings): string[] {
  const declared = typeof types === "object" && !Array.isArray(types) ? Object.keys(types) : [];
  return [...columns.filter((column) => typeof column === "string"), ...declared];
}

/** `findings` are those of an earlier pass over the same input. */
export async function* fileBatches<Part>(
  inputs: Inputs,
  options: FileSettings,
  job: Job,
  workers: readonly PartWorker[],
  findings: Findings = NO_FINDINGS,
): AsyncGenerator<FileBatch<Part>, void, undefined> {
  const { range, maxRows = Infinity } = options;
  if (inputs.areSeveral && range !== undefined) throw new TypeError("range applies to one file, not to several");
  const totalBytes = range === undefined ? inputs.size : range.end - range.start;
  const dictionaries = new SharedDictionaries();
  const unseen = new Set(inputs.areSeveral ? namesWanted(options) : []);
  const offered = new Set<string>();
  let found = findings;
  let earlierChoices: FileSettings["earlierChoices"];
  let [earlierRows, earlierBytes] = [0, 0];
  for await (const { name, source } of inputs) {
    const file = inputs.areSeveral ? name : undefined;
    const knownColumns =
      found.names.length > 0 ? found.names : (options.columns ?? []).filter((column) => typeof column === "string");
    const settings = inputs.areSeveral
      ? { ...options, knownColumns, earlierChoices, maxRows: options.maxRows && maxRows - earlierRows }
      : options;
    let rows = earlierRows;
    try {
      for await (const batch of await batchesOfFile(source, settings, job, workers, found)) {
        const { layout } = batch;
        earlierChoices = layout.choices ?? earlierChoices;
        if (unseen.size > 0) for (const column of layout.names) offered.add(column);
        for (const column of unseen)
          if (layout.plan.format !== "csv" || layout.names.includes(column)) unseen.delete(column);
        if (file !== undefined) for (const problem of batch.problems.flat()) Object.assign(problem, { file });
        dictionaries.recode(collectedIn(batch.part));
        found = { names: batch.names, states: batch.states };
        const bytesRead =
          earlierBytes + Math.min(source.bytesRead, range?.end ?? (source.size || Infinity)) - (range?.start ?? 0);
        const start = rows;
        rows += batch.rowCount;
        const progress = { bytesRead, totalBytes, rows };
        options.onProgress?.(progress);
        yield Object.assign(batch, { start, progress, source, file }) as FileBatch<Part>;
      }
    } catch (error) {
      throw file === undefined ? error : inFile(error, file);
    }
    earlierRows = rows;
    earlierBytes += source.bytesRead;
    if (rows >= maxRows) return;
  }
  for (const column of found.names.length > 0 && earlierRows > 0 ? unseen : [])
    throw unknownColumn(column, [...offered]);
}

/** A single pass, with workers of its own. */
export async function* streamBatches<Part>(
  inputs: Inputs,
  options: FileSettings,
  job: Job,
  findings?: Findings,
): AsyncGenerator<FileBatch<Part>, void, undefined> {
  const workers = await workersFor(inputs, options);
  try {
    yield* fileBatches<Part>(inputs, options, job, workers, findings);
  } finally {
    await stopWorkers(workers);
  }
}
