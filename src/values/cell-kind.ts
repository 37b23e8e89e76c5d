// What a cell looks like, before it is known how its table writes numbers and dates. Every guess that asks "is this a
// number?" asks here. Whether a cell reads as one is for the grammar to say, once the options are settled.
import { lazily } from "../base/advice.js";
import { normalize } from "./grammar/spelling.js";
import { DEFAULT_RULES } from "./options/rules.js";

/** A "time" is a date, a time of day or a duration. */
export type CellKind = "empty" | "number" | "bool" | "time" | "text";

export const isTyped = (kind: CellKind | undefined): boolean => kind === "number" || kind === "bool" || kind === "time";

const LONGEST_VALUE = 400;

const WORDS = new Map<string, CellKind>([
  ...["true", "false", "yes", "no"].map((word) => [word, "bool"] as const),
  ...["nan", "inf", "+inf", "-inf", "infinity", "+infinity", "-infinity"].map((word) => [word, "number"] as const),
]);

const MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?";

// Patterns are slow to compile, so these are built only for a cell that needs them.
const numberPattern = lazily(() => {
  const digits = /(?:\d{1,3}(?:[.,'’ \u00a0\u202f]\d{2,3})*[.,'’ \u00a0\u202f]\d{3}|\d+)/.source;
  const number = `(?:${digits}(?:[.,]\\d+|\\.)?|\\.\\d+)(?:[eEdD][+-]\\d+|[eE]\\d+)?`;
  // Without its cents, an amount such as "GDP 2019" is more often a name.
  const cents = `-?${digits}[.,]\\d\\d`;
  const signed = `[(+-]? ?(?:[A-Z]{0,2}\\$\\s*)?[(+-]?${number}(?:\\s?[$%])?[)-]?`;
  return new RegExp(`^(?:${signed}|\\$\\s*-|-?[A-Z]{3}\\s?${cents}|${cents}\\s(?:[A-Z]{3}|kr\\.?|zł|Kč|lei))$`);
});

const timePattern = lazily(() => {
  const numeric = /(?:\d{1,4}[-/.:]\d{1,3}[-/.:]\d|\d\d?:\d\d$|\d{4}-(?:0\d|1[0-2])$)[\d\-/.:+ TZ]*(?:[AP]M|UTC)?$/
    .source;
  const named = `(?:[a-z]{3},? )?(?:\\d{1,4}[-/. ]+${MONTH}|${MONTH}[-/ ]+\\d\\d?),?[-/. ]+\\d[\\d\\s:.,+-]*(?:[a-z]{1,4}[\\d\\s:+-]*){0,2}$`;
  const duration = /(?:[\d.]+[hm])*[\d.]+[nuµm]?s$/.source;
  return new RegExp(`^(?:${numeric}|${named}|${duration})`, "i");
});

export const isPlainNumber = (cell: string): boolean => /^-?\d+(?:\.\d+)?$/.test(cell);

/** "1,2" is as likely two answers as a number with a decimal comma. */
export const mayBeList = (cell: string): boolean => /^\d,\d$/.test(cell);

/** Four numbers of up to three digits between points. As one number it would be at least a billion. */
export const isAddress = (text: string): boolean =>
  /^(?:\d{1,3}\.){3}\d{1,3}$/.test(text) && text.split(".").every((part) => Number(part) < 256);

/** `markers` are the cells that mean no value. */
export function kindOf(cell: string, markers = DEFAULT_RULES.markers): CellKind {
  if (isPlainNumber(cell)) return "number";
  const text = cell.trim();
  if (text === "" || markers.includes(text)) return "empty";
  if (text.length > LONGEST_VALUE) return "text";
  const isAscii = !/[^ -~]/.test(text);
  const plain = isAscii ? text : normalize(text, DEFAULT_RULES).replace(/\p{Sc}/gu, "$");
  if (!/[\d$]/.test(plain)) return WORDS.get(plain.toLowerCase()) ?? "text";
  if (/^[a-z]+\d+$|^\d+[a-z]{3}\w*$/i.test(plain)) return "text";
  if (!/^\d{4}-\d\d/.test(plain) && numberPattern().test(plain)) return isAddress(plain) ? "text" : "number";
  return !isAddress(plain) && timePattern().test(plain) ? "time" : "text";
}
