// Timestamps and durations: their grammars, which spell exact numerals of seconds, their text and their descriptors.

import { MODE_SIGNED, ORDER_DMY, ORDER_MDY, ORDER_YMD } from "../../base/abi.js";
import { option, say } from "../../base/advice.js";
import { CONVERT_DURATIONS, CONVERT_INTEGERS, CONVERT_TIMESTAMPS } from "../../base/steps-abi.js";
import { decimalText, type Failure, LIMIT, type Numeral, numeralOf, SYNTAX } from "../grammar/numeral.js";
import { CYCLE_SECONDS, CYCLE_YEARS, dateOrderOf, spellTimestamp } from "../grammar/timestamp.js";
import { describe, integersIn } from "./descriptor.js";

export type Unit = "s" | "ms" | "us" | "ns";
/** A time is stored as a decimal count of seconds with this many fraction digits. */
export const UNIT_SCALES: Readonly<Record<Unit, number>> = { s: 0, ms: 3, us: 6, ns: 9 };

const KERNEL_ORDERS: Readonly<Record<string, number>> = { dmy: ORDER_DMY, mdy: ORDER_MDY, ymd: ORDER_YMD };

const NANOSECONDS: Readonly<Record<string, bigint>> = {
  ns: 1n,
  us: 1_000n,
  µs: 1_000n,
  μs: 1_000n,
  ms: 1_000_000n,
  s: 1_000_000_000n,
  m: 60_000_000_000n,
  h: 3_600_000_000_000n,
};

/** Seconds, from Go's notation: 1m30s, -1.5h or 0. */
function spellDuration(text: string, maxDigits: number): Numeral | Failure {
  const body = text.replace(/^[+-]/, "");
  if (body === "0") return numeralOf(0n);
  const terms = [...body.slice(0, 2 * maxDigits).matchAll(/(?=\.?\d)(\d*)(?:\.(\d*))?([nuµμm]s|[smh])/gy)];
  const length = terms.reduce((sum, [term]) => sum + term.length, 0);
  if (length > maxDigits) return LIMIT;
  if (length === 0 || length !== body.length) return SYNTAX;

  const scale = terms.reduce((most, [, , fraction = ""]) => Math.max(most, fraction.length), 0);
  let total = 0n;
  for (const [, whole = "", fraction = "", unit = ""] of terms) {
    total += BigInt(whole + fraction.padEnd(scale, "0")) * (NANOSECONDS[unit] ?? 0n);
  }
  return numeralOf(text.startsWith("-") ? -total : total, -9 - scale);
}

/** Division that rounds down, with the remainder that goes with it. */
function floorDivide(value: bigint, divisor: bigint): [bigint, bigint] {
  const remainder = ((value % divisor) + divisor) % divisor;
  return [(value - remainder) / divisor, remainder];
}

/** ISO 8601 in UTC, with `scale` fraction digits. */
function timestampText(value: bigint, scale: number): string {
  const [seconds, fraction] = floorDivide(value, 10n ** BigInt(scale));
  const [cycles, rest] = floorDivide(seconds, CYCLE_SECONDS);
  const date = new Date(Number(rest) * 1000);
  const year = date.getUTCFullYear() + Number(cycles) * CYCLE_YEARS;
  const expanded = year < 0 || year > 9999;
  const yearText = (expanded ? (year < 0 ? "-" : "+") : "") + String(Math.abs(year)).padStart(expanded ? 6 : 4, "0");
  return `${yearText}${date.toISOString().slice(4, 19)}${decimalText(fraction, scale).slice(1)}Z`;
}

/** Seconds without needless zeros: "90s", "0.0326s". */
function durationText(value: bigint, scale: number): string {
  const text = decimalText(value, scale);
  return `${scale === 0 ? text : text.replace(/\.?0+$/, "")}s`;
}

/** A figure as a whole number of units. Only a mean can have a fraction. */
const wholeUnits = (value: unknown): bigint => (typeof value === "bigint" ? value : BigInt(Math.round(Number(value))));

/** Arrow numbers its units from 0 for seconds to 3 for nanoseconds. */
const arrowUnit = (scale: number): number => scale / 3;

/** What every time has: a 64-bit count of the unit that the options name. */
const TIME = {
  kind: "time",
  ...integersIn(BigInt64Array, "signed"),
  overflowHint: () => say`: set a coarser ${option("unit")}`,
  inexactHint: () => say`: set ${option("round")} or a finer ${option("unit")}`,
} as const;

export const TIME_TYPES = {
  timestamp: describe<"time", BigInt64Array, bigint>({
    ...TIME,
    showsSum: false,
    spell: spellTimestamp,
    converter: ({ scale, rules }) => [
      CONVERT_TIMESTAMPS,
      scale,
      KERNEL_ORDERS[dateOrderOf(rules) ?? ""] ?? 0,
      rules.epoch ? UNIT_SCALES[rules.epoch] : -1,
    ],
    text: timestampText,
    figure: (value, scale) => timestampText(wholeUnits(value), scale).replace(/\.0+Z/, "Z"),
    syntaxHint: () =>
      say`expected a real date and time, such as 2024-02-29 12:30 or 29 Feb 2024; for a number, set ${option("epoch")}`,
    arrowType: (arrow, { scale }) => new arrow.Timestamp(arrowUnit(scale), "UTC"),
    sqlType: () => "TIMESTAMPTZ",
  }),
  duration: describe<"time", BigInt64Array, bigint>({
    ...TIME,
    spell: spellDuration,
    converter: ({ scale, rules: { epoch } }) =>
      epoch ? [CONVERT_INTEGERS, 8, scale - UNIT_SCALES[epoch], MODE_SIGNED] : [CONVERT_DURATIONS, scale, 0, 0],
    text: durationText,
    figure: (value, scale) => durationText(wholeUnits(value), scale),
    syntaxHint: () => "expected numbers with units (h, m, s, ms, us, ns), as in 1m30s",
    arrowType: (arrow, { scale }) => new arrow.Duration(arrowUnit(scale)),
    sqlType: () => "INTERVAL",
  }),
};
