// The grammar of JSON values. Each function returns the address after what it has passed, or 0 with `Json.fault` set.
//
// Servers write JSON from templates, so not all of it is valid. What leaves a value's bounds in place is passed over:
//
//   "a \x22b\x22"   -   007   nan   a tab in a string      are read
//   "\q"   12x   tru   no value at all                      set `Json.isSpoilt`
import { MAX_DEPTH } from "../../src/base/abi";
import {
  Ascii,
  BACKSLASH,
  CLOSE_BRACE,
  COLON,
  COMMA,
  DOT,
  LOWER,
  LOWER_E,
  MINUS,
  OPEN_BRACE,
  PLUS,
  QUOTE,
  SPACE,
  ZERO,
} from "../ascii";
import { Simd } from "../simd";
import { isJsonEscape } from "./escapes";

// Words in lower case, with the first letter lowest.
export const NULL: u32 = 0x6c6c756e;
const NONE: u32 = 0x656e6f6e;
const TRUE: u32 = 0x65757274;
const FALSE: u64 = 0x65736c6166;
const NAN: u32 = 0x6e616e;
const INF: u32 = 0x666e69;
const INFINITY: u64 = 0x7974696e69666e69;

export class Json {
  /** The first byte that does not fit, which is the line's end when the line is only cut off; 0 when it is too deep. */
  static fault: usize = 0;
  /** Set by a value whose bounds are sure, but whose meaning is not. */
  static isSpoilt: bool = false;

  @inline static fail(at: usize): usize {
    Json.fault = at;
    return 0;
  }

  @inline static skipBlanks(from: usize): usize {
    let at = from;
    if (Ascii.at(at) <= SPACE) while (Ascii.isBlank(Ascii.at(at))) at++;
    return at;
  }

  /** The next quote, backslash or control character. A line's end is one. */
  @inline static stringStop(start: usize): usize {
    let at = start;
    let stops = Json.stops(at);
    if (stops === 0) {
      do {
        at += 16;
        stops = Json.stops(at);
      } while (stops === 0);
    }
    return at + ctz(stops);
  }

  @inline static stops(at: usize): u32 {
    const bytes = v128.load(at);
    const marks = Simd.either(bytes, Simd.repeat(QUOTE), Simd.repeat(BACKSLASH));
    return i8x16.bitmask(v128.or(marks, i8x16.le_u(bytes, Simd.repeat(SPACE - 1))));
  }

  @inline static skipString(opening: usize): usize {
    const stop = Json.stringStop(opening + 1);
    return Ascii.at(stop) === QUOTE ? stop + 1 : skipEscapes(stop);
  }

  /** The end of digits such as 120 or 0.25, which are checked in one vector; `start` for anything else. */
  @inline static plainNumberEnd(start: usize): usize {
    const bytes = v128.load(start);
    const digits = i8x16.le_u(i8x16.sub(bytes, Simd.repeat(ZERO)), Simd.repeat(9));
    const isDot = i8x16.eq(bytes, Simd.repeat(DOT));
    const length = ctz(~i8x16.bitmask(v128.or(digits, isDot)));
    const after = 1 << length;
    const dots = i8x16.bitmask(isDot) & (after - 1);
    // Two dots, a dot at either end, or more digits than the vector shows.
    if ((dots & ((dots - 1) | 1 | (after >> 1))) | (length >> 4)) return start;
    if (Ascii.at(start) === ZERO && Ascii.isDigit(Ascii.at(start + 1))) return start;
    return start + length;
  }

  /** Whether a value may end before this byte: a comma, or a closing brace or bracket. */
  @inline static followsValue(at: usize): bool {
    return Ascii.at(at) === COMMA || (Ascii.at(at) | LOWER) === CLOSE_BRACE;
  }

  /** Skips a value that is not a string, an array or an object. Null, true and plain numbers are done inline. */
  @inline static skipScalar(start: usize): usize {
    const word = load<u32>(start);
    const digits = start + usize(Ascii.at(start) === MINUS);
    const end = word === NULL || word === TRUE ? start + 4 : Json.plainNumberEnd(digits);
    return end !== digits && Json.followsValue(end) ? end : skipAnyScalar(start);
  }
}

/** Skips the rest of a string, from the first byte at which `stringStop` stopped. */
export function skipEscapes(stop: usize): usize {
  let at = stop;
  for (; Ascii.at(at) !== QUOTE; at = Json.stringStop(at + 1)) {
    if (Ascii.at(at) === BACKSLASH && !isJsonEscape(at++)) Json.isSpoilt = true;
    if (breaksLine(Ascii.at(at))) return Json.fail(at);
  }
  return at + 1;
}

/** A crash can leave NUL bytes in place of the end of one line and the start of another. */
function breaksLine(byte: u32): bool {
  return Ascii.isLineEnd(byte) || byte === 0;
}

function digitsEnd(start: usize): usize {
  let at = start;
  while (Ascii.isDigit(Ascii.at(at))) at++;
  return at;
}

function afterSign(at: usize): usize {
  return at + usize(Ascii.at(at) === PLUS || Ascii.at(at) === MINUS);
}

/** Whether the text is a number, a lone "-", or a word that some language prints for a number, a bool or no value. */
function isScalar(start: usize, end: usize): bool {
  const first = afterSign(start);
  if (first >= end) return Ascii.at(start) === MINUS;
  if (Ascii.at(first) > COLON) {
    const word = (load<u64>(first) | 0x2020202020202020) & (u64.MAX_VALUE >> u64(64 - 8 * (end - first)));
    if (word === NAN || word === INF || word === INFINITY) return end - first <= 8;
    return first === start && end - first <= 8 && (word === NULL || word === NONE || word === TRUE || word === FALSE);
  }
  const whole = digitsEnd(first);
  const at = Ascii.at(whole) === DOT ? digitsEnd(whole + 1) : whole;
  if (whole === first && at <= whole + 1) return false;
  if (at === end) return true;
  return (Ascii.at(at) | LOWER) === LOWER_E && afterSign(at + 1) < end && digitsEnd(afterSign(at + 1)) === end;
}

/** Skips up to the next mark of JSON's structure, without the blanks before it. */
function skipAnyScalar(start: usize): usize {
  let end = start;
  for (let byte = Ascii.at(end); !Json.followsValue(end) && !breaksLine(byte); byte = Ascii.at(++end))
    if (byte === QUOTE || (byte | LOWER) === OPEN_BRACE) return Json.fail(end);
  while (end > start && Ascii.isBlank(Ascii.at(end - 1))) end--;
  if (!isScalar(start, end)) Json.isSpoilt = true;
  return end;
}

/** Skips an array or object, inside `depth` others. */
export function skipContainer(start: usize, depth: i32): usize {
  if (depth === MAX_DEPTH) return Json.fail(0);
  const closer = Ascii.at(start) + 2;
  let at = Json.skipBlanks(start + 1);
  if (Ascii.at(at) === closer) return at + 1;
  while (true) {
    if (closer === CLOSE_BRACE) {
      at = Ascii.at(at) === QUOTE ? Json.skipString(at) : Json.fail(at);
      if (at === 0) return 0;
      if (Ascii.at(at) !== COLON) {
        at = Json.skipBlanks(at);
        if (Ascii.at(at) !== COLON) return Json.fail(at);
      }
      at = Json.skipBlanks(at + 1);
    }
    const first = Ascii.at(at);
    if (first === QUOTE) at = Json.skipString(at);
    else at = (first | LOWER) === OPEN_BRACE ? skipContainer(at, depth + 1) : Json.skipScalar(at);
    if (at === 0) return 0;
    if (Ascii.at(at) !== COMMA) {
      at = Json.skipBlanks(at);
      if (Ascii.at(at) !== COMMA) return Ascii.at(at) === closer ? at + 1 : Json.fail(at);
    }
    at = Json.skipBlanks(at + 1);
  }
}
