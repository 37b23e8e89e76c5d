// Counts, extremes, sums and histograms.
export { bucketKeys, wideToDoubles } from "../summarize/buckets";
export { dropEmptySlots, widenValues } from "../summarize/slots";
export { flagTexts, isAllAscii } from "../summarize/texts";
export { floatExtremes, floatSum, narrowTotals, wideTotals } from "../summarize/totals";
