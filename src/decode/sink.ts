// A sink is where converted cells go: it collects, summarises or encodes them, on the thread that parsed them.
import type { Spans } from "../kernel/kernel.js";
import type { Arena } from "./arena.js";
import type { LargeValues } from "./converters.js";
import type { Field } from "./field.js";
import type { WindowView } from "./window-view.js";

/**
 * One column of a window. Its values are in the kernel's VALUES, and its bitmaps in FAILED and MISSING, until the
 * next column is converted. The value of a failed or missing cell is arbitrary.
 */
export interface Cells {
  readonly field: Field;
  /** The kernel's HAS_ flags. */
  readonly flags: number;
  /** By row, the values of a `bigint` or `bigdecimal` column that are not in VALUES. */
  readonly largeValues: LargeValues | undefined;
  /** A string column has its bytes in the kernel's scratch space, and in VALUES their ends, counted on from this. */
  readonly firstOffset: number;
}

/** What a window leaves for later, so that a sink can make room once. */
export interface Outlook {
  readonly columns: number;
  readonly bytesLeft: number;
  readonly mostRowsLeft: number;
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
  beginWindow?(view: WindowView, outlook: Outlook): void;
  /** The bytes that it holds of a string column, so that the kernel can write final offsets. */
  textBytes?(field: Field): number;
  /** A quicker way to the cells, in a sink that needs no values of some columns. It may decline. */
  flagOnly?(view: WindowView, spans: Spans, field: Field): Cells | undefined;
  /** Absent in a sink that only wants the types, for which columns that cannot widen are not even converted. */
  take?(view: WindowView, cells: Cells): void;
  /** In a window without columns, FAILED has the rows that failed. */
  takeFailedRows?(view: WindowView): void;
  endWindow?(view: WindowView): void;
  /** Drops all that it holds, because the rows will be read again. */
  clear?(): void;
  endBatch(fields: readonly Field[]): Product;
}

/** Bounds the memory of a batch of any shape. A megabyte of one-field rows under 2,000 names has a billion cells. */
export const BATCH_CELLS = 1 << 19;

/** Finds the types and keys, and nothing else. */
export const TYPES_ONLY: Sink<undefined> = { canCast: true, mostCells: Infinity, endBatch: () => undefined };

/** Has every cell converted, for the problems alone. */
export const PROBLEMS_ONLY: Sink<undefined> = { ...TYPES_ONLY, mostCells: 32 * BATCH_CELLS, take: () => {} };
