// The second stage for delimited text: group the separators into rows. ROW_FIRSTS points at each row's first
// separator in the list. ROW_WIDTHS has its number of fields; or, for a row that a broken quote ran away with,
// the address of that quote, negated.
import {
  CSV_KEEP_RAGGED,
  CSV_SKIP_EMPTY_ROWS,
  CSV_WHITESPACE,
  RESULT_CONSUMED,
  RESULT_LINES,
  RESULT_ROW_PER_LINE,
  RESULT_SAW,
  SAW_EMPTY_ROW,
  SAW_EXTRA_FIELDS,
  SAW_TOO_MANY_FIELDS,
} from "../../src/kernel/abi";
import { Ascii } from "../ascii";
import { POSITIONS, Result, ROW_FIRSTS, ROW_WIDTHS } from "../memory";
import { Dialect } from "./csv-dialect";
import { Found, forgetFound, listSeparators } from "./csv-separators";
import { countLines } from "./positions";

export class Rows {
  /** Whether ROW_WIDTHS has to be looked at. */
  static irregular: bool = false;
  /** The entry of the last whole line's end. */
  static lastEntry: usize = 0;
  static saw: i32 = 0;
}

/** Bets that every line is a row of the right width, which takes one test for each. Returns whether it was so. */
function indexRegularRows(listEnd: usize): bool {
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
    before = end;
  }
  Rows.lastEntry = first - 4;
  return true;
}

function isBlankField(entry: usize): bool {
  const end = load<u32>(entry);
  const start = Dialect.afterBlanks(Dialect.fieldStart(entry), end);
  return start === end || (start + 2 === end && Found.quotes && u32(load<u16>(start)) === Dialect.quote * 0x101);
}

/** The opening quote of a field that is never closed, or that swallows a line and then closes wrongly; else 0. */
function runawayQuote(first: usize, last: usize): usize {
  for (let entry = first; entry <= last; entry += 4) {
    const end = load<u32>(entry);
    const opening = Dialect.afterBlanks(Dialect.fieldStart(entry), end);
    if (opening === end || Ascii.at(opening) !== Dialect.quote) continue;
    const closing = Dialect.closingQuote(opening, end);
    if (closing === end) return opening;
    if (Dialect.afterBlanks(closing + 1, end) !== end && countLines(opening, closing) > 0) return opening;
  }
  return 0;
}

/** The value for ROW_WIDTHS of the line whose separators are the entries `first` to `last`, or 0 to skip it. */
function widthOfLine(first: usize, last: usize): i32 {
  const width = Dialect.width;
  const start = Ascii.separatorEnd(load<u32>(first - 4)) + 1;
  const end = load<u32>(last);
  let fields = (i32(last - first) >> 2) + 1;
  if (Found.comments && Ascii.at(start) === Dialect.comment) return 0;
  if (fields === 1 && Dialect.afterBlanks(start, end) === end) return i32(width === 1);
  if (i32(end - start) === (fields - 1) * Dialect.delimiterLength && width > 1) {
    Rows.saw |= SAW_EMPTY_ROW;
    return Dialect.has(CSV_SKIP_EMPTY_ROWS) ? 0 : fields;
  }
  if (Found.oddQuotes && Found.quotedLineEnds) {
    const quote = runawayQuote(first, last);
    if (quote !== 0) return -i32(quote);
  }
  if (Dialect.has(CSV_WHITESPACE) && Dialect.afterBlanks(load<u32>(last - 4) + 1, end) === end) fields--;
  let filled = fields;
  while (filled > width && isBlankField(first + ((filled - 1) << 2))) filled--;
  if (filled <= width) return filled;
  if (!Dialect.has(CSV_KEEP_RAGGED)) return fields;
  Rows.saw |= SAW_EXTRA_FIELDS;
  return width;
}

function indexRows(listEnd: usize): i32 {
  let rows = 0;
  let first = POSITIONS;
  for (let entry = first; entry < listEnd; entry += 4) {
    if (!Ascii.isLineEnd(Ascii.at(load<u32>(entry)))) continue;
    const width = widthOfLine(first, entry);
    store<u32>(rows << 2, first, ROW_FIRSTS);
    store<i32>(rows << 2, width, ROW_WIDTHS);
    rows += i32(width !== 0);
    if (width !== 0 && width !== Dialect.width) Rows.irregular = true;
    first = entry + 4;
  }
  Rows.lastEntry = first - 4;
  return rows;
}

/** Cuts delimited text into rows. `last` says that the input ends with this window. */
export function scanCsv(text: usize, end: usize, last: bool, mostRows: i32): i32 {
  store<u32>(POSITIONS - 4, text - 1);
  forgetFound();
  let listEnd = listSeparators(text, end, last, POSITIONS);
  const unclosed = last && Found.reachedEnd && Found.endsInQuotes;
  if (unclosed) {
    store<u32>(listEnd, end - 1);
    listEnd += 4;
    Found.lineEnds++;
    Found.oddQuotes = true;
  }
  Rows.irregular = false;
  Rows.saw = 0;
  const mayBeRegular = !Found.comments && !(Found.oddQuotes && Found.quotedLineEnds);
  let rows = mayBeRegular && indexRegularRows(listEnd) ? Found.lineEnds : indexRows(listEnd);
  const isCutShort = rows > mostRows;
  if (isCutShort) {
    rows = mostRows;
    Rows.lastEntry = load<u32>(rows << 2, ROW_FIRSTS) - 4;
  }
  // Rows are gathered four at a time, so the last group needs addresses that can be read.
  v128.store(rows << 2, i32x4.splat(i32(POSITIONS)), ROW_FIRSTS);

  const consumedEnd = Ascii.separatorEnd(load<u32>(Rows.lastEntry)) + 1;
  const lines = Found.quotedLineEnds || isCutShort ? countLines(text, consumedEnd) : Found.lineEnds;
  Result.set(RESULT_CONSUMED, consumedEnd - text);
  Result.set(RESULT_LINES, lines);
  Result.set(RESULT_ROW_PER_LINE, usize(lines === rows));
  Result.set(RESULT_SAW, Rows.saw | (Found.reachedEnd ? 0 : SAW_TOO_MANY_FIELDS));
  return rows;
}
