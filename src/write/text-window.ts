// The cells of one window as text, in the kernel: written column by column, and then joined into rows.

import { HAS_FAILED, HAS_MISSING, VALUES } from "../base/abi.js";
import { concatBytes, encodeUtf8 } from "../base/utf8.js";
import * as abi from "../base/writers-abi.js";
import type { LargeValues } from "../decode/converters.js";
import type { Cells } from "../decode/sink.js";
import type { Kernel } from "../kernel/kernel.js";
import { WRITERS_PIECE, type WritersExports } from "../kernel/writers-piece.js";
import { decimalText } from "../values/grammar/numeral.js";
import { TYPES } from "../values/types.js";
import type { WritingSpace } from "./writing-space.js";

/** A control character grows by five bytes, to \u0000. */
const MOST_ESCAPE_BYTES = 5;
/** Two quotes and an apostrophe. */
const MOST_QUOTE_BYTES = 3;
/** Rows are joined in runs that have about this much text besides their cells. */
const RUN_BYTES = 1 << 20;
const NULL_BYTES = "null".length;

/** The text before each cell of a JSON line, packed. CSV has none. */
export interface Keys {
  readonly bytes: Uint8Array;
  readonly lengths: readonly number[];
}

/** Some rows. `bytes` is a view of the kernel's memory. */
export interface JoinedRows {
  readonly bytes: Uint8Array;
  readonly rows: number;
  readonly guardedRows: number;
}

export class TextWindow {
  private readonly call: WritersExports;
  private readonly kernel: Kernel;
  private readonly slices: number;
  private readonly marks: number;
  private readonly style: number;
  /** No less than the length of all cells so far. */
  private cellBytes = 0;

  constructor(
    readonly space: WritingSpace,
    private readonly rows: number,
    private readonly columns: number,
    style: number,
  ) {
    const { kernel } = space;
    this.kernel = kernel;
    this.call = kernel.piece(WRITERS_PIECE);
    this.style = style | (columns === 1 ? abi.STYLE_ONE_COLUMN : 0);
    this.slices = this.space.take(rows * columns * abi.SLICE_BYTES);
    this.marks = this.space.take(rows);
    kernel.bytes.fill(0, this.marks, this.marks + rows);
  }

  private slicesOf(column: number): number {
    return this.slices + column * this.rows * abi.SLICE_BYTES;
  }

  private keep(start: number, end: number): void {
    this.space.keep(end);
    this.cellBytes += end - start;
  }

  private setSlice(slice: number, address: number, length: number): void {
    this.kernel.words[slice >> 2] = address;
    this.kernel.words[(slice >> 2) + 1] = length;
  }

  /** Writes the column that the kernel has just converted, and uses up its values. */
  addColumn(column: number, cells: Cells, dropsFailedRows: boolean): void {
    const { kernel, call, rows } = this;
    const { state, dictionary } = cells.field;
    const slices = this.slicesOf(column);
    if (TYPES[state.type].kind === "text") {
      if (dictionary !== undefined) call.unpackCategories(rows, dictionary.address, kernel.scratch);
      this.writeTexts(slices, kernel.scratch, kernel.base + VALUES);
    } else this.writeValues(slices, cells);
    if (cells.flags & (HAS_FAILED | HAS_MISSING)) {
      call.writeNulls(rows, slices, this.marks, dropsFailedRows, this.style);
      this.cellBytes += rows * NULL_BYTES;
    }
  }

  drop(row: number): void {
    this.kernel.bytes[this.marks + row] = abi.ROW_DROPPED;
  }

  /** Writes a column from JavaScript. */
  addTexts(column: number, texts: readonly string[]): void {
    const encoded = texts.map((text) => encodeUtf8(text.toWellFormed()));
    const ends = new Int32Array(texts.length);
    for (const [row, { length }] of encoded.entries()) ends[row] = (ends[row - 1] ?? 0) + length;
    const text = this.space.add(concatBytes(encoded));
    this.writeTexts(this.slicesOf(column), text, this.space.add(new Uint8Array(ends.buffer)));
  }

  private writeTexts(slices: number, text: number, ends: number): void {
    const { call, rows, style } = this;
    const length = this.kernel.words[(ends >> 2) + rows - 1];
    const specials = call.countSpecials(text, length, style);
    const growth = style & abi.STYLE_JSON ? MOST_ESCAPE_BYTES : 1;
    const out = this.space.room(length + specials * growth + rows * MOST_QUOTE_BYTES);
    this.keep(out, call.writeTexts(rows, slices, out, text, ends, specials, this.marks, style));
  }

  private writeValues(slices: number, { field, flags, largeValues }: Cells): void {
    const { call, rows, style } = this;
    const { type, scale } = field.state;
    const { kind, array, range } = TYPES[type];
    const width = array?.BYTES_PER_ELEMENT ?? 8;
    // An arbitrary value would be slow to write.
    if (flags & (HAS_FAILED | HAS_MISSING)) this.kernel.call.fillEmptySlots(rows, width, 0n);
    const out = this.space.room(rows * (abi.MOST_VALUE_BYTES + scale));
    let end: number;
    if (kind === "float") end = call.writeFloats(rows, slices, out, width, style);
    else if (kind === "integer") end = call.writeIntegers(rows, slices, out, width, range?.[0] !== 0n);
    else if (kind === "decimal") end = call.writeDecimals(rows, slices, out, scale);
    else if (kind === "bool") end = call.writeBooleans(rows, slices, out);
    else if (type === "timestamp") end = call.writeTimestamps(rows, slices, out, scale, style);
    else end = call.writeDurations(rows, slices, out, scale, style);
    this.keep(out, end);
    if (kind === "bool") this.cellBytes += rows * "false".length;
    if (largeValues !== undefined) this.writeLargeValues(slices, largeValues, kind === "decimal" ? scale : 0);
  }

  private writeLargeValues(slices: number, { byRow }: LargeValues, scale: number): void {
    const texts = byRow.map((value) => (value === undefined ? "" : decimalText(value, scale)));
    const bytes = encodeUtf8(texts.join(""));
    let address = this.space.add(bytes);
    this.cellBytes += bytes.length;
    for (let row = 0; row < texts.length; row++) {
      if (byRow[row] === undefined) continue;
      this.setSlice(slices + row * abi.SLICE_BYTES, address, texts[row].length);
      address += texts[row].length;
    }
  }

  /** The text of one cell, as a view of the kernel's memory. */
  cell(row: number, column: number): Uint8Array {
    const slice = (this.slicesOf(column) + row * abi.SLICE_BYTES) >> 2;
    return this.kernel.view(this.kernel.words[slice], this.kernel.words[slice + 1]);
  }

  /** Returns the address of their slices. */
  private addKeys({ bytes, lengths }: Keys): number {
    let address = this.space.add(bytes);
    const slices = this.space.take(lengths.length * abi.SLICE_BYTES);
    for (let column = 0; column < lengths.length; column++) {
      this.setSlice(slices + column * abi.SLICE_BYTES, address, lengths[column]);
      address += lengths[column];
    }
    return slices;
  }

  /** Joins the rows that are not dropped. What `use` is given is good until it returns. */
  join(keys: Keys | undefined, use: (joined: JoinedRows) => void): void {
    const { kernel, rows, columns } = this;
    const keySlices = keys === undefined ? 0 : this.addKeys(keys);
    const frameBytes = (keys?.bytes.length ?? columns) + "{}\n".length;
    const runRows = Math.min(Math.ceil(RUN_BYTES / frameBytes), rows);
    const out = this.space.room(this.cellBytes + runRows * frameBytes);
    for (let first = 0; first < rows; first += runRows) {
      const last = Math.min(first + runRows, rows);
      const end = this.call.joinRows(first, last, rows, columns, this.slices, keySlices, this.marks, out, this.style);
      use({
        bytes: kernel.view(out, end - out),
        rows: kernel.result(abi.RESULT_ROWS_WRITTEN),
        guardedRows: kernel.result(abi.RESULT_ROWS_GUARDED),
      });
    }
  }
}
