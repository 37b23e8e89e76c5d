// The cells of a finished column, as text for people.
import { hasBit } from "../base/bitmap.js";
import { type Column, cellTextWriter, scaleOf } from "../column/column.js";
import { TYPES } from "../values/types.js";
import type { ShownColumn } from "./layout.js";

/** Floats get `digits` significant digits; by default, all. */
export function shownCells(column: Column, rows: readonly number[], digits?: number): ShownColumn {
  const { kind, figure } = TYPES[column.type];
  const textAt = cellTextWriter(column);
  const isFigure = kind === "time" || (kind === "float" && digits !== undefined);
  const cells = rows.map((row) => {
    const cell = column.get(row);
    if (cell === null) return hasBit(column.errors, row) ? "<error>" : "";
    return isFigure ? figure(cell as number | bigint, scaleOf(column), digits) : (textAt(row) as string);
  });
  return { cells, alignsRight: kind !== "text" && kind !== "bool" };
}
