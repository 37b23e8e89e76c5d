// The sink that keeps each column's counts, extremes, sum and distribution, and none of its values.

import { FAILED, HAS_FAILED, HAS_MISSING, MISSING, VALUES } from "../base/abi.js";
import { TOTAL_HIGH, TOTAL_LOW, TOTAL_MAX, TOTAL_MIN, TOTALS_BYTES } from "../base/summaries-abi.js";
import type { LargeValues } from "../decode/converters.js";
import type { Field } from "../decode/field.js";
import { BATCH_CELLS, type Cells, type Sink } from "../decode/sink.js";
import type { WindowView } from "../decode/window-view.js";
import type { Kernel, Spans } from "../kernel/kernel.js";
import { rulesBlock } from "../kernel/rules-block.js";
import { SUMMARIES_PIECE } from "../kernel/summaries-piece.js";
import { TYPES } from "../values/types.js";
import { ColumnSummary, type Summarized } from "./column-summary.js";
import type { Distribution } from "./distribution.js";
import { addFloat } from "./exact-sum.js";
import { TextCounter } from "./text-counts.js";

/** A double holds the powers of ten up to this one. */
const LARGEST_EXACT_SCALE = 22;

/** Its part has a summary for each of the batch's columns. */
export class Summarizer implements Sink<Summarized[]> {
  readonly canCast = true;
  readonly mostCells = BATCH_CELLS;
  private readonly columns = new Map<Field, ColumnSummary>();
  private readonly counters = new Map<Field, TextCounter>();
  /** Of the column that `take` gets next. */
  private spans: Spans | undefined;
  /** Empty distributions from the last batch. Growing them again would cost more than the counting. */
  private readonly spare: Distribution[] = [];
  /** The kernel's memory. Totals go to the start of its scratch space, and the keys of buckets after them. */
  private memory: DataView = new DataView(new ArrayBuffer(0));
  private viewed: Uint8Array | undefined;
  /** Of the current window, once a text column has asked. */
  private isAscii: boolean | undefined;

  constructor(private readonly countsDistributions: boolean) {}

  private columnOf(field: Field): ColumnSummary {
    let column = this.columns.get(field);
    if (column === undefined) {
      column = new ColumnSummary(field.state.type, field.state.scale, this.spare.pop());
      this.columns.set(field, column);
    }
    column.widenTo(field.state);
    return column;
  }

  beginWindow(): void {
    this.isAscii = undefined;
  }

  /** Text is only counted. Until it has had a value, the converter has to keep the column's state. */
  flagOnly({ kernel, window }: WindowView, spans: Spans, field: Field): Cells | undefined {
    this.spans = spans;
    if (TYPES[field.state.type].kind !== "text" || !field.state.hasValues) return undefined;
    const call = kernel.piece(SUMMARIES_PIECE);
    const textEnd = kernel.text + window.consumed;
    this.isAscii ??= call.isAllAscii(kernel.text, textEnd) !== 0;
    if (!this.isAscii) return undefined;
    kernel.useRules(rulesBlock(field.rules, "text"));
    const flags = call.flagTexts(spans.befores, spans.ends, window.rows, textEnd);
    return flags < 0 ? undefined : { field, flags, largeValues: undefined, firstOffset: 0 };
  }

  take(view: WindowView, { field, flags, largeValues }: Cells): void {
    const { kernel } = view;
    const { rows } = view.window;
    const column = this.columnOf(field);
    const { kind, array } = TYPES[column.type];
    const errors = flags & HAS_FAILED ? view.countSet(FAILED) : 0;
    const count = rows - errors - (flags & HAS_MISSING ? view.countSet(MISSING) : 0);
    column.errors += errors;
    column.count += count;
    if (count === 0) return;
    if (this.viewed !== kernel.bytes) this.memory = new DataView(kernel.bytes.buffer);
    this.viewed = kernel.bytes;
    if (kind === "text") {
      if (this.countsDistributions) this.countTexts(view, field, count < rows);
      return;
    }
    if (largeValues !== undefined || column.scale > LARGEST_EXACT_SCALE) {
      this.addLarge(view, column, largeValues);
      return;
    }
    const bytes = array?.BYTES_PER_ELEMENT ?? 8;
    if (count < rows) kernel.piece(SUMMARIES_PIECE).dropEmptySlots(rows, bytes);
    if (kind === "float") this.addFloats(kernel, column, count, bytes);
    else this.addIntegers(kernel, column, count, bytes);
  }

  private countTexts(view: WindowView, field: Field, hasGaps: boolean): void {
    const counter = this.counters.get(field) ?? new TextCounter();
    this.counters.set(field, counter);
    counter.add(view, this.spans as Spans, this.memory, hasGaps);
  }

  private addIntegers(kernel: Kernel, column: ColumnSummary, count: number, bytes: number): void {
    const call = kernel.piece(SUMMARIES_PIECE);
    const { memory } = this;
    const out = kernel.scratch;
    const { kind, range } = TYPES[column.type];
    const isSigned = range?.[0] !== 0n;
    const isWide = bytes === 8 || (bytes === 4 && !isSigned);
    for (let width = bytes; width < (isWide ? 8 : 4); width *= 2) call.widenValues(count, width, isSigned, false);
    if (isWide) {
      call.wideTotals(count, out, isSigned);
      column.sum.whole += memory.getBigInt64(out + TOTAL_HIGH, true) << 32n;
    } else call.narrowTotals(count, out);
    column.sum.whole += memory.getBigInt64(out + TOTAL_LOW, true);
    const min = isSigned ? memory.getBigInt64(out + TOTAL_MIN, true) : memory.getBigUint64(out + TOTAL_MIN, true);
    const max = isSigned ? memory.getBigInt64(out + TOTAL_MAX, true) : memory.getBigUint64(out + TOTAL_MAX, true);
    column.addExtremes(min, max);
    if (!this.countsDistributions) return;
    const divisor = kind === "decimal" ? Number(`1e${column.scale}`) : 1;
    if (isWide) call.wideToDoubles(count, isSigned, divisor);
    column.distribution.cover(Number(min) / divisor, Number(max) / divisor);
    countBuckets(kernel, column, count, isWide);
  }

  private addFloats(kernel: Kernel, column: ColumnSummary, count: number, bytes: number): void {
    const call = kernel.piece(SUMMARIES_PIECE);
    const { memory } = this;
    const out = kernel.scratch;
    if (bytes === 4) call.widenValues(count, bytes, true, true);
    if (call.floatExtremes(count, out)) {
      const min = memory.getFloat64(out + TOTAL_MIN, true);
      const max = memory.getFloat64(out + TOTAL_MAX, true);
      column.addExtremes(min, max);
      if (this.countsDistributions) {
        column.distribution.cover(min, max);
        countBuckets(kernel, column, count, true);
      }
      const hasRest = call.floatSum(count, out);
      addFloat(column.sum, memory.getFloat64(out + TOTAL_HIGH, true));
      addFloat(column.sum, memory.getFloat64(out + TOTAL_LOW, true));
      if (hasRest) addDoubles(kernel, column, count, false);
    } else {
      if (this.countsDistributions) column.distribution.addValues(doublesOf(kernel, count));
      addDoubles(kernel, column, count, true);
    }
  }

  /** For a window with integers beyond 64 bits, or with a scale beyond the kernel's. */
  private addLarge(view: WindowView, column: ColumnSummary, largeValues: LargeValues | undefined): void {
    const { bytes, base } = view.kernel;
    const values = new BigInt64Array(bytes.buffer, base + VALUES, view.window.rows);
    const { scale } = column;
    const divisor = Number(`1e${scale}`);
    const doubles: number[] = [];
    for (let row = 0; row < values.length; row++) {
      if (((bytes[base + FAILED + (row >> 3)] | bytes[base + MISSING + (row >> 3)]) >> (row & 7)) & 1) continue;
      const value = largeValues?.get(row) ?? values[row];
      column.addExtremes(value, value);
      column.sum.whole += value;
      if (!this.countsDistributions) continue;
      // A value must become the same double here as in the kernel.
      const double = scale > LARGEST_EXACT_SCALE ? Infinity : Number(value) / divisor;
      doubles.push(Number.isFinite(double) ? double : Number(`${value}e-${scale}`));
    }
    column.distribution.addValues(doubles);
  }

  clear(): void {
    this.columns.clear();
    this.counters.clear();
  }

  endBatch(fields: readonly Field[]): Summarized[] {
    const part = fields.map((field) => this.columnOf(field));
    for (const [field, counter] of this.counters) this.columnOf(field).texts = counter.finish();
    for (const column of part.toReversed()) {
      this.spare.push(column.distribution);
      column.distribution = column.distribution.take();
    }
    this.clear();
    return part;
  }
}

function doublesOf(kernel: Kernel, count: number): Float64Array {
  return new Float64Array(kernel.bytes.buffer, kernel.base + VALUES, count);
}

/** Adds up what the kernel has left, and finds its extremes if the kernel has not. */
function addDoubles(kernel: Kernel, column: ColumnSummary, count: number, lacksExtremes: boolean): void {
  const values = doublesOf(kernel, count);
  let [min, max] = [Infinity, -Infinity];
  for (let at = 0; at < count; at++) {
    addFloat(column.sum, values[at]);
    min = Math.min(min, values[at]);
    max = Math.max(max, values[at]);
  }
  if (lacksExtremes) column.addExtremes(min, max);
}

function countBuckets(kernel: Kernel, { distribution }: ColumnSummary, count: number, areDoubles: boolean): void {
  const keys = kernel.scratch + TOTALS_BYTES;
  kernel.piece(SUMMARIES_PIECE).bucketKeys(count, keys, distribution.shift, areDoubles);
  distribution.addKeys(kernel.words, keys >> 2, (keys >> 2) + count);
}
