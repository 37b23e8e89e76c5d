// A column's cells as JavaScript values, a run of rows at a time. They are the values that `column.get` gives.

import { hasBit } from "../base/bitmap.js";
import { decodeUtf8, isContinuation } from "../base/utf8.js";
import { type PackedStrings, type Slots, TYPES } from "../values/types.js";
import type { ColumnData } from "./column.js";
import { plainReader } from "./plain-values.js";

/** Puts the cells of the rows from `first` up to `end` at the start of `cells`, with `null` for no value. */
export type CellReader = (first: number, end: number, cells: unknown[]) => void;

type Stored = Pick<ColumnData, "type" | "length" | "values" | "validity" | "scale" | "entries">;

/**
 * A call to the decoder costs far more than a short string does, so this much text is decoded at once and then cut.
 * A slice keeps the whole string alive, so this is also the most that one cell can hold on to beside its own text.
 */
const RUN_BYTES = 1 << 13;
/** Beyond ASCII, a cell of more characters than this is decoded again sooner than they are counted. */
const LONG_CELL = 100;

/** How many UTF-16 code units some valid UTF-8 has. */
function unitsIn(bytes: Uint8Array, start: number, end: number): number {
  let units = 0;
  for (let at = start; at < end; at++) if (!isContinuation(bytes[at])) units += bytes[at] >= 0xf0 ? 2 : 1;
  return units;
}

function readStrings(column: Stored, first: number, end: number, cells: unknown[]): void {
  const { validity } = column;
  const { bytes, offsets } = column.values as PackedStrings;
  for (let row = first; row < end; ) {
    const start = offsets[row];
    let runEnd = row + 1;
    while (runEnd < end && offsets[runEnd + 1] - start <= RUN_BYTES) runEnd++;
    const text = decodeUtf8(bytes, start, offsets[runEnd]);
    if (text.length === offsets[runEnd] - start) {
      for (; row < runEnd; row++)
        cells[row - first] = hasBit(validity, row) ? text.slice(offsets[row] - start, offsets[row + 1] - start) : null;
    } else if (text.length > LONG_CELL * (runEnd - row) || text.includes("\ufffd")) {
      // U+FFFD may stand for any number of invalid bytes, so then the bytes do not tell where to cut.
      for (; row < runEnd; row++)
        cells[row - first] = hasBit(validity, row) ? decodeUtf8(bytes, offsets[row], offsets[row + 1]) : null;
    } else {
      for (let from = 0; row < runEnd; row++) {
        const to = from + unitsIn(bytes, offsets[row], offsets[row + 1]);
        cells[row - first] = hasBit(validity, row) ? text.slice(from, to) : null;
        from = to;
      }
    }
  }
}

// The loop of `readerOf` is written out for the two commonest arrays, as V8 is fastest where it sees one kind of array.

function readInt32s(values: Int32Array, validity: Uint8Array, first: number, end: number, cells: unknown[]): void {
  for (let row = first; row < end; row++) cells[row - first] = hasBit(validity, row) ? values[row] : null;
}

function readDoubles(values: Float64Array, validity: Uint8Array, first: number, end: number, cells: unknown[]): void {
  for (let row = first; row < end; row++) cells[row - first] = hasBit(validity, row) ? values[row] : null;
}

function readerOf(validity: Uint8Array, cellAt: (row: number) => unknown): CellReader {
  return (first, end, cells) => {
    for (let row = first; row < end; row++) cells[row - first] = hasBit(validity, row) ? cellAt(row) : null;
  };
}

/** With `plain`, the whole column decides once between numbers and text, so all runs agree. */
export function cellReader(column: Stored, plain: boolean): CellReader {
  const { type, validity, scale, entries } = column;
  if (type === "string") return (first, end, cells) => readStrings(column, first, end, cells);
  const values = column.values as Slots;
  const { big, toCell } = TYPES[type];
  const hasValue = (row: number): boolean => hasBit(validity, row);
  if (plain && big) return readerOf(validity, plainReader(column, scale, hasValue));
  if (entries !== undefined) return readerOf(validity, (row) => entries[values[row] as number]);
  if (toCell !== undefined) return readerOf(validity, (row) => toCell(values[row], scale));
  if (values instanceof Int32Array) return (first, end, cells) => readInt32s(values, validity, first, end, cells);
  if (values instanceof Float64Array) return (first, end, cells) => readDoubles(values, validity, first, end, cells);
  return readerOf(validity, (row) => values[row]);
}
