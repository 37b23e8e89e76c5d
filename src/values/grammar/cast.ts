// One stored value as another type.
import type { Rules } from "../options/rules.js";
import { type ColumnType, TYPES } from "../types.js";
import { compareExactly, type FloatType, floatText, nearestFloat, numeralOfPrinted, stepFloat } from "./float.js";
import { keepsDigits } from "./inference.js";
import { type Failure, INEXACT, type Numeral, numeralOf, OVERFLOW } from "./numeral.js";
import { fitInteger, type TokenValue } from "./token.js";

/** A finite value as a numeral. A float with a fraction counts as its shortest digits, so 4.35 is 435 hundredths. */
export function numeralOfValue(value: number | bigint, type: ColumnType, scale: number): Numeral {
  if (typeof value === "bigint" || Number.isInteger(value)) return numeralOf(BigInt(value), 0 - scale);
  return numeralOfPrinted(floatText(value, type as FloatType));
}

/**
 * Applies `round` to a value that `nearest` approximates. `side` is 1 when the true magnitude is above that of
 * `nearest`, -1 when below, and 0 when they are equal.
 */
function roundFloat(nearest: number, side: number, negative: boolean, type: FloatType, rules: Rules): number | Failure {
  const { round } = rules;
  if (side !== 0 && round === "exact") return INEXACT;
  const direction = round.startsWith("half") ? 0 : round === (negative ? "floor" : "ceil") ? 1 : -1;
  const magnitude = side !== 0 && side === direction ? stepFloat(Math.abs(nearest), side, type) : Math.abs(nearest);
  return Number.isFinite(magnitude) ? (negative ? -magnitude : magnitude) : OVERFLOW;
}

function castToFloat(value: number | bigint, from: ColumnType, scale: number, to: FloatType, rules: Rules): TokenValue {
  if (typeof value === "number") {
    const nearest = to === "float32" ? Math.fround(value) : value;
    if (Object.is(nearest, value)) return value;
    if (!Number.isFinite(nearest)) return OVERFLOW;
    return roundFloat(nearest, Math.sign(Math.abs(value) - Math.abs(nearest)), value < 0, to, rules);
  }
  const numeral = numeralOfValue(value, from, scale);
  const nearest = nearestFloat(numeral, to);
  if (!Number.isFinite(nearest)) return OVERFLOW;
  if (value === 0n || (scale > 0 && keepsDigits(numeral, to))) return nearest;
  const side = nearest === 0 ? 1 : compareExactly(numeral, Math.abs(nearest));
  return roundFloat(nearest, side, numeral.negative, to, rules);
}

/**
 * A stored value of type `from` as one of type `to`. The scales are the powers of ten of the stored values, before and
 * after.
 */
export function castValue(
  value: number | bigint,
  from: ColumnType,
  fromScale: number,
  to: ColumnType,
  toScale: number,
  rules: Rules,
): TokenValue {
  const { kind, range, big } = TYPES[to];
  if (kind === "float") return castToFloat(value, from, fromScale, to as FloatType, rules);
  if (typeof value === "number" && !Number.isFinite(value)) return Number.isNaN(value) ? INEXACT : OVERFLOW;
  const isInteger = typeof value === "bigint" || Number.isInteger(value);
  if (isInteger && fromScale === toScale && (range === undefined || (value >= range[0] && value <= range[1]))) {
    return big ? BigInt(value) : Number(value);
  }
  return fitInteger(numeralOfValue(value, from, fromScale), to, toScale, rules);
}
