// Sortable text is a stored format: what this file writes, every later release must read.
//
// A value becomes an unsigned key that sorts as it does, written with a fixed number of digits. An integer's key
// is its distance from its type's minimum. A float's is its bits, with the sign bit flipped, and the others too
// when it is negative. A bigint has no minimum, so its key is a sign digit and then its complement in the width
// that the column needs. Scaled types add "e-" and the scale.
import type { Rules } from "../options/rules.js";
import { type ColumnType, TYPES } from "../types.js";
import { bitsOf, type FloatType, fromBits } from "./float.js";
import { LIMIT, MAX_DIGITS, numeralOf, type Spelled, SYNTAX } from "./numeral.js";
import { digitsValue } from "./spelling.js";

const DECIMAL_DIGITS: ReadonlyMap<string, number> = new Map([..."0123456789"].map((digit) => [digit, Number(digit)]));
const CANONICAL_NAN = { float32: 0x7fc00000n, float64: 0x7ff8000000000000n };

export function digitsText(magnitude: bigint, rules: Rules): string {
  if (!rules.hasAlphabet) return magnitude.toString(rules.digits.length);
  const base = BigInt(rules.digits.length);
  let text = "";
  for (let rest = magnitude; rest > 0n || text === ""; rest /= base) text = rules.digits[Number(rest % base)] + text;
  return text;
}

function keyCount(type: ColumnType): bigint | undefined {
  const { array, range } = TYPES[type];
  if (range !== undefined) return range[1] - range[0] + 1n;
  return array === undefined ? undefined : 1n << BigInt(array.BYTES_PER_ELEMENT * 8);
}

const widthOf = (magnitude: bigint, rules: Rules): number => [...digitsText(magnitude, rules)].length;

function floatKey(value: number, type: FloatType, count: bigint): bigint {
  const bits = Number.isNaN(value) ? CANONICAL_NAN[type] : bitsOf(value, type);
  return bits >= count / 2n ? count - 1n - bits : bits + count / 2n;
}

/** `largest` is the largest magnitude in the column, which sets the width for unbounded types. */
export function sortableWriter(
  type: ColumnType,
  scale: number,
  largest: bigint,
  rules: Rules,
): (value: number | bigint) => string {
  const { kind, range } = TYPES[type];
  const count = keyCount(type);
  const width = count === undefined ? widthOf(largest, rules) + 1 : widthOf(count - 1n, rules);
  const origin = count === undefined ? BigInt(rules.digits.length) ** BigInt(width - 1) : -(range?.[0] ?? 0n);
  const suffix = kind === "decimal" || kind === "time" ? `e-${scale}` : "";
  return (value) => {
    const key = kind === "float" ? floatKey(Number(value), type as FloatType, count ?? 0n) : origin + BigInt(value);
    const text = digitsText(key, rules);
    return (rules.digits[0] ?? "").repeat(width - [...text].length) + text + suffix;
  };
}

/** Floats come back as numbers, and every other type as a numeral. */
export function spellSortable(text: string, type: ColumnType, rules: Rules): Spelled {
  const { kind, range } = TYPES[type];
  const match = (kind === "decimal" || kind === "time" ? /^(.+)e-(\d{1,5})$/s : /^(.+)$/s).exec(text);
  const digits = [...(match?.[1] ?? "")];
  const values = rules.digitValues ?? DECIMAL_DIGITS;
  if (match === null || !digits.every((digit) => values.has(digit))) return SYNTAX;
  if (digits.length > 4 * MAX_DIGITS) return LIMIT;

  const key = digitsValue(digits, values, rules.digits.length);
  const exponent = 0 - Number(match[2] ?? 0);
  const count = keyCount(type);
  if (count === undefined) {
    const origin = BigInt(rules.digits.length) ** BigInt(digits.length - 1);
    return digits.length > 1 && key < 2n * origin ? numeralOf(key - origin, exponent) : SYNTAX;
  }
  if (digits.length !== widthOf(count - 1n, rules) || key >= count) return SYNTAX;
  if (range !== undefined) return numeralOf(key + range[0], exponent);
  return fromBits(key >= count / 2n ? key - count / 2n : count - 1n - key, type as FloatType);
}
