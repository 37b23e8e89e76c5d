// An exact number between its text and its type.
import type { ProblemCode } from "../../base/errors.js";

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
