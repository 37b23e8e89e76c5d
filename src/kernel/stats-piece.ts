import { STATS_PACKED } from "./binary.generated.js";
import type { Piece } from "./module.js";

/**
 * What `assembly/pieces/stats.ts` exports; `stats-abi.ts` has the layouts. The calls that take `rows` read the window's
 * VALUES, and with `hasGaps` its FAILED and MISSING. `ids` has the 32-bit number of a group for each row or entry. The
 * caller makes room in a table before each call that may add to it.
 */
export interface StatsExports {
  isAllAscii(start: number, end: number): number;
  flagTexts(befores: number, ends: number, rows: number, textEnd: number): number;
  widenValues(rows: number, width: number, isSigned: boolean, isFloat: boolean): void;

  startWithGroups(ids: number, rows: number, out: number, bounds: number): void;
  /** Returns how many keys it wrote. */
  appendCells(
    earlierBounds: number,
    kind: number,
    step: bigint,
    text: number,
    textEnds: number,
    rows: number,
    hasGaps: boolean,
    skipsGaps: boolean,
    out: number,
    bounds: number,
  ): number;
  findKeys(table: number, bounds: number, count: number, ids: number): void;
  /** Returns 0, and has counted no row, if a cell is not plain text before `textEnd`. */
  findTexts(table: number, befores: number, ends: number, rows: number, ids: number, textEnd: number): number;
  mergeKeys(table: number, entries: number, keys: number, count: number, groupIds: number, ids: number): void;
  rehashKeys(table: number): void;

  clearFigures(figures: number, count: number): void;
  /** This and the next two return how many leftovers they wrote at `out`: at most two more than rows, or two a group. */
  addToGroups(figures: number, kind: number, ids: number, rows: number, hasGaps: boolean, out: number): number;
  addToOneGroup(figures: number, kind: number, width: number, rows: number, hasGaps: boolean, out: number): number;
  mergeFigures(figures: number, kind: number, others: number, ids: number, count: number, out: number): number;

  addToBuckets(table: number, kind: number, divisor: number, ids: number, rows: number, hasGaps: boolean): void;
  addToBucket(table: number, group: number, value: number): void;
  mergeBuckets(table: number, isTime: boolean, buckets: number, count: number, ids: number): void;
  rehashBuckets(table: number): void;
}

export const STATS_PIECE: Piece<StatsExports> = { name: "stats", packed: STATS_PACKED };
