// From the slices of a window, which lie column after column, to its rows.
import { ROW_DROPPED, ROW_GUARDED, ROWS_GUARDED, ROWS_WRITTEN, STYLE_JSON } from "../../src/base/writers-abi";
import { CLOSE_BRACE, COMMA, CRLF, LF, OPEN_BRACE } from "../ascii";
import { FAILED, MISSING } from "../memory";
import { Simd } from "../simd";
import { Put } from "./put";

const NULL = memory.data<u8>([110, 117, 108, 108]);

/** Replaces the text of the failed and the missing cells. */
export function writeNulls(rows: i32, slices: usize, marks: usize, dropsFailedRows: bool, style: i32): void {
  const end = style & STYLE_JSON ? NULL + 4 : NULL;
  for (let first = 0; first < rows; first += 32) {
    const failed = load<u32>(first >> 3, FAILED);
    for (let empty = failed | load<u32>(first >> 3, MISSING); empty !== 0; empty &= empty - 1) {
      const row = first + ctz(empty);
      if (row >= rows) return;
      Put.slice(slices, row, NULL, end);
      if (dropsFailedRows && ((failed >> ctz(empty)) & 1) !== 0) store<u8>(marks + row, ROW_DROPPED);
    }
  }
}

class Row {
  @inline static putSlice(out: usize, slice: usize): usize {
    const from = load<u32>(slice);
    const length = load<i32>(slice, 4);
    // Most keys and numbers fit one vector.
    v128.store(out, v128.load(from));
    if (length > 16) Simd.copy(out + 16, from + 16, length - 16);
    return out + length;
  }

  @inline static putObject(start: usize, first: usize, end: usize, stride: usize, keys: usize): usize {
    let out = Put.byte(start, OPEN_BRACE);
    for (let slice = first, key = keys; slice < end; slice += stride, key += 8) {
      out = Row.putSlice(Row.putSlice(out, key), slice);
    }
    store<u16>(out, CLOSE_BRACE | (LF << 8));
    return out + 2;
  }

  @inline static putRecord(start: usize, first: usize, end: usize, stride: usize): usize {
    let out = start;
    for (let slice = first; slice < end; slice += stride) out = Put.byte(Row.putSlice(out, slice), COMMA);
    if (out === start) return out;
    store<u16>(out - 1, CRLF);
    return out + 1;
  }
}

export function joinRows(
  first: i32,
  last: i32,
  rows: i32,
  columns: i32,
  slices: usize,
  keys: usize,
  marks: usize,
  start: usize,
  style: i32,
  counts: usize,
): usize {
  const stride = usize(rows << 3);
  const end = slices + stride * columns;
  let out = start;
  let written = 0;
  let guarded = 0;
  for (let row = first; row < last; row++) {
    const mark = i32(load<u8>(marks + row));
    if (mark & ROW_DROPPED) continue;
    written++;
    guarded += i32(mark === ROW_GUARDED);
    const slice = slices + (row << 3);
    out = style & STYLE_JSON ? Row.putObject(out, slice, end, stride, keys) : Row.putRecord(out, slice, end, stride);
  }
  store<i32>(counts, load<i32>(counts, ROWS_WRITTEN) + written, ROWS_WRITTEN);
  store<i32>(counts, load<i32>(counts, ROWS_GUARDED) + guarded, ROWS_GUARDED);
  return out;
}
