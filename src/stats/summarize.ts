import { FIGURES_BYTES } from "../base/stats-abi.js";
import { ROWS } from "../base/steps-abi.js";
import { type Column, checkColumn } from "../column/column.js";
import type { Stored } from "../decode/replay.js";
import { placeRows, REPLAY_ROWS, storedOf } from "../decode/replay.js";
import type { Kernel } from "../kernel/kernel.js";
import { Lease } from "../kernel/lease.js";
import { STATS_PIECE } from "../kernel/stats-piece.js";
import { decimalText } from "../values/grammar/numeral.js";
import { type CellOf, type ColumnType, TYPES } from "../values/types.js";
import { kernelKindOf, wideningOf } from "./cells.js";
import { readFigures, spillLeftovers } from "./figures.js";
import type { Typed, Value } from "./totals.js";
import { Totals, totalsOfBigints } from "./totals.js";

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

/** Without keys the engine needs no memory of its own, so a column is added up in the kernel's scratch space. */
function totalsInKernel(kernel: Kernel, column: Stored): Totals {
  const call = kernel.piece(STATS_PIECE);
  const kind = kernelKindOf(column.type);
  const [figures, leftovers] = [kernel.scratch, kernel.scratch + FIGURES_BYTES];
  const widening = wideningOf(column.type, true);
  const [, width] = widening;
  const totals = new Totals();
  call.clearFigures(figures, 1);
  for (let start = 0; start < column.length; start += REPLAY_ROWS) {
    const rows = Math.min(REPLAY_ROWS, column.length - start);
    const hasGaps = placeRows(kernel, column, start, rows) !== 0;
    kernel.set(ROWS, rows);
    call.widenColumn(...widening);
    spillLeftovers(kernel, leftovers, call.addToOneGroup(figures, kind, width, rows, hasGaps, leftovers), () => totals);
  }
  totals.merge(readFigures(new DataView(kernel.bytes.buffer), figures, kind));
  return totals;
}

function totalsOf(column: Stored): Totals {
  const { type, values, validity, length, errorCount, missingCount } = column;
  const hasNumbers = TYPES[type].kind !== "text";
  if (hasNumbers && !Array.isArray(values)) return new Lease().use((kernel) => totalsInKernel(kernel, column));
  const totals = hasNumbers ? totalsOfBigints(values as bigint[], validity) : new Totals();
  return Object.assign(totals, { count: length - errorCount - missingCount, errors: errorCount });
}

/** Of a column with so many rows. Those that `totals` has not counted are missing. */
export function summaryOf(typed: Typed, totals: Totals, rows: number): Summary {
  const { kind, big } = TYPES[typed.type];
  const { count, errors } = totals;
  const missing = rows - count - errors;
  if (kind === "text") return { count, missing, errors, min: null, max: null, sum: null, mean: null };
  const cell = (value: Value | undefined): Summary["min"] => {
    if (value === undefined) return null;
    if (kind === "decimal") return decimalText(BigInt(value), typed.scale);
    return kind === "bool" ? value === 1n : big ? value : Number(value);
  };
  const sum = kind === "decimal" ? decimalText(totals.whole, typed.scale) : totals.sum(typed);
  const mean = count === 0 ? null : totals.mean(typed);
  return { count, missing, errors, min: cell(totals.min), max: cell(totals.max), sum, mean };
}

/** Counts, extremes, sum and mean of a column's values. Floats order -0 below 0, and NaN spreads. */
export function summarize<C extends Column>(column: C): Summary<C["type"]> {
  checkColumn(column);
  const stored = storedOf(column);
  return summaryOf(stored, totalsOf(stored), stored.length) as Summary<C["type"]>;
}
