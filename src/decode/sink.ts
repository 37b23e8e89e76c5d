// A sink is where converted cells go: it collects, summarises or encodes them, on the thread that parsed them. It does so
// through the steps that it adds to the list.
import type { Arena } from "./arena.js";
import type { Field } from "./field.js";
import type { WindowLoop } from "./window-loop.js";

/** A column of the windows, as a sink's steps are planned for it. */
export interface Lane {
  readonly loop: WindowLoop;
  readonly field: Field;
  /** Its place among the columns. */
  readonly position: number;
  /** Has its steps planned again, when they are next reached. That happens by itself when the field's state changes. */
  replan(): void;
}

/** What the loop has still to read, so that a sink can make room once. */
export interface Outlook {
  readonly fields: readonly Field[];
  /** The row, in the whole input, before which reading stops. */
  readonly lastRow: number;
}

/** `Product` is what it makes of a batch: plain data, which the calling thread merges in the order of the input. */
export interface Sink<Product> {
  /** Whether it can cast what it holds to a wider type, and take a column that earlier rows did not have. */
  readonly canCast: boolean;
  /** A batch ends once it has this many cells. */
  readonly mostCells: number;
  /** Whether it still holds the rows of earlier batches. */
  readonly holdsRows?: boolean;
  /** Set before each batch whose product need not outlive its merging. */
  arena?: Arena | undefined;

  /** Called before a loop runs. `outlook.fields` grows when a log has new keys. */
  beginLoop?(loop: WindowLoop, outlook: Outlook): void;
  /** The steps before a window's columns. Like those after them, they are planned again when columns are added. */
  planStart?(loop: WindowLoop, fields: readonly Field[]): void;
  /** Steps between a column's spans and its converter. They may do without the converter, by ending the section. */
  planShortcut?(lane: Lane): void;
  /**
   * The steps that take a converted column. Its values are in the kernel's VALUES, and its bitmaps in FAILED and MISSING.
   * The value of a failed or missing cell is arbitrary. Absent in a sink that only wants the types, for which columns
   * that cannot widen are not even converted.
   */
  planColumn?(lane: Lane): void;
  /** Called in a window without columns, when FAILED has the rows that failed. */
  takeFailedRows?(loop: WindowLoop): void;
  planEnd?(loop: WindowLoop, fields: readonly Field[]): void;
  /** Called when the loop has ended, to take what its steps still hold. */
  endLoop?(loop: WindowLoop): void;

  /** Drops all that it holds, because the rows will be read again. */
  clear?(): void;
  endBatch(fields: readonly Field[]): Product;
}

/** Bounds the memory of a batch of any shape. A megabyte of one-field rows under 2,000 names has a billion cells. */
export const BATCH_CELLS = 1 << 19;

/** Finds the types and keys, and nothing else. */
export const TYPES_ONLY: Sink<undefined> = { canCast: true, mostCells: Infinity, endBatch: () => undefined };

/** Has every cell converted, for the problems alone. */
export const PROBLEMS_ONLY: Sink<undefined> = { ...TYPES_ONLY, mostCells: 32 * BATCH_CELLS, planColumn: () => {} };
