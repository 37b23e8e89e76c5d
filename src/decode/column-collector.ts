// The values and bitmaps of one column, in arrays that the caller will own.

import { worded } from "../base/advice.js";
import { BitmapBuilder, type Bits, bitmapsOf } from "../base/bitmap.js";
import type { ProblemData } from "../base/errors.js";
import type { ColumnData } from "../column/column.js";
import {
  type Allocator,
  BigStore,
  byteView,
  FixedStore,
  fillValue,
  type NumberStore,
  numberStore,
  StringStore,
} from "../column/stores.js";
import type { ColumnOptions } from "../values/options/token-options.js";
import { type ColumnType, type NumberArray, type PackedStrings, type Slots, TYPES } from "../values/types.js";
import type { LargeValues } from "./converters.js";
import type { Stage } from "./stage.js";

/** Consecutive rows of one column, as plain data that can cross to another thread. */
export interface Collected {
  readonly name: string;
  readonly type: ColumnType;
  readonly scale: number;
  readonly fill: ColumnOptions["fill"];
  readonly length: number;
  readonly values: ColumnData["values"];
  readonly failed: Bits;
  readonly missing: Bits;
  /** A category's entries. The list may grow later. */
  entries: readonly string[] | undefined;
}

/**
 * Not an object literal, because V8 allocates those in its old generation once many have outlived a collection, as
 * they do in a batch of a wide table. A stream would then hold 45 MB more of dead arrays.
 */
class CollectedRows implements Collected {
  constructor(
    readonly name: string,
    readonly type: ColumnType,
    readonly scale: number,
    readonly fill: Collected["fill"],
    readonly length: number,
    readonly values: Collected["values"],
    readonly failed: Bits,
    readonly missing: Bits,
    public entries: Collected["entries"],
  ) {}
}

/** Takes over the memory of `column`, and words `problems` in place, as there may be millions of them. */
export function columnDataOf(
  column: Collected,
  start: number,
  problems: readonly ProblemData[],
  notes: string[],
): ColumnData {
  const { type, scale, length, values, failed, missing, entries } = column;
  const { errors, validity } = bitmapsOf(failed, missing, length);
  return {
    type,
    start,
    length,
    values,
    errors,
    errorCount: failed.count,
    validity,
    missingCount: missing.count,
    problems: problems.map((problem) => Object.assign(problem, { message: worded(problem.message, undefined, type) })),
    notes,
    scale,
    entries,
  };
}

/** Collects one column. In its methods, `growth` is the column's expected final length over its present one. */
export class ColumnCollector {
  length = 0;
  entries: readonly string[] | undefined;
  private store: NumberStore | StringStore;
  private readonly failed = new BitmapBuilder();
  private readonly missing = new BitmapBuilder();

  constructor(
    private readonly name: string,
    private type: ColumnType,
    private scale: number,
    private readonly fill: ColumnOptions["fill"],
    into?: NumberArray,
    private readonly allocator?: Allocator,
  ) {
    this.store = type === "string" ? new StringStore(allocator) : numberStore(type, into, allocator);
  }

  get textBytes(): number {
    return this.store instanceof StringStore ? this.store.byteLength : 0;
  }

  /** Its typed arrays. */
  get fixedStores(): FixedStore[] {
    const { store } = this;
    return store instanceof StringStore ? [store.bytes, store.offsets] : store instanceof FixedStore ? [store] : [];
  }

  /** Casts the rows so far. The caller has made sure that they hold in the new type. */
  castTo(type: ColumnType, scale: number, growth: number): void {
    this.scale = scale;
    if (type === this.type) return;
    const { store: old, length, failed, missing } = this;
    this.type = type;
    this.store = type === "string" ? new StringStore(this.allocator) : numberStore(type, undefined, this.allocator);
    this.writeEmptySlots(0, length, growth);
    if (length === failed.count + missing.count) return;
    const from = (old as NumberStore).slots as Slots;
    const to = (this.store as NumberStore).slots as Slots;
    const cast = TYPES[type].big ? BigInt : Number;
    for (let row = 0; row < length; row++) if (!failed.has(row) && !missing.has(row)) to[row] = cast(from[row]);
  }

  private writeEmptySlots(at: number, count: number, growth: number): void {
    const { store } = this;
    if (store instanceof StringStore) store.pad(at, count, growth);
    else store.reserve(at, at + count, growth).fill(fillValue(this.type, this.fill) as never, at, at + count);
  }

  /** Adds missing cells, for rows that do not have this column. */
  padTo(length: number, growth: number): void {
    const count = length - this.length;
    if (count === 0) return;
    this.writeEmptySlots(this.length, count, growth);
    this.missing.appendSet(count, this.length, length * growth);
    this.length = length;
  }

  /** Appends the rows of a stage. `large` has the values that its last rows lack. */
  take(stage: Stage, growth: number, large?: LargeValues): void {
    const { store, length } = this;
    const { rows } = stage;
    if (store instanceof StringStore) store.append(stage.text, stage.values, length, rows, growth);
    else if (store instanceof FixedStore) store.append(stage.values, length, rows, growth);
    stage.copyBitmaps(this.failed, this.missing, length, (length + rows) * growth);
    if (store instanceof BigStore) this.takeBigints(stage.values, store.slots, large);
    this.length += rows;
  }

  /** The kernel has only 64 bits for a value or a fill, so larger ones are put in here. */
  private takeBigints(staged: Uint8Array, slots: bigint[], large: LargeValues | undefined): void {
    const { length, failed, missing } = this;
    const values = new BigInt64Array(staged.buffer, staged.byteOffset, staged.length / 8);
    const firstLarge = values.length - (large?.byRow.length ?? 0);
    for (let row = 0; row < firstLarge; row++) slots[length + row] = values[row];
    for (let row = firstLarge; row < values.length; row++)
      slots[length + row] = large?.get(row - firstLarge) ?? values[row];
    if (!this.fill) return;
    const fill = fillValue(this.type, this.fill) as bigint;
    for (let row = length; row < slots.length; row++) if (failed.has(row) || missing.has(row)) slots[row] = fill;
  }

  /** Appends the rows that another collector has made. A string column's offsets are shifted in place. */
  append({ values, length: count, failed, missing }: Collected, growth: number): void {
    const { store, length } = this;
    if (store instanceof FixedStore) store.append(byteView(values as NumberArray), length, count, growth);
    else if (store instanceof StringStore) {
      const { bytes, offsets } = values as PackedStrings;
      const shift = store.byteLength;
      for (let row = 1; row <= count; row++) offsets[row] += shift;
      store.append(bytes, byteView(offsets.subarray(1)), length, count, growth);
    } else for (const value of values as bigint[]) store.slots.push(value);
    const expected = (length + count) * growth;
    if (failed.words !== undefined) this.failed.append(failed.words, 0, count, length, expected);
    if (missing.words !== undefined) this.missing.append(missing.words, 0, count, length, expected);
    this.length += count;
  }

  finish(): Collected {
    const { name, type, scale, fill, length, failed, missing } = this;
    const entries = type === "category" ? (this.entries ?? []) : undefined;
    return new CollectedRows(name, type, scale, fill, length, this.store.finish(length), failed, missing, entries);
  }
}
