// The whole ASCII grammar of a decimal numeral, byte by byte, for what the quick reader declined.
import {
  FLAG_STRICT,
  RULE_DECIMAL_MARK,
  RULE_GROUP_COUNT,
  RULE_GROUP_MARKS,
  RULE_GROUP_SIZE,
} from "../../src/base/abi";
import { Ascii, LOWER_E, MINUS, PLUS, ZERO } from "../ascii";
import { DEFERRED, Rules } from "../memory";
import { Cells } from "./cells";
import { FRACTIONAL, INFINITE, NOT_A_NUMBER, Numerals, PADDED, SHORTENED, TAILS, TRUNCATED } from "./numerals";

const NAN_WORD: u32 = 0x6e616e;
const INF_WORD: u32 = 0x666e69;
const INFINITY_WORD: u64 = 0x7974696e69666e69;
/** Longer tokens and larger exponents go to the grammar, which knows the limit on digits. */
const LONGEST = 1024;

/** The length of the group mark at `at`, or 0. */
export function groupMarkAt(at: usize): u32 {
  for (let mark = 0; mark < i32(Rules.get(RULE_GROUP_COUNT)); mark++) {
    const length = Rules.get(RULE_GROUP_MARKS + mark * 8 + 4);
    if ((load<u32>(at) ^ Rules.get(RULE_GROUP_MARKS + mark * 8)) << (32 - length * 8) === 0) return length;
  }
  return 0;
}

export class DigitRun {
  @inline static end(from: usize, end: usize): usize {
    let at = from;
    while (at < end && Ascii.isDigit(Ascii.at(at))) at++;
    return at;
  }
}

/** Where the groups that follow the digits in [start, firstEnd) end, or `firstEnd` if they are out of place. */
function groupsEnd(start: usize, firstEnd: usize, end: usize): usize {
  const size = Rules.get(RULE_GROUP_SIZE);
  if (firstEnd - start - 1 >= size || Ascii.at(start) === ZERO) return firstEnd;
  let at = firstEnd;
  let digits = size;
  while (at < end) {
    const mark = groupMarkAt(at);
    if (mark === 0) break;
    if (digits !== size) return firstEnd;
    const runEnd = DigitRun.end(at + mark, end);
    digits = runEnd - at - mark;
    at = runEnd;
  }
  return digits === 3 ? at : firstEnd;
}

function readWord(slot: i32, start: usize, length: u32, flags: u32): bool {
  const word = load<u64>(start) | 0x2020202020202020;
  const short = length === 3 ? u32(word) & 0xffffff : 0;
  const infinite = short === INF_WORD || (length === 8 && word === INFINITY_WORD);
  Numerals.set(slot, 0, 0, flags | FRACTIONAL | (infinite ? INFINITE : NOT_A_NUMBER));
  return infinite || short === NAN_WORD;
}

/** Keeps as many leading digits as fit 64 bits; marks in between are passed over. */
function storeDigits(slot: i32, start: usize, end: usize, lastDigitExponent: i32, knownFlags: u32): void {
  let mantissa: u64 = 0;
  let dropped = 0;
  let flags = knownFlags;
  let tail = 0.0;
  let unit = 1.0;
  for (let at = start; at < end; at++) {
    const digit = Ascii.at(at) - ZERO;
    if (digit > 9) continue;
    if (dropped === 0 && mantissa < u64.MAX_VALUE / 10 + u64(digit <= 5)) {
      mantissa = mantissa * 10 + digit;
    } else {
      dropped++;
      unit *= 0.1;
      tail += f64(digit) * unit;
      if (digit !== 0) {
        store<f64>(slot << 4, tail, TAILS);
        store<f64>(slot << 4, unit, TAILS + 8);
      }
      flags |= digit === 0 ? SHORTENED : SHORTENED | TRUNCATED;
    }
  }
  Numerals.set(slot, mantissa, lastDigitExponent + dropped, flags);
}

/** Reads the open cell into `slot` and returns true, or marks it as failed or deferred. */
export function readCarefully(index: i32, slot: i32): bool {
  const end = Cells.end;
  const first = Ascii.at(Cells.start);
  let flags = u32(first === MINUS);
  const start = Cells.start + (flags | u32(first === PLUS));

  let at = DigitRun.end(start, end);
  if (Rules.get(RULE_GROUP_COUNT) !== 0) at = groupsEnd(start, at, end);
  let digits = i32(at - start);
  if (digits > 1 && Ascii.at(start) === ZERO) flags |= PADDED;
  let exponent = 0;
  if (at < end && Ascii.at(at) === Rules.get(RULE_DECIMAL_MARK)) {
    const fractionStart = at + 1;
    at = DigitRun.end(fractionStart, end);
    exponent = i32(fractionStart - at);
    digits -= exponent;
    flags |= FRACTIONAL;
  }
  const digitsEnd = at;

  let power = 0;
  if (digits !== 0 && at < end && (Ascii.at(at) | Numerals.exponentFold()) === LOWER_E) {
    const sign = Ascii.at(at + 1);
    const powerStart = at + 1 + (u32(sign === MINUS) | u32(sign === PLUS));
    for (at = powerStart; at < end && Ascii.isDigit(Ascii.at(at)); at++) {
      power = min(power * 10 + i32(Ascii.at(at) - ZERO), LONGEST * 10);
    }
    if (at === powerStart) digits = 0;
    exponent += sign === MINUS ? -power : power;
    flags |= FRACTIONAL;
  }

  if (digits === 0 || at !== end) {
    if (at === start && readWord(slot, start, end - start, flags)) {
      if (!Rules.has(FLAG_STRICT)) return true;
      Cells.mark(DEFERRED, index);
    } else {
      // Groups look out of place when some of their digits are not ASCII.
      while (at > start && at < end && groupMarkAt(at) !== 0) at = DigitRun.end(at + groupMarkAt(at), end);
      Cells.reject(index, at);
    }
    return false;
  }
  if (i32(end - start) > LONGEST || power >= LONGEST * 10) {
    Cells.mark(DEFERRED, index);
    return false;
  }
  storeDigits(slot, start, digitsEnd, exponent, flags);
  return true;
}
