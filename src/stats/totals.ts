// The counts, extremes and sum of some values. The sum rounds only when it is read, and so is the same in any order.
import { hasBit } from "../base/bitmap.js";
import { type ColumnType, TYPES } from "../values/types.js";

/** A number for the float types, and otherwise the stored integer. */
export type Value = number | bigint;

export interface Typed {
  readonly type: ColumnType;
  readonly scale: number;
}

/** Totals as they arrive from another thread, without their methods. */
export interface TotalsData {
  readonly count: number;
  readonly errors: number;
  readonly min: Value | undefined;
  readonly max: Value | undefined;
  /** The sum of the integers, and of the doubles that are large enough to overflow. */
  readonly whole: bigint;
  /** Running sums of the other finite doubles. Each takes what the one before has rounded away. */
  readonly levels: readonly number[];
  /** The sum of the NaNs and infinities. */
  readonly nonFinite: number;
}

const HUGE = 2 ** 960;
/** Every double is a multiple of two to the minus this. */
const FINEST = 1074;

/** The nearest double to a stored integer with `places` digits after the decimal mark. */
export const doubleOf = (value: Value, places: number): number =>
  places === 0 ? Number(value) : Number(`${value}e${-places}`);

/** How many digits a type's stored integers have after the decimal mark. Times count in their unit. */
export const placesOf = ({ type, scale }: Typed): number => (TYPES[type].kind === "decimal" ? scale : 0);

/** A number in a wider type. Floats become integers only while all of them are whole. */
export function widenValue(value: Value, from: Typed, to: Typed): Value {
  if (TYPES[to.type].kind === "float") return doubleOf(value, from.scale);
  return BigInt(value) * 10n ** BigInt(to.scale - from.scale);
}

function inFinestUnits(value: number): bigint {
  let [scaled, shift] = [value, FINEST];
  for (; !Number.isInteger(scaled); shift -= 6) scaled *= 2 ** 6;
  return BigInt(scaled) << BigInt(shift);
}

export class Totals implements TotalsData {
  count = 0;
  errors = 0;
  min: Value | undefined;
  max: Value | undefined;
  whole = 0n;
  levels: number[] = [];
  nonFinite = 0;

  /** For the types that can exceed 64 bits. */
  addInteger(value: bigint): void {
    this.count++;
    this.whole += value;
    this.cover(value, value);
  }

  /** Floats order -0 below 0, and a NaN spreads to both extremes. */
  cover(min: Value, max: Value): void {
    if (typeof min === "number" && typeof max === "number") {
      this.min = Math.min(Number(this.min ?? min), min, max);
      this.max = Math.max(Number(this.max ?? max), min, max);
      return;
    }
    if (this.min === undefined || min < this.min) this.min = min;
    if (this.max === undefined || max > this.max) this.max = max;
  }

  /** Adds to the sum alone. */
  addToSum(value: number): void {
    if (Math.abs(value) < HUGE) {
      const { levels } = this;
      for (let level = 0, left = value; left !== 0; level++) {
        const before = level < levels.length ? levels[level] : 0;
        const after = before + left;
        const added = after - before;
        levels[level] = after;
        left = before - (after - added) + (left - added);
      }
    } else if (Number.isFinite(value)) this.whole += BigInt(value);
    else this.nonFinite += value;
  }

  merge(other: TotalsData): void {
    this.count += other.count;
    this.errors += other.errors;
    if (other.min !== undefined && other.max !== undefined) this.cover(other.min, other.max);
    this.whole += other.whole;
    this.nonFinite += other.nonFinite;
    for (const level of other.levels) this.addToSum(level);
  }

  /** From one type of numbers to a wider one. */
  widen(from: Typed, to: Typed): void {
    if (this.min === undefined || this.max === undefined) return;
    this.min = widenValue(this.min, from, to);
    this.max = widenValue(this.max, from, to);
    const whole = this.levels.reduce((sum, level) => sum + BigInt(level), this.whole);
    const sum = widenValue(whole, from, to);
    const staysWhole = typeof sum === "number" && from.scale === 0 && !Number.isSafeInteger(sum);
    this.levels = [];
    this.whole = staysWhole ? whole : typeof sum === "bigint" ? sum : 0n;
    if (typeof sum === "number" && !staysWhole) this.addToSum(sum);
  }

  /** The nearest double to the exact sum. */
  get roundedSum(): number {
    const { whole, levels, nonFinite } = this;
    if (nonFinite !== 0) return nonFinite;
    // Adding two doubles rounds once, which is all that the long way does.
    if (whole === 0n && levels.length <= 2) return (levels[0] ?? 0) + (levels[1] ?? 0);
    const units = levels.reduce((total, level) => total + inFinestUnits(level), whole << BigInt(FINEST));
    const dropped = BigInt(Math.max(units.toString(16).length * 4 - 72, 0));
    const kept = units >> dropped;
    // A last bit that stands for all dropped ones keeps a near tie from looking like a tie.
    return Number(kept << dropped === units ? kept : kept | 1n) * 2 ** (Number(dropped) - FINEST);
  }

  sum({ type }: Typed): Value {
    return TYPES[type].kind === "float" ? this.roundedSum : this.whole;
  }

  /** The most digits that a stored integer with `places` digits after the decimal mark has before it. */
  wholeDigits(places: number): number {
    const { min = 0n, max = 0n } = this;
    return Math.max(...[min, max].map((value) => String(value).replace("-", "").length - places), 0);
  }

  /** There has to be a value. The mean of times is in their unit. */
  mean(typed: Typed): number {
    const [sum, places] = [this.sum(typed), placesOf(typed)];
    if (typeof sum === "number" || (places === 0 && Number.isSafeInteger(Number(sum)))) return Number(sum) / this.count;
    // Dividing the exact sum, with digits to spare, rounds once.
    const spare = 40;
    return doubleOf((sum * 10n ** BigInt(spare)) / BigInt(this.count), spare + places);
  }

  /** The mean of stored integers with `places` digits after the mark, rounded to a whole number, a half away from 0. */
  wholeMean(places: number): bigint {
    const divisor = BigInt(this.count) * 10n ** BigInt(places);
    return (2n * this.whole + (this.whole < 0n ? -divisor : divisor)) / (2n * divisor);
  }
}

/** Of a `bigint` or `bigdecimal` column, whose values are not in a typed array. */
export function totalsOfBigints(values: readonly bigint[], validity: Uint8Array): Totals {
  const totals = new Totals();
  for (let row = 0; row < values.length; row++) if (hasBit(validity, row)) totals.addInteger(values[row]);
  return totals;
}
