import { ROUND_CEIL, ROUND_FLOOR, ROUND_HALF_EVEN, ROUND_HALF_EXPAND, RULE_ROUNDING } from "../../src/base/abi";
import { Rules } from "../memory";

/** Whether a magnitude cut to `quotient`, leaving a nonzero `remainder` of `divisor`, goes up by one. */
export function roundsUp(quotient: u64, remainder: u64, divisor: u64, negative: bool): bool {
  const mode = i32(Rules.get(RULE_ROUNDING));
  const half = divisor >> 1;
  if (mode === ROUND_HALF_EXPAND) return remainder >= half;
  if (mode === ROUND_HALF_EVEN) return remainder + (quotient & 1) > half;
  return mode === (negative ? ROUND_FLOOR : ROUND_CEIL);
}
