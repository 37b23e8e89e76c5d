// The quick way to the figures when all rows are in one group: a window's values are added up in vectors.
import * as abi from "../../src/base/stats-abi";
import { FAILED, MISSING, VALUES } from "../memory";
import { Figures } from "./figures";
import { closeGaps, countBits, Slots } from "./slots";

/** Sums of values up to this size cannot overflow while they are being split. */
const LARGEST_SPLIT: f64 = 1e300;

function swapHalves(vector: v128): v128 {
  return v128.shuffle<u64>(vector, vector, 1, 0);
}

function sumOfLanes(vector: v128): i64 {
  return i64x2.extract_lane(vector, 0) + i64x2.extract_lane(vector, 1);
}

function addNarrowIntegers(figures: usize, count: i32): void {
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
  const lowest = min(i32x4.extract_lane(least, 0), i32x4.extract_lane(least, 1));
  Figures.cover(figures, lowest, max(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1)));
  const total = sumOfLanes(sum) - i64(first) * (-count & 3);
  Figures.addInteger(figures, total, total >> 63);
}

function addWideIntegers(figures: usize, count: i32, isSigned: bool): void {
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
  const low = sumOfLanes(wrapped) - spare - (high << 32);
  const lowest = min(i64x2.extract_lane(least, 0), i64x2.extract_lane(least, 1));
  Figures.cover(figures, lowest, max(i64x2.extract_lane(most, 0), i64x2.extract_lane(most, 1)));
  Figures.addInteger(figures, high << 32, high >> 32);
  Figures.addInteger(figures, low, 0);
}

/** Covers the extremes, and returns the largest size of a value. If a value is NaN, it does nothing but return NaN. */
function coverFloats(figures: usize, count: i32): f64 {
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
  if (v128.any_true(unordered)) return NaN;
  // The quick minimum and maximum take -0 for 0, so the signs come from the sign bits.
  const lowest = abs(min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  const highest = abs(max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)));
  const low = Slots.ordinalOf(reinterpret<i64>(i64x2.bitmask(anyBits) !== 0 ? -lowest : lowest));
  Figures.cover(figures, low, Slots.ordinalOf(reinterpret<i64>(i64x2.bitmask(allBits) === 3 ? -highest : highest)));
  return max(lowest, highest);
}

/** The slow way. Returns the end of the leftovers. */
function addEachFloat(figures: usize, count: i32, covers: bool, leftovers: usize): usize {
  let out = leftovers;
  for (let at = 0; at < count << 3; at += 8) {
    const ordinal = Slots.ordinalOf(load<i64>(at, VALUES));
    if (covers) Figures.cover(figures, ordinal, ordinal);
    out = Figures.addFloat(figures, load<f64>(at, VALUES), 0, out);
  }
  return out;
}

function powerOfTwo(biasedExponent: i32): v128 {
  return i64x2.splat(i64(max(biasedExponent, 1)) << 52);
}

/**
 * Adding and taking away a large power of two cuts a value at a fixed bit, and such pieces add up without rounding
 * (Rump, Ogita and Oishi). Two cuts give two sums. Something is left of a value only if others are some 2^30 times as
 * large. Returns the end of the leftovers.
 */
function addFloats(figures: usize, count: i32, leftovers: usize): usize {
  const largest = coverFloats(figures, count);
  if (!(largest <= LARGEST_SPLIT)) return addEachFloat(figures, count, true, leftovers);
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
  let out = Figures.addFloat(figures, f64x2.extract_lane(highs, 0) + f64x2.extract_lane(highs, 1), 0, leftovers);
  out = Figures.addFloat(figures, f64x2.extract_lane(lows, 0) + f64x2.extract_lane(lows, 1), 0, out);
  return v128.any_true(i64x2.shl(left, 1)) ? addEachFloat(figures, count, false, out) : out;
}

/** Values have 8 bytes, or are signed integers of 4. It uses them up. */
export function addToOneGroup(figures: usize, kind: i32, width: i32, rows: i32, hasGaps: bool, out: usize): i32 {
  const errors = hasGaps ? countBits(FAILED, rows) : 0;
  const count = hasGaps ? rows - errors - countBits(MISSING, rows) : rows;
  Figures.increase(figures + abi.FIGURE_ERRORS, errors);
  Figures.increase(figures + abi.FIGURE_COUNT, count);
  if (count === 0 || kind === abi.KIND_TEXT) return 0;
  if (count < rows) closeGaps(rows, width);
  if (kind === abi.KIND_FLOAT) return i32(addFloats(figures, count, out) - out) / abi.LEFTOVER_BYTES;
  if (width === 4) addNarrowIntegers(figures, count);
  else addWideIntegers(figures, count, kind !== abi.KIND_UINT64);
  return 0;
}
