// Nearest-rank percentiles, from the buckets that assembly/group/buckets.ts counts.
import * as abi from "../base/groups-abi.js";

/** How far an estimate may be from any value of its bucket. Twice this is more than a bucket spans. */
const TOLERANCE = 0.0044;
const INDEXES = 2 ** 31;
const CODE_BIAS = 2 ** 20;

const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** For the value that is `share` of the way through a bucket. */
function estimate(low: number, high: number, share: number, isWhole: boolean): number {
  if (share === 0 || low === high) return low;
  if (share === 1) return high;
  const [least, most] = [high - Math.abs(high) * TOLERANCE, low + Math.abs(low) * TOLERANCE];
  const value = clamp(low + (high - low) * share, least, most);
  if (isWhole) return clamp(Math.round(value), Math.ceil(least), Math.floor(most));
  // More digits would look more exact than they are.
  return clamp(Number(value.toPrecision(4)), low, high);
}

export class Percentiles {
  private readonly view: DataView;
  /** Each bucket's code and index as one number, by group and then in rising order. */
  private readonly order: Float64Array;
  /** Where each group starts in `order`. */
  private readonly starts: Int32Array;

  constructor(
    buckets: Uint8Array,
    groups: number,
    private readonly isWhole: boolean,
  ) {
    const view = new DataView(buckets.buffer, buckets.byteOffset, buckets.length);
    const order = new Float64Array(buckets.length / abi.BUCKET_BYTES);
    const starts = new Int32Array(groups + 1);
    const groupOf = (index: number): number => view.getInt32(index * abi.BUCKET_BYTES + abi.BUCKET_GROUP, true);
    for (let index = 0; index < order.length; index++) starts[groupOf(index)]++;
    for (let group = 0; group < groups; group++) starts[group + 1] += starts[group];
    for (let index = 0; index < order.length; index++) {
      const code = view.getInt32(index * abi.BUCKET_BYTES + abi.BUCKET_CODE, true);
      order[--starts[groupOf(index)]] = (code + CODE_BIAS) * INDEXES + index;
    }
    for (let group = 0; group < groups; group++)
      if (starts[group + 1] - starts[group] > 1) order.subarray(starts[group], starts[group + 1]).sort();
    this.view = view;
    this.order = order;
    this.starts = starts;
  }

  private read(place: number, field: number): number {
    return this.view.getFloat64(((this.order[place] >>> 0) & (INDEXES - 1)) * abi.BUCKET_BYTES + field, true);
  }

  /** `null` for a group without values. */
  of(group: number, percent: number): number | null {
    let place = this.starts[group];
    let total = 0;
    for (let at = place; at < this.starts[group + 1]; at++) total += this.read(at, abi.BUCKET_COUNT);
    if (total === 0) return null;
    // 99.9% of 1000 is 999, though the doubles make it a little more.
    let rank = Math.max(Math.ceil(((percent * total) / 100) * (1 - 2 ** -50)), 1);
    for (; rank > this.read(place, abi.BUCKET_COUNT); place++) rank -= this.read(place, abi.BUCKET_COUNT);
    const share = (rank - 1) / (this.read(place, abi.BUCKET_COUNT) - 1 || 1);
    return estimate(this.read(place, abi.BUCKET_LOW), this.read(place, abi.BUCKET_HIGH), share, this.isWhole);
  }
}
