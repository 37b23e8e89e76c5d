// What `console.log` shows of a column.

import { hasBit } from "../base/bitmap.js";
import { printable, shorten } from "../base/errors.js";
import type { ColumnType } from "../values/types.js";
import { TYPES } from "../values/types.js";

/** The method that Node, Deno and Bun call to show an object. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

const CELLS_SHOWN = 8;
const LONGEST_SHOWN = 24;

/** Quoted and cut short, with nothing that a terminal would act on. */
export function shownText(text: string): string {
  return printable(JSON.stringify(shorten(text, LONGEST_SHOWN)));
}

interface Shown {
  readonly type: ColumnType;
  readonly length: number;
  readonly errors: Uint8Array;
  get(index: number): number | bigint | string | boolean | null;
}

/** As in `[1, null, <error>, …]`. */
export function firstValues(column: Shown, scale: number): string {
  const { kind, text } = TYPES[column.type];
  const cells = Array.from({ length: Math.min(column.length, CELLS_SHOWN) }, (_, row) => {
    const cell = column.get(row);
    if (cell === null) return hasBit(column.errors, row) ? "<error>" : "null";
    return kind === "text" ? shownText(cell as string) : text(cell, scale).replace(/\.0+Z$/, "Z");
  });
  return `[${cells.join(", ")}${column.length > CELLS_SHOWN ? ", …" : ""}]`;
}
