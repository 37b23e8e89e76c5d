// Lines of the W3C extended log format: a known number of fields between spaces or tabs, without escapes.
import { FAULT_DAMAGED } from "../../src/kernel/abi";
import { Ascii, QUOTE, SPACE, TAB } from "../ascii";
import { Simd } from "../simd";
import { cutLines, Log } from "./log-rows";

/** What the `#Fields:` line in force says. */
class Fields {
  /** The address of a word for each field: its column, or -1. */
  static columns: usize = 0;
  static count: i32 = 0;
  /** Those after so many are only counted. */
  static needed: i32 = 0;
  /** The positions of the two fields that make an instant, or -1. */
  static date: i32 = 0;
  static time: i32 = 0;
}

function countMarks(from: usize, end: usize, mark: v128): i32 {
  let count = 0;
  let at = from;
  for (; at + 16 < end; at += 16) count += popcnt(Simd.find(v128.load(at), mark));
  return count + popcnt(Simd.find(v128.load(at), mark) & ((1 << u32(end - at)) - 1));
}

/** Returns whether the line has as many fields as it should. */
function scanLine(row: i32): bool {
  const start = Log.lineStart(row);
  let end = Log.lineEnd(row);
  const tab = Simd.repeat(TAB);
  const separator = Ascii.at(Simd.seek(start, end, tab, Simd.repeat(SPACE))) === TAB ? TAB : SPACE;
  const mark = Simd.repeat(separator);
  while (end > start && Ascii.at(end - 1) === SPACE) end--;
  let date: usize = 0;
  let time: usize = 0;
  let timeLength: usize = 0;
  let at = start;
  let field = 0;
  for (; at <= end && field < Fields.count; field++) {
    if (field === Fields.needed && field + countMarks(at, end, mark) + 1 === Fields.count) break;
    while (Ascii.at(at) === SPACE && at < end) at++;
    let stop = Simd.seek(at, end, mark, mark);
    let first = at;
    let length = i32(stop - at);
    if (Ascii.at(at) === QUOTE && separator === SPACE) {
      // "a b" is one field. With no closing quote before a space, the quote is part of the text.
      let close = at;
      do close = Simd.seek(close + 1, end, Simd.repeat(QUOTE), Simd.repeat(QUOTE));
      while (close + 1 < end && Ascii.at(close + 1) !== SPACE);
      if (close < end) {
        stop = close + 1;
        length = countMarks(++first, close, Simd.repeat(QUOTE)) === 0 ? i32(close - first) : FAULT_DAMAGED;
      }
    }
    const column = load<i32>(Fields.columns + (field << 2));
    if (column >= 0) Log.setCell(row, column, first, length);
    if (field === Fields.date && length === 10) date = first;
    if (field === Fields.time && length > 1) {
      time = first;
      timeLength = length;
    }
    at = stop + 1;
  }
  if (date !== 0 && time !== 0) {
    let joined = date;
    if (time !== date + 11 || separator === TAB) {
      joined = start + Log.mirror;
      store<u64>(joined, load<u64>(date));
      store<u32>(joined + 8, load<u16>(date + 8) | (SPACE << 16));
      Simd.copy(joined + 11, time, i32(timeLength));
    }
    Log.setCell(row, load<i32>(Fields.columns + (Fields.time << 2)), joined, 11 + i32(timeLength));
  }
  return at > end === (field === Fields.count);
}

export function scanW3c(text: usize, end: usize, columns: usize, count: i32, needed: i32, date: i32, time: i32): i32 {
  Fields.columns = columns;
  Fields.count = count;
  Fields.needed = needed;
  Fields.date = date;
  Fields.time = time;
  const rows = cutLines(text, end);
  for (let row = 0; row < rows; row++) if (!scanLine(row)) Log.failCells(row, true);
  return rows;
}
