// The values of a `bigint` or `bigdecimal` column that the kernel's 64 bits cannot hold.
import { VALUES } from "../base/abi.js";
import type { Kernel } from "../kernel/kernel.js";

/** One window's large values, by row. It reads like a map, but is much quicker to fill. */
export class LargeValues {
  readonly byRow: (bigint | undefined)[];

  constructor(rows: number) {
    this.byRow = new Array(rows);
  }

  get(row: number): bigint | undefined {
    return this.byRow[row];
  }

  has(row: number): boolean {
    return this.byRow[row] !== undefined;
  }

  *[Symbol.iterator](): Generator<[number, bigint]> {
    for (let row = 0; row < this.byRow.length; row++) {
      const value = this.byRow[row];
      if (value !== undefined) yield [row, value];
    }
  }

  /** Settles the deferred cells that are plain integers of up to 128 bits, and returns the new HAS_ flags. */
  takeLongIntegers(kernel: Kernel): number {
    const { byRow } = this;
    const { words, scratch } = kernel;
    const flags = kernel.call.readLongIntegers(byRow.length, scratch);
    const lows = new BigUint64Array(words.buffer, kernel.base + VALUES, byRow.length);
    const highs = new BigInt64Array(words.buffer, scratch);
    for (let entry = 0, rowAt = (scratch >> 2) + 2; words[rowAt] >= 0; entry += 2, rowAt += 4) {
      byRow[words[rowAt]] = (highs[entry] << 64n) + lows[words[rowAt]];
    }
    return flags;
  }
}
