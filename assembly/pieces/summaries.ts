// Counts, extremes, sums and histograms.
export { bucketKeys, wideToDoubles } from "../summarize/buckets";
export { dropEmptySlots, widenValues } from "../summarize/slots";
export { floatExtremes, floatSum, narrowTotals, wideTotals } from "../summarize/totals";
