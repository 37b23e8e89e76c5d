import type { Distribution } from "./distribution.js";

const BARS = " ▁▂▃▄▅▆▇█";

/** A bar for each equal part of the range, from the smallest finite value to the largest. */
export function drawHistogram(distribution: Distribution, length: number): string {
  const { min, max } = distribution;
  const bars = new Array<number>(length).fill(0);
  // The widest range overflows, and half of it does not.
  const shrink = max - min === Infinity ? 0.5 : 1;
  for (const { low, high, count } of distribution.buckets()) {
    // Round values lie at the edge of their bucket that is nearer to zero.
    const share = ((high < 0 ? high : low) * shrink - min * shrink) / (max * shrink - min * shrink || 1);
    bars[Math.min(Math.floor(share * length), length - 1)] += count;
  }
  const tallest = Math.max(...bars, 1);
  return bars.map((count) => BARS[Math.ceil((count / tallest) * (BARS.length - 1))]).join("");
}
