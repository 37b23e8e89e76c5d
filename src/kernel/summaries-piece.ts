import { SUMMARIES_PACKED } from "./binary.generated.js";
import type { Piece } from "./module.js";

/**
 * What `assembly/pieces/summaries.ts` exports. The calls work in VALUES, and use it up. After `dropEmptySlots` and
 * `widenValues`, the totals go to `out`, laid out as `summaries-abi.ts` says.
 */
export interface SummariesExports {
  isAllAscii(start: number, end: number): number;
  flagTexts(befores: number, ends: number, count: number, textEnd: number): number;
  dropEmptySlots(rows: number, bytes: number): number;
  widenValues(count: number, bytes: number, isSigned: boolean, isFloat: boolean): void;
  narrowTotals(count: number, out: number): void;
  wideTotals(count: number, out: number, isSigned: boolean): void;
  floatExtremes(count: number, out: number): number;
  floatSum(count: number, out: number): number;
  wideToDoubles(count: number, isSigned: boolean, divisor: number): void;
  bucketKeys(count: number, out: number, shift: number, areDoubles: boolean): void;
}

export const SUMMARIES_PIECE: Piece<SummariesExports> = { name: "summaries", packed: SUMMARIES_PACKED };
