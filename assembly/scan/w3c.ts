// Lines of the W3C extended log format: a known number of fields between spaces or tabs, without escapes.
import { FAULT_DAMAGED } from "../../src/base/abi";
import { Ascii, QUOTE, SPACE, TAB } from "../ascii";
import { Simd } from "../simd";
import { cutLines, Log } from "./log-rows";

const DATE_BYTES = 10;

/** Sets the cell of a time of day to the date, a space and itself. */
function setInstant(row: i32, column: i32, date: usize, time: usize, length: i32): void {
  let joined = date;
  if (time !== date + DATE_BYTES + 1 || Ascii.at(time - 1) !== SPACE) {
    joined = Log.lineStart(row) + Log.mirror;
    store<u64>(joined, load<u64>(date));
    store<u32>(joined + 8, load<u16>(date + 8) | (SPACE << 16));
    for (let at = 0; at < length; at++) store<u8>(joined + at, Ascii.at(time + at), DATE_BYTES + 1);
  }
  Log.setCell(row, column, joined, DATE_BYTES + 1 + length);
}

/** Returns whether the line has `count` fields. */
function scanLine(row: i32, columns: usize, count: i32, dateField: i32, timeField: i32): bool {
  let start = Log.lineStart(row);
  const end = Log.lineEnd(row);
  const isTabbed = Ascii.at(Simd.seek(start, end, Simd.repeat(TAB), Simd.repeat(SPACE))) === TAB;
  const mark = Simd.repeat(isTabbed ? TAB : SPACE);
  let date: usize = 0;
  let time: usize = 0;
  let timeLength = 0;
  let field = 0;
  for (let block = start; block <= end; block += 64) {
    let stops = Simd.find64(v128.load(block), v128.load(block, 16), v128.load(block, 32), v128.load(block, 48), mark);
    if (end - block < 64) {
      const endBit = u64(1) << u64(end - block);
      stops = (stops & (endBit - 1)) | endBit;
    }
    for (; stops !== 0; stops &= stops - 1) {
      const stop = block + usize(ctz(stops));
      let length = i32(stop - start);
      if (Ascii.at(start) <= QUOTE && !isTabbed) {
        // A run of spaces is one separator, and "a b" is one field.
        if (length === 0) {
          start++;
          continue;
        }
        if (Ascii.at(start) === QUOTE) {
          if (length === 1 || Ascii.at(stop - 1) !== QUOTE) continue;
          const close = Simd.seek(++start, stop, Simd.repeat(QUOTE), Simd.repeat(QUOTE));
          length = close === stop - 1 ? length - 2 : FAULT_DAMAGED;
        }
      }
      if (field === count) return false;
      const column = load<i32>(columns + (field << 2));
      if (column >= 0) Log.setCell(row, column, start, length);
      if (field === dateField && length === DATE_BYTES) date = start;
      if (field++ === timeField) {
        time = start;
        timeLength = length;
      }
      start = stop + 1;
    }
  }
  if (date !== 0 && timeLength > 1) setInstant(row, load<i32>(columns + (timeField << 2)), date, time, timeLength);
  return field === count && start > end;
}

/** `columns` has a word for each field: its column, or -1. `date` and `time` are the fields of an instant, or -1. */
export function scanW3c(text: usize, end: usize, columns: usize, count: i32, date: i32, time: i32): i32 {
  const rows = cutLines(text, end);
  for (let row = 0; row < rows; row++) if (!scanLine(row, columns, count, date, time)) Log.failCells(row, true);
  return rows;
}
