// The figures of a summary, as text for people.

import { percentileWithin } from "../stats/result.js";
import type { Summary } from "../stats/summarize.js";
import { placesOf, type Value } from "../stats/totals.js";
import { decimalText } from "../values/grammar/numeral.js";
import { TYPES } from "../values/types.js";
import type { ColumnSummary } from "./summaries.js";

const BARS = " ▁▂▃▄▅▆▇█";
const SUM_DIGITS = 12;
const MEAN_DIGITS = 7;
/** A double is sure of this many digits. */
const MOST_DIGITS = 15;

/** The mean of 40.7127753 and 40.7127759 needs more digits than usual to lie between them. */
function meanText(column: ColumnSummary, { min, max, mean }: Summary): string {
  const { kind, figure } = TYPES[column.type];
  const { scale } = column;
  if (mean === null || min === null) return "";
  if (min === max && kind !== "bool") return figure(min, scale);
  if (kind !== "float" && Math.abs(mean) >= 10 ** MOST_DIGITS)
    return figure(column.totals.wholeMean(placesOf(column)), scale);
  const sharedDigits = Math.ceil(Math.log10(Math.abs(mean) / (Number(max) - Number(min)))) || 0;
  return figure(mean, scale, Math.min(Math.max(sharedDigits + 2, MEAN_DIGITS), MOST_DIGITS));
}

/** An estimate starts with "~". */
function medianText(column: ColumnSummary, summary: Summary): string {
  const { kind, figure } = TYPES[column.type];
  const {
    scale,
    buckets,
    totals: { min, max, count },
  } = column;
  if (min === undefined || max === undefined || summary.min === null || kind === "bool") return "";
  if (min === max || count <= 2) return figure(summary.min, scale);
  if (buckets.length === 0) return "";
  const { value, isExact } = percentileWithin(min, max, buckets, 50, column);
  const mark = isExact ? "" : "~";
  if (kind === "float" || kind === "time") return mark + figure(value, scale, isExact ? undefined : MOST_DIGITS);
  // The percentiles of integers and decimals are doubles, which are sure of only so many digits.
  const stored = Math.round(Number(value) * 10 ** placesOf(column));
  if (Math.abs(stored) < 10 ** MOST_DIGITS)
    return mark + figure(kind === "decimal" ? decimalText(BigInt(stored), scale) : stored, scale);
  return Number.isFinite(value) ? `~${Number(Number(value).toPrecision(MOST_DIGITS)).toExponential()}` : "";
}

/** A bar for each equal part of the range, from the smallest finite value to the largest. */
export function histogramText({ buckets }: ColumnSummary, length: number): string {
  const finite = buckets.filter(({ low }) => Number.isFinite(Number(low)));
  const [min, max] = [finite[0]?.low ?? 0, finite.at(-1)?.high ?? 0];
  // The widest range of doubles overflows, and half of it does not. Times are subtracted exactly.
  const shrink = Number(max) - Number(min) === Infinity ? 0.5 : 1;
  const distanceTo = (value: Value): number =>
    typeof value === "bigint" ? Number(value - BigInt(min)) : value * shrink - Number(min) * shrink;
  const bars = new Array<number>(length).fill(0);
  for (const { low, count } of finite)
    bars[Math.min(Math.floor((distanceTo(low) / (distanceTo(max) || 1)) * length), length - 1)] += count;
  const tallest = Math.max(...bars, 1);
  return bars.map((count) => BARS[Math.ceil((count / tallest) * (BARS.length - 1))]).join("");
}

/** The minimum, maximum, sum, mean and median. */
export function figures(column: ColumnSummary, summary: Summary): string[] {
  const { figure, showsSum } = TYPES[column.type];
  const show = (value: Summary["min"], digits?: number): string =>
    value === null ? "" : figure(value, column.scale, digits);
  const totals = showsSum ? [show(summary.sum, SUM_DIGITS), meanText(column, summary)] : ["", ""];
  return [show(summary.min), show(summary.max), ...totals, medianText(column, summary)];
}
