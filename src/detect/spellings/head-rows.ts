// The rows of the first MiB, cut by their format's scanner: a sample of each column, and trials of a spelling on all.

import { FAILED, MISSING, VALUES } from "../../base/abi.js";
import { finishColumn } from "../../decode/convert-column.js";
import { readsAsNumbers } from "../../decode/converters.js";
import { ABSENT, type ColumnPlan, Field } from "../../decode/field.js";
import type { Scanner } from "../../decode/scanner.js";
import { sampleCells } from "../../decode/spelled-cells.js";
import type { WindowView } from "../../decode/window-view.js";
import { HEAD_BYTES, visitWindows } from "../head.js";

export interface HeadRows {
  readonly bytes: Uint8Array;
  readonly final: boolean;
  /** A new scanner, and the fields to which it appends those that it discovers. */
  open(): readonly [Scanner, readonly Field[]];
}

/** Looks at one column of one window. */
export type ColumnVisit = (view: WindowView, field: Field, columnCount: number) => void;

/** Shows each column of each window to `visit`. A record that passes a limit ends it, and is left for the parse. */
export function visitColumns(head: HeadRows, visit: ColumnVisit, mostRows = Infinity): number {
  const [scanner, fields] = head.open();
  let row = 0;
  const visitWindow = (view: WindowView): boolean => {
    const { rows, consumed } = view.window;
    if (rows > 0) for (const field of fields) if (field.source !== ABSENT) visit(view, field, fields.length);
    row += rows;
    return view.at + consumed >= HEAD_BYTES || row >= mostRows;
  };
  visitWindows(head, scanner, visitWindow, mostRows);
  return row;
}

/** A trial checks what a sample proposes, so a wide table can do with fewer cells of each column. */
const SAMPLE_CELLS = 24;
const FEWEST_SAMPLE_CELLS = 4;
const MOST_SAMPLED_CELLS = 4800;
/** So many different cells that a trial could not read are kept, to find a better spelling by. */
const MAX_STRAYS = 500;

export const bytesOfHead = ({ bytes }: HeadRows): number => Math.min(bytes.length, HEAD_BYTES);

interface Sample {
  /** The column as it was first met. */
  readonly field: Field;
  readonly cells: string[];
  /** Whether basic inference reads each of its cells as a number, or as missing. */
  hasOnlyNumbers: boolean;
}

/** Filled cells from all over one head or several. */
export class Sampler {
  /** By name. */
  readonly samples = new Map<string, Sample>();

  /** `headBytes` is the size of all that it will be shown. A column that is not wanted is listed without cells. */
  constructor(
    private readonly headBytes: number,
    private readonly isWanted: (field: Field) => boolean,
  ) {}

  readonly visit: ColumnVisit = (view, field, columnCount) => {
    const sample = this.samples.get(field.name) ?? { field, cells: [], hasOnlyNumbers: true };
    this.samples.set(field.name, sample);
    if (!this.isWanted(field)) return;
    const spans = view.spansOf(field.source);
    sample.hasOnlyNumbers &&= view.scanner.respellCall === undefined && readsAsNumbers(view, field.rules);
    const cells = Math.max(Math.min(SAMPLE_CELLS, MOST_SAMPLED_CELLS / columnCount), FEWEST_SAMPLE_CELLS);
    sample.cells.push(...sampleCells(view, spans, field, Math.ceil((cells * view.window.consumed) / this.headBytes)));
  };
}

/** Counts the cells of a column that one spelling reads, and those that it fails. Damaged rows do not count. */
export class Trial {
  readonly field: Field;
  read = 0;
  failed = 0;
  /** The cells that failed, and how often each was met. */
  readonly strays = new Map<string, number>();
  /** Of a bool: bit 0 for a false, and bit 1 for a true. */
  truths = 0;

  constructor(plan: ColumnPlan) {
    this.field = new Field(plan);
  }

  add(view: WindowView, source: number): void {
    const { kernel, window } = view;
    const { field, strays } = this;
    const spans = view.spansOf(source);
    if (finishColumn(view, field) === 0) this.read += window.rows;
    else this.read += window.rows - view.countSet(FAILED) - view.countSet(MISSING);
    for (let row = view.nextSet(FAILED, 0); row >= 0; row = view.nextSet(FAILED, row + 1)) {
      if (view.isFault(spans, row)) continue;
      this.failed++;
      if (strays.size >= MAX_STRAYS) continue;
      const text = view.text(spans, row).trim();
      strays.set(text, (strays.get(text) ?? 0) + 1);
    }
    for (let row = 0; field.state.type === "bool" && this.truths < 3 && row < window.rows; row++) {
      if (view.hasValue(row)) this.truths |= 1 << kernel.bytes[kernel.base + VALUES + row];
    }
  }
}
