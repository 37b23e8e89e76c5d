// Gives finished columns to a sink, window by window, as a decoder gives it those of a text. So whatever a sink makes of
// a file, it can make of a table.

import { BEFORES, ENDS, FAILED, FAULT_DAMAGED, HAS_FAILED, HAS_MISSING, MISSING, VALUES } from "../base/abi.js";
import { hasBit } from "../base/bitmap.js";
import type { ProblemData } from "../base/errors.js";
import { encodeUtf8 } from "../base/utf8.js";
import type { Column } from "../column/column.js";
import { type ColumnData, scaleOf } from "../column/column.js";
import { byteView } from "../column/stores.js";
import { sameLength } from "../input/transcoder.js";
import type { Kernel, Spans } from "../kernel/kernel.js";
import { Lease } from "../kernel/lease.js";
import { type NumberArray, type PackedStrings, TYPES } from "../values/types.js";
import { rowsStillHold } from "./column-state.js";
import { convertColumn } from "./convert-column.js";
import { LargeValues } from "./converters.js";
import type { ColumnPlan } from "./field.js";
import { Field } from "./field.js";
import { describeProblem } from "./problems.js";
import type { Scanner } from "./scanner.js";
import type { Cells, Sink } from "./sink.js";
import { WindowView } from "./window-view.js";

/** So many rows stay in the cache. A window starts at a multiple of 8, and so at a whole byte of the bitmaps. */
export const REPLAY_ROWS = 4096;
const LEAST_ROWS = 8;
const MOST_TEXT_BYTES = 1 << 20;

/** The cells of a finished column. */
export type Stored = Pick<
  ColumnData,
  "type" | "scale" | "length" | "values" | "errors" | "errorCount" | "validity" | "missingCount" | "entries"
>;

/** A column, and the field that a sink gets it as. A field that is not of text converts the cells of a text column. */
export interface Replayed {
  readonly column: Stored;
  readonly field: Field;
  /** Set to the first cell that failed only in that conversion. Its place in the input is not known. */
  problem?: ProblemData;
}

export function storedOf(column: Column): Stored {
  const { type, length, values, errors, errorCount, validity, missingCount, dictionary: entries } = column;
  return { type, scale: scaleOf(column), length, values, errors, errorCount, validity, missingCount, entries };
}

/** A column that the sink gets in its own type. */
export function replayedAsItIs(column: Stored, plan: Pick<ColumnPlan, "name" | "role">): Replayed {
  const { type, scale, length, errorCount, missingCount } = column;
  const field = new Field({ ...plan, source: 0, type, options: {} });
  field.state = { ...field.state, scale, isBlank: false, hasValues: errorCount + missingCount < length };
  return { column, field };
}

/** Leaves some rows of a column of numbers in the kernel, or only the bitmaps of any other. Returns the HAS_ flags. */
export function placeRows(kernel: Kernel, column: Stored, start: number, rows: number): number {
  const { bytes, base } = kernel;
  const { type, values, errors, validity, errorCount, missingCount } = column;
  if (ArrayBuffer.isView(values) && type !== "category")
    bytes.set(byteView(values.subarray(start, start + rows)), base + VALUES);
  const used = (rows + 7) >> 3;
  for (const bitmap of [FAILED, MISSING]) bytes.fill(0, base + bitmap, base + bitmap + used + 8);
  if (errorCount + missingCount === 0) return 0;
  for (let at = 0, from = start >> 3; at < used; at++, from++) {
    bytes[base + FAILED + at] = errors[from];
    bytes[base + MISSING + at] = ~(errors[from] | validity[from]);
  }
  if (rows & 7) bytes[base + MISSING + used - 1] &= (1 << (rows & 7)) - 1;
  return (errorCount > 0 ? HAS_FAILED : 0) | (missingCount > 0 ? HAS_MISSING : 0);
}

/** The text of a string or category column, a window at a time. */
class Texts {
  /** A category's entries, once they are needed. */
  private readonly encoded: Uint8Array[] = [];

  constructor(private readonly column: Stored) {}

  private entryAt(row: number): Uint8Array | undefined {
    const { values, validity, entries = [] } = this.column;
    if (!hasBit(validity, row)) return undefined;
    const code = (values as NumberArray)[row] as number;
    this.encoded[code] ??= encodeUtf8(entries[code]);
    return this.encoded[code];
  }

  byteCount(start: number, end: number): number {
    const { offsets } = this.column.values as PackedStrings;
    if (this.column.type === "string") return offsets[end] - offsets[start];
    let count = 0;
    for (let row = start; row < end; row++) count += this.entryAt(row)?.length ?? 0;
    return count;
  }

  /** Loads the rows' bytes as the window's text, and puts where each ends into VALUES. */
  load(kernel: Kernel, start: number, rows: number): number {
    const ends = (kernel.base + VALUES) >> 2;
    if (this.column.type === "string") {
      const { bytes, offsets } = this.column.values as PackedStrings;
      const first = offsets[start];
      const end = kernel.load(bytes.subarray(first, offsets[start + rows]), true, false);
      const { words } = kernel;
      for (let row = 0; row < rows; row++) words[ends + row] = offsets[start + row + 1] - first;
      return end;
    }
    const bytes = new Uint8Array(this.byteCount(start, start + rows));
    for (let row = 0, end = 0; row < rows; row++) {
      const entry = this.entryAt(start + row);
      for (let at = 0; entry !== undefined && at < entry.length; at++) bytes[end++] = entry[at];
      kernel.words[ends + row] = end;
    }
    return kernel.load(bytes, true, false);
  }
}

const spansIn = ({ base }: Kernel): Spans => ({ befores: base + BEFORES, ends: base + ENDS });

/** It has nothing to scan. Its spans are those of the text column that is being converted. */
const SCANNER: Scanner = { scan: () => undefined, spans: spansIn };
const NO_INPUT = { bytes: new Uint8Array(0), final: true, measure: sameLength };

/** Converts the text that is loaded. A cell that had failed as text fails again. */
function convertTexts(view: WindowView, replayed: Replayed): Cells {
  const { kernel, window, position } = view;
  const { words, base, text } = kernel;
  const { column, field } = replayed;
  const spans = spansIn(kernel);
  for (let row = 0, start = text; row < window.rows; row++) {
    const end = text + words[((base + VALUES) >> 2) + row];
    words[(spans.befores >> 2) + row] = start - 1;
    words[(spans.ends >> 2) + row] = hasBit(column.errors, position.row + row) ? start + FAULT_DAMAGED : end;
    start = end;
  }
  const cells = convertColumn(view, spans, field, 0);
  for (let row = view.nextSet(FAILED, 0); row >= 0 && !replayed.problem; row = view.nextSet(FAILED, row + 1))
    if (!view.isFault(spans, row)) replayed.problem = describeProblem(view, spans, row, position.row + row, field);
  return cells;
}

function cellsOf(view: WindowView, replayed: Replayed, texts: Texts | undefined): Cells {
  const { kernel, window, position } = view;
  const { column, field } = replayed;
  if (texts !== undefined) {
    const end = texts.load(kernel, position.row, window.rows);
    if (field.state.type !== column.type) return convertTexts(view, replayed);
    kernel.bytes.copyWithin(kernel.scratch, kernel.text, end);
  }
  const flags = placeRows(kernel, column, position.row, window.rows);
  if (!Array.isArray(column.values)) return { field, flags, largeValues: undefined, firstOffset: 0 };
  const largeValues = new LargeValues(window.rows);
  for (let row = 0; row < window.rows; row++) largeValues.byRow[row] = column.values[position.row + row];
  return { field, flags, largeValues, firstOffset: 0 };
}

/** Returns false, at once, if a conversion has widened its field so that the rows before have to be replayed again. */
function replayOnce(
  kernel: Kernel,
  columns: readonly Replayed[],
  rowCount: number,
  sink: Sink<unknown>,
  onRows?: (rows: number) => void,
): boolean {
  const texts = columns.map(({ column }) => (TYPES[column.type].kind === "text" ? new Texts(column) : undefined));
  for (let start = 0, rows = 0; start < rowCount; start += rows) {
    const isTooLong = (size: number): boolean =>
      texts.some((each) => (each?.byteCount(start, Math.min(start + size, rowCount)) ?? 0) > MOST_TEXT_BYTES);
    for (rows = REPLAY_ROWS; rows > LEAST_ROWS && isTooLong(rows); ) rows /= 2;
    rows = Math.min(rows, rowCount - start);
    const window = { rows, consumed: 0, lines: rows, rowPerLine: true, saw: 0 };
    const position = { row: start, offset: 0, line: 0, startsLine: true };
    const view = new WindowView(kernel, window, SCANNER, NO_INPUT, 0, position);
    sink.beginWindow?.(view, { columns: columns.length, bytesLeft: 0, mostRowsLeft: rowCount - start - rows });
    for (const [at, replayed] of columns.entries()) {
      const before = replayed.field.state;
      const cells = cellsOf(view, replayed, texts[at]);
      const after = replayed.field.state;
      if (start > 0 && !rowsStillHold(before, after, sink.canCast, false)) return false;
      sink.take?.(view, cells);
    }
    sink.endWindow?.(view);
    onRows?.(start + rows);
  }
  return true;
}

/**
 * The sink gets text as strings, whatever its type, and from the offset 0 in each window. Its batch is left open.
 * `onRows` is told after each window how many rows the sink has had.
 */
export function replay(
  columns: readonly Replayed[],
  rowCount: number,
  sink: Sink<unknown>,
  onRows?: (rows: number) => void,
): void {
  new Lease().use((kernel) => {
    while (!replayOnce(kernel, columns, rowCount, sink, onRows)) sink.clear?.();
  });
}
