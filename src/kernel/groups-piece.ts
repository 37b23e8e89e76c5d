import { GROUPS_PACKED } from "./binary.generated.js";
import type { Piece } from "./module.js";

/**
 * What `assembly/pieces/groups.ts` exports. `groups-abi.ts` has the layouts. The caller makes room in a table before
 * each call that may add to it. `ids` has the number of a group for each row, and `figures` is an offset in an entry.
 */
export interface GroupsExports {
  widenRun(values: number, rows: number, bytes: number, isSigned: boolean, isFloat: boolean): void;
  writeKeys(runs: number, runCount: number, rows: number, out: number, bounds: number): void;
  findGroups(table: number, befores: number, ends: number, rows: number, ids: number): void;
  /** Returns 0, and has counted no row, if a cell is not plain text before `textEnd`. `shift` is added to each span. */
  findTextGroups(
    table: number,
    befores: number,
    ends: number,
    rows: number,
    ids: number,
    shift: number,
    textEnd: number,
  ): number;
  mergeGroups(table: number, entries: number, keys: number, count: number, ids: number): void;
  rehashGroups(table: number): void;
  /** This and the next return how many leftovers they wrote at `out`. */
  addFigures(table: number, figures: number, run: number, ids: number, rows: number, out: number): number;
  mergeFigures(
    table: number,
    figures: number,
    entries: number,
    ids: number,
    count: number,
    out: number,
    isFloat: boolean,
  ): number;
  addToBuckets(table: number, run: number, ids: number, rows: number, divisor: number): void;
  addToBucket(table: number, group: number, value: number): void;
  mergeBuckets(table: number, buckets: number, count: number, ids: number): void;
  rehashBuckets(table: number): void;
}

export const GROUPS_PIECE: Piece<GroupsExports> = { name: "groups", packed: GROUPS_PACKED };
