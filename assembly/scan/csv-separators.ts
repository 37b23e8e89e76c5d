// The first stage for delimited text: list the delimiters and line ends that stand outside quotes.
import { CSV_WHITESPACE, NO_BYTE } from "../../src/base/abi";
import { Ascii, CR, LF, TAB } from "../ascii";
import { Simd } from "../simd";
import { Bits, LongDelimiters } from "./csv-bits";
import { Dialect } from "./csv-dialect";
import { POSITIONS_FULL, Positions } from "./positions";

/** What the window holds, so that later stages can skip the work for what it does not. */
export class Found {
  static lineEnds: i32 = 0;
  static returns: bool = false;
  static escapes: bool = false;
  static comments: bool = false;
  static quotes: bool = false;
  static doubledQuotes: bool = false;
  /** Quotes inside an unquoted field, or with padding or other text beside them. */
  static oddQuotes: bool = false;
  static quotedLineEnds: bool = false;
  static endsInQuotes: bool = false;
  static reachedEnd: bool = false;
}

let commentEnd: usize = 0;
/** Where the last field of the blocks before starts. */
let fieldStart: usize = 0;

/** Whether only blanks stand between the start of a field and `at`. */
function startsField(at: usize, block: usize, afterEdges: u64): bool {
  const earlier = afterEdges << u64(63 - (at - block));
  const start = earlier === 0 ? fieldStart : at - usize(clz(earlier));
  return Dialect.beforeBlanks(start, at) === start;
}

/** Goes through a block's quotes and comment marks one by one, and returns the quotes that open or close a field. */
function realQuotes(block: usize, end: usize, marks: u64, afterEdges: u64, startsInside: bool, wasClosing: bool): u64 {
  let inside = startsInside;
  let afterClosing: usize = wasClosing ? block : 0;
  let real: u64 = 0;
  for (let left = marks; left !== 0; left &= left - 1) {
    const at = block + usize(ctz(left));
    if (at < commentEnd) continue;
    if (Ascii.at(at) !== Dialect.quote) {
      if (!inside) commentEnd = Simd.seek(at, end, Simd.repeat(LF), Simd.repeat(CR));
    } else if (inside || at === afterClosing || startsField(at, block, afterEdges)) {
      real |= left & (0 - left);
      if (inside) afterClosing = at + 1;
      inside = !inside;
    }
  }
  return real;
}

/** The end of the list so far. */
let listEnd: usize = 0;

/** Takes blocks with nothing but delimiters and LFs, which most files consist of, and returns where it had to stop. */
function listPlainBlocks(text: usize, end: usize): usize {
  const delimiter = Simd.repeat(Dialect.delimiter);
  const quote = Simd.repeat(Dialect.quote === u32(NO_BYTE) ? CR : Dialect.quote);
  const lf = Simd.repeat(LF);
  const cr = Simd.repeat(CR);
  let out = listEnd;
  let lineEnds: u64 = 0;
  let at = text;
  for (; at < end && out < POSITIONS_FULL; at += 64) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    const firstHalf = v128.or(Simd.either(a, quote, cr), Simd.either(b, quote, cr));
    if (v128.any_true(v128.or(firstHalf, v128.or(Simd.either(c, quote, cr), Simd.either(d, quote, cr))))) break;
    const feeds = Simd.find64(a, b, c, d, lf);
    lineEnds += popcnt(feeds);
    out = Positions.append(out, at, feeds | Simd.find64(a, b, c, d, delimiter));
  }
  Found.lineEnds += i32(lineEnds);
  listEnd = out;
  return at;
}

/** Takes the rest of the window if its quotes are as RFC 4180 has them and hold no line end, and otherwise nothing. */
function listTidyBlocks(text: usize, end: usize): usize {
  const delimiter = Simd.repeat(Dialect.delimiter);
  const quote = Simd.repeat(Dialect.quote);
  const lf = Simd.repeat(LF);
  const cr = Simd.repeat(CR);
  let out = listEnd;
  let lastEdges = u64(Ascii.isLineEnd(Ascii.at(text - 1)) || Ascii.at(text - 1) === Dialect.delimiter) << 63;
  let lastClosing: u64 = 0;
  let inside: u64 = 0;
  let anyQuotes: u64 = 0;
  let anyDoubled: u64 = 0;
  let anyReturns: u64 = 0;
  let lineEnds: u64 = 0;
  let at = text;
  for (; at < end && out < POSITIONS_FULL; at += 64) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    let ends = Simd.find64(a, b, c, d, lf);
    const delimiters = Simd.find64(a, b, c, d, delimiter);
    let edges = delimiters | ends;
    if (anyReturns !== 0 || Simd.any4(i8x16.eq(a, cr), i8x16.eq(b, cr), i8x16.eq(c, cr), i8x16.eq(d, cr))) {
      const returns = Simd.find64(a, b, c, d, cr);
      ends = (ends & ~((returns << 1) | u64(Ascii.at(at - 1) === CR))) | returns;
      edges |= returns;
      anyReturns = 1;
    }
    const quotes = Simd.find64(a, b, c, d, quote);
    const quoted = Bits.runningParity(quotes) ^ inside;
    const closing = quotes & ~quoted;
    const afterClosing = Bits.after(closing, lastClosing);
    const odd = Bits.odd(quotes, quoted, Bits.after(edges, lastEdges), edges, afterClosing) | (ends & quoted);
    if (odd !== 0 && Bits.within(odd, at, end) !== 0) return text;
    anyQuotes |= quotes;
    anyDoubled |= afterClosing & quotes;
    lastClosing = closing;
    lastEdges = edges;
    inside = u64(i64(quoted) >> 63);
    lineEnds += popcnt(ends);
    out = Positions.append(out, at, (ends | delimiters) & ~quoted);
  }
  Found.lineEnds += i32(lineEnds);
  if (anyReturns !== 0) Found.returns = true;
  if (anyQuotes !== 0) Found.quotes = true;
  if (anyDoubled !== 0) Found.doubledQuotes = true;
  listEnd = out;
  return at;
}

/** Takes any blocks, starting outside quotes. The line end at `finalEnd` ends its record even after an escape mark. */
function listAnyBlocks(text: usize, end: usize, finalEnd: usize): usize {
  const hasEscapes = Dialect.escape !== u32(NO_BYTE);
  const length = Dialect.delimiterLength;
  const whitespace = Dialect.has(CSV_WHITESPACE);
  const hasComments = Dialect.comment !== u32(NO_BYTE);
  const hasQuotes = Dialect.quote !== u32(NO_BYTE);
  let out = listEnd;
  let lastBreaks = u64(Ascii.isLineEnd(Ascii.at(text - 1))) << 63;
  // The fields that start in the next block, after a separator in this one.
  let fieldsAhead = u64(fieldStart === text);
  let lastEscaping: u64 = 0;
  let lastEscapedReturns: u64 = 0;
  LongDelimiters.overhang = 0;
  let lastReturns: u64 = 0;
  let lastClosing: u64 = 0;
  let inside: u64 = 0;
  commentEnd = 0;
  let at = text;
  for (; at < end && out < POSITIONS_FULL; at += 64) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    const returns = Simd.find64(a, b, c, d, Simd.repeat(CR));
    let breaks = Simd.find64(a, b, c, d, Simd.repeat(LF)) | returns;
    let ends = (breaks & ~Bits.after(returns, lastReturns)) | returns;
    if (returns !== 0) Found.returns = true;
    let delimiters = Simd.find64(a, b, c, d, Simd.repeat(Dialect.delimiter));
    if (whitespace) delimiters |= Simd.find64(a, b, c, d, Simd.repeat(TAB));
    if (length > 1) delimiters = LongDelimiters.find(at, delimiters);
    let quotes = hasQuotes ? Simd.find64(a, b, c, d, Simd.repeat(Dialect.quote)) : 0;
    if (hasEscapes) {
      const marks = Simd.find64(a, b, c, d, Simd.repeat(Dialect.escape));
      const escaping = Bits.escaping(marks & ~(lastEscaping >> 63));
      let escaped = Bits.after(escaping, lastEscaping);
      if (finalEnd - at < 64) escaped &= ~(u64(1) << (finalEnd - at));
      // The mark means nothing at the end of a comment, and only the quotes before a line tell whether it is one.
      for (let left = hasComments ? ends & escaped : 0; left !== 0; left &= left - 1) {
        const lineEnd = left & (0 - left);
        const real = breaks & ~(escaped | (Bits.after(returns & escaped, lastEscapedReturns) & ~ends));
        const starts = (real << 1) | ((delimiters & ~escaped) << length) | fieldsAhead;
        const hashes = Simd.find64(a, b, c, d, Simd.repeat(Dialect.comment)) & Bits.after(real, lastBreaks);
        const earlierEnd = commentEnd;
        realQuotes(at, end, ((quotes & ~escaped) | hashes) & (lineEnd - 1), starts, inside !== 0, lastClosing !== 0);
        if (commentEnd === at + usize(ctz(left))) escaped &= ~lineEnd;
        commentEnd = earlierEnd;
      }
      if (marks !== 0) Found.escapes = true;
      if ((ends & escaped) !== 0) Found.quotedLineEnds = true;
      breaks &= ~(escaped | (Bits.after(returns & escaped, lastEscapedReturns) & ~ends));
      ends &= ~escaped;
      delimiters &= ~escaped;
      quotes &= ~escaped;
      lastEscaping = escaping;
      lastEscapedReturns = returns & escaped;
    }
    const edges = delimiters | breaks;
    const afterEdges = (breaks << 1) | (delimiters << length) | fieldsAhead;
    fieldsAhead = (breaks >> 63) | (delimiters >> (64 - length));
    if (whitespace) delimiters &= ~afterEdges;

    let comments: u64 = 0;
    if (hasComments) comments = Simd.find64(a, b, c, d, Simd.repeat(Dialect.comment)) & Bits.after(breaks, lastBreaks);
    if ((quotes | inside | lastClosing | comments) !== 0) {
      let quoted = Bits.runningParity(quotes) ^ inside;
      const afterClosing = Bits.after(quotes & ~quoted, lastClosing);
      const odd = Bits.within(Bits.odd(quotes, quoted, afterEdges, edges, afterClosing), at, end);
      if ((odd | comments) !== 0 || at < commentEnd) {
        quotes = realQuotes(at, end, quotes | comments, afterEdges, inside !== 0, lastClosing !== 0);
        quoted = Bits.runningParity(quotes) ^ inside;
        Found.oddQuotes = true;
        if (comments !== 0) Found.comments = true;
      }
      Found.quotes = Found.quotes || quotes !== 0;
      Found.doubledQuotes = Found.doubledQuotes || (afterClosing & quotes) !== 0;
      Found.quotedLineEnds = Found.quotedLineEnds || (ends & quoted) !== 0;
      lastClosing = quotes & ~quoted & (u64(1) << 63);
      inside = u64(i64(quoted) >> 63);
      ends &= ~quoted;
      delimiters &= ~quoted;
    }
    lastReturns = returns;
    lastBreaks = breaks;
    if (afterEdges !== 0) fieldStart = at + 63 - usize(clz(afterEdges));
    Found.lineEnds += i32(popcnt(ends));
    out = Positions.append(out, at, ends | delimiters);
  }
  Found.endsInQuotes = inside !== 0;
  listEnd = out;
  return at;
}

export function forgetFound(): void {
  Found.returns = Found.escapes = Found.comments = Found.quotes = Found.doubledQuotes = false;
  Found.oddQuotes = Found.quotedLineEnds = false;
}

function hasEscapeMark(text: usize, end: usize): bool {
  const mark = Simd.repeat(Dialect.escape);
  return Dialect.escape !== u32(NO_BYTE) && Simd.seek(text, end, mark, mark) < end;
}

/**
 * Lists the separators of the records from `text` on at `list`, each at its first byte, and returns the end of the
 * list. `last` says that the input ends at `end`.
 */
export function listSeparators(text: usize, end: usize, last: bool, list: usize): usize {
  Found.lineEnds = 0;
  listEnd = list;
  let at = text;
  const isSimple = Dialect.delimiterLength === 1 && !Dialect.has(CSV_WHITESPACE) && Dialect.comment === u32(NO_BYTE);
  if (isSimple && !hasEscapeMark(text, end)) {
    at = listPlainBlocks(at, end);
    if (Dialect.quote !== u32(NO_BYTE)) at = listTidyBlocks(at, end);
  }
  fieldStart = Dialect.fieldStart(listEnd);
  const finalEnd = end - 1 - usize(Ascii.separatorEnd(end - 2) === end - 1);
  Found.reachedEnd = listAnyBlocks(at, end, last ? finalEnd : 0) >= end;
  return listEnd;
}
