// Counts values in buckets, for percentiles and histograms. The result does not depend on order or on merging.
//
// A bucket holds the doubles whose bits agree after dropping the last `shift`. At the coarsest, 8 bits of the fraction
// are left, so a bucket spans under 0.4% of its values. A narrow range, such as a day of timestamps, gets finer buckets.
import { KEY_BITS } from "../base/summaries-abi.js";

const KEY_MASK = 2 ** KEY_BITS - 1;
const COARSEST = 64 - KEY_BITS;
/** Buckets are as fine as they can be with this many from the smallest value to the largest. */
const FINE_BUCKETS = 2048n;
/** Room is made for a page of neighbouring buckets at a time. */
const PAGE_BITS = 6;
const PAGE = 1 << PAGE_BITS;

/** By page, its place in `counts` plus one. All distributions share it: each enters its pages, and then leaves. */
const places = new Int32Array(2 ** (KEY_BITS - PAGE_BITS));
const double = new Float64Array(1);
const doubleBits = new BigUint64Array(double.buffer);

function bitsOf(value: number): bigint {
  double[0] = value + 0;
  return doubleBits[0];
}

function doubleOf(bits: bigint): number {
  doubleBits[0] = bits;
  return double[0];
}

type Counts = Int32Array | Float64Array;

/** A distribution as plain data. */
export interface Counted {
  readonly shift: number;
  /** Of the finite values. */
  readonly min: number;
  readonly max: number;
  readonly pages: readonly number[];
  readonly counts: Counts;
  /** How many values are finite. */
  readonly finite: number;
  /** How many values are -Infinity, and how many Infinity. */
  readonly below: number;
  readonly above: number;
}

/** `count` values, none outside `low` and `high`. */
export interface Bucket {
  readonly low: number;
  readonly high: number;
  readonly count: number;
}

/** What completes the keys of a page to the bits of doubles, less the dropped ones. */
function firstOfPage({ shift, min }: Pick<Counted, "shift" | "min">, page: number): bigint {
  const key = BigInt(page * PAGE);
  if (shift === COARSEST) return key;
  const near = bitsOf(min) >> BigInt(shift);
  return near + BigInt.asIntN(KEY_BITS, key - near);
}

const NO_COUNTS = new Int32Array(0);
const MOST_IN_INT32 = 2 ** 31 - 1;

/**
 * Stops at a key whose page is lacking, and returns its place. With no call and no outer variable in the loop, V8
 * checks the arrays only once.
 */
function countKeys(keys: Int32Array, start: number, end: number, placeOf: Int32Array, counts: Counts): number {
  const pageBits = PAGE_BITS | 0;
  const slotMask = (PAGE - 1) | 0;
  for (let at = start; at < end; at++) {
    const key = keys[at];
    const place = placeOf[key >> pageBits];
    if (place === 0) return at;
    const slot = (place - 1 + (key & slotMask)) | 0;
    counts[slot] += 1;
  }
  return end;
}

export class Distribution implements Counted {
  shift = 0;
  min = Infinity;
  max = -Infinity;
  pages: number[] = [];
  counts: Counts = NO_COUNTS;
  finite = 0;
  below = 0;
  above = 0;

  /** Makes the buckets fit finite values from `min` to `max`. It may change `shift`. */
  cover(min: number, max: number): void {
    if (min >= this.min && max <= this.max) return;
    const { shift: shiftBefore, min: minBefore, pages } = this;
    this.min = Math.min(this.min, min + 0);
    this.max = Math.max(this.max, max + 0);
    if (this.shift === COARSEST) return;
    const [a, b] = [bitsOf(this.min), bitsOf(this.max)];
    const [first, last] = a < b ? [a, b] : [b, a];
    // With both signs, a key has to keep the sign bit.
    let shift = this.min < 0 && this.max >= 0 ? COARSEST : Math.floor(Math.log2(Number(last - first) / 2 ** 13));
    shift = Math.min(Math.max(shift, this.shift), COARSEST);
    while (shift < COARSEST && (last >> BigInt(shift)) - (first >> BigInt(shift)) >= FINE_BUCKETS) shift++;
    if (shift === this.shift) return;
    this.shift = shift;
    if (pages.length === 0) return;
    const counts = this.counts.slice(0, pages.length * PAGE);
    this.counts.fill(0, 0, counts.length);
    this.pages = [];
    this.pour({ shift: shiftBefore, min: minBefore, pages, counts });
  }

  /** Moves its values into a copy without spare room. It is then empty, and keeps its memory. */
  take(): Distribution {
    const taken = Object.assign(new Distribution(), this);
    if (this.pages.length > 0) taken.counts = this.counts.slice(0, this.pages.length * PAGE);
    else taken.counts = NO_COUNTS;
    Object.assign(this, new Distribution(), { counts: this.counts.fill(0, 0, taken.counts.length) });
    return taken;
  }

  /** Integers are quicker to count in, but only doubles hold any count. */
  private expect(values: number): void {
    this.finite += values;
    if (this.finite > MOST_IN_INT32 && this.counts instanceof Int32Array) this.counts = new Float64Array(this.counts);
  }

  /** Counts values that have been covered. The key of each is `bits >> shift`, cut to KEY_BITS. */
  addKeys(keys: Int32Array, start: number, end: number): void {
    this.expect(end - start);
    this.enter();
    let at = countKeys(keys, start, end, places, this.counts);
    while (at < end) {
      this.addPage(keys[at] >> PAGE_BITS);
      at = countKeys(keys, at, end, places, this.counts);
    }
    this.leave();
  }

  /** The slow way, for any doubles. NaN is left out. */
  addValues(values: ArrayLike<number>): void {
    const finite: number[] = [];
    let [min, max] = [Infinity, -Infinity];
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (Number.isFinite(value)) {
        finite.push(value);
        min = Math.min(min, value);
        max = Math.max(max, value);
      } else if (value < 0) this.below++;
      else if (value > 0) this.above++;
    }
    this.cover(min, max);
    const [shift, mask] = [BigInt(this.shift), BigInt(KEY_MASK)];
    const keys = new Int32Array(finite.map((value) => Number((bitsOf(value) >> shift) & mask)));
    this.addKeys(keys, 0, keys.length);
  }

  merge(other: Counted): void {
    this.below += other.below;
    this.above += other.above;
    this.cover(other.min, other.max);
    this.expect(other.finite);
    this.pour(other);
  }

  private enter(): void {
    const { pages } = this;
    for (let at = 0; at < pages.length; at++) places[pages[at]] = at * PAGE + 1;
  }

  private leave(): void {
    const { pages } = this;
    for (let at = 0; at < pages.length; at++) places[pages[at]] = 0;
  }

  private addPage(page: number): number {
    const used = this.pages.length * PAGE;
    if (used === this.counts.length) {
      const counts = new (this.finite > MOST_IN_INT32 ? Float64Array : Int32Array)(Math.max(2 * used, 4 * PAGE));
      counts.set(this.counts);
      this.counts = counts;
    }
    this.pages.push(page);
    places[page] = used + 1;
    return used + 1;
  }

  /** Adds the counts of buckets that are covered, and so no coarser than these. A page of them falls in one page here. */
  private pour(other: Pick<Counted, "shift" | "min" | "pages" | "counts">): void {
    const { pages, counts: from } = other;
    const coarser = this.shift - other.shift;
    const step = Math.min(coarser, PAGE_BITS);
    this.enter();
    for (let at = 0; at < pages.length; at++) {
      const key =
        coarser === 0
          ? pages[at] * PAGE
          : Number(BigInt.asUintN(KEY_BITS, firstOfPage(other, pages[at]) >> BigInt(coarser)));
      const first = (places[key >> PAGE_BITS] || this.addPage(key >> PAGE_BITS)) - 1 + (key & (PAGE - 1));
      const { counts } = this;
      for (let slot = 0; slot < PAGE; slot++) counts[first + (slot >> step)] += from[at * PAGE + slot];
    }
    this.leave();
  }

  /** Those that have finite values, in rising order. */
  buckets(): Bucket[] {
    const shift = BigInt(this.shift);
    const buckets: Bucket[] = [];
    for (const [at, page] of this.pages.entries()) {
      const first = firstOfPage(this, page);
      for (let slot = 0; slot < PAGE; slot++) {
        const count = this.counts[at * PAGE + slot];
        if (count === 0) continue;
        const bits = (first + BigInt(slot)) << shift;
        const [inner, outer] = [doubleOf(bits), doubleOf(bits + (1n << shift) - 1n)];
        const [low, high] = outer < 0 ? [outer, inner] : [inner, outer];
        buckets.push({ low: Math.max(low, this.min), high: Math.min(high, this.max), count });
      }
    }
    return buckets.sort((a, b) => a.low - b.low);
  }

  /** The bounds of the nearest-rank percentile, for `percent` from 0 to 100. Absent without values. */
  percentile(percent: number): Omit<Bucket, "count"> | undefined {
    const buckets = this.buckets();
    const { finite } = this;
    const total = this.below + finite + this.above;
    if (total === 0) return undefined;
    // 99.9% of 1000 is 999, though the doubles make it a little more.
    let rank = Math.max(Math.ceil(Number(((percent * total) / 100).toPrecision(15))), 1) - this.below;
    if (rank < 1 || rank > finite || rank === 1 || rank === finite) {
      const value = rank < 1 ? -Infinity : rank > finite ? Infinity : rank === 1 ? this.min : this.max;
      return { low: value, high: value };
    }
    let at = 0;
    for (; rank > buckets[at].count; at++) rank -= buckets[at].count;
    return buckets[at];
  }
}

/** The number with the fewest digits within the bounds, which stands for any value there. */
export function roundestIn({ low, high }: Omit<Bucket, "count">): number {
  if (low === 0 || low === high) return low;
  for (let digits = 1; digits < 17; digits++) {
    const value = Number((low + (high - low) / 2).toPrecision(digits));
    if (value >= low && value <= high) return value;
  }
  return low;
}
