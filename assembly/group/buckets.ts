// Counts each group's values in buckets, for percentiles. One hash table has the buckets of all groups, and only
// those with values, so a small group takes little. A bucket spans under 0.8% of its values, and knows their extremes.
import * as abi from "../../src/base/groups-abi";
import { Run } from "./runs";

const FRACTION_BITS = 7;
/** Subnormal doubles are raised by this many binary places, so that their buckets are as narrow as the others. */
const RAISED = 64;

function codeOf(value: f64): i32 {
  const size = abs(value);
  const isTiny = size < f64.MIN_NORMAL_VALUE;
  const bits = reinterpret<u64>(isTiny ? size * 18446744073709551616.0 : size);
  const code = i32(bits >> (52 - FRACTION_BITS)) + (isTiny ? 0 : RAISED << FRACTION_BITS);
  return value < 0 ? -code : code;
}

class Buckets {
  @inline static at(table: usize, index: i32): usize {
    return load<u32>(table, abi.TABLE_ENTRIES) + index * abi.BUCKET_BYTES;
  }

  /** The slot that has the key, which is a bucket's first two words, or the empty one where it belongs. */
  @inline static slotOf(table: usize, key: u64): usize {
    const slots = load<u32>(table, abi.TABLE_SLOTS);
    const shift = u64(load<u32>(table, abi.TABLE_SHIFT));
    const half = (key ^ load<u64>(table, abi.TABLE_SEEDS)) * 0x9e3779b97f4a7c15;
    let probe = u32(((half ^ (half >> 32)) * 0xbf58476d1ce4e5b9) >> shift);
    let held = load<i32>(slots + (probe << 2));
    while (held !== 0 && load<u64>(Buckets.at(table, held - 1)) !== key) {
      probe = (probe + 1) & u32(u64.MAX_VALUE >> shift);
      held = load<i32>(slots + (probe << 2));
    }
    return slots + (probe << 2);
  }
}

function pour(table: usize, group: u32, code: u32, count: f64, low: f64, high: f64): void {
  const key = u64(group) | (u64(code) << 32);
  const slot = Buckets.slotOf(table, key);
  const isNew = load<i32>(slot) === 0;
  if (isNew) {
    store<i32>(slot, load<i32>(table, abi.TABLE_COUNT) + 1);
    store<i32>(table, load<i32>(slot), abi.TABLE_COUNT);
  }
  const bucket = Buckets.at(table, load<i32>(slot) - 1);
  store<u64>(bucket, key);
  store<f64>(bucket, isNew ? count : count + load<f64>(bucket, abi.BUCKET_COUNT), abi.BUCKET_COUNT);
  if (isNew || low < load<f64>(bucket, abi.BUCKET_LOW)) store<f64>(bucket, low, abi.BUCKET_LOW);
  if (isNew || high > load<f64>(bucket, abi.BUCKET_HIGH)) store<f64>(bucket, high, abi.BUCKET_HIGH);
}

/** NaN has no rank, and is left out. */
export function addToBucket(table: usize, group: u32, value: f64): void {
  const plain = value === 0 ? 0 : value;
  if (plain <= Infinity) pour(table, group, codeOf(plain), 1, plain, plain);
}

/** Integers are counted after division by `divisor`. */
export function addToBuckets(table: usize, run: usize, ids: usize, rows: i32, divisor: f64): void {
  const isFloat = load<i32>(run, abi.RUN_KIND) === abi.KIND_FLOAT;
  for (let row = 0; row < rows; row++) {
    if (Run.has(run, abi.RUN_FAILED, row) || Run.has(run, abi.RUN_MISSING, row)) continue;
    const value = load<u32>(run, abi.RUN_VALUES) + (row << 3);
    addToBucket(table, load<u32>(ids + (row << 2)), isFloat ? load<f64>(value) : f64(load<i64>(value)) / divisor);
  }
}

/** Adds the buckets of another table, whose groups in this one are `ids`. */
export function mergeBuckets(table: usize, buckets: usize, count: i32, ids: usize): void {
  for (let at = buckets; at < buckets + count * abi.BUCKET_BYTES; at += abi.BUCKET_BYTES) {
    const group = load<u32>(ids + (load<u32>(at, abi.BUCKET_GROUP) << 2));
    const low = load<f64>(at, abi.BUCKET_LOW);
    const high = load<f64>(at, abi.BUCKET_HIGH);
    pour(table, group, load<u32>(at, abi.BUCKET_CODE), load<f64>(at, abi.BUCKET_COUNT), low, high);
  }
}

/** Enters all buckets in slots that are empty. */
export function rehashBuckets(table: usize): void {
  for (let index = 0; index < load<i32>(table, abi.TABLE_COUNT); index++)
    store<i32>(Buckets.slotOf(table, load<u64>(Buckets.at(table, index))), index + 1);
}
