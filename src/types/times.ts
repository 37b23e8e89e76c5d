// Timestamps and durations: their grammars, which spell exact numerals of seconds, their text and their descriptors.
import { decimalText, type Failure, LIMIT, type Numeral, numeralOf, SYNTAX } from "../grammar/numeral.js";
import { describe, integersIn } from "./descriptor.js";

export type Unit = "s" | "ms" | "us" | "ns";
/** A time is stored as a decimal count of seconds with this many fraction digits. */
export const UNIT_SCALES: Readonly<Record<Unit, number>> = { s: 0, ms: 3, us: 6, ns: 9 };

const ZONE = /(?: ?(?:[zZ]|UTC|(?<sign>[+-])(?<zoneHour>\d\d)(?::?(?<zoneMinute>\d\d))?))?/.source;
const FRACTION = /(?:[.,](?<fraction>\d+))?/.source;
const TIMESTAMP_FORMS = [
  `(?<year>\\d{4}|[+-]\\d{6,12})-(?<month>\\d\\d)-(?<day>\\d\\d)` +
    `(?:[tT ](?<hour>\\d\\d):(?<minute>\\d\\d)(?::(?<second>\\d\\d)${FRACTION})?${ZONE})?`,
  `(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)[tT](?<hour>\\d\\d)(?<minute>\\d\\d)(?:(?<second>\\d\\d)${FRACTION})?${ZONE}`,
  `(?<day>\\d\\d)/(?<name>[A-Za-z]{3})/(?<year>\\d{4}):(?<hour>\\d\\d):(?<minute>\\d\\d):(?<second>\\d\\d)${FRACTION}${ZONE}`,
].map((form) => new RegExp(`^${form}$`));
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

// The calendar repeats every 400 years, which lets Date do the work for years beyond its range.
const CYCLE_YEARS = 400;
const CYCLE_SECONDS = 146097n * 86400n;

/** Seconds since 1970 at the start of a day, or `undefined` when the calendar has no such day. */
function midnightOf(year: number, month: number, day: number): bigint | undefined {
  const cycles = Math.floor((year - 2000) / CYCLE_YEARS);
  const date = new Date(Date.UTC(year - cycles * CYCLE_YEARS, month - 1, day));
  if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return undefined;
  return BigInt(date.getTime() / 1000) + BigInt(cycles) * CYCLE_SECONDS;
}

/** Seconds since 1970, from 2015-05-17T10:05:03Z, 20150517T100503Z or [17/May/2015:10:05:03 +0000]. */
function spellTimestamp(text: string, maxDigits: number): Numeral | Failure {
  const bare = text.startsWith("[") && text.endsWith("]") ? text.slice(1, -1) : text;
  const parts = TIMESTAMP_FORMS.find((form) => form.test(bare))?.exec(bare)?.groups;
  if (parts === undefined) return SYNTAX;
  const part = (name: string): number => Number(parts[name] ?? 0);
  const { name, fraction = "", sign } = parts;
  if (fraction.length > maxDigits) return LIMIT;

  const month = name === undefined ? part("month") : MONTHS.indexOf(name.toLowerCase()) + 1;
  const midnight = midnightOf(part("year"), month, part("day"));
  const clock = part("hour") * 3600 + part("minute") * 60 + part("second");
  const withinDay = clock < 86400 || (clock === 86400 && BigInt(fraction) === 0n);
  const sixtieths = [part("minute"), part("second"), part("zoneMinute")];
  if (midnight === undefined || !withinDay || sixtieths.some((each) => each > 59) || part("zoneHour") > 23) {
    return SYNTAX;
  }
  const zone = (part("zoneHour") * 3600 + part("zoneMinute") * 60) * (sign === "-" ? -1 : 1);
  const seconds = midnight + BigInt(clock - zone);
  return numeralOf(seconds * 10n ** BigInt(fraction.length) + BigInt(fraction), -fraction.length);
}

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
export function timestampText(value: bigint, scale: number): string {
  const [seconds, fraction] = floorDivide(value, 10n ** BigInt(scale));
  const [cycles, rest] = floorDivide(seconds, CYCLE_SECONDS);
  const date = new Date(Number(rest) * 1000);
  const year = date.getUTCFullYear() + Number(cycles) * CYCLE_YEARS;
  const expanded = year < 0 || year > 9999;
  const yearText = (expanded ? (year < 0 ? "-" : "+") : "") + String(Math.abs(year)).padStart(expanded ? 6 : 4, "0");
  return `${yearText}${date.toISOString().slice(4, 19)}${decimalText(fraction, scale).slice(1)}Z`;
}

/** Seconds without needless zeros: "90s", "0.0326s". */
export function durationText(value: bigint, scale: number): string {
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
  overflowHint: () => "set a coarser unit",
  inexactHint: () => "set round or a finer unit",
} as const;

export const TIME_TYPES = {
  timestamp: describe<"time", BigInt64Array, bigint>({
    ...TIME,
    showsSum: false,
    spell: spellTimestamp,
    convert: (kernel, { befores, ends, count, scale }) => kernel.convertTimestamps(befores, ends, count, scale),
    text: timestampText,
    figure: (value, scale) => timestampText(wholeUnits(value), scale).replace(/\.0+Z/, "Z"),
    syntaxHint: "expected a real date and time, in ISO 8601 or as 17/May/2015:10:05:03 +0000",
    arrowType: (arrow, { scale }) => new arrow.Timestamp(arrowUnit(scale), "UTC"),
    sqlType: () => "TIMESTAMPTZ",
  }),
  duration: describe<"time", BigInt64Array, bigint>({
    ...TIME,
    spell: spellDuration,
    convert: (kernel, { befores, ends, count, scale }) => kernel.convertDurations(befores, ends, count, scale),
    text: durationText,
    figure: (value, scale) => durationText(wholeUnits(value), scale),
    syntaxHint: "expected numbers with units (h, m, s, ms, us, ns), as in 1m30s",
    arrowType: (arrow, { scale }) => new arrow.Duration(arrowUnit(scale)),
    sqlType: () => "INTERVAL",
  }),
};
