// Which type a token needs.
import type { Rules } from "../options/rules.js";
import { MAX_DIGITS } from "../options/token-options.js";
import { isBoolean } from "../types/booleans.js";
import { type AutoType, fitsRange } from "../types.js";
import { type FloatType, floatText, nearestFloat, numeralOfPrinted } from "./float.js";
import { Failure, type Numeral } from "./numeral.js";
import { scaleNumeral } from "./scaling.js";
import { spell } from "./spelling.js";
import { contentOf } from "./token.js";

export interface Need {
  readonly type: AutoType;
  /** False for an integer that a double would change. */
  readonly exactAsFloat: boolean;
}

const needs = (type: AutoType, exactAsFloat = true): Need => ({ type, exactAsFloat });

function isExactAsFloat(value: bigint): boolean {
  const double = Number(value);
  return Number.isFinite(double) && BigInt(double) === value;
}

/** The first of `auto`'s types that holds the token; `null` when it is missing. */
export function needOf(text: string, rules: Rules): Need | null {
  const token = contentOf(text, rules);
  if (token === null) return null;
  const spelled = spell(token, rules);
  if (spelled instanceof Failure && isBoolean(token)) return needs("bool");
  if (typeof spelled === "number") return needs("float64");
  if (spelled instanceof Failure || spelled.padded) return needs("string");
  if (spelled.fractional) return needs(Number.isFinite(nearestFloat(spelled, "float64")) ? "float64" : "string");
  const value = scaleNumeral(spelled, 0, "exact");
  if (value instanceof Failure) return needs("string");
  const type = fitsRange(value, "int32") ? "int32" : fitsRange(value, "int64") ? "int64" : "bigint";
  return needs(type, isExactAsFloat(value));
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

export type NarrowType = AutoType | "int8" | "int16" | "float32" | "bigdecimal";

/** The narrowest type that keeps a token's digits; `null` when it is missing. */
export function narrowestType(text: string, rules: Rules): NarrowType | null {
  const token = contentOf(text, rules);
  if (token === null) return null;
  const spelled = spell(token, rules);
  if (spelled instanceof Failure && isBoolean(token)) return "bool";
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
