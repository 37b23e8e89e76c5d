// One pass over a file, by the fastest way that its kind allows.
import { type Findings, NO_FINDINGS } from "../decode/column-state.js";
import type { Position } from "../decode/scanner.js";
import { readBatches } from "../decode/stream.js";
import { Transcoder } from "../input/transcoder.js";
import { formatOf } from "../table/formats/index.js";
import { transcoderFor } from "../table/input-head.js";
import { RowReader, type TableBatch, TableReader, type Target } from "../table/table-reader.js";
import { looksForTotals } from "../table/totals.js";
import { type ByteSource, InputFile, readFully } from "./file.js";
import { checkSplittable, type FileHead, readHead } from "./file-head.js";
import { endOfRows, withTotalsRemark } from "./file-tail.js";
import { type ByteRange, type FileSettings, type Progress, tableOptionsOf } from "./options.js";
import { LOOK_BACK_BYTES } from "./part-reader.js";
import { PartSequence } from "./parts.js";
import { type Job, Sinks } from "./sink-orders.js";

export interface FileBatch<Part = unknown> extends TableBatch<Part> {
  readonly progress: Progress;
}

type Batches = AsyncIterable<TableBatch<unknown>>;

/** The job for a thread that reads all rows in order. */
function targetOf(job: Job): Target<unknown> {
  const sinks = new Sinks();
  return {
    get sink() {
      return job.direct ?? sinks.for(job.order);
    },
    get earlierProblems() {
      return job.earlierProblems;
    },
  };
}

function fromFirstByte(source: ByteSource, options: FileSettings, job: Job, findings: Findings): Batches {
  const transcoder = transcoderFor(options);
  const reader = new TableReader(tableOptionsOf(options), transcoder, targetOf(job), findings);
  return readBatches(source.text(), reader, transcoder, options.signal);
}

function startOf(range: ByteRange | undefined, file: InputFile, { position }: FileHead): Position {
  if (range === undefined) return position;
  if (range.end > file.size) {
    throw new RangeError(`range ends at byte ${range.end}, but ${file.name} has ${file.size}: plan the splits again`);
  }
  return range.start > position.offset ? { ...position, offset: range.start, line: range.line ?? 1 } : position;
}

/** The last lines before a range, as UTF-8, if its format needs them. */
async function textBefore(file: InputFile, head: FileHead, { offset }: Position): Promise<Uint8Array | undefined> {
  const length = Math.min(offset - head.position.offset, LOOK_BACK_BYTES);
  if (length === 0 || !formatOf(head.layout.plan.format).looksBack) return undefined;
  const bytes = await readFully(file.descriptor, new Uint8Array(length), offset - length);
  return new Transcoder(head.encoding, true).push(bytes, true);
}

async function chooseReading(source: ByteSource, options: FileSettings, job: Job, found: Findings): Promise<Batches> {
  const { range } = options;
  const isSplittable = source instanceof InputFile && source.isRegular && !source.isPacked;
  if (range === undefined && !isSplittable) return fromFirstByte(source, options, job, found);
  checkSplittable(source);
  const head = await readHead(source, options);
  if (range === undefined && head.encoding !== undefined) return fromFirstByte(source, options, job, found);
  checkSplittable(source, head);
  const batches = await readRows(source, head, options, job, found);
  return looksForTotals(head.layout.plan) ? withTotalsRemark(batches, source, head) : batches;
}

async function readRows(
  source: InputFile,
  head: FileHead,
  options: FileSettings,
  job: Job,
  found: Findings,
): Promise<Batches> {
  const { range, signal, threads = 1 } = options;
  const { layout, encoding } = head;
  const position = startOf(range, source, head);
  const end = Math.max(Math.min(range?.end ?? Infinity, await endOfRows(source, head)), position.offset);
  const findings = found === NO_FINDINGS && range?.keys !== undefined ? { names: range.keys, states: [] } : found;
  const before = await textBefore(source, head, position);
  if (encoding === undefined) {
    const span = { layout, position, end, findings, before };
    return new PartSequence(source, span, job, layout.plan.maxRows === Infinity ? threads : 1).batches(signal);
  }
  const rows = new RowReader(layout, position, findings, targetOf(job));
  if (before !== undefined) rows.decoder.lookBack(before);
  return readBatches(source.chunks(position.offset, end), rows, new Transcoder(encoding, true), signal);
}

/** `findings` are those of an earlier pass over the same input. */
export async function* fileBatches<Part>(
  source: ByteSource,
  options: FileSettings,
  job: Job,
  findings: Findings = NO_FINDINGS,
): AsyncGenerator<FileBatch<Part>, void, undefined> {
  const { start = 0, end = source.size } = options.range ?? {};
  for await (const batch of await chooseReading(source, options, job, findings)) {
    const bytesRead = end === 0 ? source.bytesRead : Math.min(source.bytesRead, end) - start;
    const progress = { bytesRead, totalBytes: end - start, rows: batch.start + batch.rowCount };
    options.onProgress?.(progress);
    yield Object.assign(batch, { progress }) as FileBatch<Part>;
  }
}
