// The second stage for delimited text: group the separators into rows. ROW_FIRSTS points at each row's first
// separator in the list. ROW_WIDTHS has its number of fields; or, for a row that a broken quote ran away with,
// the address of that quote, negated.
import {
  CSV_KEEP_RAGGED,
  CSV_SKIP_EMPTY_ROWS,
  CSV_WHITESPACE,
  NO_ROW,
  RESULT_CONSUMED,
  RESULT_LINES,
  RESULT_REPEATED_HEADER,
  RESULT_ROW_PER_LINE,
  RESULT_SAW,
  SAW_EMPTY_ROW,
  SAW_EXTRA_FIELDS,
  SAW_ODD_SPARE,
  SAW_TOO_MANY_FIELDS,
} from "../../src/base/abi";
import { Ascii } from "../ascii";
import { POSITIONS, Result, ROW_FIRSTS, ROW_WIDTHS } from "../memory";
import { Dialect } from "./csv-dialect";
import { findDoubts } from "./csv-doubts";
import { Headers, isListedLine } from "./csv-headers";
import { findCut, Recovery, runawayQuote, UNDECIDED, UNSOUND } from "./csv-recovery";
import { Found, forgetFound, listSeparators } from "./csv-separators";
import { countFields, Spare, usedFields } from "./csv-widths";
import { countLines } from "./positions";

/** After a cut, the text is listed again in stretches that grow from this size, as the next cut may be near. */
const FIRST_STRETCH: usize = 128;

export class Rows {
  /** Whether ROW_WIDTHS has to be looked at. */
  static irregular: bool = false;
  static count: i32 = 0;
  /** The entry of the last whole record's end. */
  static lastEntry: usize = 0;
  static saw: i32 = 0;
  static repeatedHeader: usize = 0;
}

/** Why `indexRows` returned. */
enum Stop {
  ListEnded,
  /** The list is wrong from the last row on. */
  Cut,
  /** There are enough rows, or the next needs more input. */
  Done,
}

/** Bets that every line is a row of the right width, which takes one test for each. Returns whether it was so. */
function indexRegularRows(listEnd: usize, mostRows: i32): bool {
  const width = Dialect.width;
  const rows = Found.lineEnds;
  if (u64(rows) * u64(width) > u64((listEnd - POSITIONS) >> 2)) return false;
  const shortest = width > 1 ? usize((width - 1) * Dialect.delimiterLength + 1) : 0;
  const whitespace = Dialect.has(CSV_WHITESPACE);
  let first = POSITIONS;
  let before = load<u32>(first - 4);
  for (let row = 0; row < rows; row++) {
    store<u32>(row << 2, first, ROW_FIRSTS);
    store<i32>(row << 2, width, ROW_WIDTHS);
    first += width << 2;
    const end = load<u32>(first - 4);
    if (!Ascii.isLineEnd(Ascii.at(end))) return false;
    if (end - before <= shortest + 1 && end - Ascii.separatorEnd(before) <= shortest) return false;
    // With runs of blanks, those at the end of a short row look like one more field.
    if (whitespace && Ascii.isBlank(Ascii.at(end - 1))) return false;
    if (Headers.mayEndAt(end) && isListedLine(Headers.lines, before, end)) return false;
    before = end;
  }
  Rows.count = min(rows, mostRows);
  Rows.lastEntry = POSITIONS + ((Rows.count * width) << 2) - 4;
  for (let row = 0; row < Rows.count && Spare.isLearning; row++)
    Spare.learn(row, load<u32>(row << 2, ROW_FIRSTS), width);
  return true;
}

/** The value for ROW_WIDTHS of the record whose separators are the entries `first` to `last`, or 0 to skip it. */
function widthOfRecord(first: usize, last: usize): i32 {
  const width = Dialect.width;
  const start = Dialect.fieldStart(first);
  const end = load<u32>(last);
  const delimiters = i32(last - first) >> 2;
  if (Found.comments && Ascii.at(start) === Dialect.comment) return 0;
  if (Headers.mayEndAt(end) && isListedLine(Headers.lines, load<u32>(first - 4), end)) {
    if (Rows.repeatedHeader === 0) Rows.repeatedHeader = start;
    return 0;
  }
  if (delimiters === 0 && Dialect.afterBlanks(start, end) === end && width > 1) return 0;
  if (i32(end - start) === delimiters * Dialect.delimiterLength && width > 1) {
    Rows.saw |= SAW_EMPTY_ROW;
    return Dialect.has(CSV_SKIP_EMPTY_ROWS) ? 0 : delimiters + 1;
  }
  if (Found.oddQuotes && Found.quotedLineEnds) {
    const quote = runawayQuote(first, last);
    if (quote !== 0) return -i32(quote);
  }
  const fields = countFields(first, last);
  if (fields < width) return fields;
  if (usedFields(first, fields, width) > width) {
    if (!Dialect.has(CSV_KEEP_RAGGED)) return fields;
    Rows.saw |= SAW_EXTRA_FIELDS;
    return width;
  }
  const counted = Spare.widthOf(first, last, fields);
  if (counted === width && fields > width && Spare.habit !== NO_ROW && fields - width !== Spare.habit)
    Rows.saw |= SAW_ODD_SPARE;
  if (Spare.isLearning) Spare.learn(Rows.count, first, fields);
  return counted;
}

function addRow(first: usize, width: i32): void {
  store<u32>(Rows.count << 2, first, ROW_FIRSTS);
  store<i32>(Rows.count << 2, width, ROW_WIDTHS);
  Rows.count++;
  if (width !== Dialect.width) Rows.irregular = true;
}

/** Ends a damaged record at the line end `cut`. */
function addCutRow(first: usize, cut: usize): void {
  addRow(first, -i32(Recovery.quote));
  store<u32>(first, cut);
  Rows.lastEntry = first;
}

function indexRows(listEnd: usize, mostRows: i32): Stop {
  for (let entry = Rows.lastEntry + 4; entry < listEnd; entry += 4) {
    if (!Ascii.isLineEnd(Ascii.at(load<u32>(entry)))) continue;
    if (Rows.count >= mostRows) return Stop.Done;
    const first = Rows.lastEntry + 4;
    const width = widthOfRecord(first, entry);
    const isDamaged = width < 0 || (width !== 0 && width !== Dialect.width && !Dialect.has(CSV_KEEP_RAGGED));
    const cut = isDamaged && Found.quotedLineEnds ? findCut(first, entry) : UNSOUND;
    if (cut === UNDECIDED) return Stop.Done;
    if (cut !== UNSOUND) {
      addCutRow(first, cut);
      return Stop.Cut;
    }
    if (width !== 0) addRow(first, width);
    Rows.lastEntry = entry;
  }
  return Stop.ListEnded;
}

/** Returns whether the rows came from one listing that was used to its end. */
function findRows(text: usize, end: usize, last: bool, mostRows: i32): bool {
  let stretch = end - text;
  let isFirst = true;
  while (true) {
    const from = Dialect.fieldStart(Rows.lastEntry + 4);
    const to = end - from > stretch + 64 ? from + stretch : end;
    let listEnd = listSeparators(from, to, last && to === end, Rows.lastEntry + 4);
    if (last && to === end && Found.reachedEnd && Found.endsInQuotes) {
      store<u32>(listEnd, end - 1);
      listEnd += 4;
      Found.lineEnds++;
      Found.oddQuotes = true;
    }
    const mayBeRegular = isFirst && !Found.comments && !(Found.oddQuotes && Found.quotedLineEnds) && !Spare.isExpected;
    let stop = Stop.ListEnded;
    if (!mayBeRegular || !indexRegularRows(listEnd, mostRows)) stop = indexRows(listEnd, mostRows);
    if (stop === Stop.Done || Rows.count >= mostRows) return false;
    if (stop === Stop.ListEnded && (to === end || !Found.reachedEnd)) return isFirst;
    stretch = stop === Stop.Cut ? FIRST_STRETCH : stretch << 1;
    isFirst = false;
  }
}

/**
 * Cuts delimited text into rows. `last` says that the input ends with this window, and `isOverlong` that no record
 * may be as long as it.
 */
export function scanCsv(text: usize, end: usize, last: bool, isOverlong: bool, mostRows: i32): i32 {
  store<u32>(POSITIONS - 4, text - 1);
  forgetFound();
  Spare.emptyLastRow = NO_ROW;
  Recovery.end = end;
  Recovery.isLast = last;
  Recovery.isOverlong = isOverlong;
  Rows.irregular = false;
  Rows.count = Rows.saw = 0;
  Rows.repeatedHeader = 0;
  Rows.lastEntry = POSITIONS - 4;
  const isListedOnce = findRows(text, end, last, mostRows);
  const rows = Rows.count;
  // Rows are gathered four at a time, so the last group needs addresses that can be read.
  v128.store(rows << 2, i32x4.splat(i32(POSITIONS)), ROW_FIRSTS);
  if (findDoubts(rows)) Rows.irregular = true;

  const consumedEnd = Ascii.separatorEnd(load<u32>(Rows.lastEntry)) + 1;
  const lines = isListedOnce && !Found.quotedLineEnds ? Found.lineEnds : countLines(text, consumedEnd);
  Result.set(RESULT_CONSUMED, consumedEnd - text);
  Result.set(RESULT_LINES, lines);
  Result.set(RESULT_ROW_PER_LINE, usize(lines === rows));
  Result.set(RESULT_SAW, Rows.saw | (Found.reachedEnd ? 0 : SAW_TOO_MANY_FIELDS));
  Result.set(RESULT_REPEATED_HEADER, Rows.repeatedHeader);
  return rows;
}
