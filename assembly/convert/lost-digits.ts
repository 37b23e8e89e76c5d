// Finds numerals of 18 digits or more that no double prints as. The grammar has the last word on those.
//
//   1.000000000000000056e-01   the double nearest to 0.1, to 19 digits
//   12345678901234567.89       its double is 12345678901234568, which is 11 units of the last digit away
import { DEFERRED } from "../memory";
import { Block } from "./block";
import { Cells } from "./cells";
import { multiplyHigh } from "./eisel-lemire";
import { MANTISSAS, Numerals, TAILS, TRUNCATED } from "./numerals";
import { LARGEST_POWER, POWERS_OF_FIVE, SMALLEST_POWER } from "./powers-of-five";

const EIGHTEEN_DIGITS: u64 = 100000000000000000;
/** 2^-64 */
const LOW_WORD = 1.0 / 18446744073709551616.0;
/** Half a unit, and room for the error of the arithmetic. */
const HALF_UNIT = 0.5001;
/** Digits that are finer than this, in units of the mantissa, are beyond that arithmetic. */
const FINEST_UNIT = 1e-9;

/** How far mantissa × 10^exponent is above its nearest double, in units of the mantissa's last digit. */
function distanceToDouble(mantissa: u64, exponent: i32): f64 {
  const shift = clz(mantissa);
  const normal = mantissa << shift;
  const entry = (exponent - SMALLEST_POWER) << 4;
  const power = load<u64>(entry, POWERS_OF_FIVE);
  const high = inline.always(multiplyHigh(normal, power));
  // A double keeps the top 53 bits of the product. The others, taken as signed, are what rounding removes.
  const kept = 54 - (high >> 63);
  const removed = f64(i64(high << kept) >> i64(kept));
  const low =
    f64(i64((normal * power) >> 1)) * 2 +
    f64(i64(normal >> 1)) * f64(i64(load<u64>(entry, POWERS_OF_FIVE + 8) >> 1)) * 4 * LOW_WORD;
  return (removed + low * LOW_WORD) / (f64(i64(power >> 1)) * f64(i64(2) << i64(shift)) * LOW_WORD);
}

function mayLoseDigits(slot: i32): bool {
  let mantissa = Numerals.mantissa(slot);
  const exponent = Numerals.exponent(slot);
  if (mantissa < EIGHTEEN_DIGITS) return false;
  if (exponent < SMALLEST_POWER || exponent > LARGEST_POWER) return true;
  const distance = distanceToDouble(mantissa, exponent);
  if ((Numerals.flags(slot) & TRUNCATED) !== 0) {
    const unit = load<f64>(slot << 4, TAILS + 8);
    return unit < FINEST_UNIT || abs(distance + load<f64>(slot << 4, TAILS)) > HALF_UNIT * unit;
  }
  // Zeros at the end may be padding, and claim nothing.
  for (let allowed = HALF_UNIT; abs(distance) > allowed; allowed *= 10) {
    if (mantissa % 10 !== 0) return true;
    mantissa /= 10;
    if (mantissa < EIGHTEEN_DIGITS) break;
  }
  return false;
}

/** Defers those of the block's `numerals` that may lose digits. */
export function deferLostDigits(numerals: u64): void {
  let largest = i32x4.splat(0);
  for (let at = Block.lastGroup() << 1; at >= 0; at -= 32) {
    largest = i32x4.max_u(largest, i32x4.max_u(v128.load(at, MANTISSAS), v128.load(at, MANTISSAS + 16)));
  }
  const highWord = max<u32>(i32x4.extract_lane(largest, 1), i32x4.extract_lane(largest, 3));
  if (highWord < u32(EIGHTEEN_DIGITS >> 32)) return;
  for (let left = numerals; left !== 0; left &= left - 1) {
    const slot = i32(ctz(left));
    if (mayLoseDigits(slot)) Cells.mark(DEFERRED, Block.base + slot);
  }
}
