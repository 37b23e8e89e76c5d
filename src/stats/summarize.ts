import { hasBit } from "../base/bitmap.js";
import { type Column, checkColumn } from "../column/column.js";
import { decimalText } from "../values/grammar/numeral.js";
import { type CellOf, type ColumnType, type Slots, TYPES } from "../values/types.js";
import { addFloat, emptySum, roundedSum } from "./exact-sum.js";

type Extreme<T extends ColumnType> = T extends "string" | "category" ? null : CellOf<T> | null;
type Sum<T extends ColumnType> = T extends "string" | "category"
  ? null
  : T extends "float32" | "float64"
    ? number
    : T extends "decimal" | "bigdecimal"
      ? string
      : bigint;

/** `min`, `max` and `mean` are `null` without values. Text has counts only. */
export interface Summary<T extends ColumnType = ColumnType> {
  /** The cells that hold a value. */
  readonly count: number;
  readonly missing: number;
  readonly errors: number;
  readonly min: Extreme<T>;
  readonly max: Extreme<T>;
  /** Exact; for floats, the nearest double to the exact sum. For `bool`, the number of true values. */
  readonly sum: Sum<T>;
  readonly mean: number | null;
}

/** The extremes and sum of some stored values. */
export interface Totals<N extends number | bigint = number | bigint> {
  min: N | undefined;
  max: N | undefined;
  sum: N;
}

/** This many 32-bit values add up exactly in a double. */
const EXACT_RUN = 1 << 20;

function smallTotals({ values, validity, length }: Column): Totals<bigint> {
  const slots = values as ArrayLike<number>;
  let min = Infinity;
  let max = -Infinity;
  let sum = 0n;
  for (let start = 0; start < length; start += EXACT_RUN) {
    let run = 0;
    for (let index = start, end = Math.min(start + EXACT_RUN, length); index < end; index++) {
      if (!hasBit(validity, index)) continue;
      const value = slots[index];
      if (value < min) min = value;
      if (value > max) max = value;
      run += value;
    }
    sum += BigInt(run);
  }
  return min > max ? { min: undefined, max: undefined, sum } : { min: BigInt(min), max: BigInt(max), sum };
}

/** Works on the 32-bit halves, because each bigint operation allocates. */
function wideTotals({ values, validity, length, type }: Column): Totals<bigint> {
  const slots = values as BigInt64Array;
  const halves = new Int32Array(slots.buffer, slots.byteOffset, length * 2);
  const unsigned = type === "uint64";
  let [minHigh, minLow, minIndex] = [Infinity, 0, -1];
  let [maxHigh, maxLow, maxIndex] = [-Infinity, 0, -1];
  let sum = 0n;
  for (let start = 0; start < length; start += EXACT_RUN) {
    let highs = 0;
    let lows = 0;
    for (let index = start, end = Math.min(start + EXACT_RUN, length); index < end; index++) {
      if (!hasBit(validity, index)) continue;
      const low = halves[index * 2] >>> 0;
      const high = unsigned ? halves[index * 2 + 1] >>> 0 : halves[index * 2 + 1];
      if (high < minHigh || (high === minHigh && low < minLow)) [minHigh, minLow, minIndex] = [high, low, index];
      if (high > maxHigh || (high === maxHigh && low > maxLow)) [maxHigh, maxLow, maxIndex] = [high, low, index];
      highs += high;
      lows += low;
    }
    sum += (BigInt(highs) << 32n) + BigInt(lows);
  }
  return { min: slots[minIndex], max: slots[maxIndex], sum };
}

function bigTotals({ values, validity, length }: Column): Totals<bigint> {
  const totals: Totals<bigint> = { min: undefined, max: undefined, sum: 0n };
  for (let index = 0; index < length; index++) {
    if (!hasBit(validity, index)) continue;
    const value = (values as bigint[])[index];
    if (totals.min === undefined || value < totals.min) totals.min = value;
    if (totals.max === undefined || value > totals.max) totals.max = value;
    totals.sum += value;
  }
  return totals;
}

function floatTotals({ values, validity, length, errorCount, missingCount }: Column): Totals<number> {
  let min = Infinity;
  let max = -Infinity;
  const exact = emptySum();
  for (let index = 0; index < length; index++) {
    if (!hasBit(validity, index)) continue;
    const value = (values as Slots)[index] as number;
    min = Math.min(min, value);
    max = Math.max(max, value);
    addFloat(exact, value);
  }
  const sum = roundedSum(exact);
  return length === errorCount + missingCount ? { min: undefined, max: undefined, sum } : { min, max, sum };
}

export function totalsOf(column: Column): Totals {
  const { kind, array, big } = TYPES[column.type];
  if (kind === "text") return { min: undefined, max: undefined, sum: 0n };
  if (kind === "float") return floatTotals(column);
  return array === undefined ? bigTotals(column) : big ? wideTotals(column) : smallTotals(column);
}

export function meanOf(sum: number | bigint, count: number, scale: number): number {
  if (typeof sum === "number") return sum / count;
  // Dividing the exact sum, with digits to spare, rounds once.
  const spare = 40;
  return Number(`${(sum * 10n ** BigInt(spare)) / BigInt(count)}e-${spare + scale}`);
}

export function summaryOf(
  type: ColumnType,
  scale: number,
  counts: Pick<Summary, "count" | "missing" | "errors">,
  { min, max, sum }: Totals,
): Summary {
  const { kind, big } = TYPES[type];
  if (kind === "text") return { ...counts, min: null, max: null, sum: null, mean: null };
  const cell = (value: number | bigint | undefined): Summary["min"] => {
    if (value === undefined) return null;
    if (kind === "decimal") return decimalText(BigInt(value), scale);
    return kind === "bool" ? value === 1n : big ? value : Number(value);
  };
  return {
    ...counts,
    min: cell(min),
    max: cell(max),
    sum: kind === "decimal" ? decimalText(BigInt(sum), scale) : sum,
    mean: counts.count === 0 ? null : meanOf(sum, counts.count, scale),
  };
}

/** Counts, extremes, sum and mean of a column's values. Floats order -0 below 0, and NaN spreads. */
export function summarize<C extends Column>(column: C): Summary<C["type"]> {
  checkColumn(column);
  const { length, errorCount: errors, missingCount: missing } = column;
  const counts = { count: length - errors - missing, missing, errors };
  return summaryOf(column.type, column.scale ?? 0, counts, totalsOf(column)) as Summary<C["type"]>;
}
