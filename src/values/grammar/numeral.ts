// A numeral is an exact number on its way from text to a type. This file makes numerals, and scales them to integers.

import type { ProblemCode } from "../../base/errors.js";
import type { Rounding } from "../options/token-options.js";

/** A numeric token, or the integer that it spells, may have this many digits. */
export const MAX_DIGITS = 65536;

/** What is wrong with a token that has the shape of a timestamp. */
export type DateFault = "order" | "contradiction" | "day" | "weekday" | "half" | "time" | "zone";

/** Why a token has no value. Returned, never thrown. */
export class Failure {
  constructor(
    readonly code: ProblemCode,
    readonly exact?: bigint,
    readonly reason?: DateFault,
  ) {}
}

export const SYNTAX = new Failure("syntax");
export const OVERFLOW = new Failure("overflow");
export const INEXACT = new Failure("inexact");
export const LIMIT = new Failure("limit");

/** ±digits × 10^exponent. */
export interface Numeral {
  readonly negative: boolean;
  /** Decimal digits without leading zeros; empty for zero. */
  readonly digits: string;
  readonly exponent: number;
  /** Written with a decimal mark or an exponent. */
  readonly fractional: boolean;
  /** Written with a leading zero, as codes are. */
  readonly padded: boolean;
}

/** What a token spells: a finite numeral; a number for NaN, an infinity or a boolean; or why it spells nothing. */
export type Spelled = Numeral | number | Failure;

/** The numeral of value × 10^exponent. */
export function numeralOf(value: bigint, exponent = 0, negative: boolean = value < 0n): Numeral {
  const digits = value === 0n ? "" : String(value < 0n ? -value : value);
  return { negative, digits, exponent, fractional: exponent !== 0, padded: false };
}

/** The numeral of ASCII digits on both sides of a decimal mark; `fraction` and `power` are absent when not written. */
export function numeralOfParts(negative: boolean, whole: string, fraction?: string, power?: string): Numeral {
  // An exponent beyond this is far out of every type's range either way, and must stay a safe integer.
  const exponent = Math.max(-1e15, Math.min(Number(power ?? 0), 1e15));
  return {
    negative,
    digits: (whole + (fraction ?? "")).replace(/^0+/, ""),
    exponent: exponent - (fraction?.length ?? 0),
    fractional: fraction !== undefined || power !== undefined,
    padded: whole.length > 1 && whole.startsWith("0"),
  };
}

/** 807n at scale 2 is "8.07". */
export function decimalText(value: bigint | number, scale: number): string {
  if (scale === 0) return String(value);
  const digits = String(value < 0 ? -value : value).padStart(scale + 1, "0");
  return `${value < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Whether a magnitude goes up by one, given the digits that were cut off it, which are not all zero. */
function roundsUp(kept: bigint, dropped: string, negative: boolean, round: Rounding): boolean {
  if (round === "halfExpand") return dropped >= "5";
  if (round === "halfEven") return /^50*$/.test(dropped) ? kept % 2n === 1n : dropped > "5";
  return round === (negative ? "floor" : "ceil");
}

/** The numeral × 10^scale, as an integer. */
export function scaleNumeral(numeral: Numeral, scale: number, round: Rounding): bigint | Failure {
  const { negative, digits } = numeral;
  if (digits === "") return 0n;
  const shift = numeral.exponent + scale;
  const keep = digits.length + shift;
  if (keep > MAX_DIGITS) return LIMIT;

  let magnitude = BigInt(digits.slice(0, Math.max(keep, 0)));
  if (shift > 0) magnitude *= 10n ** BigInt(shift);
  const dropped = keep < 0 ? `0${digits}` : digits.slice(keep);
  if (/[1-9]/.test(dropped)) {
    if (round === "exact") return INEXACT;
    if (roundsUp(magnitude, dropped, negative, round)) magnitude += 1n;
  }
  return negative ? -magnitude : magnitude;
}
