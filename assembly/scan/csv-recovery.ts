// Finds the sound rows in a damaged record of several lines, which a quote that was lost or added has swallowed:
//
//   1,"warm, dry,5       the quote does not close, so only this line fails
//   2,plain,6
//   3,"light, thin",7
//
// The answer depends only on the text from the record's start on. It is also the same when the input ends at any
// later row, so windows, chunks and splits all agree.
import { CSV_WHITESPACE } from "../../src/base/abi";
import { Ascii, CR, LF } from "../ascii";
import { POSITIONS } from "../memory";
import { Simd } from "../simd";
import { Dialect } from "./csv-dialect";
import { countLines } from "./positions";

/** This many sound rows after a cut prove it right. Fewer are enough where the damaged record ends sooner. */
const ROWS_AS_PROOF = 3;
const MOST_LINES_TRIED = 16;
/** What follows a cut is scanned again, so a record that could run on from quote to quote is left whole. */
const MOST_LONG_FIELDS = 8;

export const UNSOUND: usize = 0;
/** More input is needed to tell. */
export const UNDECIDED: usize = 1;

export class Recovery {
  static end: usize = 0;
  /** Whether the input ends with the window, and whether the window is as long as the look-ahead may get. */
  static isLast: bool = false;
  static isOverlong: bool = false;
  /** The opening quote of the field in which `findCut` made its cut. */
  static quote: usize = 0;
}

function lineEnd(from: usize, end: usize): usize {
  return Simd.seek(from, end, Simd.repeat(LF), Simd.repeat(CR));
}

function afterPadding(from: usize): usize {
  let at = from;
  while (Ascii.isBlank(Ascii.at(at)) && (Dialect.has(CSV_WHITESPACE) || !Dialect.isDelimiter(at))) at++;
  return at;
}

function endOfBareText(from: usize): usize {
  let at = from;
  while (at < Recovery.end && !Ascii.isLineEnd(Ascii.at(at)) && !Dialect.isDelimiter(at)) {
    if (Ascii.at(at++) !== Dialect.escape) continue;
    const next = Dialect.isDelimiter(at) ? at + Dialect.delimiterLength : Ascii.separatorEnd(at) + 1;
    if (next < Recovery.end || !Recovery.isLast) at = next;
  }
  return at;
}

function hasLoneQuote(start: usize, end: usize): bool {
  let isLone = false;
  for (let at = start; at < end; at++) if (Ascii.at(at) === Dialect.quote) isLone = !isLone;
  return isLone;
}

/** The line end of the record at `start`, if it has the table's width and no doubtful quote. */
function endOfSoundRow(start: usize): usize {
  const end = Recovery.end;
  for (let at = start, fields = 1; ; at += Dialect.delimiterLength, fields++) {
    const opening = afterPadding(at);
    const isQuoted = opening < end && Ascii.at(opening) === Dialect.quote;
    const rest = isQuoted ? Dialect.closingQuote(opening, end) + 1 : opening;
    at = endOfBareText(rest);
    if (at >= end) return Recovery.isLast ? UNSOUND : UNDECIDED;
    const textEnd = Dialect.beforeBlanks(rest, at);
    const endsInQuote = Ascii.at(textEnd - 1) === Dialect.quote && Ascii.at(textEnd - 2) !== Dialect.escape;
    if (Dialect.has(CSV_WHITESPACE) && hasLoneQuote(rest, textEnd)) return UNSOUND;
    if (textEnd > rest && (isQuoted || endsInQuote)) return UNSOUND;
    if (fields > Dialect.width && at > opening + (isQuoted ? 2 : 0)) return UNSOUND;
    if (!Ascii.isLineEnd(Ascii.at(at))) continue;
    return fields - i32(at === opening && Dialect.has(CSV_WHITESPACE)) >= Dialect.width ? at : UNSOUND;
  }
}

/** Returns `cut`, a line end, if sound rows follow it. */
function tryCut(cut: usize, recordEnd: usize): usize {
  let rows = 0;
  for (let at = cut; rows < ROWS_AS_PROOF && at < recordEnd; ) {
    const start = Ascii.separatorEnd(at) + 1;
    if (start > recordEnd) break;
    const isComment = start < Recovery.end && Ascii.at(start) === Dialect.comment;
    at = isComment ? lineEnd(start, Recovery.end) : afterPadding(start);
    if (at < Recovery.end && Ascii.isLineEnd(Ascii.at(at))) continue;
    at = endOfSoundRow(start);
    if (at <= UNDECIDED) return at;
    rows++;
  }
  return rows > 0 ? cut : UNSOUND;
}

/**
 * Whether the line that ends at `cut` is too short to finish its row, and the rest could pass for a row of its own:
 * when the open cell is the first, or its spaces delimit.
 *
 *   "first line
 *   second line,5,6
 */
function lacksFields(column: i32, opening: usize, cut: usize): bool {
  const isSpaced = Dialect.has(CSV_WHITESPACE);
  if (column > 0 && !isSpaced) return false;
  let fields = column + 1;
  for (let at = cut - 1; at > opening && !Ascii.isLineEnd(Ascii.at(at)); at--) {
    fields += i32(Dialect.isDelimiter(at) && !(isSpaced && Ascii.isBlank(Ascii.at(at - 1))));
  }
  return fields < Dialect.width;
}

/** The line end at which to cut the record whose separators are the entries `first` to `last`. */
export function findCut(first: usize, last: usize): usize {
  let longFields = 0;
  for (let entry = first; entry <= last; entry += 4) {
    longFields += i32(countLines(Dialect.fieldStart(entry), load<u32>(entry)) > 0);
  }
  if (longFields === 0 || longFields > MOST_LONG_FIELDS) return UNSOUND;
  let tried = 0;
  for (let entry = first; entry <= last; entry += 4) {
    const end = load<u32>(entry);
    const opening = Dialect.afterBlanks(Dialect.fieldStart(entry), end);
    if (opening === end || Ascii.at(opening) !== Dialect.quote) continue;
    for (let at = lineEnd(opening, end); at < end; at = lineEnd(Ascii.separatorEnd(at) + 1, end)) {
      if (tried++ === MOST_LINES_TRIED) return UNSOUND;
      if (lacksFields(i32(entry - first) >> 2, opening, at)) continue;
      const cut = tryCut(at, load<u32>(last));
      Recovery.quote = opening;
      const cannotWait = cut === UNDECIDED && Recovery.isOverlong && first === POSITIONS;
      if (cut !== UNSOUND && !cannotWait) return cut;
    }
  }
  return UNSOUND;
}

/** The opening quote of a field that swallows a line and then closes wrongly; else 0. */
export function runawayQuote(first: usize, last: usize): usize {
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
