// The batches of one input. There are two ways through it. Plain UTF-8 in a regular file is read in parts, which threads
// can share. All else is read in order, as a stream is.

import type { Findings } from "../decode/column-state.js";
import { NO_FINDINGS } from "../decode/column-state.js";
import type { Position } from "../decode/scanner.js";
import { readBatches } from "../decode/stream.js";
import { HEAD_BYTES } from "../detect/head.js";
import { FooterSearch } from "../formats/footer.js";
import { formatOf } from "../formats/index.js";
import type { TableSettings } from "../formats/options.js";
import type { Layout } from "../formats/plan.js";
import type { ByteCounter } from "../input/transcoder.js";
import { Transcoder } from "../input/transcoder.js";
import type { ReadContext } from "../read/head-reader.js";
import { readLayout } from "../read/head-reader.js";
import type { TableBatch } from "../read/table-reader.js";
import { RowReader, TableReader } from "../read/table-reader.js";
import { looksForTotals, remarkOnTotals, TAIL_BYTES } from "../read/totals.js";
import type { TableInput } from "./inputs.js";
import type { ByteRange } from "./options.js";
import { LOOK_BACK_BYTES } from "./part-reader.js";
import type { RowSpan } from "./parts.js";
import { PartSequence } from "./parts.js";
import { RegularFile } from "./regular-file.js";
import type { Pass } from "./sinks.js";
import type { PartWorker } from "./threads/workers.js";

type Batches = AsyncIterable<TableBatch<unknown>>;

/** One input's turn in a pass. */
export interface Turn {
  readonly options: TableSettings;
  readonly context: ReadContext;
  /** The columns and types that earlier inputs and passes have found. */
  readonly findings: Findings;
  readonly pass: Pass;
  readonly workers: readonly PartWorker[];
  readonly signal: AbortSignal | undefined;
  readonly range: ByteRange | undefined;
  /** Gives the `cuts` of the span of rows between two offsets. */
  readonly cutsOf: ((start: number, end: number) => readonly number[]) | undefined;
}

export const isSplittable = (input: TableInput): input is RegularFile =>
  input instanceof RegularFile && !input.isPacked;

function checkSplittable(input: TableInput): asserts input is RegularFile {
  if (!(input instanceof RegularFile))
    throw new RangeError("a pipe, or a file without a true size, cannot be read in ranges: save it to a file first");
  if (input.isPacked)
    throw new RangeError(`${input.name} is a gzip file, which cannot be read in ranges: unpack it first`);
}

function fromFirstByte(input: TableInput, { options, context, findings, pass, signal }: Turn): Batches {
  const reader = new TableReader(options, pass, context, findings);
  return readBatches(input.text(), reader, reader.transcoder, signal);
}

/** Some bytes of the rows as UTF-8, and how to count them as they are stored. */
function textAt(file: RegularFile, { encoding }: Layout, start: number, end: number): [Uint8Array, ByteCounter] {
  const transcoder = new Transcoder(encoding, true);
  return [transcoder.push(file.bytesAt(start, end - start), true), transcoder.measure];
}

/** Where about the last `length` bytes of the rows start: an even distance from the first row, for UTF-16. */
function tailStart({ size }: RegularFile, { firstRow: { offset } }: Layout, length: number): number {
  return offset + 2 * Math.floor(Math.max(size - offset - length, 0) / 2);
}

/** The byte at which the footer starts, or the file ends. It is read out of turn, so that no rows are held back. */
function endOfRows(file: RegularFile, layout: Layout): number {
  const { dialect } = layout.plan;
  if (!dialect.skipFooter) return file.size;
  for (let length = TAIL_BYTES; ; length *= 4) {
    const from = tailStart(file, layout, length);
    const [bytes, measure] = textAt(file, layout, from, file.size);
    const search = new FooterSearch(bytes, dialect);
    const start = search.start(true);
    if (!search.reachedStart || from === layout.firstRow.offset) return from + measure(bytes, 0, start);
  }
}

function startOf(range: ByteRange | undefined, file: RegularFile, { firstRow, plan }: Layout): Position {
  if (range !== undefined && range.end > file.size)
    throw new RangeError(`range ends at byte ${range.end}, but ${file.name} has ${file.size}: plan the splits again`);
  if (range === undefined || range.start <= firstRow.offset) return firstRow;
  if (plan.format === "w3c" && range.fields === undefined)
    throw new RangeError("a range of a W3C log needs fields, the names in force at its start: use planSplits");
  return { ...firstRow, offset: range.start, line: range.line ?? 1, fields: range.fields };
}

function spanOf(file: RegularFile, layout: Layout, { range, findings, cutsOf }: Turn): RowSpan {
  const position = startOf(range, file, layout);
  const { offset } = position;
  const end = Math.max(Math.min(range?.end ?? Infinity, endOfRows(file, layout)), offset);
  const from = Math.max(offset - LOOK_BACK_BYTES, layout.firstRow.offset);
  const looksBack = from < offset && formatOf(layout.plan.format).looksBack;
  return {
    layout,
    position,
    end,
    findings: findings === NO_FINDINGS && range?.keys !== undefined ? { names: range.keys, states: [] } : findings,
    before: looksBack ? textAt(file, layout, from, offset)[0] : undefined,
    cuts: cutsOf?.(offset, end),
  };
}

/** A span in another encoding than UTF-8, with a chunk that ends at each cut. */
function transcodedSpan(file: RegularFile, span: RowSpan, { pass, signal }: Turn): Batches {
  const { layout, position, findings, before, cuts = [], end } = span;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const ends = [...new Set([...cuts, end])];
    for (const [index, to] of ends.entries()) yield* file.chunks(ends[index - 1] ?? position.offset, to);
  }
  const rows = Object.assign(new RowReader(layout, position, findings, pass), { readsEachChunk: true as const });
  if (before !== undefined) rows.decoder.lookBack(before);
  return readBatches(chunks(), rows, new Transcoder(layout.encoding, true), signal);
}

/** The text of a plain file, whose head comes in one piece and without a wait. More is seldom needed for its layout. */
async function* headFirst(file: RegularFile): AsyncGenerator<Uint8Array, void, undefined> {
  const head = file.bytesAt(0, HEAD_BYTES + LOOK_BACK_BYTES);
  yield head;
  yield* file.chunks(head.length);
}

export async function* batchesOfInput(input: TableInput, turn: Turn): AsyncGenerator<TableBatch<unknown>, void> {
  const { options, context, signal, pass, workers } = turn;
  const isCut = turn.range !== undefined || turn.cutsOf !== undefined;
  // The head of a smaller file is all of it, so parts would only read it twice.
  if (!isCut && !(isSplittable(input) && input.size > HEAD_BYTES)) return yield* fromFirstByte(input, turn);
  checkSplittable(input);
  const layout = await readLayout(headFirst(input), options, context, signal);
  const { encoding, plan } = layout;
  if (!isCut && encoding !== undefined) return yield* fromFirstByte(input, turn);
  if (!layout.hasTrueOffsets)
    throw new RangeError(`a file in ${encoding} cannot be read in ranges: convert it to UTF-8 first`);
  const span = spanOf(input, layout, turn);
  const batches =
    encoding === undefined
      ? new PartSequence(input, span, pass, workers).batches(signal)
      : transcodedSpan(input, span, turn);
  for await (const batch of batches) {
    if (looksForTotals(plan) && batch.consumed > 0 && batch.after.offset >= input.size) {
      const [tail] = textAt(input, layout, tailStart(input, layout, 2 * TAIL_BYTES), input.size);
      remarkOnTotals(batch, tail, plan, batch.after);
    }
    yield batch;
  }
}
