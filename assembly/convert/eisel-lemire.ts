// mantissa × 10^exponent as the nearest double, by the method of Eisel and Lemire: 10^q is 5^q × 2^q, and
// the top 128 bits of 5^q are enough to round any 64-bit mantissa correctly.
import { LARGEST_POWER, POWERS_OF_FIVE, SMALLEST_POWER } from "./powers-of-five";

export const INFINITY_BITS: u64 = 0x7ff0000000000000;

/** WebAssembly has no wide multiplication, so the high half is put together from 32-bit products. */
export function multiplyHigh(a: u64, b: u64): u64 {
  const aLow = u64(u32(a));
  const bLow = u64(u32(b));
  const middle = (a >> 32) * bLow + ((aLow * bLow) >> 32);
  const carry = (u64(u32(middle)) + aLow * (b >> 32)) >> 32;
  return (a >> 32) * (b >> 32) + (middle >> 32) + carry;
}

/** Returns the bits of the double. */
export function nearestDouble(mantissa: u64, exponent: i32): u64 {
  if (mantissa === 0 || exponent < SMALLEST_POWER) return 0;
  if (exponent > LARGEST_POWER) return INFINITY_BITS;

  const leadingZeros = clz(mantissa);
  const normal = mantissa << leadingZeros;
  const entry = (exponent - SMALLEST_POWER) << 4;
  const power = load<u64>(entry, POWERS_OF_FIVE);
  let high = inline.always(multiplyHigh(normal, power));
  let low = normal * power;
  if ((high & 0x1ff) === 0x1ff) {
    // A carry from the second half of the power could reach the bits that are kept.
    const more = multiplyHigh(normal, load<u64>(entry, POWERS_OF_FIVE + 8));
    low += more;
    high += u64(low < more);
  }

  const topBit = high >> 63;
  let kept = high >> (topBit + 9);
  // 217706 / 2^16 is log2(10).
  const biased = ((217706 * exponent) >> 16) + 1086 + i32(topBit) - i32(leadingZeros);
  if (biased <= 0) return biased < -62 ? 0 : ((kept >> (1 - biased)) + 1) >> 1;

  // An exact tie can only arise for these exponents, and goes to the even side.
  if (low <= 1 && u32(exponent + 4) <= 27 && (kept & 3) === 1 && kept << (topBit + 9) === high) kept &= ~u64(1);
  // The hidden bit, and any carry from rounding, add into the exponent field.
  return min<u64>((u64(biased - 1) << 52) + ((kept + 1) >> 1), INFINITY_BITS);
}
