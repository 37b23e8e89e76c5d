import { emptyBitmap, hasBit, setBit } from "../base/bitmap.js";
import type { Problem } from "../base/errors.js";
import { counted } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import { cellOf } from "../values/grammar/token.js";
import {
  type CellOf,
  type ColumnType,
  type PackedStrings,
  type Slots,
  TYPES,
  UNIT_SCALES,
  type Unit,
  type ValuesByType,
} from "../values/types.js";
import { type CellReader, cellReader } from "./cells.js";
import { type CellOptions, type PlainOf, wantsPlain } from "./plain-values.js";
import { firstValues, INSPECT } from "./preview.js";

/** A column's contents as plain data, which can cross to another thread. */
export interface ColumnData {
  type: ColumnType;
  start: number;
  length: number;
  values: ValuesByType[ColumnType];
  errors: Uint8Array;
  errorCount: number;
  validity: Uint8Array;
  missingCount: number;
  problems: Problem[];
  notes: string[];
  /** The power of ten by which the values are scaled: a decimal's scale, or that of a time's unit. */
  scale: number;
  /** A category's entries. The list may grow after the column is made. */
  entries: readonly string[] | undefined;
}

/** The parts of a column that do not depend on its type. */
interface ColumnOf<T extends ColumnType> extends Iterable<CellOf<T> | null> {
  readonly type: T;
  /** In a stream, the position of this batch's first row; otherwise 0. */
  readonly start: number;
  readonly length: number;
  readonly values: ValuesByType[T];
  /** Bit `i & 7` of byte `i >> 3` is 1 where token `i` failed. */
  readonly errors: Uint8Array;
  readonly errorCount: number;
  /** In the same layout, 1 where the slot holds a value. A missing slot is 0 in both bitmaps. */
  readonly validity: Uint8Array;
  readonly missingCount: number;
  /** Details of the first `maxProblems` failures. */
  readonly problems: readonly Problem[];
  /** What was guessed, and the option that overrides each guess. */
  readonly notes: readonly string[];
  /** A decimal's `values` are scaled by 10 to this power. */
  readonly scale: T extends "decimal" | "bigdecimal" ? number : undefined;
  readonly unit: T extends "timestamp" | "duration" ? Unit : undefined;
  /** The strings that a category's codes stand for, in order of first appearance. */
  readonly dictionary: T extends "category" ? readonly string[] : undefined;
  /** The value, or `null` where it is missing or failed, or the index is out of range. */
  get(index: number): CellOf<T> | null;
  /** With `plain`, values that charts and `JSON.stringify` take: dates, milliseconds, and no bigints. */
  toArray(options: { readonly plain: true }): (PlainOf<T> | null)[];
  toArray(options?: { readonly plain?: false }): (CellOf<T> | null)[];
  toArray(options: CellOptions): (CellOf<T> | PlainOf<T> | null)[];
  toArray(): (CellOf<T> | null)[];
}

/** Typed values with their bitmaps. Checking `type` narrows a column of unknown type. */
export type Column<T extends ColumnType = ColumnType> = T extends ColumnType ? ColumnOf<T> : never;

const UNITS = Object.keys(UNIT_SCALES) as Unit[];

class StoredColumn {
  readonly type: ColumnType;
  readonly start: number;
  readonly length: number;
  readonly values: ValuesByType[ColumnType];
  readonly errors: Uint8Array;
  readonly errorCount: number;
  readonly validity: Uint8Array;
  readonly missingCount: number;
  readonly problems: readonly Problem[];
  readonly notes: readonly string[];
  declare readonly scale: number | undefined;
  declare readonly unit: Unit | undefined;
  declare readonly dictionary: readonly string[] | undefined;
  readonly #entries: readonly string[] | undefined;
  readonly #entryCount: number;
  #dictionary: readonly string[] | undefined;

  constructor(data: ColumnData) {
    this.type = data.type;
    this.start = data.start;
    this.length = data.length;
    this.values = data.values;
    this.errors = data.errors;
    this.errorCount = data.errorCount;
    this.validity = data.validity;
    this.missingCount = data.missingCount;
    this.problems = data.problems;
    this.notes = data.notes;
    const { kind } = TYPES[data.type];
    if (kind === "decimal") this.scale = data.scale;
    if (kind === "time") this.unit = UNITS.find((unit) => UNIT_SCALES[unit] === data.scale);
    this.#entries = data.entries;
    this.#entryCount = data.entries?.length ?? 0;
    // A structured clone takes own properties only.
    if (data.entries !== undefined) Object.defineProperty(this, "dictionary", { enumerable: true, get: this.#copied });
  }

  // Copied on demand: copying it for every batch would make a stream of distinct values quadratic.
  #copied(): readonly string[] | undefined {
    this.#dictionary ??= this.#entries?.slice(0, this.#entryCount);
    return this.#dictionary;
  }

  get(index: number): CellOf<ColumnType> | null {
    if (index >>> 0 !== index || index >= this.length || !hasBit(this.validity, index)) return null;
    if (this.type === "string") {
      const { bytes, offsets } = this.values as PackedStrings;
      return decodeUtf8(bytes, offsets[index], offsets[index + 1]);
    }
    const value = (this.values as Slots)[index];
    return this.#entries === undefined ? cellOf(value, this.type, this.scale ?? 0) : this.#entries[value as number];
  }

  toArray(options?: CellOptions): unknown[] {
    const cells = new Array<unknown>(this.length);
    StoredColumn.cellReaderOf(this, wantsPlain(options))(0, this.length, cells);
    return cells;
  }

  static cellReaderOf(column: StoredColumn, plain: boolean): CellReader {
    const { type, length, values, validity } = column;
    return cellReader({ type, length, values, validity, scale: scaleOf(column), entries: column.#entries }, plain);
  }

  [INSPECT](): string {
    const counts = `${counted(this.length, "value")}, ${this.missingCount} missing, ${counted(this.errorCount, "error")}`;
    return `Column ${this.type} (${counts}) ${firstValues(this, scaleOf(this))}`;
  }

  *[Symbol.iterator](): Iterator<CellOf<ColumnType> | null> {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }
}

export function createColumn<T extends ColumnType = ColumnType>(data: ColumnData): Column<T> {
  return new StoredColumn(data) as unknown as Column<T>;
}

export function cellReaderOf(column: Column, plain: boolean): CellReader {
  return StoredColumn.cellReaderOf(column as unknown as StoredColumn, plain);
}

export function checkColumn(column: unknown): asserts column is Column {
  if (!(column instanceof StoredColumn)) throw new TypeError("expected a column, as parse and table.column return");
}

/** The power of ten by which a column's values are scaled. */
export function scaleOf(column: { readonly unit: Unit | undefined; readonly scale: number | undefined }): number {
  return column.unit === undefined ? (column.scale ?? 0) : UNIT_SCALES[column.unit];
}

export function dataOf(column: Column): ColumnData {
  const { problems, notes, dictionary } = column;
  return { ...column, problems: [...problems], notes: [...notes], scale: scaleOf(column), entries: dictionary };
}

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

/** Some rows of a column. They share its values. */
export function sliceOf(column: Column, start: number, length: number): Column {
  const [errors, validity] = [emptyBitmap(length), emptyBitmap(length)];
  let [errorCount, missingCount] = [0, 0];
  for (let row = 0; row < length; row++) {
    if (hasBit(column.validity, start + row)) setBit(validity, row);
    else if (!hasBit(column.errors, start + row)) missingCount++;
    else {
      setBit(errors, row);
      errorCount++;
    }
  }
  const { values: all } = column;
  const end = start + length;
  let values: ColumnData["values"];
  if (Array.isArray(all)) values = all.slice(start, end);
  else values = "offsets" in all ? { ...all, offsets: all.offsets.subarray(start, end + 1) } : all.subarray(start, end);
  const problems = column.problems
    .filter(({ index }) => index >= start && index < end)
    .map((problem) => ({ ...problem, index: problem.index - start }));
  return createColumn({ ...dataOf(column), length, values, errors, errorCount, validity, missingCount, problems });
}
