// A fast path for single tokens in the usual spellings. What it does not recognise is left to the grammar.
import { DEFAULT_RULES, type Rules } from "../options/rules.js";
import type { Rounding } from "../options/token-options.js";
import type { TypeName } from "../types.js";
import { decimalText } from "./numeral.js";

/** An enum, so that the build writes the numbers into the loops. */
enum Code {
  Dollar = 36,
  Opening = 40,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Zero = 48,
  LowerA = 97,
  LowerE = 101,
}
/** Up to this many digits, a double counts exactly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** The value; `null` for a token that plainly has none; or `undefined` to leave it to the grammar. */
type Answer = number | bigint | string | null | undefined;

function inRange(value: number, type: TypeName): Answer {
  switch (type) {
    case "int32":
      return (value | 0) === value ? value | 0 : null;
    case "uint32":
      return value >>> 0 === value ? value >>> 0 : null;
    case "int16":
      return (value << 16) >> 16 === value ? value | 0 : null;
    case "uint16":
      return (value & 0xffff) === value ? value | 0 : null;
    case "int8":
      return (value << 24) >> 24 === value ? value | 0 : null;
    case "uint8":
      return (value & 0xff) === value ? value | 0 : null;
    case "int64":
    case "bigint":
      return BigInt(value);
    case "uint64":
      return value < 0 ? null : BigInt(value);
    case "float32":
      return Math.fround(value);
    default:
      return undefined;
  }
}

/** The size of the integer from `start` on; NaN if it has another character or is too large to be exact. */
function magnitudeInRadix(text: string, start: number, radix: number): number {
  let value = 0;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const digit = (code - Code.Zero) >>> 0 < 10 ? code - Code.Zero : (((code | 32) - Code.LowerA) >>> 0) + 10;
    if (digit >= radix) return Number.NaN;
    value = value * radix + digit;
  }
  return value <= Number.MAX_SAFE_INTEGER ? value : Number.NaN;
}

/** `value` without its last `digits` digits, or `null` if they are needed. */
function rounded(value: number, digits: number, round: Rounding): number | null {
  const unit = POWERS_OF_TEN[digits];
  const rest = value % unit;
  const kept = (value - rest) / unit;
  if (rest === 0) return kept;
  if (round === "exact") return null;
  const pastHalf = 2 * Math.abs(rest) - unit;
  const goesOut = round.startsWith("half")
    ? pastHalf > 0 || (pastHalf === 0 && (round === "halfExpand" || kept % 2 !== 0))
    : round === (value < 0 ? "floor" : "ceil");
  return goesOut ? kept + Math.sign(value) : kept;
}

/** value ÷ 10^`decimals`, as a type other than float64. */
function fromFraction(value: number, decimals: number, type: TypeName, rules: Rules): Answer {
  if (type === "float32") {
    const double = value / POWERS_OF_TEN[decimals];
    const single = Math.fround(double);
    // Rounding twice can go wrong only where the double lies halfway between two singles.
    const opposite = 2 * double - single;
    return single !== double && Math.fround(opposite) === opposite ? undefined : single;
  }
  const isDecimal = type === "decimal" || type === "bigdecimal";
  if (!isDecimal && (inRange(0, type) === undefined || rules.syntax === "strict")) return undefined;
  const scale = isDecimal ? (rules.scale ?? decimals) : 0;
  const scaled =
    scale < decimals ? rounded(value, decimals - scale, rules.round) : value * POWERS_OF_TEN[scale - decimals];
  if (scaled === null) return null;
  if (!Number.isSafeInteger(scaled)) return undefined;
  return isDecimal ? decimalText(scaled, scale) : inRange(scaled, type);
}

/** Reads the unsigned decimal number in `text` from `start` up to `length`, as `type`. */
function readDecimal(
  text: string,
  start: number,
  length: number,
  negative: boolean,
  type: TypeName,
  rules: Rules,
): Answer {
  const { decimal, groups, groupSize } = rules;
  const point = decimal === "." ? Code.Dot : Code.Comma;
  let value = 0;
  let dot = -1;
  let marks = 0;
  let groupStart = start;
  let at = start;
  let code = 0;
  for (; at < length; at++) {
    code = text.charCodeAt(at);
    if ((code - Code.Zero) >>> 0 < 10) value = value * 10 + (code - Code.Zero);
    else if (code === point && dot < 0) dot = at;
    else if (dot < 0 && groups.length > 0 && groups.includes(text[at])) {
      const size = at - groupStart;
      if (marks > 0 ? size !== groupSize : size > groupSize || size === 0 || text[start] === "0") return undefined;
      marks++;
      groupStart = at + 1;
    } else break;
  }
  if (marks > 0 && (dot < 0 ? at : dot) - groupStart !== 3) return undefined;
  const digits = at - start - marks - (dot < 0 ? 0 : 1);

  if (at < length) {
    // Literals and amounts have suffixes and currency signs.
    if (code <= 32 || code >= 127 || rules.syntax === "literal" || rules.syntax === "accounting") return undefined;
    // Past a digit, only an exponent can follow; before one, only NaN and Infinity are numbers.
    const mayContinue = digits > 0 ? (code | 32) === Code.LowerE : (code | 32) === 105 || (code | 32) === 110;
    if (!mayContinue) return type === "float64" || inRange(0, type) !== undefined ? null : undefined;
  }
  if (digits === 0) return undefined;
  const isShort = at === length && digits <= EXACT_DIGITS;
  if (negative) value = -value;
  if (isShort) {
    const decimals = dot < 0 ? 0 : length - dot - 1;
    if (type === "float64") return value / POWERS_OF_TEN[decimals];
    const whole = dot < 0 ? inRange(value, type) : undefined;
    return whole === undefined ? fromFraction(value, decimals, type, rules) : whole;
  }
  if (type !== "float64" || length < text.length) return undefined;
  // Number would trim what the strict syntax refuses, and knows no other mark than the dot.
  if (marks > 0 || (text.charCodeAt(length - 1) - Code.Zero) >>> 0 > 9) return undefined;
  const double = Number(decimal === "." ? text : text.replace(decimal, "."));
  return Number.isFinite(double) ? double : undefined;
}

function readWithOptions(text: string, start: number, negative: boolean, type: TypeName, rules: Rules): Answer {
  const { syntax, decimal, textMarkers } = rules;
  if (rules.hasAlphabet || rules.sortable || (decimal !== "." && decimal !== ",")) return undefined;
  if (rules.percent || rules.words !== undefined || rules.other !== undefined) return undefined;
  if (textMarkers.length > 0 && textMarkers.includes(text)) return null;
  // A literal's 010 is octal, and a strict -0 is no unsigned integer.
  const isZeroSpecial = syntax === "literal" || (negative && syntax === "strict" && type !== "float64");
  if (isZeroSpecial && text.charCodeAt(start) === Code.Zero) return undefined;
  if (rules.digitValues !== undefined) {
    const size = magnitudeInRadix(text, start, rules.digits.length);
    return Number.isNaN(size) ? undefined : inRange(negative ? -size : size, type);
  }
  if (syntax !== "accounting") return readDecimal(text, start, text.length, negative, type, rules);
  const brackets = text.charCodeAt(0) === Code.Opening && text.endsWith(")") ? 1 : 0;
  const from = start + brackets + Number(text.charCodeAt(start + brackets) === Code.Dollar);
  return readDecimal(text, from, text.length - brackets, negative || brackets === 1, type, rules);
}

export function readPlainToken(text: string, type: TypeName, rules: Rules): Answer {
  const { length } = text;
  if (length === 0 || length > 400) return undefined;
  const first = text.charCodeAt(0);
  const start = first === Code.Minus || first === Code.Plus ? 1 : 0;
  if (rules === DEFAULT_RULES) return readDecimal(text, start, length, first === Code.Minus, type, rules);
  return start < length ? readWithOptions(text, start, first === Code.Minus, type, rules) : undefined;
}
