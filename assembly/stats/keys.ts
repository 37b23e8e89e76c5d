// Writes each row's key as bytes, one column at a time. The keys of a window lie in a row with a spare byte between two,
// and their `bounds` are the addresses of those spare bytes: one more than there are keys.
import * as abi from "../../src/base/stats-abi";
import { VALUES } from "../memory";
import { Simd } from "../simd";
import { Window } from "../steps/machine";
import { Slots } from "./slots";

class Cell {
  /** Returns the end of what it wrote. Unless `multiple` is 0, an integer is rounded down to a multiple of it. */
  @inline static putNumber(bits: i64, isFloat: bool, multiple: i64, out: usize): usize {
    let value = bits;
    if (isFloat) {
      // All NaNs are one key, and so are 0 and -0.
      const double = reinterpret<f64>(value);
      value = double === 0 ? 0 : double <= Infinity ? value : 0x7ff8000000000000;
    } else if (multiple !== 0) {
      const rest = value % multiple;
      const start = value - rest - (rest < 0 ? multiple : 0);
      if (start > value) {
        store<u8>(out, abi.KEY_FAILED);
        return out + 1;
      }
      value = start;
    }
    store<u8>(out, abi.KEY_NUMBER);
    store<i64>(out, value, 1);
    return out + abi.KEY_NUMBER_BYTES;
  }
}

/** Writes keys whose one cell is the number of the row's group. */
export function startWithGroups(ids: usize, rows: i32, start: usize, bounds: usize): void {
  let out = start;
  store<u32>(bounds, out++);
  for (let at = 0; at < rows << 2; at += 4) {
    out = Cell.putNumber(load<u32>(ids + at), false, 0, out);
    store<u32>(bounds + at, out++, 4);
  }
}

/**
 * Writes the keys at `earlierBounds` again, each with its row's cell added; for 0, the cells alone. `textEnds` has where
 * each row's bytes at `text` end. In a column of integers it is 0, or has the digits of those beyond 64 bits.
 */
export function appendCells(
  earlierBounds: usize,
  kind: i32,
  multiple: i64,
  text: usize,
  textEnds: usize,
  rows: i32,
  hasGaps: bool,
  skipsGaps: bool,
  start: usize,
  bounds: usize,
): i32 {
  let out = start;
  let count = 0;
  let textEnd = 0;
  store<u32>(bounds, out++);
  for (let row = 0; row < rows; row++) {
    const textStart = textEnd;
    if (textEnds !== 0) textEnd = load<i32>(textEnds + (row << 2));
    const isGap = hasGaps && Window.isGap(row);
    if (isGap && skipsGaps) continue;
    if (earlierBounds !== 0) {
      const from = load<u32>(earlierBounds + (row << 2)) + 1;
      const length = load<u32>(earlierBounds + (row << 2), 4) - from;
      Simd.copy(out, from, length);
      out += length;
      store<u8>(out++, abi.KEY_SEPARATOR);
    }
    if (isGap) store<u8>(out++, Slots.hasFailed(row) ? abi.KEY_FAILED : abi.KEY_MISSING);
    else if (kind === abi.KIND_TEXT || textEnd > textStart) {
      Simd.copy(out, text + textStart, textEnd - textStart);
      out += textEnd - textStart;
    } else out = Cell.putNumber(load<i64>(row << 3, VALUES), kind === abi.KIND_FLOAT, multiple, out);
    store<u32>(bounds + (++count << 2), out++);
  }
  return count;
}
