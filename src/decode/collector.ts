// The sink that makes columns.

import { option, say } from "../base/advice.js";
import { locatedError } from "../base/errors.js";
import { WINDOW_BYTES } from "../base/steps-abi.js";
import type { FixedStore } from "../column/stores.js";
import type { NumberArray } from "../values/types.js";
import type { Arena } from "./arena.js";
import { type Collected, ColumnCollector } from "./column-collector.js";
import type { ColumnState } from "./column-state.js";
import type { ColumnPlan, Field } from "./field.js";
import { BATCH_CELLS, type Lane, type Outlook, type Sink } from "./sink.js";
import { Stage } from "./stage.js";
import type { WindowLoop } from "./window-loop.js";

/**
 * Room for more than TRUSTED_CELLS is reserved at once only when at least 1/TRUSTED_GROWTH of the input has been read,
 * as an early estimate may be far too high.
 */
const TRUSTED_CELLS = 2 ** 26;
const TRUSTED_GROWTH = 64;

// A table is refused when it would have over MAX_TABLE_CELLS, with over MAX_CELLS_PER_BYTE for each byte of the input.
// The test is made only once the table has CELLS_TO_JUDGE cells.
const MAX_TABLE_CELLS = 2 ** 28;
const MAX_CELLS_PER_BYTE = 32;
const CELLS_TO_JUDGE = 2 ** 24;

// The stages are emptied when they have so many rows, though no fewer or more cells than these; or so much text.
const STAGED_ROWS = 1 << 15;
const LEAST_STAGED_CELLS = 1 << 16;
const MOST_STAGED_CELLS = 1 << 19;
const STAGED_TEXT_BYTES = 1 << 20;

function stagedRowsFor(columns: number): number {
  return Math.ceil(Math.min(Math.max(STAGED_ROWS * columns, LEAST_STAGED_CELLS), MOST_STAGED_CELLS) / (columns || 1));
}

/** Collects each batch into columns of its own. */
export class Collector implements Sink<Collected[]> {
  readonly canCast = true;
  /** The size of the whole input, where the caller knows it and passes only a part at a time. */
  expectedBytes = 0;
  arena: Arena | undefined;
  /** Whether a column that grows now gets room for all that is expected. */
  trustsEstimate = false;
  protected rows = 0;
  private bytes = 0;
  /** The position in the whole input of the first row collected. */
  private firstRow = 0;
  /** How many times its present length a column is expected to end at. */
  private growth = 1;
  protected columns = new Map<string, ColumnCollector>();
  /** Of the loop that is running: the stage of each column, and how far `rows` and `bytes` have counted it. */
  private stages: Stage[] = [];
  private outlook: Outlook = { fields: [], lastRow: Infinity };
  private countedBytes = 0;

  constructor(readonly mostCells: number = BATCH_CELLS) {}

  /** Estimates the growth that is still to come, once `rows` more rows of `bytes` bytes have been added. */
  private expect(
    rows: number,
    bytes: number,
    columns: number,
    bytesLeft: number,
    mostRowsLeft: number,
    line: number,
  ): void {
    const allRows = this.rows + rows;
    this.bytes += bytes;
    if (allRows === 0) return;
    const allBytes = Math.max(this.bytes + bytesLeft, this.expectedBytes);
    const growth = Math.min(allBytes / (this.bytes || 1), 1 + mostRowsLeft / allRows);
    const cells = allRows * columns;
    if (
      cells > CELLS_TO_JUDGE &&
      cells * growth > MAX_TABLE_CELLS &&
      cells > (this.bytes + allRows) * MAX_CELLS_PER_BYTE
    ) {
      const table = `a table of ${columns} columns and about ${Math.round(allRows * growth)} rows, nearly all empty or failed`;
      const message = say`${table}, needs far more memory than its input: name the wanted ones in ${option("columns")}, or read it as a stream`;
      throw locatedError({ index: this.rows, code: "limit", text: "", offset: this.bytes, line, message });
    }
    this.trustsEstimate = cells * growth <= TRUSTED_CELLS || growth <= TRUSTED_GROWTH;
    this.growth = this.trustsEstimate
      ? growth
      : Math.max(Math.min((2 * growth) / TRUSTED_GROWTH, TRUSTED_CELLS / cells), 2);
  }

  /** The column's collector, cast to the given type and padded to the length of the other columns. */
  private columnFor(column: Pick<Collected, "name" | "type" | "scale" | "fill">, into?: NumberArray): ColumnCollector {
    const { name, type, scale, fill } = column;
    let collector = this.columns.get(name);
    if (collector === undefined) {
      collector = new ColumnCollector(name, type, scale, fill, into?.subarray(this.firstRow), this.arena);
      this.columns.set(name, collector);
    }
    collector.castTo(type, scale, this.growth);
    collector.padTo(this.rows, this.growth);
    return collector;
  }

  protected columnOf({ name, state, options, dictionary }: Field): ColumnCollector {
    const collector = this.columnFor({ name, type: state.type, scale: state.scale, fill: options.fill }, options.into);
    collector.entries = dictionary?.entries();
    return collector;
  }

  beginLoop(loop: WindowLoop, outlook: Outlook): void {
    this.firstRow = loop.position.row - this.rows;
    this.stages = [];
    this.outlook = outlook;
    this.countedBytes = 0;
    loop.kernel.call.beginStaging();
  }

  /** Counts the rows before the loop's position, and those of its window if that is done. */
  private catchUp(loop: WindowLoop, countsWindow: boolean): void {
    const window = countsWindow ? loop.view().window : { rows: 0, consumed: 0 };
    const { fields, lastRow } = this.outlook;
    const row = loop.position.row + window.rows;
    const [rows, bytes] = [row - this.firstRow - this.rows, loop.consumed + window.consumed - this.countedBytes];
    const cellsToFill = this.mostCells - (row - this.firstRow) * fields.length;
    // A batch ends with the whole window that fills it.
    const rowsToFill = cellsToFill > 0 ? (cellsToFill + WINDOW_BYTES / 2) / (fields.length || 1) : 0;
    const mostRowsLeft = Math.max(Math.min(lastRow - row, rowsToFill), 0);
    this.expect(rows, bytes, fields.length, loop.bytesLeft - window.consumed, mostRowsLeft, loop.position.line);
    this.rows += rows;
    this.countedBytes += bytes;
  }

  planColumn({ loop, field, position }: Lane): void {
    if (loop.consumed !== this.countedBytes || loop.position.row !== this.firstRow + this.rows)
      this.catchUp(loop, false);
    // The rows that are staged have the type that the column had so far.
    const stage = this.stages[position] ?? new Stage(loop.kernel);
    stage.empty(this.growth);
    this.stages[position] = stage;
    const expectedRows = Math.min(stagedRowsFor(this.outlook.fields.length), loop.bytesLeft);
    stage.plan(loop, this.columnOf(field), field, expectedRows);
  }

  planEnd(loop: WindowLoop, fields: readonly Field[]): void {
    const limits: [number, number] = [stagedRowsFor(fields.length), STAGED_TEXT_BYTES];
    loop.steps.add(loop.kernel.call.endStaging, limits, () => this.emptyStages(loop, true));
  }

  private emptyStages(loop: WindowLoop, countsWindow: boolean): undefined {
    this.catchUp(loop, countsWindow);
    for (const stage of this.stages) stage.empty(this.growth);
  }

  endLoop(loop: WindowLoop): void {
    this.emptyStages(loop, false);
    for (const field of this.outlook.fields) if (field.dictionary !== undefined) this.columnOf(field);
    this.stages = [];
  }

  /** Appends a batch that another collector made of `bytes` bytes, from `line` on. */
  merge(product: readonly Collected[], rows: number, bytes: number, line: number): void {
    const columns = Math.max(product.length, this.columns.size);
    if (rows > 0) this.expect(rows, bytes, columns, 0, Infinity, line);
    for (const column of product) {
      const collector = this.columnFor(column);
      collector.append(column, this.growth);
      collector.entries = column.entries;
    }
    this.rows += rows;
  }

  clear(): void {
    this.columns = new Map();
    this.stages = [];
    this.rows = this.bytes = 0;
    this.growth = 1;
  }

  /** Returns the collected columns, and starts empty again. */
  finish(): Collected[] {
    const product: Collected[] = [];
    for (const column of this.columns.values()) {
      column.padTo(this.rows, 1);
      product.push(column.finish());
    }
    this.clear();
    return product;
  }

  endBatch(fields: readonly Field[]): Collected[] {
    if (this.columns.size < fields.length) for (const field of fields) this.columnOf(field);
    return this.finish();
  }
}

/** Collects batch after batch into the same columns, so that each value is copied once. `finish` gives them. */
export class WholeCollector extends Collector {
  /** The product of each of its own batches, whose rows it has already. */
  readonly joined: Collected[] = [];

  constructor() {
    super(Infinity);
  }

  get holdsRows(): boolean {
    return this.rows > 0;
  }

  get fixedStores(): FixedStore[] {
    return [...this.columns.values()].flatMap((column) => column.fixedStores);
  }

  override endBatch(fields: readonly Field[]): Collected[] {
    for (const field of fields) this.columnOf(field);
    return this.joined;
  }
}

/** A column without values, for a key that a log does not have. */
export function missingColumn({ name, options }: ColumnPlan, state: ColumnState, length: number): Collected {
  const collector = new ColumnCollector(name, state.type, state.scale, options.fill);
  collector.padTo(length, 1);
  return collector.finish();
}
