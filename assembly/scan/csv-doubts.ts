// Rows of delimited text that read without a fault, but that a lost quote or delimiter explains better.
import { RESULT_ROWS_IN_CELL, RESULT_UNOPENED_QUOTE } from "../../src/base/abi";
import { Ascii, CR, LF, SPACE } from "../ascii";
import { Result, ROW_FIRSTS, ROW_WIDTHS } from "../memory";
import { Simd } from "../simd";
import { Dialect } from "./csv-dialect";
import { Found } from "./csv-separators";

/** The last quote of an unquoted field that has an odd number of them; else 0. */
function loneQuote(entry: usize): usize {
  const end = load<u32>(entry);
  const start = Dialect.afterBlanks(Dialect.fieldStart(entry), end);
  if (Ascii.at(start) === Dialect.quote) return 0;
  let lone: usize = 0;
  for (let at = start; at < end; at++) {
    if (Ascii.at(at) === Dialect.escape) at++;
    else if (Ascii.at(at) === Dialect.quote) lone = lone === 0 ? at : 0;
  }
  return lone;
}

/** Whether a quote follows a digit, ¼, ½ or ¾, as a mark of inches or seconds does. */
function isUnit(quote: usize): bool {
  const last = Ascii.at(quote - 1);
  return Ascii.isDigit(last) || (Ascii.at(quote - 2) === 0xc2 && last - 0xbc < 3);
}

/**
 * A quote that ends a field and that nothing has opened, or 0.
 *
 *   2,Cap"light, thin"      a delimiter is lost
 *   2,light, thin"          the opening quote is lost
 *   2,9" pan,5'10"          these are text
 */
function unopenedQuote(first: usize): usize {
  for (let entry = first; entry < first + (Dialect.width << 2); entry += 4) {
    const last = load<u32>(entry) - 1;
    if (Ascii.at(last) !== Dialect.quote || loneQuote(entry) !== last) continue;
    if (!isUnit(last)) return last;
    const earlier = entry > first ? loneQuote(entry - 4) : 0;
    if (earlier !== 0 && !isUnit(earlier)) return last;
  }
  return 0;
}

/**
 * Whether a cell's lines would be rows if its quotes were text: each has the table's width. Prose is told by the
 * space after its commas, and a cell of just two lines must also start both rows alike.
 *
 *   1,"Open,5
 *   2,plain,6
 *   3,Pipe 12",7
 */
function holdsRows(first: usize, column: i32): bool {
  const entry = first + (column << 2);
  const end = load<u32>(entry);
  const opening = Dialect.afterBlanks(Dialect.fieldStart(entry), end);
  if (Ascii.at(opening) !== Dialect.quote) return false;
  let delimiters = column;
  let lineEnds = 0;
  let lastLine: usize = 0;
  for (let at = opening; at < end; at++) {
    if (Ascii.isLineEnd(Ascii.at(at))) {
      if (delimiters !== Dialect.width - 1) return false;
      at = Ascii.separatorEnd(at);
      lastLine = at + 1;
      delimiters = 0;
      lineEnds++;
    } else if (Dialect.isDelimiter(at)) {
      at += Dialect.delimiterLength - 1;
      if (Ascii.at(at + 1) === SPACE || ++delimiters === Dialect.width) return false;
    }
  }
  if (lineEnds === 0 || delimiters !== column) return false;
  const rowStart = column === 0 ? opening + 1 : Dialect.fieldStart(first);
  return lineEnds > 1 || Ascii.isDigit(Ascii.at(rowStart)) === Ascii.isDigit(Ascii.at(lastLine));
}

/** The start of a cell that holds what look like rows, or 0. Only the one with the row's first line end can. */
function cellWithRows(first: usize): usize {
  const end = load<u32>(first + ((Dialect.width - 1) << 2));
  const lineEnd = Simd.seek(Dialect.fieldStart(first), end, Simd.repeat(LF), Simd.repeat(CR));
  if (lineEnd === end) return 0;
  let entry = first;
  while (load<u32>(entry) < lineEnd) entry += 4;
  return holdsRows(first, i32(entry - first) >> 2) ? Dialect.fieldStart(entry) : 0;
}

/**
 * The opening quote of a field that closes too early, if a later field ends in the quote that it lacks; else 0.
 * Such a row has its width by chance.
 *
 *   "paid,"19,20"
 */
function splitQuote(first: usize): usize {
  let broken: usize = 0;
  for (let entry = first; entry < first + (Dialect.width << 2); entry += 4) {
    const end = load<u32>(entry);
    const start = Dialect.afterBlanks(Dialect.fieldStart(entry), end);
    if (start === end) continue;
    if (Ascii.at(start) !== Dialect.quote) {
      if (broken !== 0 && Ascii.at(Dialect.beforeBlanks(start, end) - 1) === Dialect.quote) return broken;
    } else if (Ascii.at(end - 1) !== Dialect.quote) {
      if (Dialect.afterBlanks(Dialect.closingQuote(start, end) + 1, end) !== end) broken = start;
    }
  }
  return 0;
}

/** Reports the first place of each kind. Fails the rows that have a split quote, and returns whether there are any. */
export function findDoubts(rows: i32): bool {
  let hasFailed = false;
  let quote: usize = 0;
  let cell: usize = 0;
  const mayHoldRows = Found.quotedLineEnds && Dialect.width > 1;
  const mayBeUnopened = Found.oddQuotes && Dialect.width > 1;
  for (let row = 0; (mayBeUnopened || mayHoldRows) && row < rows; row++) {
    if (load<i32>(row << 2, ROW_WIDTHS) !== Dialect.width) continue;
    const first = load<u32>(row << 2, ROW_FIRSTS);
    const split = mayBeUnopened ? splitQuote(first) : 0;
    if (split !== 0) {
      store<i32>(row << 2, -i32(split), ROW_WIDTHS);
      hasFailed = true;
      continue;
    }
    if (mayBeUnopened && quote === 0) quote = unopenedQuote(first);
    if (mayHoldRows && cell === 0) cell = cellWithRows(first);
  }
  Result.set(RESULT_UNOPENED_QUOTE, quote);
  Result.set(RESULT_ROWS_IN_CELL, cell);
  return hasFailed;
}
