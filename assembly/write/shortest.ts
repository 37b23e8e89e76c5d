// The fewest digits that read back as a float, by Giulietti's Schubfach method. The float and the two midpoints to its
// neighbours are scaled by a power of ten that leaves between one and ten integers from one midpoint to the other.
import { multiplyHigh } from "../convert/eisel-lemire";
import { LARGEST_POWER, POWERS_OF_FIVE, SMALLEST_POWER } from "../convert/powers-of-five";

/** The table goes on with the top 128 bits of 5^309 to 5^324, which only the writing of tiny doubles needs. */
const FURTHER_POWERS = memory.data<u64>([
  0xb201833b35d63f73, 0x2cd2cc6551e513da, 0xde81e40a034bcf4f, 0xf8077f7ea65e58d1, 0x8b112e86420f6191,
  0xfb04afaf27faf782, 0xadd57a27d29339f6, 0x79c5db9af1f9b563, 0xd94ad8b1c7380874, 0x18375281ae7822bc,
  0x87cec76f1c830548, 0x8f2293910d0b15b5, 0xa9c2794ae3a3c69a, 0xb2eb3875504ddb22, 0xd433179d9c8cb841,
  0x5fa60692a46151eb, 0x849feec281d7f328, 0xdbc7c41ba6bcd333, 0xa5c7ea73224deff3, 0x12b9b522906c0800,
  0xcf39e50feae16bef, 0xd768226b34870a00, 0x81842f29f2cce375, 0xe6a1158300d46640, 0xa1e53af46f801c53,
  0x60495ae3c1097fd0, 0xca5e89b18b602368, 0x385bb19cb14bdfc4, 0xfcf62c1dee382c42, 0x46729e03dd9ed7b5,
  0x9e19db92b4e31ba9, 0x6c07a2c26a8346d1,
]);

export class Shortest {
  /** The power of ten that goes with the digits last returned. */
  static exponent: i32 = 0;
}

// In quarters of 10^Shortest.exponent: the float, and the least and the most that read back as it.
let middle: u64 = 0;
let least: u64 = 0;
let most: u64 = 0;

/** The top 64 bits of a product, made odd if any are lost, so that it compares with even numbers as the whole does. */
function scaled(high: u64, low: u64, factor: u64): u64 {
  const carried = inline.always(multiplyHigh(low, factor));
  const rest = high * factor + carried;
  return (inline.always(multiplyHigh(high, factor)) + u64(rest < carried)) | u64(rest > 1);
}

/** Scales a positive float that has these fields. `spareDigits` makes the unit finer than the method needs. */
function scale(fraction: u64, biased: i32, fractionBits: i32, bias: i32, spareDigits: i32): void {
  const significand = fraction | (u64(biased !== 0) << u64(fractionBits));
  const binary = max(biased, 1) - bias - fractionBits;
  const isLowerCloser = fraction === 0 && biased > 1;
  // Over 2^22, these are log10(2) and log10(4/3). 217706 / 2^16 is log2(10).
  const power = spareDigits - ((binary * 1262611 - (isLowerCloser ? 524031 : 0)) >> 22);
  const shift = u64(binary + ((power * 217706) >> 16) + 1);
  const entry =
    power > LARGEST_POWER
      ? FURTHER_POWERS + ((power - LARGEST_POWER - 1) << 4)
      : POWERS_OF_FIVE + ((power - SMALLEST_POWER) << 4);
  const high = load<u64>(entry);
  // The power must be rounded up, and the table has it so only from 5^-27 to 5^55.
  const low = load<u64>(entry, 8) + u64(power < -27 || power > 55);
  const quarters = significand << 2;
  // A midpoint reads back as the even one of its two floats.
  const odd = significand & 1;
  least = scaled(high, low, (quarters - 2 + u64(isLowerCloser)) << shift) + odd;
  middle = scaled(high, low, quarters << shift);
  most = scaled(high, low, (quarters + 2) << shift) - odd;
  Shortest.exponent = -power;
}

/** The digits that JavaScript prints for a positive, finite double, perhaps with zeros after them. */
export function shortestOfDouble(bits: u64): u64 {
  scale(bits & 0xfffffffffffff, i32(bits >> 52), 52, 1023, 0);
  const below = middle >> 2;
  const round = (below / 10) * 10;
  if (round << 2 >= least) return round;
  if ((round + 10) << 2 <= most) return round + 10;
  if (below << 2 < least) return below + 1;
  if ((below + 1) << 2 > most) return below;
  return below + u64((middle & 3) + (below & 1) > 2);
}

/** As `floatText` has it: a positive, finite float32, rounded half up to the fewest digits that read back. */
export function shortestOfSingle(bits: u32): u64 {
  scale(bits & 0x7fffff, bits >> 23, 23, 127, 1);
  for (let unit: u64 = 1000; unit > 1; unit /= 10) {
    const nearest = ((middle + 2 * unit) / (4 * unit)) * unit;
    if (nearest << 2 >= least && nearest << 2 <= most) return nearest;
  }
  return (middle + 2) >> 2;
}
