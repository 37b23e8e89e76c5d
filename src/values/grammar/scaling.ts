// From a numeral to a scaled integer, with rounding.
import { MAX_DIGITS, type Rounding } from "../options/token-options.js";
import { type Failure, INEXACT, LIMIT, type Numeral } from "./numeral.js";

/** Whether a magnitude goes up by one, given the digits that were cut off it, which are not all zero. */
function roundsUp(kept: bigint, dropped: string, negative: boolean, round: Rounding): boolean {
  if (round === "halfExpand") return dropped >= "5";
  if (round === "halfEven") return /^50*$/.test(dropped) ? kept % 2n === 1n : dropped > "5";
  return round === (negative ? "floor" : "ceil");
}

/** The numeral × 10^scale, as an integer. */
export function scaleNumeral(numeral: Numeral, scale: number, round: Rounding): bigint | Failure {
  const { negative, digits } = numeral;
  if (digits === "") return 0n;
  const shift = numeral.exponent + scale;
  const keep = digits.length + shift;
  if (keep > MAX_DIGITS) return LIMIT;

  let magnitude = BigInt(digits.slice(0, Math.max(keep, 0)));
  if (shift > 0) magnitude *= 10n ** BigInt(shift);
  const dropped = keep < 0 ? `0${digits}` : digits.slice(keep);
  if (/[1-9]/.test(dropped)) {
    if (round === "exact") return INEXACT;
    if (roundsUp(magnitude, dropped, negative, round)) magnitude += 1n;
  }
  return negative ? -magnitude : magnitude;
}
