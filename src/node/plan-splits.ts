import { integerIn } from "../base/checks.js";
import { type Findings, NO_FINDINGS } from "../decode/column-state.js";
import type { Position } from "../decode/scanner.js";
import { InputFile } from "./file.js";
import { checkSplittable, readHead } from "./file-head.js";
import { endOfRows } from "./file-tail.js";
import { batchesOfRows } from "./one-file.js";
import { type ByteRange, checkFileOptions, type FileOptions } from "./options.js";
import { savedOptions } from "./saved-options.js";
import { type PartWorker, startWorkers, stopWorkers } from "./workers.js";

/** Options for `readTable` that give one part of a file. They survive JSON. */
export interface Split extends FileOptions {
  readonly range: ByteRange;
}

export const checkPartCount = integerIn(1, 1_000_000);

/** Reads the whole file, as only that tells a line end inside quotes from one between rows, and gives the types. */
async function plan(
  file: InputFile,
  count: number,
  options: FileOptions,
  workers: readonly PartWorker[],
): Promise<Split[]> {
  const head = await readHead(file, options);
  checkSplittable(file, head);
  const { layout, position } = head;
  const end = Math.max(await endOfRows(file, head), position.offset);
  const wanted = Array.from(
    { length: count - 1 },
    (_, part) => position.offset + Math.floor(((end - position.offset) * (part + 1)) / count),
  );
  const span = { position, end, findings: NO_FINDINGS, before: undefined, cuts: wanted };
  const cuts: Position[] = [{ ...position, offset: 0, line: 1 }];
  let findings: Findings = NO_FINDINGS;
  let reached = position;
  for await (const batch of batchesOfRows(file, head, span, {
    job: { order: { kind: "types" } },
    workers,
    signal: options.signal,
  })) {
    while (batch.after.offset > wanted[cuts.length - 1]) cuts.push(reached);
    [findings, reached] = [batch, batch.after];
    options.onProgress?.({ bytesRead: file.bytesRead, totalBytes: file.size, rows: reached.row });
  }
  while (cuts.length <= count) cuts.push({ ...reached, offset: file.size });

  const saved = savedOptions(layout, findings) as FileOptions;
  const keys = layout.plan.keys === undefined ? {} : { keys: findings.names };
  return cuts.slice(0, -1).map(({ offset, line, row, fields = "" }, part) => ({
    ...saved,
    ...(options.maxRows === undefined ? {} : { maxRows: cuts[part + 1].row - row }),
    range: {
      start: offset,
      end: cuts[part + 1].offset,
      line,
      ...keys,
      ...(layout.plan.format === "w3c" ? { fields } : {}),
    },
  }));
}

/**
 * Cuts a file into `count` parts of about one size, between records. `readTable(path, split)` gives a part on any
 * machine, with the whole file's dialect and types; the parts in order are the whole.
 */
export async function planSplits(path: string | URL, count: number, options: FileOptions = {}): Promise<Split[]> {
  checkPartCount(count, "count");
  checkFileOptions(options);
  if (options.range !== undefined) throw new TypeError("range does not apply to planSplits, which cuts a whole file");
  const file = await InputFile.open(path, options.signal);
  let workers: PartWorker[] = [];
  try {
    checkSplittable(file);
    workers = await startWorkers(options.maxRows === undefined ? file.size : 0, options.threads);
    return await plan(file, count, options, workers);
  } finally {
    await stopWorkers(workers);
    await file.close();
  }
}
