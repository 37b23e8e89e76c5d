import { WRITERS_PACKED } from "./binary.generated.js";
import type { Piece } from "./module.js";

/**
 * What `assembly/pieces/writers.ts` exports. For each column of a window, one `write` call turns VALUES into text at
 * `out`, fills a slice for each cell and returns the end of the text; `writeNulls` follows. Then `joinRows` lays out.
 */
export interface WritersExports {
  writeIntegers(rows: number, slices: number, out: number, width: number, isSigned: boolean): number;
  writeDecimals(rows: number, slices: number, out: number, scale: number): number;
  writeFloats(rows: number, slices: number, out: number, width: number, style: number): number;
  writeBooleans(rows: number, slices: number, out: number): number;
  writeTimestamps(rows: number, slices: number, out: number, scale: number, style: number): number;
  writeDurations(rows: number, slices: number, out: number, scale: number, style: number): number;
  /** Turns the codes in VALUES into packed strings, as a string column has them. */
  unpackCategories(rows: number, dictionary: number, text: number): void;
  countSpecials(text: number, length: number, style: number): number;
  /** `ends` are counted from `text`. `specials` is what `countSpecials` found in all of it. */
  writeTexts(
    rows: number,
    slices: number,
    out: number,
    text: number,
    ends: number,
    specials: number,
    marks: number,
    style: number,
  ): number;
  writeNulls(rows: number, slices: number, marks: number, dropsFailedRows: boolean, style: number): void;
  /** Writes the rows from `first` up to `last`. `keys` has a slice for each column, with the text before its cells. */
  joinRows(
    first: number,
    last: number,
    rows: number,
    columns: number,
    slices: number,
    keys: number,
    marks: number,
    out: number,
    style: number,
  ): number;
}

export const WRITERS_PIECE: Piece<WritersExports> = { name: "writers", packed: WRITERS_PACKED };
