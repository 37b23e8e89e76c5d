// Brings the cells that are in the kernel's window into the few forms that its statistics read.
import { HAS_FAILED, HAS_MISSING, VALUES } from "../base/abi.js";
import * as abi from "../base/stats-abi.js";
import type { Cells } from "../decode/sink.js";
import type { WindowView } from "../decode/window-view.js";
import type { StatsExports } from "../kernel/stats-piece.js";
import { type ColumnType, TYPES } from "../values/types.js";

/** A row, and its value that 64 bits cannot hold. */
export type LargeCell = readonly [row: number, value: bigint];

export const NO_LARGE_CELLS: readonly LargeCell[] = [];

export const hasGaps = ({ flags }: Cells): boolean => (flags & (HAS_FAILED | HAS_MISSING)) !== 0;

/** The kernel's KIND_ for a type. */
export function kernelKindOf(type: ColumnType): number {
  const { kind } = TYPES[type];
  if (kind === "float") return abi.KIND_FLOAT;
  if (kind === "text") return abi.KIND_TEXT;
  if (kind === "time") return abi.KIND_TIME;
  return type === "uint64" ? abi.KIND_UINT64 : abi.KIND_INTEGER;
}

/** Gives the values 8 bytes each or, where that is allowed and holds them, 4 as signed integers. Returns which. */
export function widenValues(call: StatsExports, type: ColumnType, rows: number, allowsNarrow: boolean): number {
  const { kind, array, range } = TYPES[type];
  if (kind === "text") return 8;
  let width = array?.BYTES_PER_ELEMENT ?? 8;
  const wanted = allowsNarrow && kind !== "float" && type !== "uint32" ? 4 : 8;
  for (; width < wanted; width *= 2) call.widenValues(rows, width, range?.[0] !== 0n, kind === "float");
  return width;
}

/** Puts each value that fits into VALUES, and returns the others. With `takesAll`, it returns those that fit too. */
export function largeCellsOf(view: WindowView, { largeValues }: Cells, takesAll = false): readonly LargeCell[] {
  if (largeValues === undefined && !takesAll) return NO_LARGE_CELLS;
  const { kernel, window } = view;
  const slots = new BigInt64Array(kernel.bytes.buffer, kernel.base + VALUES, window.rows);
  const large: LargeCell[] = [];
  for (let row = 0; row < slots.length; row++) {
    const value = largeValues?.get(row) ?? (takesAll ? slots[row] : undefined);
    if (value === undefined || !view.hasValue(row)) continue;
    slots[row] = value;
    if (takesAll || slots[row] !== value) large.push([row, value]);
  }
  return large;
}

/** Leaves a category's cells in the kernel as those of a string column. */
export function spellOutCodes(view: WindowView, { field }: Cells): void {
  if (field.dictionary === undefined) return;
  const { befores, ends } = view.spansOf(field.source);
  view.kernel.call.convertStrings(befores, ends, view.window.rows, view.kernel.scratch, 0);
}
