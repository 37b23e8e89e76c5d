import { type Summary, summaryOf, type Totals } from "../column/summarize.js";
import { type ColumnType, type Slots, TYPES } from "../types.js";
import { Histogram } from "./histogram.js";
import type { Summarized } from "./summarizer.js";

type Value = Slots[number];

function extreme(a: Value | undefined, b: Value | undefined, wantsLarger: boolean): Value | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  if (typeof a === "number") return (wantsLarger ? Math.max : Math.min)(a, Number(b));
  return a > b === wantsLarger ? a : b;
}

/** A column's summary over many runs of rows, whose type and scale may widen on the way. */
export class ColumnSummary {
  readonly histogram = new Histogram();
  private totals: Totals = { min: undefined, max: undefined, sum: 0n };
  /** What adding up the runs' float sums has rounded away. */
  private lost = 0;
  private count = 0;
  private errors = 0;

  constructor(
    public type: ColumnType,
    public scale: number,
  ) {}

  add({ type, scale, count, errors, totals, bins }: Summarized): void {
    const { kind } = TYPES[type];
    const factor = 10n ** BigInt(scale - this.scale);
    this.type = type;
    this.scale = scale;
    this.count += count;
    this.errors += errors;
    if (kind === "text") return;
    if (bins !== undefined) this.histogram.merge(bins);

    const cast = (value: Value): Value => (kind === "float" ? Number(value) : BigInt(value) * factor);
    const [min, max, sum = 0n] = [this.totals.min, this.totals.max, this.totals.sum].map((value) =>
      value === undefined ? value : cast(value),
    );
    this.totals = {
      min: extreme(min, totals.min, false),
      max: extreme(max, totals.max, true),
      sum: this.sumOf(sum, totals.sum),
    };
  }

  private sumOf(a: Value, b: Value): Value {
    if (typeof a === "bigint") return a + BigInt(b);
    const [large, small] = Math.abs(a) >= Math.abs(Number(b)) ? [a, Number(b)] : [Number(b), a];
    const sum = large + small;
    if (Number.isFinite(sum)) this.lost += large - sum + small;
    return sum;
  }

  /** A key that a log did not have at first is missing in the rows before. */
  summary(rows: number): Summary {
    const { type, count, errors, totals } = this;
    const sum = TYPES[type].kind === "float" ? Number(totals.sum) + this.lost : totals.sum;
    const scale = TYPES[type].kind === "decimal" ? this.scale : 0;
    return summaryOf(type, scale, { count, missing: rows - count - errors, errors }, { ...totals, sum });
  }
}
