import { bitCount, emptyBitmap } from "../base/bitmap.js";
import type { Problem } from "../base/errors.js";
import { byPlace, counted, unknownColumn } from "../base/errors.js";
import type { ColumnOptions } from "../values/options/token-options.js";
import type { Cell, CellOf, ColumnType, Resolved, TypeName } from "../values/types.js";
import { type Column, type ColumnData, cellReaderOf, createColumn, scaleOf } from "./column.js";
import { type Matrix, type MatrixArrays, matrixOf } from "./matrix.js";
import { type CellOptions, type PlainOf, wantsPlain } from "./plain-values.js";
import { firstValues, INSPECT, shownText } from "./preview.js";
import { type RowObject, rowReader } from "./row-objects.js";

/** How a column was read from text. Aggregation needs it to read the column again as numbers or times. */
export interface ColumnOrigin {
  readonly options: ColumnOptions;
  /** Whether the caller named its type. */
  readonly isDeclared: boolean;
  /** Whether it is text, or a stray cell would have made it so. */
  readonly isOpen: boolean;
  /** Whether it is `auto`, or timestamps that full inference has found. */
  readonly isInferred: boolean;
  readonly isFull: boolean;
  /** Whether it is from JSON, whose unquoted numbers have a decimal point in any locale. */
  readonly isJson: boolean;
  /** Whether its locale was detected from the numbers. */
  readonly hasGuessedLocale: boolean;
}

/** How the rows of one input were read. A table of several files has one for each that has rows. */
export interface InputOrigin {
  readonly rowCount: number;
  /** Absent for a single input. */
  readonly file: string | undefined;
  readonly columns: readonly ColumnOrigin[];
}

/** A table's contents as plain data, which can cross to another thread. */
export interface TableData {
  readonly start: number;
  readonly rowCount: number;
  readonly names: readonly string[];
  readonly columns: ColumnData[];
  /** Those that are not a column's. */
  readonly notes: readonly string[];
  /** The failures of a log in which no key was found. */
  readonly lines?: Pick<ColumnData, "errors" | "problems"> | undefined;
  /** Few tables are asked for their origins, so it is called only then. */
  readonly originsOf?: (() => readonly InputOrigin[] | undefined) | undefined;
}

type InferOf<O> = "infer" extends keyof O ? O["infer"] : "basic";
type TypeOf<D, Infer> = D extends TypeName
  ? Resolved<D, Infer>
  : D extends { type: infer T extends TypeName }
    ? Resolved<T, Infer>
    : ColumnType;
type Declared<O> = O extends { types: infer D }
  ? D extends TypeName
    ? Record<string, Resolved<D, InferOf<O>>>
    : D extends readonly unknown[]
      ? Record<never, never>
      : { [Name in keyof D & string]: TypeOf<D[Name], InferOf<O>> }
  : Record<never, never>;
type Preset<O> = O extends { format: "combined" | "vhost_combined" }
  ? Omit<{ time: "timestamp"; status: "uint16"; bytes: "int64" }, keyof Declared<O>>
  : Record<never, never>;
export type SchemaOf<O> = Declared<O> & Preset<O>;

type Row<S> = Record<string, Cell | null> & { [Name in keyof S]: CellOf<S[Name] & ColumnType> | null };
type PlainRow<S> = Record<string, PlainOf<ColumnType> | null> & {
  [Name in keyof S]: PlainOf<S[Name] & ColumnType> | null;
};

const COLUMNS_SHOWN = 40;

/** Named columns of one length. */
export interface Table<S = Record<never, never>> {
  /** In a stream, the position of this batch's first row; otherwise 0. */
  readonly start: number;
  readonly rowCount: number;
  readonly names: readonly string[];
  readonly columns: readonly Column[];
  /** Bit `i & 7` of byte `i >> 3` is 1 where some cell of row `i` failed. */
  readonly errors: Uint8Array;
  /** The number of rows with a failure. */
  readonly errorCount: number;
  /** Details of the first `maxProblems` failed cells, in the order of the input. */
  readonly problems: readonly Problem[];
  /** What was guessed or skipped, and the option that overrides it. */
  readonly notes: readonly string[];
  /** @internal In a table that was read from text. */
  readonly origins?: readonly InputOrigin[] | undefined;
  /** Throws a `RangeError` that lists the columns when there is no such one. */
  column<Name extends keyof S>(name: Name): Column<S[Name] & ColumnType>;
  column(nameOrIndex: string | number): Column;
  /** With `plain`, values that charts and `JSON.stringify` take: dates, milliseconds, and no bigints. */
  toObjects(options: { readonly plain: true }): PlainRow<S>[];
  toObjects(options: { readonly plain?: false }): Row<S>[];
  toObjects(options: CellOptions): (Row<S> | PlainRow<S>)[];
  toObjects(): Row<S>[];
  /** All cells in one array, row by row, with `NaN` for no value and times in milliseconds. A text column throws. */
  toMatrix<T extends keyof MatrixArrays = "float64">(type?: T): Matrix<T>;
}

class StoredTable {
  readonly start: number;
  readonly rowCount: number;
  readonly names: readonly string[];
  readonly columns: readonly Column[];
  readonly errors: Uint8Array;
  readonly errorCount: number;
  readonly problems: readonly Problem[];
  readonly notes: readonly string[];
  readonly #originsOf: TableData["originsOf"];
  #positions: Map<string, number> | undefined;

  constructor({ start, rowCount, names, columns, notes, lines, originsOf }: TableData, maxProblems: number) {
    this.start = start;
    this.rowCount = rowCount;
    this.names = [...names];
    this.columns = columns.map((column) => createColumn(column));
    const errors = emptyBitmap(rowCount);
    const failing = lines ? [lines] : columns.filter((column) => column.errorCount > 0);
    for (const column of failing) for (let at = 0; at < errors.length; at++) errors[at] |= column.errors[at];
    this.errors = errors;
    this.errorCount = failing.length === 0 ? 0 : errors.reduce((count, byte) => count + bitCount(byte), 0);
    this.problems = failing
      .flatMap((column) => column.problems)
      .sort(byPlace)
      .slice(0, maxProblems);
    // Columns can share a note.
    this.notes = [...notes, ...new Set(columns.flatMap((column) => column.notes))];
    this.#originsOf = originsOf;
    // A structured clone takes own properties only. All tables share the getter: V8 would keep a closure for each, and
    // with it the table's whole batch, until a full garbage collection.
    if (originsOf !== undefined) Object.defineProperty(this, "origins", { enumerable: true, get: this.#origins });
  }

  #origins(): readonly InputOrigin[] | undefined {
    return this.#originsOf?.();
  }

  column(nameOrIndex: string | number): Column {
    this.#positions ??= new Map(this.names.map((name, position) => [name, position]));
    const position = typeof nameOrIndex === "number" ? nameOrIndex : (this.#positions.get(nameOrIndex) ?? -1);
    const column: Column | undefined = this.columns[position];
    if (column === undefined) throw unknownColumn(nameOrIndex, this.names);
    return column;
  }

  toMatrix(type: keyof MatrixArrays = "float64"): Matrix<keyof MatrixArrays> {
    return matrixOf(this, type);
  }

  [INSPECT](): string {
    const { columns, rowCount, errorCount, notes } = this;
    const names = this.names.slice(0, COLUMNS_SHOWN).map((name) => (/^\w{1,24}$/.test(name) ? name : shownText(name)));
    const width = Math.max(...names.map((name) => name.length));
    const lines = names.map(
      (name, at) =>
        `  ${name.padEnd(width)}  ${columns[at].type.padEnd(10)} ${firstValues(columns[at], scaleOf(columns[at]))}`,
    );
    const failed = errorCount > 0 ? `, ${errorCount} with errors (see problems)` : "";
    const noted = notes.length > 0 ? `, ${counted(notes.length, "note")}` : "";
    const title = `Table (${counted(columns.length, "column")}, ${counted(rowCount, "row")}${failed}${noted})`;
    return [title, ...lines, ...(columns.length > COLUMNS_SHOWN ? ["  …"] : [])].join("\n");
  }

  toObjects(options?: CellOptions): RowObject[] {
    const { rowCount } = this;
    const plain = wantsPlain(options);
    const readers = this.columns.map((column) => cellReaderOf(column, plain));
    const objects = new Array<RowObject>(rowCount);
    rowReader(this.names, readers)(0, rowCount, objects);
    return objects;
  }
}

export function createTable<S>(data: TableData, maxProblems: number): Table<S> {
  return new StoredTable(data, maxProblems) as unknown as Table<S>;
}

export function checkTable(table: unknown): asserts table is Table {
  if (!(table instanceof StoredTable)) throw new TypeError("expected a table, as parseTable and readTable return");
}
