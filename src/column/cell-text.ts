// Cells as the text that `parse` reads back to the same values.
import { TYPES } from "../values/types.js";
import { type Column, scaleOf } from "./column.js";

/** A function that gives the text of the cell at an index, or `null` where there is no value. */
export function cellTextWriter(column: Column): (index: number) => string | null {
  const { text } = TYPES[column.type];
  const scale = scaleOf(column);
  return (index) => {
    const cell = column.get(index);
    return cell === null ? null : text(cell, scale);
  };
}

/** The text of one cell. For many, `cellTextWriter` is faster. */
export function cellText(column: Column, index: number): string | null {
  return cellTextWriter(column)(index);
}
