// The figures of a summary, as text for people.

import type { ColumnSummary } from "../stats/column-summary.js";
import { roundestIn } from "../stats/distribution.js";
import type { Summary } from "../stats/summarize.js";
import { decimalText } from "../values/grammar/numeral.js";
import { TYPES } from "../values/types.js";

const SUM_DIGITS = 12;
const MEAN_DIGITS = 7;
/** A double is sure of this many digits. */
const MOST_DIGITS = 15;

/** The mean of 40.7127753 and 40.7127759 needs more digits than usual to lie between them. */
function meanText(column: ColumnSummary, { min, max, mean }: Summary): string {
  const { kind, figure } = TYPES[column.type];
  const { scale, count } = column;
  if (mean === null || min === null) return "";
  if (min === max && kind !== "bool") return figure(min, scale);
  if (kind !== "float" && Math.abs(mean) >= 10 ** MOST_DIGITS) {
    const divisor = BigInt(count) * 10n ** BigInt(kind === "decimal" ? scale : 0);
    return figure((2n * column.sum.whole + (mean < 0 ? -divisor : divisor)) / (2n * divisor), scale);
  }
  const sharedDigits = Math.ceil(Math.log10(Math.abs(mean) / (Number(max) - Number(min)))) || 0;
  return figure(mean, scale, Math.min(Math.max(sharedDigits + 2, MEAN_DIGITS), MOST_DIGITS));
}

/** An estimate starts with "~". */
function medianText(column: ColumnSummary, { min, max, count }: Summary): string {
  const { kind, figure } = TYPES[column.type];
  const { scale } = column;
  if (min === null || kind === "bool") return "";
  if (min === max || count <= 2 || Number.isNaN(min)) return figure(min, scale);
  const bounds = column.distribution.percentile(50);
  if (bounds === undefined) return "";
  const { low, high } = bounds;
  if (kind === "float") return (low === high || low === 0 ? "" : "~") + figure(roundestIn(bounds), scale, MOST_DIGITS);
  const unit = kind === "decimal" ? 10 ** scale : 1;
  // The bounds are rounded doubles, so they are given a little room.
  const room = Math.abs(low * unit) * 2 ** -50;
  const stored = { low: Math.ceil(low * unit - room), high: Math.floor(high * unit + room) };
  if (kind !== "time" && !(Number.isSafeInteger(stored.low) && Number.isSafeInteger(stored.high)))
    return Number.isFinite(low) ? `~${roundestIn(bounds).toExponential()}` : "";
  // Often only one stored integer lies within the bounds.
  const value = BigInt(roundestIn(stored));
  return (
    (stored.low === stored.high ? "" : "~") + figure(kind === "decimal" ? decimalText(value, scale) : value, scale)
  );
}

/** The minimum, maximum, sum, mean and median. */
export function figures(column: ColumnSummary, summary: Summary): string[] {
  const { figure, showsSum } = TYPES[column.type];
  const show = (value: Summary["min"], digits?: number): string =>
    value === null ? "" : figure(value, column.scale, digits);
  const totals = showsSum ? [show(summary.sum, SUM_DIGITS), meanText(column, summary)] : ["", ""];
  return [show(summary.min), show(summary.max), ...totals, medianText(column, summary)];
}
