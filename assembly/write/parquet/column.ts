// The column that is being encoded, joined from its slices.
import {
  DECIMAL_BYTES,
  KIND_BOOL,
  KIND_DECIMAL,
  KIND_SIGNED,
  KIND_TEXT,
  REFERENCE_BYTES,
  SLICE_BITMAP_BYTES,
  SLICE_HEADER_BYTES,
  SLICE_ROWS,
  SLICE_SIZE,
  SLICE_VALUE_COUNT,
} from "../../../src/base/parquet-abi";
import { Simd } from "../../simd";

export class Column {
  static kind: i32 = 0;
  static rows: i32 = 0;
  /** The address of a bitmap of the null rows. */
  static nulls: usize = 0;
  /** The address of the other rows' values. */
  static values: usize = 0;
  static count: i32 = 0;
  /** The size of a value: 1 for a bool, and otherwise 4 or 8. */
  static width: i32 = 0;
  /** Whether a value is an address and a length, as those of text and of 128-bit decimals are. */
  static hasReferences: bool = false;
}

/** Appends a slice's nulls. Each store also clears the bits that follow, so that the next can add to them. */
function appendNulls(bitmap: usize, hasBitmap: bool, rows: i32): void {
  for (let row = 0; row < rows; row += 32) {
    const word = hasBitmap ? u64(load<u32>(bitmap + (row >> 3))) & ((u64(1) << min(rows - row, 32)) - 1) : 0;
    const at = Column.nulls + ((Column.rows + row) >> 3);
    store<u64>(at, u64(load<u8>(at)) | (word << (Column.rows & 7)));
  }
  Column.rows += rows;
}

function widen<T>(to: usize, from: usize, count: i32): void {
  for (let index = 0; index < count; index++) store<i32>(to + (index << 2), i32(load<T>(from + index * sizeof<T>())));
}

function appendValues(from: usize, count: i32, width: i32): void {
  const to = Column.values + Column.count * Column.width;
  const isSigned = Column.kind === KIND_SIGNED;
  if (Column.kind >= KIND_TEXT) {
    const text = i64x2.splat(u64(from + count * REFERENCE_BYTES));
    for (let at = 0; at < count * REFERENCE_BYTES; at += 16) v128.store(to + at, i32x4.add(v128.load(from + at), text));
  } else if (Column.hasReferences) {
    for (let index = 0; index < count; index++)
      store<u64>(to + index * REFERENCE_BYTES, u64(from + index * DECIMAL_BYTES) | (u64(DECIMAL_BYTES) << 32));
  } else if (width === Column.width) Simd.copy(to, from, count * width);
  else if (width === 1) isSigned ? widen<i8>(to, from, count) : widen<u8>(to, from, count);
  else isSigned ? widen<i16>(to, from, count) : widen<u16>(to, from, count);
}

/**
 * Makes `Column` of the slices whose addresses are at `cursors`, and moves each cursor on to the slice that follows.
 * `width` is that of a value in the slices. `values` and `nulls` are room for the result.
 */
export function joinSlices(kind: i32, width: i32, cursors: usize, sliceCount: i32, values: usize, nulls: usize): void {
  Column.kind = kind;
  Column.hasReferences = kind >= KIND_TEXT || (kind === KIND_DECIMAL && width === DECIMAL_BYTES);
  Column.width = kind === KIND_BOOL ? 1 : width <= 4 ? 4 : 8;
  Column.rows = Column.count = 0;
  Column.values = values;
  Column.nulls = nulls;
  store<u8>(nulls, 0);
  for (let cursor = cursors; cursor < cursors + (sliceCount << 2); cursor += 4) {
    const slice = load<u32>(cursor);
    const bitmapBytes = load<u32>(slice, SLICE_BITMAP_BYTES);
    const count = load<i32>(slice, SLICE_VALUE_COUNT);
    const from = slice + SLICE_HEADER_BYTES + bitmapBytes;
    appendNulls(slice + SLICE_HEADER_BYTES, bitmapBytes > 0, load<i32>(slice, SLICE_ROWS));
    if (sliceCount === 1 && width === Column.width && !Column.hasReferences) Column.values = from;
    else appendValues(from, count, width);
    Column.count += count;
    store<u32>(cursor, slice + load<u32>(slice, SLICE_SIZE));
  }
}
