import { type ColumnType, TYPES } from "../values/types.js";
import { type Counted, Distribution } from "./distribution.js";
import { addSum, type ExactSum, emptySum, roundedSum } from "./exact-sum.js";
import { type Summary, summaryOf } from "./summarize.js";
import { type TextCounts, TextTotals } from "./text-counts.js";

type Value = number | bigint;

/** A run of a column's rows, summarised, as plain data. */
export interface Summarized {
  readonly type: ColumnType;
  readonly scale: number;
  readonly count: number;
  readonly errors: number;
  /** Numbers for floats, and otherwise the stored integers. */
  readonly min: Value | undefined;
  readonly max: Value | undefined;
  readonly sum: ExactSum;
  /** Of decimals as they are written, and of times in their unit. Empty unless it was asked for. */
  readonly distribution: Counted;
  /** Of a text column, when distributions were asked for. */
  readonly texts: TextCounts | undefined;
}

/** A column's summary over many runs of rows, whose type and scale may widen on the way. */
export class ColumnSummary implements Summarized {
  count = 0;
  errors = 0;
  min: Value | undefined;
  max: Value | undefined;
  sum = emptySum();
  texts: TextCounts | undefined;
  /** The `texts` of the runs that were added. */
  textTotals: TextTotals | undefined;

  constructor(
    public type: ColumnType,
    public scale: number,
    public distribution = new Distribution(),
  ) {}

  widenTo({ type, scale }: Pick<Summarized, "type" | "scale">): void {
    if (type === this.type && scale === this.scale) return;
    const { min, max, sum } = this;
    const { kind } = TYPES[type];
    if (min === undefined || max === undefined || kind === "text") this.min = this.max = undefined;
    else if (kind === "float") [this.min, this.max] = [Number(min), Number(max)];
    else {
      // Floats become integers only while all of them are whole.
      const whole = sum.levels.reduce((total, level) => total + BigInt(level), sum.whole);
      const factor = 10n ** BigInt(scale - this.scale);
      [this.min, this.max] = [BigInt(min) * factor, BigInt(max) * factor];
      this.sum = { ...emptySum(), whole: whole * factor };
    }
    this.type = type;
    this.scale = scale;
  }

  addExtremes(min: Value, max: Value): void {
    if (typeof min === "number") {
      this.min = Math.min(Number(this.min ?? min), min);
      this.max = Math.max(Number(this.max ?? max), Number(max));
      return;
    }
    if (this.min === undefined || min < this.min) this.min = min;
    if (this.max === undefined || max > this.max) this.max = max;
  }

  add(run: Summarized): void {
    this.widenTo(run);
    this.count += run.count;
    this.errors += run.errors;
    if (run.texts !== undefined) {
      this.textTotals ??= new TextTotals();
      this.textTotals.add(run.texts);
    }
    if (run.min === undefined || run.max === undefined) return;
    this.addExtremes(run.min, run.max);
    addSum(this.sum, run.sum);
    this.distribution.merge(run.distribution);
  }

  /** A key that a log did not have at first is missing in the rows before. */
  summary(rows: number): Summary {
    const { type, count, errors, min, max } = this;
    const sum = TYPES[type].kind === "float" ? roundedSum(this.sum) : this.sum.whole;
    const scale = TYPES[type].kind === "decimal" ? this.scale : 0;
    return summaryOf(type, scale, { count, missing: rows - count - errors, errors }, { min, max, sum });
  }
}
