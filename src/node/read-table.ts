import type { SchemaOf, Table } from "../column/table.js";
import { WholeCollector } from "../decode/collector.js";
import type { Collected } from "../decode/column-collector.js";
import { releasedOnAbort } from "../decode/stream.js";
import { tablesOf, wholeTable } from "../read/results.js";
import { type FileBatch, streamBatches } from "./file-batches.js";
import { type Inputs, openInputs, type Paths } from "./inputs.js";
import { checkFileOptions, type FileOptions } from "./options.js";
import { Pager } from "./pager.js";
import { readWhole } from "./whole-file.js";

/** A smaller input has too few batches for its pages to be prepared ahead. */
const PAGED_BYTES = 16 << 20;

async function collect<S>(inputs: Inputs, options: FileOptions): Promise<Table<S>> {
  const collector = new WholeCollector();
  const { start = 0, end = inputs.size } = options.range ?? {};
  collector.expectedBytes = end - start;
  let textBytes = 0;
  const pager = end - start > PAGED_BYTES && !("deno" in process.versions) ? new Pager() : undefined;
  const tally = await readWhole(inputs, options, {
    order: { kind: "collect" },
    // Each file has dictionaries of its own, which have to be brought to one first.
    direct: inputs.areSeveral ? undefined : collector,
    canCast: true,
    // The pages for all columns take as long as the parsing.
    busyCores: pager !== undefined && options.columns === undefined ? 2 : 1,
    add({ part, rowCount, consumed, after, progress }) {
      textBytes += consumed;
      collector.expectedBytes = Math.max((textBytes * progress.totalBytes) / (progress.bytesRead || 1), end - start);
      if (part.length > 0) collector.merge(part, rowCount, consumed, after.line);
      return pager?.prepare(collector.fixedStores, collector.growth);
    },
    clear() {
      textBytes = 0;
      collector.clear();
    },
  }).finally(() => pager?.close());
  return wholeTable(collector.finish(), tally);
}

/** Reads files of any size, plain or gzip, into one table. The result does not depend on `threads`. */
export async function readTable<const O extends FileOptions>(
  paths: Paths,
  options: O = {} as O,
): Promise<Table<SchemaOf<O>>> {
  checkFileOptions(options);
  const inputs = await openInputs(paths, options.signal);
  try {
    // A pipe cannot be read again when a late cell turns a column into text.
    return await collect(
      inputs.canReadAgain || options.range !== undefined ? inputs : await inputs.heldInMemory(),
      options,
    );
  } finally {
    await inputs.close();
  }
}

async function* batchesOf(paths: Paths, options: FileOptions): AsyncGenerator<FileBatch<Collected[]>, void, undefined> {
  const inputs = await openInputs(paths, options.signal);
  try {
    yield* streamBatches<Collected[]>(
      inputs,
      { ...options, threads: options.threads ?? 1 },
      { order: { kind: "collect" } },
    );
  } finally {
    await inputs.close();
  }
}

/** Reads files in constant memory, and yields a table for each batch. The batches do not depend on `threads`. */
export function readTableStream<const O extends FileOptions>(
  paths: Paths,
  options: O = {} as O,
): AsyncGenerator<Table<SchemaOf<O>>, void, undefined> {
  checkFileOptions(options);
  return releasedOnAbort(tablesOf(batchesOf(paths, options)), options.signal);
}
