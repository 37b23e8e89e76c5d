// Counts each group's values in buckets, for percentiles and histograms. One hash table has the buckets of all groups,
// and only those with values, so a small group takes little. A slot holds the address of a bucket.
//
// A value is counted by its ordinal: a time by its own, and any other number by that of its double. Ordinals share a
// bucket if they differ only in their low bits, and two limits say in how many:
//
//   the value's size     its first 9 bits are kept, so a bucket spans under 0.4% of its values
//   the column's range   at least 1,024 buckets lie between its extremes, so one spans under 0.5% of the range
//
// The range only grows, and two neighbouring buckets then become one. So the buckets in the end depend on the values
// alone, and not on their order or on how tables were merged.
import * as abi from "../../src/base/stats-abi";
import { fillEmptySlots } from "../convert/fill";
import { FAILED, MISSING, VALUES } from "../memory";
import { Window } from "../steps/machine";
import { countBits, Slots } from "./slots";

const KEPT_BITS = 9;
const RANGE_BITS = 11;
/** The significant bits of a double. A subnormal one has fewer, as a small integer does. */
const DOUBLE_BITS = 53;
const GOLDEN_RATIO: u64 = 0x9e3779b97f4a7c15;
const INFINITY_ORDINAL: i64 = 0x7ff0000000000000;

class Buckets {
  @inline static at(table: usize, index: i32): usize {
    return load<u32>(table, abi.TABLE_ENTRIES) + index * abi.BUCKET_BYTES;
  }

  /** Extends the range to these ordinals, unless they are those of an infinity. */
  @inline static cover(table: usize, isTime: bool, low: i64, high: i64): void {
    if (!isTime && (low ^ (low >> 63)) === INFINITY_ORDINAL) return;
    store<i64>(table, min(low, load<i64>(table, abi.TABLE_LEAST)), abi.TABLE_LEAST);
    store<i64>(table, max(high, load<i64>(table, abi.TABLE_GREATEST)), abi.TABLE_GREATEST);
  }

  @inline static spareBitsOf(ordinal: i64, mostSpare: i32): i64 {
    return min(max(64 - KEPT_BITS - i32(clz(ordinal ^ (ordinal >> 63))), 0), mostSpare);
  }

  /** Neighbouring buckets get consecutive numbers, which the golden ratio spreads with hardly a collision. */
  @inline static hashOf(ordinal: i64, spare: i64, mostSpare: i64, group: u32, seed: u64): u64 {
    const number = (ordinal >> spare) + (spare < mostSpare ? spare << (KEPT_BITS + 1) : 0);
    return u64(number) * GOLDEN_RATIO + seed * group;
  }

  /** Adds `count` values that one bucket holds. */
  @inline static pour(table: usize, group: u32, count: i64, low: i64, high: i64): void {
    const slots = load<u32>(table, abi.TABLE_SLOTS);
    const shift = u64(load<u32>(table, abi.TABLE_SHIFT));
    const mostSpare = load<i32>(table, abi.TABLE_SPARE_BITS);
    const spare = Buckets.spareBitsOf(low, mostSpare);
    let probe = u32(Buckets.hashOf(low, spare, mostSpare, group, load<u64>(table, abi.TABLE_SEEDS)) >> shift);
    for (let bucket = load<u32>(slots + (probe << 2)); bucket !== 0; bucket = load<u32>(slots + (probe << 2))) {
      const least = load<i64>(bucket, abi.BUCKET_LOW);
      if ((((least ^ low) >> spare) | (load<u32>(bucket, abi.BUCKET_GROUP) ^ group)) === 0) {
        store<i64>(bucket, load<i64>(bucket, abi.BUCKET_COUNT) + count, abi.BUCKET_COUNT);
        store<i64>(bucket, min(low, least), abi.BUCKET_LOW);
        store<i64>(bucket, max(high, load<i64>(bucket, abi.BUCKET_HIGH)), abi.BUCKET_HIGH);
        return;
      }
      probe = (probe + 1) & u32(u64.MAX_VALUE >> shift);
    }
    const index = load<i32>(table, abi.TABLE_COUNT);
    const added = Buckets.at(table, index);
    store<i32>(table, index + 1, abi.TABLE_COUNT);
    store<u32>(slots + (probe << 2), added);
    store<u32>(added, group, abi.BUCKET_GROUP);
    // An infinity shares nearly all its bits with some NaNs.
    store<i32>(added, (low ^ (low >> 63)) === INFINITY_ORDINAL ? 64 : 64 - i32(spare), abi.BUCKET_SHARED_BITS);
    store<i64>(added, count, abi.BUCKET_COUNT);
    store<i64>(added, low, abi.BUCKET_LOW);
    store<i64>(added, high, abi.BUCKET_HIGH);
  }

  @inline static ordinalAt(slot: i32, kind: i32, divisor: f64, isPlain: bool): i64 {
    const bits = load<i64>(slot, VALUES);
    if (kind === abi.KIND_TIME) return bits;
    if (kind === abi.KIND_FLOAT) return Slots.ordinalOf(bits);
    const whole = kind === abi.KIND_UINT64 ? f64(u64(bits)) : f64(bits);
    return Slots.ordinalOf(reinterpret<i64>(isPlain ? whole : whole / divisor));
  }

  /**
   * Counts the values from the byte `from` on, for as long as the bucket of each is in its first slot, and returns where it
   * stopped. `isPlain` says that there are no keys or decimals. With constants for the last three, few branches are left.
   */
  @inline static countKnown(
    table: usize,
    ids: usize,
    from: i32,
    divisor: f64,
    kind: i32,
    isPlain: bool,
    hasGaps: bool,
  ): i32 {
    const slots = load<u32>(table, abi.TABLE_SLOTS);
    const shift = u64(load<u32>(table, abi.TABLE_SHIFT));
    const seed = load<u64>(table, abi.TABLE_SEEDS);
    const mostSpare = load<i32>(table, abi.TABLE_SPARE_BITS);
    const end = Window.rows << 3;
    let slot = from;
    for (; slot < end; slot += 8) {
      if (hasGaps && Window.isGap(slot >> 3)) continue;
      const group = isPlain || ids === 0 ? 0 : load<u32>(ids + (slot >> 1));
      const ordinal = Buckets.ordinalAt(slot, kind, divisor, isPlain);
      // The short hash of a double is the full one, unless the double is subnormal and so may take the long way.
      const hash =
        kind === abi.KIND_TIME
          ? Buckets.hashOf(ordinal, Buckets.spareBitsOf(ordinal, mostSpare), mostSpare, group, seed)
          : u64(ordinal >> mostSpare) * GOLDEN_RATIO + seed * group;
      const bucket = load<u32>(slots + (u32(hash >> shift) << 2));
      if (bucket === 0) break;
      const low = load<i64>(bucket, abi.BUCKET_LOW);
      const high = load<i64>(bucket, abi.BUCKET_HIGH);
      if (!isPlain && load<u32>(bucket, abi.BUCKET_GROUP) !== group) break;
      // Most values lie between the extremes of their bucket, and change only its count.
      if (u64(ordinal - low) > u64(high - low)) {
        if (i32(clz(ordinal ^ low)) < load<i32>(bucket, abi.BUCKET_SHARED_BITS)) break;
        store<i64>(bucket, min(low, ordinal), abi.BUCKET_LOW);
        store<i64>(bucket, max(high, ordinal), abi.BUCKET_HIGH);
      }
      store<i64>(bucket, load<i64>(bucket, abi.BUCKET_COUNT) + 1, abi.BUCKET_COUNT);
    }
    return slot;
  }
}

// The common cases have a function each. In one function, the compiler would fold their loops back into one.
function countKnownFloats(table: usize, from: i32): i32 {
  return Buckets.countKnown(table, 0, from, 1, abi.KIND_FLOAT, true, false);
}

function countKnownIntegers(table: usize, from: i32): i32 {
  return Buckets.countKnown(table, 0, from, 1, abi.KIND_INTEGER, true, false);
}

function countKnownTimes(table: usize, from: i32): i32 {
  return Buckets.countKnown(table, 0, from, 1, abi.KIND_TIME, true, false);
}

function countKnown(table: usize, kind: i32, divisor: f64, ids: usize, from: i32): i32 {
  const hasGaps = Window.hasGaps;
  if (ids !== 0 || divisor !== 1 || kind === abi.KIND_UINT64 || hasGaps)
    return Buckets.countKnown(table, ids, from, divisor, kind, false, hasGaps);
  if (kind === abi.KIND_FLOAT) return countKnownFloats(table, from);
  return kind === abi.KIND_TIME ? countKnownTimes(table, from) : countKnownIntegers(table, from);
}

/** Adds buckets that are no wider than the table's. Without `ids` they keep their groups, and may be its own. */
function pourAll(table: usize, buckets: usize, count: i32, ids: usize): void {
  for (let at = buckets; at < buckets + count * abi.BUCKET_BYTES; at += abi.BUCKET_BYTES) {
    const own = load<u32>(at, abi.BUCKET_GROUP);
    const group = ids === 0 ? own : load<u32>(ids + (own << 2));
    const low = load<i64>(at, abi.BUCKET_LOW);
    Buckets.pour(table, group, load<i64>(at, abi.BUCKET_COUNT), low, load<i64>(at, abi.BUCKET_HIGH));
  }
}

/** Enters all buckets in the slots anew, and joins those that have become one. */
export function rehashBuckets(table: usize): void {
  const count = load<i32>(table, abi.TABLE_COUNT);
  memory.fill(load<u32>(table, abi.TABLE_SLOTS), 0, 4 << (64 - load<i32>(table, abi.TABLE_SHIFT)));
  store<i32>(table, 0, abi.TABLE_COUNT);
  pourAll(table, Buckets.at(table, 0), count, 0);
}

/** Makes the buckets as wide as the range now allows. */
function fitToRange(table: usize, isTime: bool): void {
  const least = load<i64>(table, abi.TABLE_LEAST);
  const greatest = load<i64>(table, abi.TABLE_GREATEST);
  // The ordinal of a double is longer than its significant bits, so its limit by size is set here.
  const spare = min(64 - i32(clz(greatest - least)) - RANGE_BITS, (isTime ? 64 : DOUBLE_BITS) - KEPT_BITS);
  if (least > greatest || spare <= load<i32>(table, abi.TABLE_SPARE_BITS)) return;
  store<i32>(table, spare, abi.TABLE_SPARE_BITS);
  rehashBuckets(table);
}

/** For a number that is not in the window, and not NaN. */
export function addToBucket(table: usize, group: u32, value: f64): void {
  const ordinal = Slots.ordinalOf(reinterpret<i64>(value));
  Buckets.cover(table, false, ordinal, ordinal);
  Buckets.pour(table, group, 1, ordinal, ordinal);
  fitToRange(table, false);
}

/**
 * Adds the current column. Its values have 64 bits, and an integer is divided by `divisor`. Without `ids`, all are in
 * group 0. NaN is left out. Only new buckets extend the range, so `fitBuckets` has to follow before they are read.
 */
export function addToBuckets(table: usize, kind: i32, divisor: f64, ids: usize): void {
  let slot = countKnown(table, kind, divisor, ids, 0);
  for (; slot < Window.rows << 3; slot = countKnown(table, kind, divisor, ids, slot + 8)) {
    const ordinal = Buckets.ordinalAt(slot, kind, divisor, false);
    if (kind === abi.KIND_FLOAT && (ordinal ^ (ordinal >> 63)) > INFINITY_ORDINAL) continue;
    Buckets.cover(table, kind === abi.KIND_TIME, ordinal, ordinal);
    Buckets.pour(table, ids === 0 ? 0 : load<u32>(ids + (slot >> 1)), 1, ordinal, ordinal);
  }
  fitToRange(table, kind === abi.KIND_TIME);
}

function coverAll(table: usize, isTime: bool, buckets: usize, count: i32): void {
  for (let at = buckets; at < buckets + count * abi.BUCKET_BYTES; at += abi.BUCKET_BYTES)
    Buckets.cover(table, isTime, load<i64>(at, abi.BUCKET_LOW), load<i64>(at, abi.BUCKET_HIGH));
}

/**
 * Counts the current column in `counts`, if all its integers are below SMALL_INTEGERS, as codes and flags are. That takes a
 * quarter of the time of a search for their buckets. Returns whether they were.
 */
export function countSmallIntegers(counts: usize): bool {
  const end = Window.rows << 3;
  const gaps = Window.hasGaps ? countBits(FAILED, Window.rows) + countBits(MISSING, Window.rows) : 0;
  if (gaps > 0) fillEmptySlots(Window.rows, 8, 0);
  let bits = v128.load64_zero(end - 8, VALUES);
  for (let slot = 0; slot + 16 <= end; slot += 16) bits = v128.or(bits, v128.load(slot, VALUES));
  if (u64(i64x2.extract_lane(bits, 0) | i64x2.extract_lane(bits, 1)) >= u64(abi.SMALL_INTEGERS)) return false;
  for (let slot = 0; slot < end; slot += 8) {
    const count = counts + (load<u32>(slot, VALUES) << 2);
    store<u32>(count, load<u32>(count) + 1);
  }
  store<u32>(counts, load<u32>(counts) - gaps);
  return true;
}

/** How many different values `countSmallIntegers` has met. */
export function countSmallValues(counts: usize): i32 {
  let found = 0;
  for (let at = 0; at < abi.SMALL_INTEGERS << 2; at += 4) found += i32(load<u32>(counts + at) !== 0);
  return found;
}

/** Empties the counts of `countSmallIntegers` into the buckets of group 0. */
export function pourSmallIntegers(table: usize, counts: usize): void {
  for (let value = 0; value < abi.SMALL_INTEGERS; value++) {
    const count = load<u32>(counts + (value << 2));
    const ordinal = reinterpret<i64>(f64(value));
    if (count !== 0) Buckets.pour(table, 0, count, ordinal, ordinal);
  }
  memory.fill(counts, 0, abi.SMALL_INTEGERS << 2);
}

/** Makes the buckets as wide as the extremes of all their values allow. */
export function fitBuckets(table: usize, isTime: bool): void {
  coverAll(table, isTime, Buckets.at(table, 0), load<i32>(table, abi.TABLE_COUNT));
  fitToRange(table, isTime);
}

/** Adds the buckets of another table, whose groups in this one are `ids`. */
export function mergeBuckets(table: usize, isTime: bool, buckets: usize, count: i32, ids: usize): void {
  coverAll(table, isTime, buckets, count);
  // With the other's whole range covered, the buckets here are at least as wide as those.
  fitToRange(table, isTime);
  pourAll(table, buckets, count, ids);
}
