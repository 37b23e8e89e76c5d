// Cells as the values that charts and JSON take: numbers, strings, booleans and dates.

import { checkOptions, ofType } from "../base/checks.js";
import { decimalText } from "../values/grammar/numeral.js";
import { type CellOf, type ColumnType, type Slots, TYPES } from "../values/types.js";

export interface CellOptions {
  /** Dates for timestamps, milliseconds for durations, and no bigints. */
  readonly plain?: boolean;
}

export type PlainOf<T extends ColumnType> = T extends "timestamp"
  ? Date
  : T extends "duration"
    ? number
    : T extends "int64" | "uint64" | "bigint" | "decimal" | "bigdecimal"
      ? number | string
      : CellOf<T>;

export function wantsPlain(options: CellOptions | undefined): boolean {
  if (typeof options !== "object" || options === null) return false;
  checkOptions(options, { plain: ofType("boolean") });
  return options.plain === true;
}

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The double nearest to `value` ÷ 10^`scale`. A division is rounded once only when both sides are exact. */
export function nearestDouble(value: bigint, scale: number): number {
  const number = Number(value);
  if (scale === 0) return number;
  if (!Number.isSafeInteger(number) || scale >= POWERS_OF_TEN.length) return Number(`${value}e${-scale}`);
  return scale < 0 ? number * POWERS_OF_TEN[-scale] : number / POWERS_OF_TEN[scale];
}

const digitsOf = (text: string): string => text.replace(/e.*|\D/g, "").replace(/^0+|(?<!0)0+$/g, "");

/**
 * Whether the value's nearest double prints with the same digits. That holds for any 15 digits, unless the double
 * underflows.
 */
function survivesAsDouble(value: bigint, scale: number): boolean {
  const size = Math.abs(Number(value));
  if (scale === 0) return size <= Number.MAX_SAFE_INTEGER;
  return (size < 1e15 && scale < 300) || digitsOf(String(nearestDouble(value, scale))) === digitsOf(String(value));
}

/** Rounds down, so that a date never shows a later millisecond than the cell has. */
function dateOf(value: bigint, scale: number): Date {
  const perSecond = 10n ** BigInt(scale);
  const date = new Date(Number((value * 1000n - (value < 0n ? perSecond - 1n : 0n)) / perSecond));
  if (Number.isNaN(date.getTime()))
    throw new RangeError(`a Date cannot hold ${TYPES.timestamp.text(value, scale)}: use toArray() without plain`);
  return date;
}

/**
 * A function that gives a row's stored bigint as a plain value. Numbers become text throughout the column if a double
 * would change any of those that `hasValue` accepts.
 */
export function plainReader(
  { type, length, values }: { type: ColumnType; length: number; values: unknown },
  scale: number,
  hasValue: (row: number) => boolean,
): (row: number) => Date | number | string {
  const at = (row: number): bigint => (values as Slots)[row] as bigint;
  if (type === "timestamp") return (row) => dateOf(at(row), scale);
  if (type === "duration") return (row) => nearestDouble(at(row), scale - 3);
  for (let row = 0; row < length; row++)
    if (hasValue(row) && !survivesAsDouble(at(row), scale)) return (each) => decimalText(at(each), scale);
  return (row) => nearestDouble(at(row), scale);
}
