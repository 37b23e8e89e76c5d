// What the log formats share: a row is a line, and each column has its own stretch of BEFORES and ENDS.
import {
  FAULT_DAMAGED,
  MAX_CELLS,
  NO_BYTE,
  PREFIX_ROWS,
  RESULT_CONSUMED,
  RESULT_LINES,
  RESULT_ROW_PER_LINE,
  RESULT_SAW,
  SAW_DAMAGED_LINE,
} from "../../src/base/abi";
import { IS_LAST, MIRROR, MOST_ROWS, NEXT_STEP } from "../../src/base/steps-abi";
import { Ascii } from "../ascii";
import { BEFORES, ENDS, POSITIONS, Result, ROW_FIRSTS, ROW_WIDTHS } from "../memory";
import { Register, Window } from "../steps/machine";
import { countLines } from "./positions";
import { failPrefix, joinParts, lineEndFrom, Prefix, readPrefix } from "./prefix";
import { findLineEnds } from "./tokens";

/** Converters write this many spans past the last. */
const SPARE_SPANS = 4;

export class Log {
  static columns: i32 = 0;
  static mostRows: i32 = 0;
  static comment: u32 = 0;
  /** The distance from the text to its mirror, where a cell is written without its escapes. */
  static mirror: usize = 0;
  static columnBytes: usize = 0;
  /** Whether the input ends with this window. */
  static isLast: bool = false;

  @inline static lineStart(row: i32): usize {
    return load<u32>(row << 2, ROW_FIRSTS);
  }

  @inline static lineEnd(row: i32): usize {
    return load<u32>(row << 2, ROW_WIDTHS);
  }

  /** Sets a cell's span. `length` may be EMPTY_TEXT or a FAULT_ mark. */
  @inline static setCell(row: i32, column: i32, start: usize, length: i32): void {
    const slot = usize(column) * Log.columnBytes + (row << 2);
    store<u32>(slot, start - 1, BEFORES);
    store<u32>(slot, start + length, ENDS);
  }

  /** Fails the cells of a row that have not been set, or all of them. */
  static failCells(row: i32, all: bool): void {
    Result.set(RESULT_SAW, SAW_DAMAGED_LINE);
    const start = Log.lineStart(row);
    for (let column = 0; column < Log.columns; column++) {
      const slot = usize(column) * Log.columnBytes + (row << 2);
      if (all || load<u32>(slot, ENDS) === start) Log.setCell(row, column, start, FAULT_DAMAGED);
    }
  }

  /** Ends the window before a row that passes a limit. */
  static stopBefore(row: i32, text: usize, limit: i32): i32 {
    const start = Prefix.kind === 0 ? Log.lineStart(row) : Prefix.origin(row);
    Result.set(RESULT_CONSUMED, start - text);
    Result.set(RESULT_LINES, countLines(text, start));
    Result.set(RESULT_SAW, limit);
    return row;
  }
}

/** Called for a whole step list. */
export function beginLog(comment: u32, prefix: i32): void {
  Prefix.kind = prefix;
  Log.comment = comment === u32(NO_BYTE) ? 256 : comment;
}

/** Called before each scan. */
export function beginLines(columns: i32): void {
  Log.isLast = Register.get(IS_LAST) !== 0;
  Log.columns = columns;
  Log.mostRows = min(Register.get(MOST_ROWS), MAX_CELLS / max(columns, 1) - SPARE_SPANS);
  Log.mirror = Register.get(MIRROR);
}

function isBlankLine(start: usize, end: usize): bool {
  let at = start;
  while (Ascii.isBlank(Ascii.at(at))) at++;
  return at === end;
}

/**
 * A window never ends between the parts of a container line, so no reader has to know what came before its own.
 * Parts that cannot be joined, and lines without the prefix, are empty to the format's scanner.
 */
function findPrefixedLines(text: usize, end: usize): i32 {
  const mostRows = min(Log.mostRows, PREFIX_ROWS);
  let rows = 0;
  let wholeRows = 0;
  let consumed = text;
  /** A bit for each stream that is within a line. */
  let open = 0;
  let start = text;
  while (rows < mostRows || (open !== 0 && consumed === text)) {
    let stop = lineEndFrom(start, end);
    if (stop === end) break;
    Prefix.stream = 0;
    Prefix.isPartial = false;
    let own = readPrefix(rows, start);
    const stream = Prefix.stream;
    const isPartial = Prefix.isPartial;
    if (isPartial || (open & stream) !== 0) {
      own = (open & stream) === 0 ? joinParts(rows, start, end, Log.mirror) : 0;
      if (own !== 0) stop = lineEndFrom(own, end);
      else open = isPartial ? open | stream : open & ~stream;
    }
    let first = own === 0 ? start : own;
    if (rows === mostRows) {
      // More lines than a window has rows lie between two parts. The last row stands for all the rest.
      rows--;
      start = Prefix.origin(rows);
      own = 0;
    } else if (Ascii.at(first) === Log.comment || isBlankLine(first, stop)) first = 0;
    Prefix.setOrigin(rows, start);
    if (own === 0) failPrefix(rows, start);
    store<u32>(rows << 2, own === 0 ? stop : own, ROW_FIRSTS);
    store<u32>(rows << 2, stop, ROW_WIDTHS);
    if (first !== 0) rows++;
    start = Ascii.separatorEnd(stop) + 1;
    if (open === 0 || (Log.isLast && start === end)) {
      wholeRows = rows;
      consumed = start;
    }
  }
  Result.set(RESULT_CONSUMED, consumed - text);
  Result.set(RESULT_LINES, countLines(text, consumed));
  return wholeRows;
}

/** The step after the format's scanner: gives each row its whole line back, and fails those without a prefix. */
export function endPrefixedLines(): i32 {
  const saw = Result.get(RESULT_SAW);
  for (let row = 0; row < Window.rows; row++) {
    store<u32>(row << 2, Prefix.origin(row), ROW_FIRSTS);
    if (Prefix.isDamaged(row)) Log.failCells(row, true);
  }
  Result.set(RESULT_SAW, Result.get(RESULT_SAW) | saw);
  return NEXT_STEP;
}

function findLines(text: usize, end: usize): i32 {
  const listEnd = findLineEnds(text, end);
  let rows = 0;
  let start = text;
  let entry = POSITIONS;
  for (; entry < listEnd && rows < Log.mostRows; entry += 4) {
    const lineEnd = load<u32>(entry);
    const first = Ascii.at(start);
    store<u32>(rows << 2, start, ROW_FIRSTS);
    store<u32>(rows << 2, lineEnd, ROW_WIDTHS);
    if (first !== Log.comment && !(first <= 32 && isBlankLine(start, lineEnd))) rows++;
    start = Ascii.separatorEnd(lineEnd) + 1;
  }
  Result.set(RESULT_CONSUMED, start - text);
  Result.set(RESULT_LINES, i32(entry - POSITIONS) >> 2);
  return rows;
}

/** Finds the lines that are not blank or comments, makes all their cells missing, and returns how many there are. */
export function cutLines(text: usize, end: usize): i32 {
  const rows = Prefix.kind === 0 ? findLines(text, end) : findPrefixedLines(text, end);
  Log.columnBytes = (rows + SPARE_SPANS) << 2;
  const one = i32x4.splat(1);
  for (let column = 0, base: usize = 0; column < Log.columns; column++, base += Log.columnBytes) {
    for (let slot = 0; slot < rows << 2; slot += 16) {
      const starts = v128.load(slot, ROW_FIRSTS);
      v128.store(base + slot, i32x4.sub(starts, one), BEFORES);
      v128.store(base + slot, starts, ENDS);
    }
  }
  Result.set(RESULT_ROW_PER_LINE, usize(i32(Result.get(RESULT_LINES)) === rows));
  Result.set(RESULT_SAW, 0);
  return rows;
}
