// Gives finished columns to a sink, window by window, as a decoder gives it those of a text. So whatever a sink makes of
// a file, it can make of a table.

import {
  BEFORES,
  ENDS,
  FAILED,
  FAULT_DAMAGED,
  HAS_FAILED,
  HAS_LARGE,
  HAS_MISSING,
  MISSING,
  VALUES,
} from "../base/abi.js";
import { hasBit } from "../base/bitmap.js";
import type { ProblemData } from "../base/errors.js";
import { FLAGS, NEXT_STEP, STOP, STRINGS } from "../base/steps-abi.js";
import { encodeUtf8 } from "../base/utf8.js";
import type { Column } from "../column/column.js";
import { type ColumnData, scaleOf } from "../column/column.js";
import { byteView } from "../column/stores.js";
import { sameLength } from "../input/transcoder.js";
import type { Kernel } from "../kernel/kernel.js";
import { Lease } from "../kernel/lease.js";
import { type NumberArray, type PackedStrings, TYPES } from "../values/types.js";
import { rowsStillHold } from "./column-state.js";
import { finishColumn } from "./convert-column.js";
import { LargeValues } from "./converters.js";
import type { ColumnPlan } from "./field.js";
import { Field } from "./field.js";
import { describeProblem } from "./problems.js";
import type { Scanner } from "./scanner.js";
import type { Lane, Sink } from "./sink.js";
import { ownSpansCall } from "./token-scanner.js";
import { WindowLoop } from "./window-loop.js";
import type { WindowView } from "./window-view.js";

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
      const end = kernel.load(bytes.subarray(first, offsets[start + rows]));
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
    return kernel.load(bytes);
  }
}

const NO_INPUT = { bytes: new Uint8Array(0), final: true, measure: sameLength };

/** Converts the text that is loaded. A cell that had failed as text fails again. */
function convertTexts(view: WindowView, replayed: Replayed): void {
  const { kernel, window, position } = view;
  const { words, base, text } = kernel;
  const { column, field } = replayed;
  for (let row = 0, start = text; row < window.rows; row++) {
    const end = text + words[((base + VALUES) >> 2) + row];
    words[((base + BEFORES) >> 2) + row] = start - 1;
    words[((base + ENDS) >> 2) + row] = hasBit(column.errors, position.row + row) ? start + FAULT_DAMAGED : end;
    start = end;
  }
  const spans = view.spansOf(field.source);
  finishColumn(view, field);
  for (let row = view.nextSet(FAILED, 0); row >= 0 && !replayed.problem; row = view.nextSet(FAILED, row + 1))
    if (!view.isFault(spans, row)) replayed.problem = describeProblem(view, spans, row, position.row + row, field);
}

/** Leaves a window of a column in the kernel, as a converter would. */
function placeCells(view: WindowView, replayed: Replayed, texts: Texts | undefined): void {
  const { kernel, window, position } = view;
  const { column, field } = replayed;
  texts?.load(kernel, position.row, window.rows);
  if (texts !== undefined && field.state.type !== column.type) {
    convertTexts(view, replayed);
    return;
  }
  kernel.set(STRINGS, kernel.text);
  const { values } = column;
  kernel.set(FLAGS, placeRows(kernel, column, position.row, window.rows) | (Array.isArray(values) ? HAS_LARGE : 0));
  if (!Array.isArray(values)) return;
  view.largeValues = new LargeValues(window.rows);
  for (let row = 0; row < window.rows; row++) view.largeValues.byRow[row] = values[position.row + row];
}

/** A scanner that has nothing to scan. Its spans are those of the text column that is being converted. */
function scannerOfRows(rowCount: number, texts: readonly (Texts | undefined)[], onRows: OnRows | undefined): Scanner {
  function nextWindow(loop: WindowLoop): number {
    const start = loop.position.row;
    if (start > 0) onRows?.(start);
    if (start === rowCount) return STOP;
    const isTooLong = (size: number): boolean =>
      texts.some((each) => (each?.byteCount(start, Math.min(start + size, rowCount)) ?? 0) > MOST_TEXT_BYTES);
    let rows = REPLAY_ROWS;
    while (rows > LEAST_ROWS && isTooLong(rows)) rows /= 2;
    loop.setWindow(Math.min(rows, rowCount - start), 0);
    return NEXT_STEP;
  }
  return { planScan: (loop) => loop.steps.addHandler(() => nextWindow(loop)), spansCall: ownSpansCall };
}

/** Is told after each window how many rows the sink has had. */
type OnRows = (rows: number) => void;

/** Returns false, at once, if a conversion has widened its field so that the rows before have to be replayed again. */
function replayOnce(
  kernel: Kernel,
  columns: readonly Replayed[],
  rowCount: number,
  sink: Sink<unknown>,
  onRows?: OnRows,
): boolean {
  const texts = columns.map(({ column }) => (TYPES[column.type].kind === "text" ? new Texts(column) : undefined));
  const fields = columns.map(({ field }) => field);
  const start = { row: 0, offset: 0, line: 0, startsLine: true };
  const loop = new WindowLoop(kernel, scannerOfRows(rowCount, texts, onRows), NO_INPUT, start);
  const { steps } = loop;
  let holds = true;
  const sections = fields.flatMap((field, position) => {
    const taking = steps.section(() => sink.planColumn?.(lane));
    const lane: Lane = { loop, field, position, replan: () => steps.forget(taking) };
    const place = (): number => {
      const before = field.state;
      placeCells(loop.view(), columns[position], texts[position]);
      if (field.state !== before) lane.replan();
      holds = loop.position.row === 0 || rowsStillHold(before, field.state, sink.canCast, false);
      return holds ? NEXT_STEP : STOP;
    };
    return [steps.section(() => steps.addHandler(place)), taking];
  });
  const first = steps.section(() => sink.planStart?.(loop, fields));
  loop.setBody([first, ...sections, steps.section(() => sink.planEnd?.(loop, fields))]);
  sink.beginLoop?.(loop, { fields, lastRow: rowCount });
  loop.run();
  if (holds) sink.endLoop?.(loop);
  return holds;
}

/** The sink gets text as strings, whatever its type. Its batch is left open. */
export function replay(columns: readonly Replayed[], rowCount: number, sink: Sink<unknown>, onRows?: OnRows): void {
  new Lease().use((kernel) => {
    while (!replayOnce(kernel, columns, rowCount, sink, onRows)) sink.clear?.();
  });
}
