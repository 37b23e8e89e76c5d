// What the thread that parsed a batch makes of it. The values of a chunk share one dictionary, so rows can be encoded
// only together with all others of their row group. A batch that is large enough is a row group, and is encoded here.
// A smaller one becomes slices, which the writer joins with those of its neighbours.
import { copyOf } from "../../column/stores.js";
import type { Arena } from "../../decode/arena.js";
import type { Collected } from "../../decode/column-collector.js";
import { BATCH_CELLS } from "../../decode/sink.js";
import type { PackedStrings } from "../../values/types.js";
import { ColumnarSink } from "../columnar.js";
import type { OutputSettings } from "../format.js";
import { ChunkEncoder } from "./chunks.js";
import { SliceWriter } from "./slices.js";
import { type Space, withSpace } from "./space.js";

/** A row group of so many rows would gain little from more. */
export const AMPLE_ROWS = 40_000;
/** Readers pay for each row group, so one needs about so many bytes before it is encoded. */
const LEAST_BYTES = 2 << 20;
/** They pay for each chunk too, so it also needs so many rows, or so much text for each column. */
const LEAST_ROWS = 1 << 13;
const LEAST_TEXT_BYTES = 1 << 18;
/** Short of ample rows, a row group may spend this much of its size on dictionaries, which a larger one would share. */
const MOST_DICTIONARY_SHARE = 1 / 8;
/** Bounds the kernel's workspace. A longer batch is cut into equal groups, which all have ample rows. */
const MOST_ROWS = 1 << 18;

export interface RowGroup {
  readonly rows: number;
  readonly chunks: Uint8Array;
  readonly summaries: Uint8Array;
}

export interface Encoded {
  readonly groups: readonly RowGroup[];
  /** In place of groups: a word for the start of each column's slice and one for the end, and then the slices. */
  readonly slices: Uint8Array | undefined;
  /** A column with a time that 64 bits cannot hold in milliseconds. */
  readonly overflowing: string | undefined;
}

/** Encodes the rows from `from` up to `to`. Gives no group if they would be much smaller as part of a larger one. */
function asRowGroup(space: Space, columns: readonly Collected[], from: number, to: number, arena?: Arena): Encoded {
  const rows = to - from;
  const slices = new SliceWriter(space);
  const encoder = new ChunkEncoder(space, rows, columns.length);
  const cursor = space.block().reserve(4);
  for (const column of columns) {
    slices.length = 0;
    slices.add(column, from, to);
    space.kernel.words[cursor >> 2] = slices.block.address;
    encoder.add(column.type, cursor, 1);
  }
  const { chunks, summaries, dictionaryBytes } = encoder;
  const pays = rows >= AMPLE_ROWS || dictionaryBytes <= MOST_DICTIONARY_SHARE * chunks.length;
  const groups = pays ? [{ rows, chunks: copyOf(chunks, arena), summaries: copyOf(summaries, arena) }] : [];
  return { groups, slices: undefined, overflowing: slices.overflowing };
}

function asSlices(space: Space, columns: readonly Collected[], textBytes: number, arena?: Arena): Encoded {
  const slices = new SliceWriter(space);
  const rows = columns[0].length;
  slices.length = 4 * (columns.length + 1);
  // Enough for most batches, so that the block seldom moves.
  slices.block.reserve(slices.length + columns.length * (8 * rows + (rows >> 3) + 24) + textBytes);
  for (let index = 0; index <= columns.length; index++) {
    space.kernel.words[(slices.block.address >> 2) + index] = slices.length;
    if (index < columns.length) slices.add(columns[index], 0, rows);
  }
  const bytes = copyOf(space.kernel.view(slices.block.address, slices.length), arena);
  return { groups: [], slices: bytes, overflowing: slices.overflowing };
}

function encode(columns: readonly Collected[], arena?: Arena): Encoded {
  const rows = columns[0]?.length ?? 0;
  let textBytes = 0;
  for (const { type, values } of columns) if (type === "string") textBytes += (values as PackedStrings).bytes.length;
  const hasLongColumns = rows >= LEAST_ROWS || textBytes >= LEAST_TEXT_BYTES * columns.length;
  const mayStandAlone = hasLongColumns && 8 * rows * columns.length + textBytes >= LEAST_BYTES;
  const step = 32 * Math.ceil(rows / Math.ceil(rows / MOST_ROWS) / 32);
  const groups: RowGroup[] = [];
  let overflowing: string | undefined;
  for (let from = 0; mayStandAlone && from < rows; from += step) {
    const part = withSpace((space) => asRowGroup(space, columns, from, Math.min(from + step, rows), arena));
    groups.push(...part.groups);
    overflowing ??= part.overflowing;
  }
  if (rows === 0 || groups.length > 0) return { groups, slices: undefined, overflowing };
  return withSpace((space) => asSlices(space, columns, textBytes, arena));
}

export class ParquetSink extends ColumnarSink<Encoded> {
  override readonly mostCells = 2 * BATCH_CELLS;

  constructor(settings: OutputSettings) {
    super(settings, encode);
  }
}
