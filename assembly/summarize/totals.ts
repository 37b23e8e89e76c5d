// The extremes and the exact sum of the values in VALUES, of which there is at least one.
import { TOTAL_HIGH, TOTAL_LOW, TOTAL_MAX, TOTAL_MIN } from "../../src/base/summaries-abi";
import { VALUES } from "../memory";

/** Sums of values up to this size cannot overflow while they are being split. */
const LARGEST_SPLIT: f64 = 1e300;

function swapHalves(vector: v128): v128 {
  return v128.shuffle<u64>(vector, vector, 1, 0);
}

function sumOfLanes(vector: v128): i64 {
  return i64x2.extract_lane(vector, 0) + i64x2.extract_lane(vector, 1);
}

export function narrowTotals(count: i32, out: usize): void {
  // Copies of the first value fill the last vector. They change no extreme, and are taken off the sum.
  const first = load<i32>(VALUES);
  let least = i32x4.splat(first);
  let most = least;
  let sum = i64x2.splat(0);
  v128.store(count << 2, least, VALUES);
  for (let at = 0; at < count << 2; at += 16) {
    const values = v128.load(at, VALUES);
    least = i32x4.min_s(least, values);
    most = i32x4.max_s(most, values);
    sum = i64x2.add(sum, i64x2.add(i64x2.extend_low_i32x4_s(values), i64x2.extend_high_i32x4_s(values)));
  }
  least = i32x4.min_s(least, swapHalves(least));
  most = i32x4.max_s(most, swapHalves(most));
  store<i64>(out, min(i32x4.extract_lane(least, 0), i32x4.extract_lane(least, 1)), TOTAL_MIN);
  store<i64>(out, max(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1)), TOTAL_MAX);
  store<i64>(out, sumOfLanes(sum) - i64(first) * (-count & 3), TOTAL_LOW);
}

export function wideTotals(count: i32, out: usize, isSigned: bool): void {
  // Vectors compare only signed integers, and flipping the top bit puts unsigned ones in that order.
  const flip: i64 = isSigned ? 0 : i64.MIN_VALUE;
  const flips = i64x2.splat(flip);
  const first = load<i64>(VALUES);
  let least = i64x2.splat(first ^ flip);
  let most = least;
  let wrapped = i64x2.splat(0);
  let highs = wrapped;
  store<i64>(count << 3, first, VALUES);
  for (let at = 0; at < count << 3; at += 16) {
    const values = v128.load(at, VALUES);
    const ordered = v128.xor(values, flips);
    least = v128.bitselect(ordered, least, i64x2.gt_s(least, ordered));
    most = v128.bitselect(ordered, most, i64x2.gt_s(ordered, most));
    wrapped = i64x2.add(wrapped, values);
    highs = i64x2.add(highs, isSigned ? i64x2.shr_s(values, 32) : i64x2.shr_u(values, 32));
  }
  const spare: i64 = count & 1 ? first : 0;
  const high = sumOfLanes(highs) - (isSigned ? spare >> 32 : spare >>> 32);
  store<i64>(out, min(i64x2.extract_lane(least, 0), i64x2.extract_lane(least, 1)) ^ flip, TOTAL_MIN);
  store<i64>(out, max(i64x2.extract_lane(most, 0), i64x2.extract_lane(most, 1)) ^ flip, TOTAL_MAX);
  store<i64>(out, high, TOTAL_HIGH);
  store<i64>(out, sumOfLanes(wrapped) - spare - (high << 32), TOTAL_LOW);
}

/** Returns false, and has no result, if a value is NaN, infinite or too large for `floatSum`. */
export function floatExtremes(count: i32, out: usize): bool {
  const first = v128.load64_splat(VALUES);
  let least = first;
  let most = first;
  let anyBits = first;
  let allBits = first;
  let unordered = i64x2.splat(0);
  v128.store(count << 3, first, VALUES);
  v128.store(count << 3, first, VALUES + 16);
  for (let at = 0; at < count << 3; at += 32) {
    const a = v128.load(at, VALUES);
    const b = v128.load(at, VALUES + 16);
    least = f64x2.pmin(least, f64x2.pmin(a, b));
    most = f64x2.pmax(most, f64x2.pmax(a, b));
    anyBits = v128.or(anyBits, v128.or(a, b));
    allBits = v128.and(allBits, v128.and(a, b));
    unordered = v128.or(unordered, v128.or(f64x2.ne(a, a), f64x2.ne(b, b)));
  }
  // The quick minimum and maximum take -0 for 0, so the signs come from the sign bits.
  const lowest = abs(min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  const highest = abs(max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)));
  store<f64>(out, i64x2.bitmask(anyBits) !== 0 ? -lowest : lowest, TOTAL_MIN);
  store<f64>(out, i64x2.bitmask(allBits) === 3 ? -highest : highest, TOTAL_MAX);
  return !v128.any_true(unordered) && max(lowest, highest) <= LARGEST_SPLIT;
}

function powerOfTwo(biasedExponent: i32): v128 {
  return i64x2.splat(i64(max(biasedExponent, 1)) << 52);
}

/**
 * Follows `floatExtremes`. Adding and taking away a large power of two cuts a value at a fixed bit, and such pieces add
 * up without rounding (Rump, Ogita and Oishi). Two cuts give two sums. Each value is replaced by what is left of it;
 * returns whether anything is, which takes values some 2^30 apart.
 */
export function floatSum(count: i32, out: usize): bool {
  const largest = max(abs(load<f64>(out, TOTAL_MIN)), abs(load<f64>(out, TOTAL_MAX)));
  const headroom = 33 - clz(count);
  const exponent = i32(reinterpret<u64>(largest) >> 52) + 1 + headroom;
  const coarse = powerOfTwo(exponent);
  const fine = powerOfTwo(exponent - 53 + headroom);
  let highs = i64x2.splat(0);
  let lows = highs;
  let left = highs;
  store<f64>(count << 3, 0, VALUES);
  for (let at = 0; at < count << 3; at += 16) {
    const values = v128.load(at, VALUES);
    const high = f64x2.sub(f64x2.add(values, coarse), coarse);
    const below = f64x2.sub(values, high);
    const low = f64x2.sub(f64x2.add(below, fine), fine);
    const rest = f64x2.sub(below, low);
    highs = f64x2.add(highs, high);
    lows = f64x2.add(lows, low);
    left = v128.or(left, rest);
    v128.store(at, rest, VALUES);
  }
  store<f64>(out, f64x2.extract_lane(highs, 0) + f64x2.extract_lane(highs, 1), TOTAL_HIGH);
  store<f64>(out, f64x2.extract_lane(lows, 0) + f64x2.extract_lane(lows, 1), TOTAL_LOW);
  return v128.any_true(i64x2.shl(left, 1));
}
