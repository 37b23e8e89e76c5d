// The four syntaxes: from a token's text to the numeral that it spells.
import type { Convention } from "../options/convention.js";
import type { Rules } from "../options/rules.js";
import { cutCurrency, cutPercent } from "./affixes.js";
import {
  Failure,
  LIMIT,
  MAX_DIGITS,
  type Numeral,
  numeralOf,
  numeralOfParts,
  type Spelled,
  SYNTAX,
} from "./numeral.js";

const NOT_ASCII = /[\u0080-\uffff]/;
const FULL_WIDTH_MARKS = /[＋，－．]/g;
const digitCache = new Map<string, string>();

/** Unicode gives each script's digits as a run of ten, and some runs follow one another directly. */
function asciiDigit(digit: string): string {
  let ascii = digitCache.get(digit);
  if (ascii === undefined) {
    const code = digit.codePointAt(0) ?? 0;
    let first = code;
    while (/\p{Nd}/u.test(String.fromCodePoint(first - 1))) first--;
    ascii = String((code - first) % 10);
    digitCache.set(digit, ascii);
  }
  return ascii;
}

/** The text with its digits, signs and marks in ASCII. */
export function normalize(text: string, rules: Rules): string {
  if (!NOT_ASCII.test(text)) return text;
  const digits = text.replace(/(?![0-9])\p{Nd}/gu, asciiDigit);
  if (rules.syntax === "strict") return digits;
  const isMark = (character: string): boolean => character === rules.decimal || rules.groups.includes(character);
  // Right-to-left locales put a direction mark before the sign.
  return digits
    .replace(/^[\u061c\u200e\u200f]+/, "")
    .replaceAll("−", "-")
    .replace(FULL_WIDTH_MARKS, (mark) => (isMark(mark) ? mark : mark.normalize("NFKC")));
}

const patterns = new WeakMap<Convention, RegExp>();

function anyOf(marks: readonly string[]): string {
  return `[${marks.map((mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`).join("")}]`;
}

function decimalPattern(convention: Convention): RegExp {
  let pattern = patterns.get(convention);
  if (pattern === undefined) {
    const { decimal, groups, groupSize } = convention;
    const mark = anyOf(groups);
    const grouped = `[1-9]\\d{0,${groupSize - 1}}(?:${mark}\\d{${groupSize}})*${mark}\\d{3}`;
    pattern = new RegExp(`^([+-]?)(\\d*|${grouped})(?:${anyOf([decimal])}(\\d*))?(?:[eE]([+-]?\\d+))?$`, "u");
    patterns.set(convention, pattern);
  }
  return pattern;
}

function spellWord(text: string, strict: boolean): number | Failure {
  if (!(strict ? /^[+-]?(?:NaN|Infinity)$/ : /^[+-]?(?:nan|inf|infinity)$/i).test(text)) return SYNTAX;
  return /nan/i.test(text) ? Number.NaN : text.startsWith("-") ? -Infinity : Infinity;
}

function spellDecimal(text: string, rules: Convention & Partial<Rules>): Spelled {
  const match = decimalPattern(rules).exec(text);
  if (match === null) return spellWord(text, rules.syntax === "strict");
  const [, sign, grouped = "", fraction, power] = match;
  const whole = rules.groups.length === 0 ? grouped : grouped.replace(/\D/g, "");
  const count = whole.length + (fraction?.length ?? 0);
  if (count === 0) return SYNTAX;
  return count > MAX_DIGITS ? LIMIT : numeralOfParts(sign === "-", whole, fraction, power);
}

function spellDigits(text: string, values: ReadonlyMap<string, number>, rules: Rules): Spelled {
  const first = text.charAt(0);
  const signed = (first === "-" || first === "+" || (first === "−" && rules.syntax !== "strict")) && !values.has(first);
  const radix = rules.digits.length;
  const unsigned = signed ? text.slice(1) : text;
  const prefixed = radix === 16 && !rules.hasAlphabet && rules.syntax !== "strict" && /^0x/i.test(unsigned);
  const digits = [...(prefixed ? unsigned.slice(2) : unsigned)];
  if (digits.length === 0 || !digits.every((digit) => values.has(digit))) return SYNTAX;
  if (digits.length > MAX_DIGITS) return LIMIT;
  const numeral = numeralOf(digitsValue(digits, values, radix), 0, signed && first !== "+");
  return { ...numeral, padded: !prefixed && digits.length > 1 && digits[0] === "0" };
}

/** The integer that the digits spell. Splitting them in halves keeps a very long token from taking quadratic time. */
export function digitsValue(digits: readonly string[], values: ReadonlyMap<string, number>, radix: number): bigint {
  const base = BigInt(radix);
  if (digits.length <= 64) return digits.reduce((sum, digit) => sum * base + BigInt(values.get(digit) ?? 0), 0n);
  const low = digits.length >> 1;
  const high = digitsValue(digits.slice(0, -low), values, radix);
  return high * base ** BigInt(low) + digitsValue(digits.slice(-low), values, radix);
}

const PREFIXED_LITERALS: readonly (readonly [RegExp, string])[] = [
  [/^[+-]?(?:0[xX]|#)([\da-fA-F](?:[\da-fA-F_]*[\da-fA-F])?)[lLn]?$/, "0x"],
  [/^[+-]?0[oO]?([0-7_]*[0-7])[lLn]?$/, "0o"],
  [/^[+-]?0[bB]([01](?:[01_]*[01])?)[lLn]?$/, "0b"],
];

function spellLiteral(text: string, rules: Rules): Spelled {
  for (const [pattern, prefix] of PREFIXED_LITERALS) {
    const digits = pattern.exec(text)?.[1]?.replaceAll("_", "");
    if (digits === undefined) continue;
    return digits.length > MAX_DIGITS ? LIMIT : numeralOf(BigInt(prefix + digits), 0, text.startsWith("-"));
  }
  const [, body = text, suffix = ""] = /^(.*[\d.])([lLnfFdD])$/s.exec(text) ?? [];
  // Fortran writes the exponent of a double with a D: 1.0D+03.
  const decimal = suffix === "" ? body.replace(/d(?=[+-]?\d+$)/i, "e") : body;
  const spelled = spellDecimal(decimal.replace(/(?<=\d)_+(?=\d)/g, ""), rules);
  if (typeof spelled === "number" || spelled instanceof Failure) return spelled;
  if (/[fd]/i.test(suffix)) return { ...spelled, fractional: true, padded: false };
  // A leading zero that did not read as octal, as in 09, is an error in an integer and nothing in a float.
  if (spelled.fractional ? suffix !== "" : spelled.padded) return SYNTAX;
  return { ...spelled, padded: false };
}

/** A number that may be negative in the ways of accounts: (12.50) and 12.50-. */
function spellSigned(text: string, convention: Convention): Spelled {
  const negated = /^\((.*)\)$/s.exec(text) ?? /^(.*)-$/s.exec(text);
  return spellDecimal(negated === null ? text : `-${negated[1]}`, convention);
}

function spellAmount(text: string, rules: Rules): Spelled {
  const [currency, amount] = cutCurrency(text, rules);
  // A spreadsheet's format for accounts writes zero as "$ -".
  if (currency !== "" && amount === "-") return numeralOf(0n);
  const spelled = spellSigned(amount, rules);
  if (rules.other === undefined) return spelled;
  const other = spellSigned(amount, rules.other);
  if (!isNumeral(spelled)) return spelled === SYNTAX ? other : spelled;
  // Where numbers and money swap their marks, €1,200 could be either.
  return currency !== "" && isNumeral(other) && other.exponent !== spelled.exponent ? SYNTAX : spelled;
}

function spellPercentage(text: string, rules: Rules): Spelled {
  const { syntax, other } = rules;
  const [sign, number] = cutPercent(text);
  const read = syntax === "accounting" ? spellSigned : spellDecimal;
  let spelled = syntax === "literal" ? spellLiteral(number, rules) : read(number, rules);
  if (spelled === SYNTAX && other !== undefined) spelled = read(number, other);
  if (!isNumeral(spelled)) return spelled;
  // A bare 5 could mean 5% or 500%. Only zero is the same either way.
  if (sign === "") return spelled.digits === "" ? spelled : SYNTAX;
  return { ...spelled, exponent: spelled.exponent - 2, fractional: true, padded: false };
}

/** The currency of an amount as it is written, such as "R$" or "CHF"; "" when the token has none. */
export function currencyOf(token: string, rules: Rules): string {
  return cutCurrency(normalize(token.trim(), rules), rules)[0];
}

/** What a token spells under the rules. `text` is already trimmed, where the syntax trims. */
export function spell(text: string, rules: Rules): Spelled {
  // No number is this long unless it has too many digits, and the patterns need not see the rest of it.
  if (text.length > 4 * MAX_DIGITS) {
    return spell(text.slice(0, 4 * MAX_DIGITS).replace(/\P{Nd}{1,2}$/u, ""), rules) === SYNTAX ? SYNTAX : LIMIT;
  }
  const token = rules.hasAlphabet ? text : normalize(text, rules);
  if (rules.digitValues !== undefined) return spellDigits(token, rules.digitValues, rules);
  if (rules.percent) return spellPercentage(token, rules);
  if (rules.syntax === "literal") return spellLiteral(token, rules);
  return rules.syntax === "accounting" ? spellAmount(token, rules) : spellDecimal(token, rules);
}

export function isNumeral(spelled: Spelled): spelled is Numeral {
  return typeof spelled === "object" && !(spelled instanceof Failure);
}
