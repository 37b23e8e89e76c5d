import { availableParallelism } from "node:os";
import { releasedOnAbort } from "../decode/stream.js";
import { concatBytes } from "../input/utf8.js";
import { parseTable } from "../parse-table.js";
import { WholeCollector } from "../sinks/collector.js";
import type { Collected } from "../sinks/column-collector.js";
import { tablesOf, wholeTable } from "../table/results.js";
import type { SchemaOf, Table } from "../table/table.js";
import type { TableOptions } from "../table/table-options.js";
import { InputFile } from "./file.js";
import { type FileBatch, fileBatches } from "./file-batches.js";
import { checkFileOptions, type FileOptions, tableOptionsOf } from "./options.js";
import { readWhole } from "./whole-file.js";

/** Starting a worker takes about as long as parsing this much. */
const BYTES_PER_THREAD = 48 << 20;
const MOST_DEFAULT_THREADS = 8;

/** Only for whole tables: a stream promises to stay small, and a worker alone would double its memory. */
function threadsThatPay(file: InputFile, { range }: FileOptions): number {
  const bytes = range === undefined ? file.size : range.end - range.start;
  return Math.min(Math.ceil(bytes / BYTES_PER_THREAD) || 1, availableParallelism(), MOST_DEFAULT_THREADS);
}

async function joinFile<S>(file: InputFile, options: FileOptions): Promise<Table<S>> {
  const collector = new WholeCollector();
  const { start = 0, end = file.size } = options.range ?? {};
  collector.expectedBytes = end - start;
  const threads = options.threads ?? threadsThatPay(file, options);
  const tally = await readWhole(
    file,
    { ...options, threads },
    {
      order: { kind: "collect" },
      direct: collector,
      canCast: true,
      add({ part, rowCount, consumed, after, progress }) {
        if (file.isPacked) collector.expectedBytes = (after.offset * progress.totalBytes) / (progress.bytesRead || 1);
        if (part.length > 0) collector.merge(part, rowCount, consumed, after.line);
      },
      clear: () => collector.clear(),
    },
  );
  return wholeTable(collector.finish(), tally);
}

/** A pipe cannot be read again when a late cell turns a column into text, so it is held whole. */
async function readPipe<S>(file: InputFile, options: FileOptions): Promise<Table<S>> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of file.text()) {
    options.signal?.throwIfAborted();
    chunks.push(new Uint8Array(chunk));
  }
  const table = parseTable(concatBytes(chunks), tableOptionsOf(options) as TableOptions);
  options.onProgress?.({ bytesRead: file.bytesRead, totalBytes: file.bytesRead, rows: table.rowCount });
  return table as unknown as Table<S>;
}

/** Reads a file of any size, plain or gzip, into one table. The result does not depend on `threads`. */
export async function readTable<const O extends FileOptions>(
  path: string | URL,
  options: O = {} as O,
): Promise<Table<SchemaOf<O>>> {
  checkFileOptions(options);
  options.signal?.throwIfAborted();
  const file = await InputFile.open(path, options.signal);
  try {
    return await (file.isRegular || options.range !== undefined ? joinFile : readPipe)<SchemaOf<O>>(file, options);
  } finally {
    await file.close();
  }
}

async function* batchesOf(
  path: string | URL,
  options: FileOptions,
): AsyncGenerator<FileBatch<Collected[]>, void, undefined> {
  const file = await InputFile.open(path, options.signal);
  try {
    yield* fileBatches<Collected[]>(file, options, { order: { kind: "collect" } });
  } finally {
    await file.close();
  }
}

/** Reads a file in constant memory, and yields a table for each batch. The batches do not depend on `threads`. */
export function readTableStream<const O extends FileOptions>(
  path: string | URL,
  options: O = {} as O,
): AsyncGenerator<Table<SchemaOf<O>>, void, undefined> {
  checkFileOptions(options);
  return releasedOnAbort(tablesOf(batchesOf(path, options)), options.signal);
}
