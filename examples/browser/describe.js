import { summarize } from "numlane";

const BARS = 24;

function histogramOf(column, { min, max }) {
  const [low, span] = [Number(min), Number(max) - Number(min)];
  if (min === null || !Number.isFinite(span)) return [];
  const counts = Array(BARS).fill(0);
  for (const value of column) {
    if (value !== null) counts[Math.min(Math.floor(((Number(value) - low) / (span || 1)) * BARS), BARS - 1)]++;
  }
  return counts;
}

/** The counts, extremes and histogram of each column. */
export function describe(table) {
  return table.columns.map((column) => {
    const summary = summarize(column);
    return { ...summary, histogram: histogramOf(column, summary) };
  });
}
