// The third stage for delimited text, for wanted columns only: one column's spans, without quotes.
import {
  CSV_KEEP_RAGGED,
  CSV_TRIM,
  CSV_WHITESPACE,
  EMPTY_TEXT,
  FAULT_AFTER_QUOTE,
  FAULT_RAGGED,
  FAULT_UNCLOSED_QUOTE,
} from "../../src/base/abi";
import { Ascii, SPACE, TAB } from "../ascii";
import { BEFORES, ENDS, ROW_FIRSTS, ROW_WIDTHS } from "../memory";
import { Simd } from "../simd";
import { Dialect } from "./csv-dialect";
import { Rows } from "./csv-rows";
import { Found } from "./csv-separators";

class Span {
  /** Sets a cell's span. `slot` is the row times four, and `length` may be EMPTY_TEXT or a FAULT_ mark. */
  @inline static set(slot: usize, start: usize, length: i32): void {
    store<u32>(slot, start - 1, BEFORES);
    store<u32>(slot, start + length, ENDS);
  }
}

/** A cell's two separators are neighbours in the list, so four 64-bit loads and two shuffles move four cells. */
function copySeparators(column: i32, slots: usize): void {
  const offset = usize((column - 1) << 2);
  for (let slot: usize = 0; slot < slots; slot += 16) {
    const first = v128.load_zero<u64>(load<u32>(slot, ROW_FIRSTS) + offset);
    const low = v128.load_lane<u64>(load<u32>(slot, ROW_FIRSTS + 4) + offset, first, 1);
    const third = v128.load_zero<u64>(load<u32>(slot, ROW_FIRSTS + 8) + offset);
    const high = v128.load_lane<u64>(load<u32>(slot, ROW_FIRSTS + 12) + offset, third, 1);
    v128.store(slot, v128.shuffle<u32>(low, high, 0, 2, 4, 6), BEFORES);
    v128.store(slot, v128.shuffle<u32>(low, high, 1, 3, 5, 7), ENDS);
  }
}

/** The list has a delimiter's first byte, and a span needs its last. */
function skipLongDelimiters(slots: usize): void {
  const rest = i32x4.splat(Dialect.delimiterLength - 1);
  for (let slot: usize = 0; slot < slots; slot += 16) {
    v128.store(slot, i32x4.add(v128.load(slot, BEFORES), rest), BEFORES);
  }
}

function settleIrregularRows(column: i32, slots: usize): void {
  for (let slot: usize = 0; slot < slots; slot += 4) {
    const fields = load<i32>(slot, ROW_WIDTHS);
    if (fields === Dialect.width) continue;
    const first = load<u32>(slot, ROW_FIRSTS);
    const start = Ascii.separatorEnd(load<u32>(first - 4)) + 1;
    if (fields < 0) {
      Span.set(slot, usize(-fields), FAULT_UNCLOSED_QUOTE);
      continue;
    }
    const isEmpty = i32(load<u32>(first + ((fields - 1) << 2)) - start) === (fields - 1) * Dialect.delimiterLength;
    if (isEmpty || (Dialect.has(CSV_KEEP_RAGGED) && column >= fields)) Span.set(slot, start, 0);
    else if (!Dialect.has(CSV_KEEP_RAGGED)) Span.set(slot, start, FAULT_RAGGED);
  }
}

function trim(slots: usize): void {
  const space = Simd.repeat(SPACE);
  const tab = Simd.repeat(TAB);
  for (let slot: usize = 0; slot < slots; slot += 4) {
    let start = load<u32>(slot, BEFORES) + 1;
    let end = load<u32>(slot, ENDS);
    if (start >= end) continue;
    // The width of the padding varies from cell to cell, and a loop over it would be mispredicted.
    const leading = ctz(~i8x16.bitmask(Simd.either(v128.load(start), space, tab)));
    start = leading < 16 ? min(start + leading, end) : Dialect.afterBlanks(start, end);
    const trailing = clz(~(i8x16.bitmask(Simd.either(v128.load(end - 16), space, tab)) << 16));
    end = max(end - trailing, start);
    while (trailing === 16 && end > start && Ascii.isBlank(Ascii.at(end - 1))) end--;
    Span.set(slot, start, i32(end - start));
  }
}

/**
 * Takes the outer quotes off, in a window where every quote is known to be in its place. Does four cells at a time, and
 * returns whether any was quoted.
 */
function stripQuotes(slots: usize): bool {
  const quote = i32x4.splat(Dialect.quote);
  const zero = i32x4.splat(0);
  const one = i32x4.splat(1);
  const three = i32x4.splat(3);
  let any = zero;
  for (let slot: usize = 0; slot < slots; slot += 16) {
    let firsts = v128.load_lane<u8>(load<u32>(slot, BEFORES), zero, 0, 1);
    firsts = v128.load_lane<u8>(load<u32>(slot, BEFORES + 4), firsts, 4, 1);
    firsts = v128.load_lane<u8>(load<u32>(slot, BEFORES + 8), firsts, 8, 1);
    firsts = v128.load_lane<u8>(load<u32>(slot, BEFORES + 12), firsts, 12, 1);
    let quoted = i32x4.eq(firsts, quote);
    if (!v128.any_true(quoted)) continue;
    const befores = v128.load(slot, BEFORES);
    const ends = v128.load(slot, ENDS);
    const distances = i32x4.sub(ends, befores);
    quoted = v128.and(quoted, i32x4.gt_s(distances, one));
    any = v128.or(any, quoted);
    v128.store(slot, i32x4.sub(befores, quoted), BEFORES);
    // A true lane is -1, which takes the closing quote off, and makes EMPTY_TEXT of a length of 0.
    v128.store(slot, i32x4.add(i32x4.add(ends, quoted), v128.and(quoted, i32x4.eq(distances, three))), ENDS);
  }
  return v128.any_true(any);
}

function unquote(slot: usize, opening: usize, end: usize): void {
  const quote = Simd.repeat(Dialect.quote);
  const start = opening + 1;
  let at = Simd.seek(start, end, quote, quote);
  let text = start;
  let length = i32(at - start);
  if (at + 1 < end && Ascii.at(at + 1) === Dialect.quote) {
    text += Dialect.mirror;
    Simd.copy(text, start, length);
    // Each stretch starts with the second quote of a pair.
    while (at + 1 < end && Ascii.at(at + 1) === Dialect.quote) {
      const from = at + 1;
      at = Simd.seek(from + 1, end, quote, quote);
      Simd.copy(text + length, from, i32(at - from));
      length += i32(at - from);
    }
  }
  if (Dialect.afterBlanks(at + 1, end) !== end) Span.set(slot, opening, FAULT_AFTER_QUOTE);
  else Span.set(slot, text, length === 0 ? EMPTY_TEXT : length);
}

function unquoteCarefully(slots: usize): void {
  for (let slot: usize = 0; slot < slots; slot += 4) {
    const end = load<u32>(slot, ENDS);
    const opening = Dialect.afterBlanks(load<u32>(slot, BEFORES) + 1, end);
    if (opening < end && Ascii.at(opening) === Dialect.quote) unquote(slot, opening, end);
  }
}

/** Once the outer quotes are off, a cell with a quote in it has doubled ones. */
function undoubleQuotes(slots: usize): void {
  const quote = Simd.repeat(Dialect.quote);
  for (let slot: usize = 0; slot < slots; slot += 4) {
    const before = load<u32>(slot, BEFORES);
    const end = load<u32>(slot, ENDS);
    const near = Simd.find(v128.load(before, 1), quote) | (Simd.find(v128.load(before, 17), quote) << 16);
    const first = near !== 0 ? before + 1 + ctz(near) : Simd.seek(before + 1, end, quote, quote);
    if (first < end) unquote(slot, before, end + 1);
  }
}

/** How many bytes the escape mark or quote at `at` stands before and makes plain text. With 0, it is text itself. */
function escapedLength(at: usize, end: usize, isQuoted: bool): i32 {
  if (Ascii.at(at) === Dialect.quote) return i32(isQuoted);
  const next = Ascii.at(at + 1);
  // Trimming may have left an escaped blank outside the span.
  if (Dialect.isDelimiter(at + 1)) return Dialect.delimiterLength;
  return i32(at + 1 < end && (next === Dialect.quote || next === Dialect.escape || Ascii.isLineEnd(next)));
}

/** Puts the text of a cell into the mirror, without its escape marks. The first mark or quote is at `first`. */
function unescapeCell(slot: usize, start: usize, first: usize, end: usize, isQuoted: bool): void {
  const mark = Simd.repeat(Dialect.escape);
  const quote = isQuoted ? Simd.repeat(Dialect.quote) : mark;
  const text = start + Dialect.mirror;
  let length = i32(first - start);
  Simd.copy(text, start, length);
  for (let at = first; at < end; ) {
    const escaped = escapedLength(at, end, isQuoted);
    const from = at + usize(escaped !== 0);
    const plain = at + 1 + escaped;
    at = plain < end ? Simd.seek(plain, end, mark, quote) : plain;
    Simd.copy(text + length, from, i32(at - from));
    length += i32(at - from);
  }
  Span.set(slot, text, length);
}

function unescapeCells(slots: usize): void {
  const mark = Simd.repeat(Dialect.escape);
  const quote = Dialect.quote < 128 ? Simd.repeat(Dialect.quote) : mark;
  if (Found.quotes && !Found.oddQuotes) stripQuotes(slots);
  for (let slot: usize = 0; slot < slots; slot += 4) {
    let start = load<u32>(slot, BEFORES) + 1;
    let end = load<u32>(slot, ENDS);
    if (start >= end) continue;
    const opening = Found.oddQuotes ? Dialect.afterBlanks(start, end) : start - 1;
    const isQuoted = Found.quotes && opening < end && Ascii.at(opening) === Dialect.quote;
    if (isQuoted && Found.oddQuotes) {
      const closing = Dialect.closingQuote(opening, end);
      if (Dialect.afterBlanks(closing + 1, end) !== end) {
        Span.set(slot, opening, FAULT_AFTER_QUOTE);
        continue;
      }
      start = opening + 1;
      end = closing;
      Span.set(slot, start, start === end ? EMPTY_TEXT : i32(end - start));
    }
    const first = Simd.seek(start, end, mark, isQuoted ? quote : mark);
    if (first < end) unescapeCell(slot, start, first, end, isQuoted);
  }
}

/** Fills BEFORES and ENDS with a column of the rows that `scanCsv` found. */
export function gatherColumn(column: i32, rows: i32): void {
  const slots = usize(rows << 2);
  copySeparators(column, slots);
  if (column === 0 && Found.returns) {
    for (let slot: usize = 0; slot < slots; slot += 4) {
      store<u32>(slot, Ascii.separatorEnd(load<u32>(slot, BEFORES)), BEFORES);
    }
  }
  if (column > 0 && Dialect.delimiterLength > 1) skipLongDelimiters(slots);
  if (Rows.irregular) settleIrregularRows(column, slots);
  if (Dialect.has(CSV_TRIM | CSV_WHITESPACE)) trim(slots);
  if (Found.escapes) {
    unescapeCells(slots);
    return;
  }
  if (!Found.quotes) return;
  if (Found.oddQuotes) unquoteCarefully(slots);
  else if (stripQuotes(slots) && Found.doubledQuotes) undoubleQuotes(slots);
}
