// The grammar of JSON values. Each function returns the address after what it has passed, or 0 with `Json.fault` set.
import { MAX_DEPTH } from "../../src/base/abi";
import {
  Ascii,
  BACKSLASH,
  CLOSE_BRACE,
  COLON,
  COMMA,
  DOT,
  LOWER,
  LOWER_A,
  LOWER_E,
  MINUS,
  OPEN_BRACE,
  PLUS,
  QUOTE,
  SPACE,
  ZERO,
} from "../ascii";
import { Simd } from "../simd";
import { jsonEscapeEnd } from "./escapes";

export class Json {
  /** The first byte that does not fit, which is the line's end when the line is only cut off; 0 when it is too deep. */
  static fault: usize = 0;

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

  /** Skips a value that is not a string, an array or an object. Null, true and plain numbers are done inline. */
  @inline static skipScalar(start: usize): usize {
    let digits = start;
    if (!Ascii.isDigit(Ascii.at(start))) {
      const word = load<u32>(start);
      if (word === 0x6c6c756e || word === 0x65757274) return start + 4;
      if (Ascii.at(start) === MINUS) digits++;
    }
    const end = Json.plainNumberEnd(digits);
    return end !== digits && (Ascii.at(end) | LOWER) !== LOWER_E ? end : skipAnyScalar(start);
  }
}

/** Skips the rest of a string, from the first byte at which `stringStop` stopped. */
export function skipEscapes(stop: usize): usize {
  let at = stop;
  while (Ascii.at(at) === BACKSLASH) {
    const after = jsonEscapeEnd(at);
    if (after === 0) return Json.fail(wordEnd(at + 1));
    at = Json.stringStop(after);
  }
  return Ascii.at(at) === QUOTE ? at + 1 : Json.fail(at);
}

function wordEnd(start: usize): usize {
  let at = start;
  while ((Ascii.at(at) | LOWER) - LOWER_A < 26 || Ascii.isDigit(Ascii.at(at))) at++;
  return at;
}

function skipDigits(start: usize): usize {
  let at = start;
  while (Ascii.isDigit(Ascii.at(at))) at++;
  return at === start ? Json.fail(at) : at;
}

/** Skips any number, or false. NaN and Infinity are not JSON, but Python writes them. */
function skipAnyScalar(start: usize): usize {
  const word = load<u64>(start);
  if (word << 24 === 0x65736c6166000000) return start + 5;
  if (u32(word) << 8 === 0x4e614e00) return start + 3;
  let at = start + usize(Ascii.at(start) === MINUS);
  if (load<u64>(at) === 0x7974696e69666e49) return at + 8;
  if (!Ascii.isDigit(Ascii.at(at))) return Json.fail(wordEnd(at));
  at = Ascii.at(at) === ZERO ? at + 1 : skipDigits(at);
  if (Ascii.at(at) === DOT) at = skipDigits(at + 1);
  if (at === 0 || (Ascii.at(at) | LOWER) !== LOWER_E) return at;
  const sign = Ascii.at(at + 1);
  return skipDigits(at + 1 + usize(sign === PLUS || sign === MINUS));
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
