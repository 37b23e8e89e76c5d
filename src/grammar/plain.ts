// A short cut through the grammar for single tokens.
import type { Rules } from "../options/rules.js";
import type { TypeName } from "../types.js";

const [DOLLAR, PLUS, MINUS, ZERO, LOWER_A, LOWER_E] = [36, 43, 45, 48, 97, 101];
/** Up to this many digits, a double counts exactly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** The value; `null` for a token that plainly has none; or `undefined` to leave it to the grammar. */
type Answer = number | bigint | null | undefined;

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
    const digit = (code - ZERO) >>> 0 < 10 ? code - ZERO : (((code | 32) - LOWER_A) >>> 0) + 10;
    if (digit >= radix) return Number.NaN;
    value = value * radix + digit;
  }
  return value <= Number.MAX_SAFE_INTEGER ? value : Number.NaN;
}

function readDecimal(text: string, start: number, negative: boolean, type: TypeName, rules: Rules): Answer {
  const { length } = text;
  const { syntax, decimal, groups, groupSize } = rules;
  const point = decimal.charCodeAt(0);
  let value = 0;
  let dot = -1;
  let marks = 0;
  let groupStart = start;
  let at = start;
  let code = 0;
  for (; at < length; at++) {
    code = text.charCodeAt(at);
    if ((code - ZERO) >>> 0 < 10) value = value * 10 + (code - ZERO);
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
  // The other two syntaxes have suffixes and currency signs.
  const isBare = syntax === "lenient" || syntax === "strict";

  if (at < length) {
    if (code <= 32 || code >= 127 || !isBare) return undefined;
    // Past a digit, only an exponent can follow; before one, only NaN and Infinity are numbers.
    const mayContinue = digits > 0 ? (code | 32) === LOWER_E : (code | 32) === 105 || (code | 32) === 110;
    if (!mayContinue) return type === "float64" || inRange(0, type) !== undefined ? null : undefined;
  }
  if (digits === 0) return undefined;
  const isShort = at === length && digits <= EXACT_DIGITS;
  if (negative) value = -value;
  if (type !== "float64") return isShort && dot < 0 ? inRange(value, type) : undefined;
  if (isShort) return value / POWERS_OF_TEN[dot < 0 ? 0 : length - dot - 1];
  // Number would trim what the strict syntax refuses, and knows no other mark than the dot.
  if (marks > 0 || (text.charCodeAt(length - 1) - ZERO) >>> 0 > 9) return undefined;
  const double = Number(decimal === "." ? text : text.replace(decimal, "."));
  return Number.isFinite(double) ? double : undefined;
}

export function readPlainToken(text: string, type: TypeName, rules: Rules): Answer {
  const { syntax, decimal, textMarkers } = rules;
  if (text === "" || text.length > 400) return undefined;
  if (rules.hasAlphabet || rules.sortable || (decimal !== "." && decimal !== ",")) return undefined;
  if (textMarkers.length > 0 && textMarkers.includes(text)) return null;
  const first = text.charCodeAt(0);
  const negative = first === MINUS;
  let start = negative || first === PLUS ? 1 : 0;
  if (start >= text.length) return undefined;
  const next = text.charCodeAt(start);
  // A literal's 010 is octal, and a strict -0 is no unsigned integer.
  if (next === ZERO && (syntax === "literal" || (negative && syntax === "strict" && type !== "float64")))
    return undefined;
  if (rules.digitValues !== undefined) {
    const size = magnitudeInRadix(text, start, rules.digits.length);
    return Number.isNaN(size) ? undefined : inRange(negative ? -size : size, type);
  }
  if (next === DOLLAR && syntax === "accounting") start++;
  return readDecimal(text, start, negative, type, rules);
}
