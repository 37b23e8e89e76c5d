// One pass over a file, by the fastest way that its kind allows.
import { type Findings, NO_FINDINGS } from "../decode/column-state.js";
import type { Position } from "../decode/scanner.js";
import { readBatches } from "../decode/stream.js";
import { formatOf } from "../formats/index.js";
import { Transcoder } from "../input/transcoder.js";
import { transcoderFor } from "../read/input-head.js";
import { RowReader, type TableBatch, TableReader, type Target } from "../read/table-reader.js";
import { looksForTotals } from "../read/totals.js";
import { type ByteSource, InputFile, readFully } from "./file.js";
import { checkSplittable, type FileHead, readHead } from "./file-head.js";
import { endOfRows, withTotalsRemark } from "./file-tail.js";
import { type ByteRange, type FileSettings, tableOptionsOf } from "./options.js";
import { LOOK_BACK_BYTES } from "./part-reader.js";
import { PartSequence, type RowSpan } from "./parts.js";
import { type Job, Sinks } from "./sink-orders.js";
import type { PartWorker } from "./workers.js";

type Batches = AsyncIterable<TableBatch<unknown>>;

interface Readers {
  readonly job: Job;
  readonly workers: readonly PartWorker[];
  readonly signal: AbortSignal | undefined;
}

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
  return range.start > position.offset
    ? { ...position, offset: range.start, line: range.line ?? 1, fields: range.fields }
    : position;
}

/** The last lines before a range, as UTF-8, if its format needs them. */
async function textBefore(file: InputFile, head: FileHead, { offset }: Position): Promise<Uint8Array | undefined> {
  const length = Math.min(offset - head.position.offset, LOOK_BACK_BYTES);
  if (length === 0 || !formatOf(head.layout.plan.format).looksBack) return undefined;
  const bytes = await readFully(file.descriptor, new Uint8Array(length), offset - length);
  return new Transcoder(head.encoding, true).push(bytes, true);
}

/** The chunks of a file, with one ending at each cut. */
async function* chunksUpTo(file: InputFile, start: number, ends: readonly number[]): AsyncGenerator<Uint8Array> {
  for (const [index, end] of ends.entries()) yield* file.chunks(index === 0 ? start : ends[index - 1], end);
}

/** Some batch ends at the last record boundary before each of the `cuts`. */
export function batchesOfRows(
  source: InputFile,
  head: FileHead,
  span: Omit<RowSpan, "layout">,
  { job, workers, signal }: Readers,
): Batches {
  const { layout, encoding } = head;
  if (encoding === undefined) return new PartSequence(source, { ...span, layout }, job, workers).batches(signal);
  const rows = Object.assign(new RowReader(layout, span.position, span.findings, targetOf(job)), {
    readsEachChunk: true as const,
  });
  if (span.before !== undefined) rows.decoder.lookBack(span.before);
  const chunks = chunksUpTo(source, span.position.offset, [...new Set([...(span.cuts ?? []), span.end])]);
  return readBatches(chunks, rows, new Transcoder(encoding, true), signal);
}

export async function batchesOfFile(
  source: ByteSource,
  options: FileSettings,
  job: Job,
  workers: readonly PartWorker[],
  found: Findings,
): Promise<Batches> {
  const { range, signal } = options;
  const isSplittable = source instanceof InputFile && source.isRegular && !source.isPacked;
  if (range === undefined && !isSplittable) return fromFirstByte(source, options, job, found);
  checkSplittable(source);
  const head = await readHead(source, options);
  if (range === undefined && head.encoding !== undefined) return fromFirstByte(source, options, job, found);
  checkSplittable(source, head);

  if (head.layout.plan.format === "w3c" && range && range.start > head.position.offset && range.fields === undefined) {
    throw new RangeError("a range of a W3C log needs fields, the names in force at its start: use planSplits");
  }
  const position = startOf(range, source, head);
  const end = Math.max(Math.min(range?.end ?? Infinity, await endOfRows(source, head)), position.offset);
  const findings = found === NO_FINDINGS && range?.keys !== undefined ? { names: range.keys, states: [] } : found;
  const span = { position, end, findings, before: await textBefore(source, head, position) };
  const batches = batchesOfRows(source, head, span, { job, workers, signal });
  return looksForTotals(head.layout.plan) ? withTotalsRemark(batches, source, head) : batches;
}
