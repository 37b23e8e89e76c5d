// The authority on what a token means. The kernel must agree with it, and defers to it.
import type { Rules } from "../options/rules.js";
import { booleanOf } from "../types/booleans.js";
import { type Cell, type ColumnType, fitsRange, TYPES, UNIT_SCALES } from "../types.js";
import { type FloatType, nearestFloat } from "./float.js";
import { Failure, MAX_DIGITS, type Numeral, OVERFLOW, type Spelled, SYNTAX, scaleNumeral } from "./numeral.js";
import { spellSortable } from "./sortable.js";
import { isNumeral, spell } from "./spelling.js";

/** A value as `Column.values` stores it, `null` for a missing token, or why there is none. */
export type TokenValue = number | bigint | null | Failure;

/** The token without its padding, or `null` when it is missing. */
export function contentOf(text: string, rules: Rules): string | null {
  const token = rules.syntax === "strict" ? text : text.trim();
  return token === "" || rules.markers.includes(token) ? null : token;
}

export function isMissingText(text: string, rules: Rules): boolean {
  return text === "" || rules.textMarkers.includes(text);
}

/** The power of ten by which a type's stored integers are scaled, unless the tokens decide it. */
export function fixedScale(type: ColumnType, rules: Rules): number | undefined {
  const { kind } = TYPES[type];
  return kind === "time" ? UNIT_SCALES[rules.unit] : kind === "decimal" ? rules.scale : 0;
}

/** A numeral as the stored value of a type that holds integers, scaled or not. */
export function fitInteger(numeral: Numeral, type: ColumnType, scale: number, rules: Rules): TokenValue {
  const value = scaleNumeral(numeral, scale, rules.round);
  if (value instanceof Failure) return value;
  if (!fitsRange(value, type)) return TYPES[type].kind === "integer" ? new Failure("overflow", value) : OVERFLOW;
  return TYPES[type].big ? value : Number(value);
}

/** What a token spells in its type's grammar. */
function spellAs(token: string, type: ColumnType, rules: Rules): Spelled {
  if (rules.sortable) return spellSortable(token, type, rules);
  if (TYPES[type].kind === "time" && rules.epoch !== undefined) {
    const count = spell(token, rules);
    if (isNumeral(count)) return { ...count, exponent: count.exponent - UNIT_SCALES[rules.epoch] };
    if (type === "duration") return SYNTAX;
  }
  if (type === "bool") return booleanOf(token, rules.words) ?? SYNTAX;
  const ownGrammar = TYPES[type].spell;
  return ownGrammar === undefined ? spell(token, rules) : ownGrammar(token, MAX_DIGITS, rules);
}

/** Reads a token of any type but text. */
export function readToken(text: string, type: ColumnType, scale: number, rules: Rules): TokenValue {
  const token = contentOf(text, rules);
  if (token === null) return null;
  const { kind, range } = TYPES[type];
  const spelled = spellAs(token, type, rules);
  if (spelled instanceof Failure) return spelled;
  if (typeof spelled === "number") return kind === "float" || kind === "bool" ? spelled : SYNTAX;
  if (kind === "float") {
    const value = nearestFloat(spelled, type as FloatType);
    return Number.isFinite(value) ? value : OVERFLOW;
  }
  if (kind !== "integer" || rules.syntax !== "strict") return fitInteger(spelled, type, scale, rules);
  if (spelled.fractional) return SYNTAX;
  const value = fitInteger(spelled, type, scale, rules);
  // Java's parseUnsignedInt refuses even -0.
  return spelled.negative && range?.[0] === 0n && !(value instanceof Failure) ? SYNTAX : value;
}

/** The fraction digits that a token asks of a decimal column: none when it could not be stored with them anyway. */
export function scaleOfToken(text: string, type: ColumnType, rules: Rules): number {
  const token = contentOf(text, rules);
  const spelled = token === null ? SYNTAX : spellAs(token, type, rules);
  if (!isNumeral(spelled) || spelled.exponent >= 0 || spelled.exponent < -MAX_DIGITS) return 0;
  if (!(fitInteger(spelled, type, -spelled.exponent, rules) instanceof Failure)) return -spelled.exponent;
  // 1.50000000000000000000 fits once its trailing zeros are gone.
  let zeros = 0;
  while (spelled.digits.at(-1 - zeros) === "0") zeros++;
  const needed = Math.max(-spelled.exponent - zeros, 0);
  return fitInteger(spelled, type, needed, rules) instanceof Failure ? 0 : needed;
}

/** A stored value as `Column.get` returns it. */
export function cellOf(value: number | bigint, type: ColumnType, scale: number): Cell {
  const { toCell } = TYPES[type];
  return toCell === undefined ? value : toCell(value, scale);
}
