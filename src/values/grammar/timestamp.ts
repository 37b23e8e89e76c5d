// The spellings of a timestamp, each read as an exact numeral of seconds since 1970.

import { lazily } from "../../base/advice.js";
import type { TypeRules } from "../types/descriptor.js";
import { type DateFault, Failure, LIMIT, type Numeral, numeralOf, SYNTAX } from "./numeral.js";

const FRACTION = /(?:[.,](?<fraction>\d+))?/.source;
/** `+01:00`, `GMT+1` or `EST`. After an offset, Go and JavaScript add a name that tells nothing more. */
const ZONE =
  /(?: ?(?:(?:GMT|UTC|(?=.\d\d))(?<sign>[+-])(?<zoneHour>\d\d?)(?:(?::|(?<=\d\d))(?<zoneMinute>\d\d))?(?: [a-z]{3,5}| [+-]\d+)?|(?<zone>[a-z]{1,5}))(?: \([^()]*\))?)?/
    .source;
const WEEKDAY = /(?:(?<weekday>(?:sun|mon|tue|wed|thu|fri|sat)[a-z]*),? +)?/.source;
const CLOCK =
  /(?:t|(?<=\d{4}):|,? +(?:at |klo )?)(?<early>[ap]m |오[전후] )?(?<hour>\d\d?)(?:(?<colon>[:.])(?<minute>\d\d)(?:\k<colon>(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?)?(?: ?(?<half>[ap])(?:m|\.m\.))?/
    .source;
const DATES = [
  /(?<first>\d{1,4}|[+-]\d{6,12})(?<mark>[-/]|\. ?)(?<middle>\d\d?)\k<mark>(?<last>\d{1,4})(?:\.| г\.)?/,
  /(?<first>\d{1,4})[-/ ](?<name>[a-z]{3,9})\.?,?[-/ ](?<last>\d{1,4})/,
  /(?<name>[a-z]{3,9})\.?(?:[-/]| +)(?<day>\d\d?),?[-/ ](?<year>\d{2,4})/,
];
const forms = lazily(() =>
  [
    ...DATES.map((date) => `${WEEKDAY}${date.source}(?:${CLOCK}${ZONE})?`),
    `(?<year>\\d{4})(?<middle>\\d\\d)(?<day>\\d\\d)t(?<hour>\\d\\d)(?<minute>\\d\\d)(?:(?<second>\\d\\d)${FRACTION})?${ZONE}`,
  ].map((form) => new RegExp(`^${form}$`, "i")),
);

const MONTHS = "january february march april may june july august september october november december";
const WEEKDAYS = "sunday monday tuesday wednesday thursday friday saturday";
/** The index among `names` of a name that may be abbreviated, or -1. */
const placeIn = (names: string, name: string): number =>
  names.split(" ").findIndex((each) => each.startsWith(name.toLowerCase()));

type DateParts = Readonly<Record<string, string | undefined>>;
const fault = (reason: DateFault): Failure => new Failure("syntax", undefined, reason);

const localOrders = new Map<string, string | undefined>();

/** The stated order of day, month and year, or else the locale's. A locale with another calendar has none. */
export function dateOrderOf({ dateOrder, locale }: TypeRules): string | undefined {
  if (dateOrder !== undefined || locale === undefined) return dateOrder;
  if (!localOrders.has(locale)) {
    const format = new Intl.DateTimeFormat(locale);
    const initials = format.formatToParts(0).map(({ type }) => type[0]);
    const order = /dmy|mdy|ymd/.exec(initials.join("").replaceAll("l", ""))?.[0];
    localOrders.set(locale, format.resolvedOptions().calendar === "gregory" ? order : undefined);
  }
  return localOrders.get(locale);
}

/** The digits of the year, the month unless it is named, and the day. */
function arrange(parts: DateParts, rules: TypeRules): readonly string[] | Failure {
  const { first, middle = "", last = "", year = "", day = "", name, mark } = parts;
  if (first === undefined) return [year, middle, day];
  if (first.length > 2) return [first, middle, last];
  const hasCentury = last.length === 4;
  if (!hasCentury && last.length > 2) return SYNTAX;
  const stated = name !== undefined && hasCentury ? undefined : dateOrderOf(rules);
  if (stated === "ymd") return name !== undefined || hasCentury ? fault("contradiction") : [first, middle, last];
  // 29.02.2024 is day first wherever it is written, but 1.10.12 may be a version.
  const isDayFirst = name !== undefined || (stated === undefined ? hasCentury && mark?.[0] === "." : stated === "dmy");
  if (!isDayFirst && stated === undefined) return last.length < 2 ? SYNTAX : fault("order");
  const [month, other] = isDayFirst ? [middle, first] : [first, middle];
  if (Number(month) > 12 && Number(other) <= 12) return fault(stated === undefined ? "order" : "contradiction");
  return [last, month, other];
}

// The calendar repeats every 400 years, which lets Date do the work for years beyond its range.
export const CYCLE_YEARS = 400;
export const CYCLE_SECONDS: bigint = 146097n * 86400n;

/** Seconds since 1970 at the start of the day. */
function midnightOf(parts: DateParts, rules: TypeRules): bigint | Failure {
  const digits = arrange(parts, rules);
  if (digits instanceof Failure) return digits;
  const { name, weekday } = parts;
  const [written, number, day] = digits.map(Number);
  const { length } = digits[0];
  const month = name === undefined ? number - 1 : placeIn(MONTHS, name);
  if (length === 1 || length === 3 || digits[2].length > 2 || (name !== undefined && month < 0)) return SYNTAX;
  const year = length > 2 ? written : written + (written < 69 ? 2000 : 1900);
  const cycles = Math.floor((year - 2000) / CYCLE_YEARS);
  const date = new Date(Date.UTC(year - cycles * CYCLE_YEARS, month, day));
  if (date.getUTCMonth() !== month || date.getUTCDate() !== day) return fault("day");
  if (weekday !== undefined && placeIn(WEEKDAYS, weekday) !== date.getUTCDay()) return fault("weekday");
  return BigInt(date.getTime() / 1000) + BigInt(cycles) * CYCLE_SECONDS;
}

/**
 * The hours by which a zone of RFC 2822 is behind UTC. After a date with the year first, CST is as likely to be
 * China's.
 */
function hoursBehind(zone: string, isYearFirst: boolean): number | undefined {
  if (/^(?:Z|UTC?|GMT)$/.test(zone)) return 0;
  if (!/^[ECMP][SD]T$/.test(zone) || (isYearFirst && zone === "CST")) return undefined;
  return "ECMP".indexOf(zone[0]) + (zone[1] === "S" ? 5 : 4);
}

export function spellTimestamp(text: string, maxDigits: number, rules: TypeRules): Numeral | Failure {
  // Intl writes no-break spaces, and marks of direction.
  const bare = text
    .replace(/^\[(.*)\]$/, "$1")
    .replace(/[\xa0\u202f]/g, " ")
    .replaceAll("\u200f", "");
  let parts: DateParts | undefined;
  for (const form of forms()) parts ??= form.exec(bare)?.groups;
  if (parts === undefined) return SYNTAX;
  const { fraction = "", early, half = early, zone = "Z", first = "" } = parts;
  const [hour, minute, second, zoneHour, zoneMinute] = ["hour", "minute", "second", "zoneHour", "zoneMinute"].map(
    (name) => Number(parts[name] ?? 0),
  );
  if (fraction.length > maxDigits) return LIMIT;
  const isYearFirst = first.length > 2;
  // In ISO 8601, 12.30 would be a fraction of an hour.
  if (parts.colon === "." && (isYearFirst || dateOrderOf(rules) === undefined)) return SYNTAX;
  if ((parts.hour && !parts.minute && !half) || (early && parts.half)) return SYNTAX;

  const midnight = midnightOf(parts, rules);
  if (midnight instanceof Failure) return midnight;
  if (half && (hour < 1 || hour > 12)) return fault("half");
  const clock = (half ? (hour % 12) + (/[p후]/i.test(half) ? 12 : 0) : hour) * 3600 + minute * 60 + second;
  if (clock + Math.sign(Number(BigInt(fraction))) > 86400 || minute > 59 || second > 59) return fault("time");
  const behind = hoursBehind(zone.toUpperCase(), isYearFirst);
  if (behind === undefined || zoneHour > 23 || zoneMinute > 59) return fault("zone");
  const ahead = (zoneHour * 3600 + zoneMinute * 60) * (parts.sign === "-" ? -1 : 1) - behind * 3600;
  const seconds = midnight + BigInt(clock - ahead);
  return numeralOf(seconds * 10n ** BigInt(fraction.length) + BigInt(fraction), -fraction.length);
}
