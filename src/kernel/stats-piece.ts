import { STATS_PACKED } from "./binary.generated.js";
import type { Piece } from "./module.js";

/**
 * What `assembly/pieces/stats.ts` exports; `stats-abi.ts` has the layouts. `ids` has the 32-bit number of a group for
 * each entry. Outside the steps, the caller makes room in a table before each call that may add to it.
 */
export interface StatsExports {
  beginGrouping(): void;
  groupIds(): number;
  // The steps, which `assembly/stats/steps.ts` describes.
  flagTextColumn(): number;
  lookUpTexts(table: number, areGroups: boolean): number;
  widenColumn(from: number, to: number, isSigned: boolean, isFloat: boolean): number;
  spellOutCodes(dictionary: number, region: number): number;
  beginKeys(startsWithGroup: boolean): number;
  addToKeys(kind: number, multiple: number, skipsGaps: boolean): number;
  lookUpKeys(table: number, areGroups: boolean): number;
  reportManyKeys(table: number, count: number, bytes: number): number;
  countInBuckets(table: number, kind: number, divisor: number, smallCounts: number): number;
  expectGroups(measure: number, table: number): number;
  addToFigures(measure: number, kind: number, width: number): number;

  mergeKeys(table: number, entries: number, keys: number, count: number, groupIds: number, ids: number): void;
  rehashKeys(table: number): void;

  clearFigures(figures: number, count: number): void;
  /** This and the next return how many leftovers they wrote at `out`: at most two more than rows, or two a group. */
  addToOneGroup(figures: number, kind: number, width: number, rows: number, hasGaps: boolean, out: number): number;
  mergeFigures(figures: number, kind: number, others: number, ids: number, count: number, out: number): number;

  addToBucket(table: number, group: number, value: number): void;
  countSmallValues(counts: number): number;
  pourSmallIntegers(table: number, counts: number): void;
  fitBuckets(table: number, isTime: boolean): void;
  mergeBuckets(table: number, isTime: boolean, buckets: number, count: number, ids: number): void;
  rehashBuckets(table: number): void;
}

export const STATS_PIECE: Piece<StatsExports> = { name: "stats", packed: STATS_PACKED };
