// Go's durations, summed in nanoseconds. Any that are finer than that, or too long for it, are deferred.
import { ROUND_EXACT, RULE_ROUNDING } from "../../src/base/abi";
import { Ascii, DOT, MINUS, PLUS, ZERO } from "../ascii";
import { DEFERRED, FAILED, Rules, VALUES } from "../memory";
import { beginCells, Cells, endCells } from "./cells";
import { Digits } from "./digits";
import { roundsUp } from "./rounding";

const INVALID: i64 = -1;
const UNUSUAL: i64 = -2;
const LOWER_H: u32 = 104;
const LOWER_M: u32 = 109;
const LOWER_N: u32 = 110;
const LOWER_S: u32 = 115;
const LOWER_U: u32 = 117;
/** "µs" with the micro sign and with the Greek letter, as little-endian words. */
const MICRO_S: u32 = 0x73b5c2;
const MU_S: u32 = 0x73bcce;

// The unit last read is `factor` times ten to the `power` nanoseconds.
let factor: u64 = 0;
let power: i32 = 0;

/** Returns the unit's length in bytes, or 0. */
function readUnit(at: usize, end: usize): usize {
  const letter = Ascii.at(at);
  const word = load<u32>(at) & 0xffffff;
  factor = 1;
  power = letter === LOWER_N ? 0 : letter === LOWER_M ? 6 : 3;
  if (at + 3 <= end && (word === MICRO_S || word === MU_S)) return 3;
  const isPrefix = letter === LOWER_N || letter === LOWER_U || letter === LOWER_M;
  if (at + 2 <= end && isPrefix && Ascii.at(at + 1) === LOWER_S) return 2;
  factor = letter === LOWER_H ? 36 : letter === LOWER_M ? 6 : 1;
  power = letter === LOWER_H ? 11 : letter === LOWER_M ? 10 : 9;
  return usize(at < end && (letter === LOWER_S || letter === LOWER_M || letter === LOWER_H));
}

function readNanoseconds(start: usize, end: usize): i64 {
  if (start + 1 === end && Ascii.at(start) === ZERO) return 0;
  let total: u64 = 0;
  let at = start;
  do {
    let mantissa: u64 = 0;
    let digits = 0;
    let wholeDigits = -1;
    for (; at < end; at++) {
      const byte = Ascii.at(at);
      if (Ascii.isDigit(byte)) {
        mantissa = mantissa * 10 + (byte - ZERO);
        digits++;
      } else if (byte === DOT && wholeDigits < 0) wholeDigits = digits;
      else break;
    }
    const unitLength = readUnit(at, end);
    if (digits === 0 || unitLength === 0) return INVALID;
    at += unitLength;
    const shift = power - (wholeDigits < 0 ? 0 : digits - wholeDigits);
    if (digits > 17 || shift < 0 || !Digits.fitsTimesTenTo(mantissa * factor, shift)) return UNUSUAL;
    const term = mantissa * factor * Digits.tenTo(shift);
    total += term;
    if (i64(total | term) < 0) return UNUSUAL;
  } while (at < end);
  return total;
}

export function convertDurations(befores: usize, ends: usize, count: i32, scale: i32): i32 {
  beginCells(befores, ends, count);
  const divisor = Digits.tenTo(9 - scale);
  for (let index = 0; index < count; index++) {
    if (!Cells.open(index)) continue;
    const sign = Ascii.at(Cells.start);
    const total = readNanoseconds(Cells.start + usize(sign === MINUS || sign === PLUS), Cells.end);
    if (total === INVALID) Cells.reject(index, Cells.start);
    else if (total === UNUSUAL) Cells.mark(DEFERRED, index);
    else {
      let magnitude = u64(total) / divisor;
      const remainder = u64(total) - magnitude * divisor;
      if (remainder !== 0) {
        if (i32(Rules.get(RULE_ROUNDING)) === ROUND_EXACT) Cells.mark(FAILED, index);
        else magnitude += u64(roundsUp(magnitude, remainder, divisor, sign === MINUS));
      }
      store<u64>(index << 3, sign === MINUS ? 0 - magnitude : magnitude, VALUES);
    }
  }
  return endCells(count);
}
