// The ways in which `infer: "full"` can read a column, and which of them suits some cells. The grammar judges each
// cell.

import { Failure } from "./grammar/numeral.js";
import { currencyOf } from "./grammar/spelling.js";
import { fixedScale, readToken } from "./grammar/token.js";
import { WITH_COMMA, WITH_POINT } from "./marks.js";
import { DEFAULT_RULES, type Rules, rulesFor } from "./options/rules.js";
import type { ColumnOptions, DateOrder } from "./options/token-options.js";
import type { TypeName } from "./types.js";

/** A type, and the options to add to the column's. `auto` stands for numbers. */
export interface Spelling extends ColumnOptions {
  readonly type: TypeName;
}

/** The missing markers that `infer: "full"` adds to the default ones, in a column that is not text. */
export const MARKERS =
  ". .. ... -- ? – — n.a. N.A. nil Nil NIL #DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL! #SPILL! #CALC!".split(" ");
export const ALL_MARKERS = Object.freeze([...DEFAULT_RULES.markers, ...MARKERS]);
export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];
/** Whether an order of dates wins over another, given how many cells only the one reads, and only the other. */
export const outweighs = (own: number, against: number): boolean => own > Math.max(9 * against - 1, 0);
export const BOOL_WORD = /^(?:true|false|yes|no|[yntf])$/i;
const WORD_PAIRS = [
  ["yes", "no"],
  ["y", "n"],
  ["t", "f"],
];

/** What is known of a column beside its cells. */
export interface Given {
  readonly options: ColumnOptions;
  /** Whether the caller has left the decimal mark open. `options` may have a detected one. */
  readonly hasOpenMarks: boolean;
}

/**
 * A column's options with a spelling's on top. If the spelling has a decimal mark or locale, none of the column's marks
 * are kept.
 */
export function withSpelling(options: ColumnOptions, own: ColumnOptions): ColumnOptions {
  const hasMarks = (own.decimal ?? own.locale) !== undefined;
  return { ...options, ...(hasMarks && { locale: undefined, decimal: undefined, group: undefined }), ...own };
}

/**
 * Whether a cell has a currency other than `symbol`. A number without a currency is allowed in any column of amounts.
 */
export const hasOtherSymbol = (cell: string, symbol: string, rules: Rules): boolean =>
  !["", symbol].includes(currencyOf(cell, rules));

/** Gives a cell's value, or nothing if the spelling does not read it. */
export function readerFor(spelling: Spelling, options: ColumnOptions): (cell: string) => unknown {
  const type = spelling.type === "auto" ? "float64" : spelling.type;
  const rules = rulesFor(type, { ...withSpelling(options, spelling), round: undefined });
  const { symbol } = spelling;
  return (cell) => {
    const value = readToken(cell, type, fixedScale(type, rules) ?? 0, rules);
    return value instanceof Failure || (symbol !== undefined && hasOtherSymbol(cell, symbol, rules))
      ? undefined
      : value;
  };
}

function* numbers(cells: readonly string[], { options, hasOpenMarks }: Given): Generator<Spelling> {
  const has = (pattern: RegExp): boolean => cells.some((cell) => pattern.test(cell));
  function* inAnyMarks(spelling: Spelling): Generator<Spelling> {
    yield spelling;
    if (!hasOpenMarks || !has(/\d[.,'’\s]\d/)) return;
    for (const { marks } of [...WITH_POINT.slice(1), ...WITH_COMMA]) yield { ...spelling, ...marks };
  }
  yield { type: "auto" };
  if (options.percent === undefined && has(/[%٪％]/)) yield* inAnyMarks({ type: "float64", percent: true });
  if (options.syntax !== undefined) return;
  // As a literal, 010 would be 8.
  if (has(/\.\d*d[+-]?\d|\dd[+-]\d/i) && !has(/^[+-]?0\w/)) yield { type: "auto", syntax: "literal" };
  let symbol = "";
  for (const cell of cells) if (/[\p{Sc}\p{L}]/u.test(cell)) symbol ||= affixOf(cell) ?? "";
  // Years and footnotes are in brackets too, but then all are: (1994), (2001).
  if (symbol !== "" || (has(/^\(.*\)$|\.\d+-$/) && has(/^[^(]|[.,]/)))
    yield* inAnyMarks({ type: "auto", syntax: "accounting", symbol });
}

const ANY_AMOUNT = [{}, ...[...WITH_POINT.slice(2), ...WITH_COMMA].map(({ marks }) => marks)];

/** The % or currency of a number in any marks, "" for a number without, and nothing for other cells. */
export function affixOf(cell: string): string | undefined {
  // A quick way out for most text: an amount has one run of digits and marks.
  if (!/^\P{Nd}{0,8}\p{Nd}[\p{Nd}.,'’٫٬\s]*\P{Nd}{0,8}$/u.test(cell)) return undefined;
  const isShare = /[%٪％]/.test(cell);
  for (const marks of /\d\D\d/.test(cell) ? ANY_AMOUNT : [{}]) {
    const rules = rulesFor("auto", { syntax: "accounting", percent: isShare, ...marks });
    if (!(readToken(cell, "float64", 0, rules) instanceof Failure)) return isShare ? "%" : currencyOf(cell, rules);
  }
  return undefined;
}

export const hasOpenOrder = ({ options, hasOpenMarks }: Given): boolean =>
  options.dateOrder === undefined && (hasOpenMarks || options.locale === undefined);

/**
 * A locale that was detected from the numbers says nothing about dates. Giving the column its own decimal mark drops
 * that locale: see `withSpelling`.
 */
export const withoutDetectedLocale = (given: Given): ColumnOptions =>
  hasOpenOrder(given) && given.options.locale !== undefined ? { decimal: "." } : {};

function* times(cells: readonly string[], given: Given): Generator<Spelling> {
  const { options } = given;
  // Not metres or decades: 100m, 1990s.
  if (cells.some((cell) => /\d(?:[nuµμm]?s|h|m)$/.test(cell) && !/^(?:[\d.]+m|(?:1\d|20)\d0s)$/.test(cell)))
    yield { type: "duration" };
  // Not versions or scores: 1.10.12, 10-5-11.
  const isLookAlike = (cell: string): boolean => /^(?:\d+\.\d+\.|\d-\d+-|\d\d-\d-)\d\d?$/.test(cell);
  if (options.dateOrder === undefined && cells.some(isLookAlike)) return;
  if (!cells.some((cell) => /\d\W+\w+\W+\d|^\w+\W+\d+\w*\W+\d|\dT\d/.test(cell))) return;
  const isOpen = hasOpenOrder(given);
  const plain = withoutDetectedLocale(given);
  const isFine = cells.some((cell) => /[.,]\d{4}/.test(cell));
  for (const dateOrder of isOpen ? [undefined, ...DATE_ORDERS] : [undefined]) {
    for (const unit of options.unit ? [options.unit] : isFine ? (["ms", "us", "ns"] as const) : (["ms"] as const))
      yield { type: "timestamp", unit, ...plain, ...(dateOrder && { dateOrder }) };
  }
}

function* spellingsOf(cells: readonly string[], given: Given): Generator<Spelling> {
  if (cells.some((cell) => /\p{Nd}|^[+-]?(?:nan|inf)/iu.test(cell))) {
    yield* numbers(cells, given);
    yield* times(cells, given);
  }
  const { trueValues: stated = given.options.falseValues } = given.options;
  if (stated === undefined && !cells.some((cell) => BOOL_WORD.test(cell))) return;
  yield { type: "bool" };
  if (stated === undefined)
    for (const [yes, no] of WORD_PAIRS) yield { type: "bool", trueValues: [yes], falseValues: [no] };
}

/** The first spelling that reads the most cells, of those that read at least `share` of the sample. */
export function bestSpelling(
  sample: readonly string[],
  strays: readonly string[],
  given: Given,
  share: number,
): Spelling | undefined {
  const cells = [...sample, ...strays];
  let best: Spelling | undefined;
  let fewest = Infinity;
  for (const spelling of spellingsOf(cells, given)) {
    const read = readerFor(spelling, given.options);
    let misses = 0;
    const holds = (cell: string, at: number): boolean =>
      read(cell) !== undefined ||
      (++misses < fewest && (at >= sample.length || misses <= sample.length * (1 - share) + 1e-9));
    if (cells.every(holds)) [best, fewest] = [spelling, misses];
    if (fewest === 0) break;
  }
  return best;
}

/** Whether a column mixes units, as "5%" beside "5", or "$5" beside "€5". Zero is the same in any unit. */
export function mixedSymbols(cells: readonly string[], { percent, syntax }: ColumnOptions): boolean {
  if (percent !== undefined || syntax !== undefined || !cells.some((cell) => /[%\p{Sc}\p{L}]/u.test(cell)))
    return false;
  const symbols = new Set(cells.filter((cell) => Number(cell) !== 0).map(affixOf));
  symbols.delete(undefined);
  if (!symbols.has("%")) symbols.delete("");
  return symbols.size > 1;
}

/** Whether 1,250 € or 1.250 € is left open. Dollars, pounds and 1.250% are taken to have decimal points. */
export function hasOpenValues(cells: readonly string[], spelling: Spelling, { options, hasOpenMarks }: Given): boolean {
  const symbol = spelling.percent ? "%" : spelling.symbol;
  if (symbol === undefined || !hasOpenMarks || (options.decimal ?? options.locale) !== undefined) return false;
  if (/^(?:[$£¥₹]|USD|GBP)$/.test(symbol)) return false;
  const read = readerFor(spelling, options);
  const readOther = readerFor({ ...spelling, decimal: ",", group: "." }, options);
  const differing = cells.filter((cell) => read(cell) !== undefined && read(cell) !== readOther(cell));
  const isOpen = (cell: string): boolean => readOther(cell) !== undefined && (symbol !== "%" || cell.includes(","));
  return differing.length > 0 && differing.every(isOpen);
}

/** A lone letter, such as F for female or N for north, is a bool only beside its opposite. */
export const needsBothWords = ({ trueValues }: Spelling): boolean => trueValues?.[0].length === 1;
