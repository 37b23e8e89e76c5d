// Messages for tokens that failed, naming the option that would read them where one would.
import { quote } from "../../base/errors.js";
import { type Rules, rulesFor } from "../options/rules.js";
import { type GrammarOptions, MAX_DIGITS } from "../options/token-options.js";
import { type ColumnType, TYPES } from "../types.js";
import { cutPercent } from "./affixes.js";
import { type DateFault, Failure } from "./numeral.js";
import { spell } from "./spelling.js";

const locale = (name: string): string => `set locale (such as "${name}"), or decimal and group`;
const DECIMAL_COMMA: GrammarOptions = { decimal: ",", group: "." };
const MARKS = /\d[.,'’\s]\d/;

/** A cheap test that a remedy is worth trying, the options to try, and the advice. */
const REMEDIES: readonly (readonly [RegExp, GrammarOptions, string])[] = [
  [/[\s.eE−]/, {}, 'set syntax: "lenient"'],
  [MARKS, { group: "," }, locale("en-US")],
  [MARKS, DECIMAL_COMMA, locale("de-DE")],
  [MARKS, { decimal: ",", group: " " }, locale("fr-FR")],
  [MARKS, { group: "'" }, locale("de-CH")],
  [MARKS, { group: " " }, 'set group: " ", or a locale'],
  [/\d,\d\d,\d/, { locale: "en-IN" }, 'set locale: "en-IN"'],
  [/[$¢-¥\u20a0-\u20cf]|[)-]$/, { syntax: "accounting" }, 'set syntax: "accounting"'],
  [/^[+-]?0x/i, { syntax: "literal" }, 'set syntax: "literal" (or radix: 16, if every cell is hexadecimal)'],
  [/^[+-]?(?:0[ob]|#)|\d_|\d[lnfd]$|d[+-]\d/i, { syntax: "literal" }, 'set syntax: "literal"'],
  [/^[+-]?[\da-f]+$/i, { radix: 16 }, "if every cell is hexadecimal, set radix: 16"],
];

/** Spellings of numbers that labels have too: 16a, 12d, #5, 2024_01, 12-. */
const LIKE_A_LABEL = /^(?![+-]?0[xob])(?:[\da-f]*[a-f][\da-f]*|\d+[ln-]|#\d+|\d+_(?!\d{3}(?:_|$))[\d_]+)$/i;

const readsWith = (token: string, options: GrammarOptions): boolean =>
  !(spell(token, rulesFor("auto", options)) instanceof Failure);

function firstRemedy(text: string, rules: Rules, suits: (options: GrammarOptions) => boolean): string | undefined {
  const token = text.trim();
  if (token.length > 100 || rules.hasAlphabet || rules.sortable || !/\p{Nd}/u.test(token)) return undefined;
  for (const [worthTrying, options, advice] of REMEDIES) {
    if (!worthTrying.test(text) || !readsWith(token, options) || !suits(options)) continue;
    const mayBeDecimal = options.group === "," && readsWith(token, DECIMAL_COMMA) && suits(DECIMAL_COMMA);
    if (mayBeDecimal) return 'set locale ("en-US" if the comma is between thousands, "de-DE" if it is decimal)';
    if (options !== REMEDIES[0]?.[1] || (rules.syntax !== "lenient" && rules.decimal === ".")) return advice;
    return rules.digitValues === undefined ? `the decimal mark is ${quote(rules.decimal)}; check locale` : undefined;
  }
  return undefined;
}

/** The option that would make a numeral of a token that is none under `rules`. */
export function remedyFor(text: string, rules: Rules): string | undefined {
  return firstRemedy(text, rules, () => true);
}

/**
 * As `remedyFor`, for an option that suits a sample of the token's column too. What may be a label needs company:
 *
 *   12, 16a, 17      none: radix 16 would read them all, and change two
 *   1f, a0, 3c, 17   radix 16
 */
export function remedyForAll(text: string, sample: readonly string[], rules: Rules): string | undefined {
  const unread = sample.filter((token) => spell(token, rules) instanceof Failure);
  if (LIKE_A_LABEL.test(text.trim()) && (unread.length < 2 || unread.length * 2 <= sample.length)) return undefined;
  return firstRemedy(text, rules, (options) => sample.every((token) => readsWith(token, options)));
}

const DATE_FAULTS: Readonly<Record<DateFault, string>> = {
  order: 'the order of day and month is not known; set dateOrder ("dmy", "mdy" or "ymd") or locale',
  contradiction: "it contradicts the order of day, month and year (dateOrder)",
  day: "the calendar has no such day",
  weekday: "the weekday does not match the date",
  half: "with AM or PM, the hour must be from 1 to 12",
  time: "there is no such time of day",
  zone: "the zone is unknown or ambiguous; expected UTC or an offset such as +01:00",
};

function whyNoPercentage(token: string, rules: Rules): string | undefined {
  const [sign, number] = cutPercent(token);
  if (sign === "" && !rules.percent) return undefined;
  if (sign !== "" && cutPercent(number)[0] !== "") return "it has more than one percent sign";
  if (spell(rules.percent ? `${number}%` : number, rules) instanceof Failure) return undefined;
  return rules.percent ? "with percent, a number needs its percent sign" : "set percent: true";
}

function whySyntax(text: string, type: ColumnType, rules: Rules): string | undefined {
  if (rules.sortable) return "expected what format writes with sortable, for the same type and digits";
  if (type === "bool" && rules.words !== undefined)
    return `expected ${[...rules.words.keys()].map((word) => quote(word)).join(", ")}`;
  return TYPES[type].syntaxHint ?? whyNoPercentage(text.trim(), rules) ?? remedyFor(text, rules);
}

/** The message for a token that failed as `type`. */
export function explain(failure: Failure, text: string, type: ColumnType, scale: number, rules: Rules): string {
  const token = quote(text);
  // A hint such as "at scale 2; ..." continues the sentence, and any other follows a colon.
  const separate = (why: string): string => (why.startsWith("at ") ? ` ${why}` : `: ${why}`);
  switch (failure.code) {
    case "overflow":
      return `${token} is out of range for ${type}${separate(TYPES[type].overflowHint(scale))}`;
    case "inexact":
      return `${token} would lose digits as ${type}${separate(TYPES[type].inexactHint(scale))}`;
    case "limit":
      return `${token} is a number of more than ${MAX_DIGITS} digits; read it as string`;
    case "encoding":
      return `${token} is not valid UTF-8: set encoding to what the file uses, such as "windows-1252"`;
    default: {
      const why = failure.reason ? DATE_FAULTS[failure.reason] : whySyntax(text, type, rules);
      return `${token} is not a valid ${type}${why === undefined ? "" : `: ${why}`}`;
    }
  }
}
