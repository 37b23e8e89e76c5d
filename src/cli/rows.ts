// Some rows of a finished table as text: for people, as CSV, or as JSON Lines. `convert` writes the same in the kernel.
import { hasBit } from "../base/bitmap.js";
import { cellTextWriter } from "../column/cell-text.js";
import { type Column, scaleOf } from "../column/column.js";
import type { Table } from "../column/table.js";
import { TYPES } from "../values/types.js";
import type { ShownColumn } from "./layout.js";

const FORMULA = /^[=+\-@\t\r]/;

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

export function jsonLines({ names, columns }: Table, rows: readonly number[]): string[] {
  const members = columns.map((column, at) => {
    const [key, textAt, { kind }] = [JSON.stringify(names[at]), cellTextWriter(column), TYPES[column.type]];
    return (row: number): string => {
      const text = textAt(row);
      const isString = kind === "text" || kind === "time" || /NaN|Infinity/.test(text ?? "");
      return `${key}:${isString ? JSON.stringify(text) : text}`;
    };
  });
  return rows.map((row) => `{${members.map((member) => member(row)).join()}}`);
}

/** `guards` tells whether some text got a leading apostrophe, so that no spreadsheet runs it. */
export function csvLines(
  { names, columns }: Table,
  rows: readonly number[],
  rawText: boolean,
): { lines: string[]; guards: boolean } {
  let guards = false;
  const fieldOf = (text: string | null): string => {
    const isFormula = !rawText && FORMULA.test(text ?? "");
    guards ||= isFormula;
    const field = isFormula ? `'${text}` : (text ?? "");
    return text === "" || /[",\r\n]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field;
  };
  const fields = columns.map((column) => {
    const textAt = cellTextWriter(column);
    return (row: number): string => (TYPES[column.type].kind === "text" ? fieldOf(textAt(row)) : (textAt(row) ?? ""));
  });
  const lines = [names.map(fieldOf).join(), ...rows.map((row) => fields.map((field) => field(row)).join())];
  return { lines, guards };
}
