// Which type a token needs.
import type { Rules } from "../options/rules.js";
import { isBoolean } from "../types/booleans.js";
import { type AutoType, fitsRange } from "../types.js";
import { compareExactly, type FloatType, floatText, nearestFloat, numeralOfPrinted } from "./float.js";
import { Failure, MAX_DIGITS, type Numeral, scaleNumeral } from "./numeral.js";
import { spell } from "./spelling.js";
import { contentOf } from "./token.js";

export interface Need {
  readonly type: AutoType;
  /** False for an integer that a double would change. */
  readonly exactAsFloat: boolean;
  /** For a number that needs a float, what was written. */
  readonly numeral?: Numeral;
}

const needs = (type: AutoType, exactAsFloat = true): Need => ({ type, exactAsFloat });

function isExactAsFloat(value: bigint): boolean {
  const double = Number(value);
  return Number.isFinite(double) && BigInt(double) === value;
}

export function integerType(value: bigint): AutoType {
  return fitsRange(value, "int32") ? "int32" : fitsRange(value, "int64") ? "int64" : "bigint";
}

/** The first of `auto`'s types that holds the token; `null` when it is missing. `007` is text unless `readsPadded`. */
export function needOf(text: string, rules: Rules, readsPadded = false): Need | null {
  const token = contentOf(text, rules);
  if (token === null) return null;
  const spelled = spell(token, rules);
  if (spelled instanceof Failure && isBoolean(token, rules.words)) return needs("bool");
  if (typeof spelled === "number") return needs("float64");
  if (spelled instanceof Failure || (spelled.padded && !readsPadded)) return needs("string");
  if (spelled.fractional)
    return Number.isFinite(nearestFloat(spelled, "float64"))
      ? { ...needs("float64"), numeral: spelled }
      : needs("string");
  const value = scaleNumeral(spelled, 0, "exact");
  if (value instanceof Failure) return needs("string");
  return needs(integerType(value), isExactAsFloat(value));
}

const NUMBER_ORDER: readonly AutoType[] = ["int32", "int64", "bigint", "float64"];

/** The first type that holds both. */
export function widerType(a: Need, b: Need): AutoType {
  const ranks = [NUMBER_ORDER.indexOf(a.type), NUMBER_ORDER.indexOf(b.type)];
  if (ranks.includes(-1)) return a.type === b.type ? a.type : "string";
  const type = NUMBER_ORDER[Math.max(...ranks)] ?? "string";
  return type === "float64" && !(a.exactAsFloat && b.exactAsFloat) ? "string" : type;
}

function withoutTrailingZeros({ digits, exponent }: Numeral): string {
  let length = digits.length;
  while (digits[length - 1] === "0") length--;
  return length === 0 ? "0" : `${digits.slice(0, length)}e${exponent + digits.length - length}`;
}

/** Whether the nearest float prints as the numeral, in its shortest form or with as many digits. */
export function keepsDigits(numeral: Numeral, type: FloatType): boolean {
  const value = nearestFloat(numeral, type);
  if (!Number.isFinite(value)) return false;
  const wanted = withoutTrailingZeros(numeral);
  const precision = Math.min(Math.max(wanted.indexOf("e"), 1), 100);
  const printed = [floatText(value, type), value.toPrecision(precision)];
  return printed.some((text) => withoutTrailingZeros(numeralOfPrinted(text)) === wanted);
}

/** A numeral of up to this many digits is taken for a printed double, and so never counts as losing digits. */
const DOUBLE_DIGITS = 17;
const SMALLEST_NORMAL_DOUBLE = 2 ** -1022;

/** Whether a numeral has digits that no printing of its nearest double would give. */
export function losesDigits(numeral: Numeral): boolean {
  if (numeral.digits === "") return false;
  const magnitude = Math.abs(nearestFloat(numeral, "float64"));
  if (magnitude === 0) return true;
  const [digits, power] = withoutTrailingZeros(numeral).split("e");
  if (digits.length <= DOUBLE_DIGITS && magnitude >= SMALLEST_NORMAL_DOUBLE) return false;
  const halfUnitAway = (side: bigint): number =>
    compareExactly(
      { ...numeral, digits: String(BigInt(digits) * 10n + side * 5n), exponent: Number(power) - 1 },
      magnitude,
    );
  return halfUnitAway(-1n) > 0 || halfUnitAway(1n) < 0;
}

/** Whether a whole number is one like 1234567890123456789.0: an id that passed through a spreadsheet or data frame. */
export function isLongId(numeral: Numeral, value: bigint): boolean {
  return numeral.exponent < 0 && !isExactAsFloat(value) && !keepsDigits(numeral, "float64");
}

export type NarrowType = AutoType | "int8" | "int16" | "float32" | "bigdecimal";

/** The narrowest type that keeps a token's digits; `null` when it is missing. */
export function narrowestType(text: string, rules: Rules): NarrowType | null {
  const token = contentOf(text, rules);
  if (token === null) return null;
  const spelled = spell(token, rules);
  if (spelled instanceof Failure && isBoolean(token, rules.words)) return "bool";
  if (typeof spelled === "number") return "float32";
  if (spelled instanceof Failure || spelled.padded) return "string";
  if (spelled.fractional) {
    const float = (["float32", "float64"] as const).find((type) => keepsDigits(spelled, type));
    if (float !== undefined) return float;
  }
  const value = scaleNumeral(spelled, Math.min(Math.max(-spelled.exponent, 0), MAX_DIGITS), "exact");
  if (value instanceof Failure) return "string";
  if (spelled.fractional) return "bigdecimal";
  return (["int8", "int16", "int32", "int64"] as const).find((type) => fitsRange(value, type)) ?? "bigint";
}
