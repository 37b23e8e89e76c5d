const BINS = 512;
const BARS = " ▁▂▃▄▅▆▇█";

/** A histogram as plain data. */
export interface Bins {
  readonly counts: Float64Array;
  readonly width: number;
  /** The first bin starts at this multiple of the width. */
  readonly first: number;
  readonly min: number;
  readonly max: number;
}

/** Counts values in constant memory. Bins have a width that is a power of two, and merge when the range outgrows them. */
export class Histogram {
  private counts = new Float64Array(BINS);
  private width = 0;
  private first = 0;
  private min = Infinity;
  private max = -Infinity;

  /** NaN and the infinities are left out. */
  add(values: Float64Array): void {
    let { min, max } = this;
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (value < min && value !== -Infinity) min = value;
      if (value > max && value !== Infinity) max = value;
    }
    if (min > max) return;
    if (min < this.min || max > this.max) this.cover(min, max);
    const { counts, first } = this;
    const inverse = 1 / this.width;
    for (let at = 0; at < values.length; at++) {
      const bin = Math.floor(values[at] * inverse) - first;
      if (bin >= 0 && bin < BINS) counts[bin]++;
    }
  }

  get bins(): Bins {
    const { counts, width, first, min, max } = this;
    return { counts, width, first, min, max };
  }

  merge(other: Bins): void {
    if (other.min > other.max) return;
    if (other.min < this.min || other.max > this.max || other.width > this.width) {
      this.cover(Math.min(this.min, other.min), Math.max(this.max, other.max), other.width);
    }
    this.pour(other);
  }

  /** Adds the counts of bins that are no wider than these, and within their range. */
  private pour({ counts, width, first }: Bins): void {
    for (let bin = 0; bin < BINS; bin++) {
      if (counts[bin] > 0)
        this.counts[Math.max(Math.floor(((first + bin) * width) / this.width) - this.first, 0)] += counts[bin];
    }
  }

  private cover(min: number, max: number, leastWidth = 0): void {
    const finest = Math.max(Math.abs(min) * 2 ** -50, Math.abs(max) * 2 ** -50, 2 ** -1000, this.width, leastWidth);
    const width = 2 ** Math.ceil(Math.log2(Math.max(max / (BINS - 2) - min / (BINS - 2), finest)));
    const old = this.bins;
    Object.assign(this, { counts: new Float64Array(BINS), width, first: Math.floor(min / width), min, max });
    this.pour(old);
  }

  /** A bar for each equal part of the range, from the smallest value to the largest. */
  draw(length: number): string {
    const bars = new Array<number>(length).fill(0);
    const last = Math.floor(this.max / this.width) - this.first;
    for (const [bin, count] of this.counts.entries()) {
      if (count > 0) bars[Math.min(Math.floor((bin / (last || 1)) * length), length - 1)] += count;
    }
    const tallest = Math.max(...bars, 1);
    return bars.map((count) => BARS[Math.ceil((count / tallest) * (BARS.length - 1))]).join("");
  }
}
