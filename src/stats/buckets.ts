// The buckets that assembly/stats/buckets.ts counts, and the nearest-rank percentiles that they give.

import * as abi from "../base/stats-abi.js";
import type { Allocator } from "../column/stores.js";
import { valueAt } from "./figures.js";
import { countAt, HashTable, type Space, viewOf } from "./space.js";
import type { Value } from "./totals.js";

const LEAST_SLOTS = 16;

/** The buckets of one column in all groups. Numbers are counted as doubles, so their buckets hold when they widen. */
export class BucketTable extends HashTable {
  /** The address of the counts of small integers, once they are wanted. They join the buckets when those are read. */
  private small = 0;

  constructor(space: Space) {
    super(space, abi.BUCKET_BYTES, LEAST_SLOTS);
    this.clear();
  }

  override clear(): void {
    super.clear();
    if (this.small !== 0) this.space.kernel.view(this.small, 4 * abi.SMALL_INTEGERS).fill(0);
    this.space.set(this.address + abi.TABLE_SPARE_BITS, 0);
    // An empty range: the greatest 64-bit integer, and the least.
    this.space.kernel.words.set([-1, 2 ** 31 - 1, 0, -(2 ** 31)], (this.address + abi.TABLE_LEAST) >> 2);
  }

  protected rehash(): void {
    this.space.call.rehashBuckets(this.address);
  }

  smallCounts(): number {
    this.small ||= this.space.allocate(4 * abi.SMALL_INTEGERS);
    return this.small;
  }

  add(group: number, value: number): void {
    this.expect(1);
    this.space.call.addToBucket(this.address, group, value);
  }

  merge(buckets: Uint8Array, kind: number, ids: number): void {
    const count = buckets.length / abi.BUCKET_BYTES;
    this.expect(count);
    this.space.call.mergeBuckets(
      this.address,
      kind === abi.KIND_TIME,
      this.space.otherEntries.put(buckets),
      count,
      ids,
    );
  }

  /** Call it before `data`. It may grow the kernel's memory. */
  settle(kind: number): void {
    const { call } = this.space;
    const smallValues = this.small === 0 ? 0 : call.countSmallValues(this.small);
    if (smallValues > 0) {
      this.expect(smallValues);
      call.pourSmallIntegers(this.address, this.small);
    }
    call.fitBuckets(this.address, kind === abi.KIND_TIME);
  }

  data(allocator: Allocator | undefined): Uint8Array {
    return this.entries.read(this.count * abi.BUCKET_BYTES, allocator);
  }
}

/** `count` values, of which `low` is the least and `high` the greatest: stored integers for times, and else doubles. */
export interface Bucket {
  readonly low: Value;
  readonly high: Value;
  readonly count: number;
}

export class BucketReader {
  private readonly view: DataView;
  /** The offsets of the buckets, group by group. */
  private readonly offsets: Int32Array;
  /** Where each group starts in `offsets`. */
  private readonly starts: Int32Array;

  constructor(
    buckets: Uint8Array,
    groups: number,
    private readonly isTime: boolean,
  ) {
    this.view = viewOf(buckets);
    this.offsets = new Int32Array(buckets.length / abi.BUCKET_BYTES);
    this.starts = new Int32Array(groups + 1);
    const { view, offsets, starts } = this;
    const groupAt = (at: number): number => view.getInt32(at + abi.BUCKET_GROUP, true);
    for (let at = 0; at < buckets.length; at += abi.BUCKET_BYTES) starts[groupAt(at)]++;
    for (let group = 0; group < groups; group++) starts[group + 1] += starts[group];
    for (let at = 0; at < buckets.length; at += abi.BUCKET_BYTES) offsets[--starts[groupAt(at)]] = at;
  }

  /** In rising order. */
  bucketsOf(group: number): Bucket[] {
    const { view, offsets, starts } = this;
    const kind = this.isTime ? abi.KIND_TIME : abi.KIND_FLOAT;
    const buckets: Bucket[] = [];
    for (let place = starts[group]; place < starts[group + 1]; place++) {
      const at = offsets[place];
      const count = countAt(view, at + abi.BUCKET_COUNT);
      buckets.push({
        low: valueAt(view, at + abi.BUCKET_LOW, kind),
        high: valueAt(view, at + abi.BUCKET_HIGH, kind),
        count,
      });
    }
    return buckets.sort((a, b) => (a.low < b.low || (a.low === b.low && Object.is(a.low, -0)) ? -1 : 1));
  }
}

export interface Percentile {
  readonly value: Value;
  /** False when the value lies inside a bucket that has others, so that it can only be estimated. */
  readonly isExact: boolean;
}

/** The number `share` of the way through a bucket, without the digits that would look more exact than they are. */
function estimate({ low, high }: Bucket, share: number, isWhole: boolean): Value {
  const width = Number(typeof low === "bigint" ? BigInt(high) - low : Number(high) - low);
  // Rounding to this power of ten moves the estimate by a twentieth of the bucket at most.
  const place = Math.floor(Math.log10(width)) - 1;
  let value: Value;
  if (typeof low === "bigint") {
    const unit = 10n ** BigInt(Math.max(place, 0));
    const exact = low + BigInt(Math.round(width * share));
    value = ((exact + (exact < 0n ? -unit : unit) / 2n) / unit) * unit;
  } else {
    const exact = low + width * share;
    const digits = Math.floor(Math.log10(Math.abs(exact))) - place + 1;
    value = Number(exact.toPrecision(Math.min(digits, 17)));
    if (isWhole) value = Math.round(value);
  }
  return value < low ? low : value > high ? high : value;
}

/** Of at least one bucket, for `percent` from 0 to 100. `isWhole` says that all values are whole numbers. */
export function percentileOf(buckets: readonly Bucket[], percent: number, isWhole: boolean): Percentile {
  const total = buckets.reduce((sum, { count }) => sum + count, 0);
  // 99.9% of 1000 is 999, though the doubles make it a little more.
  let rank = Math.max(Math.ceil(((percent * total) / 100) * (1 - 2 ** -50)), 1);
  let at = 0;
  for (; rank > buckets[at].count; at++) rank -= buckets[at].count;
  const { low, high, count } = buckets[at];
  if (rank === 1 || rank === count || low === high) return { value: rank === 1 ? low : high, isExact: true };
  return { value: estimate(buckets[at], (rank - 1) / (count - 1), isWhole), isExact: false };
}
