// Messages for tokens that failed, naming the option that would read them where one would.

import type { Message } from "../../base/advice.js";
import { advice, lazily, option, say, typeSoFar } from "../../base/advice.js";
import { quote } from "../../base/errors.js";
import { isAddress, kindOf } from "../cell-kind.js";
import { type Rules, rulesFor } from "../options/rules.js";
import type { GrammarOptions } from "../options/token-options.js";
import { type ColumnType, TYPES } from "../types.js";
import { cutPercent } from "./affixes.js";
import { type DateFault, Failure, MAX_DIGITS } from "./numeral.js";
import { spell } from "./spelling.js";

const DECIMAL_COMMA: GrammarOptions = { decimal: ",", group: "." };
/** Room for "data not available". */
const LONGEST_MARKER = 20;
const MARKS = /\d[.,'’\s]\d/;

/** Options under which a cell would read, and how to advise them. */
export interface Remedy {
  readonly options: GrammarOptions;
  readonly says: Message;
}

interface Spelling {
  /** A cheap test that the token could be of this kind. */
  readonly worthTrying: RegExp;
  /** The options under which the token has to read as a number. */
  readonly options: GrammarOptions;
  /** What to tell the user. By default, to set `options`. */
  readonly says?: () => Message;
}

const setLocale = (locale: string): (() => Message) =>
  lazily(() => say`set ${advice({ locale })} (or your own locale, or ${option("decimal")} and ${option("group")})`);

/** The first that reads a token is advised. The first of all stands for the default options. */
const SPELLINGS: readonly Spelling[] = [
  { worthTrying: /[\s.eE−]/, options: {}, says: () => say`set ${advice({ syntax: "lenient" })}` },
  { worthTrying: MARKS, options: { decimal: ".", group: "," }, says: setLocale("en-US") },
  { worthTrying: MARKS, options: DECIMAL_COMMA, says: setLocale("de-DE") },
  { worthTrying: MARKS, options: { decimal: ",", group: " " }, says: setLocale("fr-FR") },
  { worthTrying: MARKS, options: { decimal: ".", group: "'" }, says: setLocale("de-CH") },
  {
    worthTrying: MARKS,
    options: { decimal: ".", group: " " },
    says: () => say`set ${advice({ group: " " })} (or a locale)`,
  },
  { worthTrying: /\d,\d\d,\d/, options: { locale: "en-IN" } },
  { worthTrying: /[$¢-¥\u20a0-\u20cf]|[)-]$/, options: { syntax: "accounting" } },
  {
    worthTrying: /^[+-]?0x/i,
    options: { syntax: "literal" },
    says: () => say`set ${advice({ syntax: "literal" })} (or ${advice({ radix: 16 })} if every cell is hexadecimal)`,
  },
  { worthTrying: /^[+-]?(?:0[ob]|#)|\d_|\d[lnfd]$|d[+-]\d/i, options: { syntax: "literal" } },
  {
    worthTrying: /^[+-]?[\da-f]+$/i,
    options: { radix: 16 },
    says: () => say`if every cell is hexadecimal, set ${advice({ radix: 16 })}`,
  },
];

/** Spellings of numbers that labels have too: 16a, 12d, #5, 2024_01, 12-. */
const LIKE_A_LABEL = /^(?![+-]?0[xob])(?:[\da-f]*[a-f][\da-f]*|\d+[ln-]|#\d+|\d+_(?!\d{3}(?:_|$))[\d_]+)$/i;

/** A radix is refused beside a percent sign, and beside the syntaxes of literals and of money. */
const clashes = ({ radix, syntax }: GrammarOptions, rules: Rules): boolean =>
  radix === undefined
    ? syntax !== undefined && rules.digitValues !== undefined
    : rules.percent || rules.syntax === "literal" || rules.syntax === "accounting";

const readsWith = (token: string, rules: Rules): boolean => !(spell(token, rules) instanceof Failure);

/**
 * Options under which a token that is no number under `rules` would be one, and so would `others` of its column. A token
 * that may be a label gets none if it is a stray among numbers:
 *
 *   12, 16a, 17      radix 16 would read them all, and change two
 *   1f, a0, 3c, 17   radix 16
 */
function remedyFor(text: string, rules: Rules, isStray: boolean, others: readonly string[] = []): Remedy | undefined {
  const token = text.trim();
  if (token.length > 100 || rules.hasAlphabet || rules.sortable || !/\p{Nd}/u.test(token)) return undefined;
  const readsAll = (options: GrammarOptions): boolean => {
    const tried = rulesFor("auto", options);
    return readsWith(token, tried) && others.every((each) => readsWith(each, tried));
  };
  const found = SPELLINGS.find(
    ({ worthTrying, options }) => worthTrying.test(text) && !clashes(options, rules) && readsAll(options),
  );
  if (found === undefined || isAddress(token) || (LIKE_A_LABEL.test(token) && isStray)) return undefined;
  const { options, says } = found;
  if (options.group === "," && readsAll(DECIMAL_COMMA)) {
    const [point, comma] = ["en-US", "de-DE"].map((locale) => advice({ locale }));
    return { options, says: say`set ${point} (if the comma is between thousands) or ${comma} (if it is decimal)` };
  }
  if (found !== SPELLINGS[0] || (rules.syntax !== "lenient" && rules.decimal === "."))
    return { options, says: says?.() ?? say`set ${advice({ ...options })}` };
  if (rules.digitValues !== undefined) return undefined;
  const point = { decimal: "." };
  return {
    options: point,
    says: say`the decimal mark is ${quote(rules.decimal)}; check ${option("locale")}, or set ${advice(point)}`,
  };
}

/** For a cell that has made text of a column of numbers, given a sample of the column. A word may mark missing values. */
export function remediesFor(text: string, sample: readonly string[], rules: Rules): Remedy[] {
  const token = text.trim();
  const isStray = sample.filter((each) => !readsWith(each, rules)).length * 2 <= Math.max(sample.length, 2);
  const remedy = remedyFor(text, rules, isStray, sample);
  if (remedy !== undefined) return [{ ...remedy, says: say`${remedy.says} to read it` }];
  const mayBeMarker = token.length <= LONGEST_MARKER && !/[\d"\n]/.test(token) && kindOf(token) !== "bool";
  // A stated list replaces the default markers, which the column may have too.
  const lists = mayBeMarker ? [[token], [token, ...rules.markers]] : [];
  return lists.map((missing) => ({ options: { missing }, says: say`set ${advice({ missing })} if it means no value` }));
}

const DATE_FAULTS: Readonly<Record<DateFault, () => Message>> = {
  order: () =>
    say`the order of day and month is not known; set ${option("dateOrder")} ("dmy", "mdy" or "ymd") or ${option("locale")}`,
  contradiction: () => say`it contradicts the order of day, month and year (${option("dateOrder")})`,
  day: () => "the calendar has no such day",
  weekday: () => "the weekday does not match the date",
  half: () => "with AM or PM, the hour must be from 1 to 12",
  time: () => "there is no such time of day",
  zone: () => "the zone is unknown or ambiguous; expected UTC or an offset such as +01:00",
};

function whyNoPercentage(token: string, rules: Rules): Message | undefined {
  const [sign, number] = cutPercent(token);
  if (sign === "" && !rules.percent) return undefined;
  if (sign !== "" && cutPercent(number)[0] !== "") return "it has more than one percent sign";
  if (spell(rules.percent ? `${number}%` : number, rules) instanceof Failure) return undefined;
  return rules.percent
    ? say`with ${option("percent")}, a number needs its percent sign`
    : say`set ${advice({ percent: true })}`;
}

function whySyntax(text: string, type: ColumnType, rules: Rules, isStray: boolean): Message | undefined {
  if (rules.sortable) return say`expected what format writes with ${option("sortable")}, for the same type and digits`;
  if (type === "bool" && rules.words !== undefined)
    return `expected ${[...rules.words.keys()].map((word) => quote(word)).join(", ")}`;
  return TYPES[type].syntaxHint?.() ?? whyNoPercentage(text.trim(), rules) ?? remedyFor(text, rules, isStray)?.says;
}

/** The message for a token that failed as `type`. `column` is given for a cell: with `mayWiden`, its type was inferred from the cells so far. */
export function explain(
  failure: Failure,
  text: string,
  type: ColumnType,
  scale: number,
  rules: Rules,
  column?: { readonly mayWiden: boolean },
): Message {
  const token = quote(text);
  switch (failure.code) {
    case "overflow":
      return say`${token} is out of range for ${type}${TYPES[type].overflowHint(scale)}`;
    case "inexact":
      return say`${token} would lose digits as ${type}${TYPES[type].inexactHint(scale)}`;
    case "limit":
      return `${token} is a number of more than ${MAX_DIGITS} digits; read it as string`;
    case "encoding":
      return say`${token} is not valid UTF-8: set ${option("encoding")} to what the file uses, as in ${advice({ encoding: "windows-1252" })}`;
    default: {
      // A message must not depend on where the windows are cut, so a cell is taken for a stray unless it is plainly hex.
      const isStray = column !== undefined && !/[a-f].*[a-f]/i.test(text);
      const why = failure.reason ? DATE_FAULTS[failure.reason]() : whySyntax(text, type, rules, isStray);
      return say`${token} is not a valid ${column?.mayWiden ? typeSoFar(type) : type}${why === undefined ? "" : ": "}${why ?? ""}`;
    }
  }
}
