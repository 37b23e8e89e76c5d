// One field of a line that follows a pattern: where it ends, whether it looks right, and its cells.
import {
  FAULT_DAMAGED,
  SEGMENT_CLOSER_LENGTH,
  SEGMENT_COLUMNS,
  SEGMENT_FLAGS,
  SEGMENT_INNER,
  SEGMENT_IS_ADDRESS,
  SEGMENT_IS_LIST,
  SEGMENT_IS_NUMBER,
  SEGMENT_IS_RAW,
  SEGMENT_IS_WORD,
  SEGMENT_LITERAL,
  SEGMENT_LITERAL_LENGTH,
  SEGMENT_MAY_BE_QUOTED,
  SEGMENT_WORDS,
} from "../../src/base/abi";
import {
  Ascii,
  BACKSLASH,
  CLOSE_BRACE,
  COLON,
  COMMA,
  DOT,
  LOWER,
  LOWER_A,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
  PLUS,
  QUOTE,
  SLASH,
  SPACE,
  ZERO,
} from "../ascii";
import { Simd } from "../simd";
import { Quoted, setEscapedCell } from "./escapes";
import { Log } from "./log-rows";

export const SEGMENT_BYTES = SEGMENT_WORDS * 4;
const UPPER_A: u32 = 65;
const CLOSE_BRACKET: u32 = 93;
const UNDERSCORE: u32 = 95;
/** "HTTP" as a little-endian word. */
const HTTP: u32 = 0x50545448;

export class Segment {
  @inline static get(segment: usize, word: i32): i32 {
    return load<i32>(segment + (word << 2));
  }

  @inline static is(segment: usize, flags: i32): bool {
    return (Segment.get(segment, SEGMENT_FLAGS) & flags) !== 0;
  }

  /** Of a request: whether its method, path or protocol is a column. */
  @inline static wantsParts(segment: usize): bool {
    return (
      (Segment.get(segment, SEGMENT_COLUMNS + 1) &
        Segment.get(segment, SEGMENT_COLUMNS + 2) &
        Segment.get(segment, SEGMENT_COLUMNS + 3)) >=
      0
    );
  }

  /** How many bytes of the literal are at `at`. It has no line end in it, so it cannot match past the end of a line. */
  static matched(segment: usize, at: usize): i32 {
    const literal = Segment.get(segment, SEGMENT_LITERAL);
    const length = Segment.get(segment, SEGMENT_LITERAL_LENGTH);
    let count = 0;
    while (count < length && Ascii.at(at + count) === Ascii.at(literal + count)) count++;
    return count;
  }
}

export class Shape {
  /** Tells a record from a stack trace that happens to have the same blanks and brackets. */
  @inline static startsLikeTime(at: usize, end: usize): bool {
    return at + 4 < end && Ascii.isDigit(Ascii.at(at)) && (Ascii.at(at + 2) === SLASH || Ascii.at(at + 4) === MINUS);
  }

  /** A digit, a sign, a point, or nothing at all. */
  @inline static startsLikeNumber(at: usize, stop: usize): bool {
    return Ascii.at(at) - PLUS < ZERO + 10 - PLUS || at === stop;
  }

  /** Whether the byte at `at` is part of the ", " or " : " in a list. */
  @inline static joinsList(at: usize): bool {
    const byte = Ascii.at(at);
    const before = Ascii.at(at - 1);
    if (byte !== SPACE) return Ascii.at(at + 1) === SPACE && (byte === COMMA || (byte === COLON && before === SPACE));
    return (
      before === COMMA ||
      (before === COLON && Ascii.at(at - 2) === SPACE) ||
      u32(load<u16>(at + 1)) === (COLON | (SPACE << 8))
    );
  }
}

/** Digits with at most a sign and a point: not the 51.2.3.4 of a size that the next line's address has run into. */
export function isPlainNumber(start: usize, end: usize): bool {
  let points = 0;
  for (let at = start + 1; at < end; at++) {
    if (!Ascii.isDigit(Ascii.at(at)) && (Ascii.at(at) !== DOT || points++ > 0)) return false;
  }
  return true;
}

/**
 * "ann lee" is a user, but "- ann" and "00:00:00 web1 ann" are fields that something before them has pushed along.
 * So is any name with a space after an `ident` that is an address or a number. Without one, `ident` is `start`.
 */
export function isShiftedUser(ident: usize, start: usize, end: usize): bool {
  if (Simd.seek(start, end, Simd.repeat(SPACE), Simd.repeat(SPACE)) === end) return false;
  for (let at = start; at < end; at++) {
    if (Ascii.at(at) === MINUS && (at === start || Ascii.at(at - 1) === SPACE) && Ascii.at(at + 1) === SPACE)
      return true;
  }
  const colon = Simd.repeat(COLON);
  return Simd.seek(ident, end, colon, colon) < end || (ident < start && Ascii.isDigit(Ascii.at(ident)));
}

export function setText(row: i32, segment: usize, part: i32, start: usize, end: usize): void {
  const column = Segment.get(segment, SEGMENT_COLUMNS + part);
  if (column < 0) return;
  const backslash = Simd.repeat(BACKSLASH);
  const isEscaped = Simd.seek(start, end, backslash, backslash) < end && !Segment.is(segment, SEGMENT_IS_RAW);
  if (isEscaped) setEscapedCell(row, column, start, end, false);
  else Log.setCell(row, column, start, i32(end - start));
}

/** Sets a value that may be in quotes or braces, without them, and returns where its literal has to be. */
export function setEnclosed(row: i32, segment: usize, start: usize, end: usize): usize {
  const isQuoted = Segment.is(segment, SEGMENT_MAY_BE_QUOTED);
  const column = Segment.get(segment, SEGMENT_COLUMNS);
  if (Ascii.at(start) !== (isQuoted ? QUOTE : OPEN_BRACE)) {
    if (!isQuoted) return start - 1;
    const stop = Simd.seek(start, end, Simd.repeat(SPACE), Simd.repeat(SPACE));
    if (column >= 0) Log.setCell(row, column, start, i32(stop - start));
    return stop;
  }
  const mark = Simd.repeat(isQuoted ? QUOTE : CLOSE_BRACE);
  let close = Simd.seek(start + 1, end, mark, mark);
  // Quotes are not escaped, so in "a "b" c" one closes only if the next one opens.
  while (isQuoted && close < end) {
    const next = Simd.seek(close + 1, end, mark, mark);
    if (Ascii.at(close + 1) === SPACE && (next === end || Ascii.at(next - 1) === SPACE)) break;
    close = next;
  }
  if (column >= 0) Log.setCell(row, column, start + 1, i32(close - start - 1));
  return min(close + 1, end);
}

/** Sets the method, the path and the protocol. */
export function setRequest(row: i32, segment: usize, start: usize, end: usize): void {
  let space = start;
  for (; space < end; space++) {
    const byte = Ascii.at(space);
    if (byte - UPPER_A >= 26 && (space === start || (byte !== MINUS && byte !== UNDERSCORE))) break;
  }
  if (space === start || space + 1 >= end || Ascii.at(space) !== SPACE) {
    const isAbsent = end === start || (end === start + 1 && Ascii.at(start) === MINUS);
    for (let part = 1; part < 4; part++) {
      const column = Segment.get(segment, SEGMENT_COLUMNS + part);
      if (column >= 0) Log.setCell(row, column, start, isAbsent ? 0 : FAULT_DAMAGED);
    }
    return;
  }
  let protocol = end;
  while (Ascii.at(protocol - 1) !== SPACE) protocol--;
  const hasProtocol = protocol > space + 1 && load<u32>(protocol) === HTTP && Ascii.at(protocol + 4) === SLASH;
  setText(row, segment, 1, start, space);
  setText(row, segment, 2, space + 1, hasProtocol ? protocol - 1 : end);
  setText(row, segment, 3, hasProtocol ? protocol : end, end);
}

/**
 * The colon that ends an address which may have colons itself, as in 2001:db8::1:443: the one that `later` more follow.
 * The first colon is at `found`.
 */
function endOfAddress(start: usize, found: usize, later: i32): usize {
  let at = start;
  for (; ; at++) {
    const byte = Ascii.at(at);
    const isHex = Ascii.isDigit(byte) || (byte | LOWER) - LOWER_A < 6;
    if (!isHex && byte !== COLON && byte !== OPEN_BRACKET && byte !== CLOSE_BRACKET && (byte !== DOT || at < found))
      break;
  }
  while (--at > found) if (Ascii.at(at) === COLON && later-- === 0) return at;
  return found;
}

/** Where the value that starts at `start` ends: at its literal if the line is sound, and at `end` at the latest. */
export function endOfValue(segment: usize, start: usize, end: usize, isLast: bool): usize {
  const length = Segment.get(segment, SEGMENT_LITERAL_LENGTH);
  if (length === 0) return end;
  const markByte = Ascii.at(Segment.get(segment, SEGMENT_LITERAL));
  if (markByte === QUOTE && !Segment.is(segment, SEGMENT_IS_RAW)) return Quoted.skip(start, end);
  const mark = Simd.repeat(markByte);
  let at = Simd.seek(start, end, mark, mark);
  let inner = Segment.get(segment, SEGMENT_INNER);
  if (Segment.is(segment, SEGMENT_IS_ADDRESS)) return endOfAddress(start, at, inner);
  for (; at < end; at = Simd.seek(at + 1, end, mark, mark)) {
    if (inner-- > 0 || (Segment.is(segment, SEGMENT_IS_LIST) && at > start && Shape.joinsList(at))) continue;
    if (Segment.is(segment, markByte <= SPACE ? SEGMENT_IS_WORD : SEGMENT_IS_NUMBER)) break;
    const matched = Segment.matched(segment, at);
    if (matched === length && (!isLast || Ascii.at(at + length) <= SPACE || markByte !== QUOTE)) break;
    if (matched > 0 && matched === Segment.get(segment, SEGMENT_CLOSER_LENGTH) && at + matched === end) break;
  }
  return at;
}
