// mantissa × 10^exponent, two at a time and in floating point alone.
//
// Both factors are split into a head of 26 bits and a rest. The product of the heads is exact, and the other
// products are 2^25 times smaller, so their sum is right to about 2^-76 of the result. The result is rounded
// twice, with a bound on that error added and then subtracted. When both agree, so does the true value; when
// they do not, it is close to a tie and is left to Eisel-Lemire.
import { VALUES } from "../memory";
import { Block } from "./block";
import { Lanes } from "./lanes";
import { EXPONENTS, FLAGS, MANTISSAS } from "./numerals";
import { POWERS_OF_FIVE, SMALLEST_POWER } from "./powers-of-five";

/** Within 10^±REACH no product overflows or becomes subnormal. */
const REACH = 127;

function twoTo(power: i32): f64 {
  return reinterpret<f64>(u64(power + 1023) << 52);
}

/** The head and rest of each power of ten, and NaNs after them for any exponent out of reach. */
const SPLIT_POWERS = memory.data((2 * REACH + 2) * 16, 16);
for (let power = -REACH; power <= REACH; power++) {
  const high = load<u64>((power - SMALLEST_POWER) << 4, POWERS_OF_FIVE);
  const low = load<u64>((power - SMALLEST_POWER) << 4, POWERS_OF_FIVE + 8);
  const topBit = (217706 * power) >> 16;
  store<f64>((power + REACH) << 4, f64(high >> 38) * twoTo(topBit - 25), SPLIT_POWERS);
  store<f64>((power + REACH) << 4, f64((high << 26) | (low >> 38)) * twoTo(topBit - 89), SPLIT_POWERS + 8);
}
v128.store(SPLIT_POWERS + (2 * REACH + 1) * 16, f64x2.splat(f64.NaN));

const CONSTANTS = memory.data(7 * 16, 16);
v128.store(CONSTANTS, f64x2.splat(twoTo(52)));
v128.store(CONSTANTS + 16, f64x2.splat(twoTo(84)));
v128.store(CONSTANTS + 32, i64x2.splat(i64(u32.MAX_VALUE)));
v128.store(CONSTANTS + 48, i64x2.splat(i64(-1) << 27));
v128.store(CONSTANTS + 64, f64x2.splat(twoTo(-72)));
v128.store(CONSTANTS + 80, f32x4.splat(f32.MIN_NORMAL_VALUE));
v128.store(CONSTANTS + 96, f32x4.splat(f32.MAX_VALUE));
const ENTRIES = memory.data(64 * 4, 16);

class Pair {
  /** The two magnitudes from span offset `at` on, with every bit set where one is in doubt. */
  @inline static scale(at: i32): v128 {
    const first = v128.load(load<u32>(at, ENTRIES), SPLIT_POWERS);
    const second = v128.load(load<u32>(at, ENTRIES + 4), SPLIT_POWERS);
    const powerHead = Lanes.low64(first, second);
    const powerRest = Lanes.high64(first, second);

    // Or-ing an integer under the exponent of 2^52, and subtracting 2^52, converts it.
    const mantissa = v128.load(at << 1, MANTISSAS);
    const twoTo52 = v128.load(CONSTANTS);
    const twoTo84 = v128.load(CONSTANTS + 16);
    const low = f64x2.sub(v128.or(v128.and(mantissa, v128.load(CONSTANTS + 32)), twoTo52), twoTo52);
    const high = f64x2.sub(v128.or(i64x2.shr_u(mantissa, 32), twoTo84), twoTo84);
    const rounded = f64x2.add(high, low);
    const head = v128.and(rounded, v128.load(CONSTANTS + 48));
    const rest = f64x2.add(f64x2.sub(high, head), low);

    const main = f64x2.mul(head, powerHead);
    const minor = f64x2.add(f64x2.mul(rest, powerHead), f64x2.mul(rounded, powerRest));
    const bound = f64x2.mul(main, v128.load(CONSTANTS + 64));
    const above = f64x2.add(main, f64x2.add(minor, bound));
    return v128.or(above, f64x2.ne(above, f64x2.add(main, f64x2.sub(minor, bound))));
  }

  /** Where each power is in the table. It is a pass of its own so that the loads above do not wait for it. */
  @inline static findPowers(): void {
    for (let at = Block.lastGroup(); at >= 0; at -= 16) {
      const entry = i32x4.min_u(i32x4.add(v128.load(at, EXPONENTS), Lanes.all(REACH)), Lanes.all(2 * REACH + 1));
      v128.store(at, i32x4.shl(entry, 4), ENTRIES);
    }
  }
}

/** 10^n, for n up to 7, is the product of an entry of each. */
const SMALL_POWERS = memory.data<u16>([1, 10, 100, 1000, 10000, 10000, 10000, 10000, 1, 1, 1, 1, 1, 10, 100, 1000], 16);
/** With twice n added to its two low bytes, a shuffle that fetches entry n. */
const ENTRY_BYTES = memory.data<u32>([0x80800100, 0x80800100, 0x80800100, 0x80800100], 16);

/**
 * Stores numerals such as 12.50 as doubles. Mantissa and power are both exact, so one division rounds correctly.
 * Returns a bit for each that has over 31 bits or seven places.
 */
export function divideToFloat64(): u64 {
  const out = VALUES + (Block.base << 3);
  let unsuited: u64 = 0;
  for (let at = Block.lastGroup(); at >= 0; at -= 16) {
    const first = v128.load(at << 1, MANTISSAS);
    const second = v128.load(at << 1, MANTISSAS + 16);
    const mantissas = v128.shuffle<u32>(first, second, 0, 2, 4, 6);
    const places = i32x4.neg(v128.load(at, EXPONENTS));
    const excess = v128.or(v128.shuffle<u32>(first, second, 1, 3, 5, 7), i32x4.shr_u(places, 3));
    unsuited = (unsuited << 4) | u64(i32x4.bitmask(v128.or(v128.or(mantissas, excess), i32x4.neg(excess))));

    const entry = i32x4.add(v128.or(i32x4.shl(places, 1), i32x4.shl(places, 9)), v128.load(ENTRY_BYTES));
    const power = i32x4.dot_i16x8_s(
      i8x16.swizzle(v128.load(SMALL_POWERS), entry),
      i8x16.swizzle(v128.load(SMALL_POWERS + 16), entry),
    );
    // The divisor carries the sign, so that -0.0 keeps it.
    const negative = i32x4.shr_s(i32x4.shl(v128.load(at, FLAGS), 31), 31);
    const divisors = i32x4.sub(v128.xor(power, negative), negative);
    const low = f64x2.div(f64x2.convert_low_i32x4_s(mantissas), f64x2.convert_low_i32x4_s(divisors));
    const high = f64x2.div(
      f64x2.convert_low_i32x4_s(Lanes.high64(mantissas, mantissas)),
      f64x2.convert_low_i32x4_s(Lanes.high64(divisors, divisors)),
    );
    v128.store(out + (at << 1), low);
    v128.store(out + (at << 1), high, 16);
  }
  return unsuited;
}

/** Stores the block's numerals as doubles, and returns a bit for each that is in doubt. */
export function scaleToFloat64(): u64 {
  Pair.findPowers();
  const out = VALUES + (Block.base << 3);
  let doubtful: u64 = 0;
  for (let at = Block.lastGroup(); at >= 0; at -= 16) {
    const first = Pair.scale(at);
    const second = Pair.scale(at + 8);
    const signs = i32x4.shl(v128.load(at, FLAGS), 31);
    v128.store(out + (at << 1), v128.or(first, Lanes.low32(i32x4.splat(0), signs)));
    v128.store(out + (at << 1), v128.or(second, Lanes.high32(i32x4.splat(0), signs)), 16);
    doubtful = (doubtful << 4) | u64(i64x2.bitmask(first) | (i64x2.bitmask(second) << 2));
  }
  return doubtful;
}

/** As scaleToFloat64. A double exactly between two float32 values, or outside their normal range, is in doubt too. */
export function scaleToFloat32(): u64 {
  Pair.findPowers();
  const out = VALUES + (Block.base << 2);
  let doubtful: u64 = 0;
  for (let at = Block.lastGroup(); at >= 0; at -= 16) {
    const first = Pair.scale(at);
    const second = Pair.scale(at + 8);
    const value = Lanes.low64(f32x4.demote_f64x2_zero(first), f32x4.demote_f64x2_zero(second));
    const lowWords = v128.shuffle<u32>(first, second, 0, 2, 4, 6);
    const isZero = i32x4.eq(v128.shuffle<u32>(first, second, 1, 3, 5, 7), i32x4.splat(0));
    const isNormal = v128.and(f32x4.gt(value, v128.load(CONSTANTS + 80)), f32x4.le(value, v128.load(CONSTANTS + 96)));
    const isMidpoint = i32x4.eq(i32x4.shl(lowWords, 3), i32x4.shl(Lanes.all(1), 31));
    v128.store(out + at, v128.or(value, i32x4.shl(v128.load(at, FLAGS), 31)));
    doubtful = (doubtful << 4) | u64(i32x4.bitmask(v128.andnot(v128.or(isNormal, isZero), isMidpoint)) ^ 15);
  }
  return doubtful;
}
