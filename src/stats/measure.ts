// What is kept of one column in every group: its totals and, where they are asked for, its buckets and distinct values.

import { HAS_LARGE, HAS_MISSING, MISSING } from "../base/abi.js";
import * as abi from "../base/stats-abi.js";
import { FLAGS } from "../base/steps-abi.js";
import type { Allocator } from "../column/stores.js";
import type { Lane } from "../decode/sink.js";
import type { WindowView } from "../decode/window-view.js";
import { TYPES } from "../values/types.js";
import type { Bucket } from "./buckets.js";
import { BucketReader, BucketTable } from "./buckets.js";
import { kernelKindOf, largeCellsOf, planKeyCells, planWidening } from "./cells.js";
import { readFigures, spillLeftovers, writeFigures } from "./figures.js";
import { KeyReader, type KeysData, KeyTable, keyCountOf, storesAlike, widenKeys } from "./keys.js";
import { FRESH_MEMORY, type Region, type Space, viewOf } from "./space.js";
import { doubleOf, placesOf, Totals, type TotalsData, type Typed } from "./totals.js";

/** A double holds the powers of ten up to this one. */
const LARGEST_EXACT_SCALE = 22;
/** The commonest values of a text column are not counted once it has more different ones, or more bytes of them. */
const MOST_COMMON_VALUES = 1000;
const MOST_COMMON_BYTES = 1 << 18;
const LEAST_VALUE_SLOTS = 16;
/** Figures are made for this share more groups than there are, so that a new group is seldom reported. */
const SPARE_GROUPS = 1 / 8;

/** A column's type. Until it has had a value, any other type can take its place. */
export interface SeenType extends Typed {
  readonly hasValues: boolean;
}

export const UNSEEN: SeenType = { type: "int32", scale: 0, hasValues: false };

export const seenTypeOf = ({ type, scale, hasValues }: SeenType): SeenType => ({ type, scale, hasValues });

/** Whether what was kept in the type `from` has to be rewritten for `to`. */
export const needsWidening = (from: SeenType, to: Typed): boolean => from.hasValues && !storesAlike(from, to);

/** What a measure keeps beside its counts of values and errors. */
export interface Needs {
  /** Extremes and a sum. */
  readonly arithmetic: boolean;
  readonly buckets: boolean;
  /** Each different value with its count: `"all"`, or only for text that has `"few"`. */
  readonly values?: "all" | "few" | undefined;
}

/** A measure as plain data. */
export interface MeasureData {
  readonly needs: Needs;
  readonly typed: SeenType;
  readonly figures: Uint8Array;
  /** By group, what its figures cannot hold. */
  readonly spills: ReadonlyMap<number, TotalsData> | undefined;
  readonly buckets: Uint8Array | undefined;
  /** Where there are keys, each value follows the number of its group. Null when there were more than a few. */
  readonly values: KeysData | null | undefined;
}

const figuresKindOf = (needs: Needs, { type }: Typed): number =>
  needs.arithmetic ? kernelKindOf(type) : abi.KIND_TEXT;

function totalsIn(view: DataView, group: number, kind: number, spills: MeasureData["spills"]): Totals {
  const totals = readFigures(view, group * abi.FIGURES_BYTES, kind);
  const spill = spills?.get(group);
  if (spill !== undefined) totals.merge(spill);
  return totals;
}

export class Measure {
  typed = UNSEEN;
  /** The kernel's KIND_ for the figures. */
  private kind: number;
  private readonly figures: Region;
  private readonly header: number;
  /** How many groups have figures. The last may not exist yet. */
  private groups = 0;
  private spills: Map<number, Totals> | undefined;
  private buckets: BucketTable | undefined;
  private values: KeyTable | undefined;
  /** Set when only a few distinct values are wanted, and there are more. */
  private hasManyValues = false;

  constructor(
    private readonly space: Space,
    readonly needs: Needs,
    private readonly hasKeys: boolean,
  ) {
    this.figures = space.region();
    this.header = space.allocate(abi.MEASURE_BYTES);
    this.kind = figuresKindOf(needs, UNSEEN);
  }

  /** How many distinct values it holds, and their bytes. */
  get valuesHeld(): readonly [count: number, bytes: number] {
    return this.values && !this.hasManyValues ? [this.values.count, this.values.keyBytes] : [0, 0];
  }

  /** Whether the distinct values of a column of this kind are being counted. */
  countsValues(isText: boolean): boolean {
    return !this.hasManyValues && (this.needs.values === "all" || (this.needs.values === "few" && isText));
  }

  private readonly spillOf = (group: number): Totals => {
    this.spills ??= new Map();
    const spill = this.spills.get(group) ?? new Totals();
    this.spills.set(group, spill);
    return spill;
  };

  /** Gives new groups their figures, and returns the address of the first group's. */
  private reserve(groups: number): number {
    if (groups <= this.groups) return this.figures.address;
    const { space, header } = this;
    const used = this.groups * abi.FIGURES_BYTES;
    const address = this.figures.reserve(groups * abi.FIGURES_BYTES, used);
    space.call.clearFigures(address + used, groups - this.groups);
    space.set(header + abi.MEASURE_FIGURES, address);
    space.set(header + abi.MEASURE_ROOM, groups);
    this.groups = groups;
    return address;
  }

  private valueTable(): KeyTable {
    this.values ??= new KeyTable(this.space, LEAST_VALUE_SLOTS);
    return this.values;
  }

  private giveUpOnManyValues(): void {
    const [count, bytes] = this.valuesHeld;
    if (this.needs.values === "few" && (count > MOST_COMMON_VALUES || bytes > MOST_COMMON_BYTES))
      this.hasManyValues = true;
  }

  /** Without keys: the step that counts the distinct values of plain text, which then needs no converter. */
  planCountOfTexts({ loop }: Lane): void {
    const values = this.valueTable();
    loop.steps.add(this.space.call.lookUpTexts, [values.address, false], values.expectKeys);
  }

  /** Adds the steps that take a column's cells, and use them up. `groups` is the address of the table of keys. */
  plan(lane: Lane, groups: number): void {
    const { space, needs, hasKeys, header } = this;
    const { loop, field } = lane;
    const { steps } = loop;
    this.widenTo(field.state);
    const { kind } = this;
    const isSummed = kind !== abi.KIND_TEXT;
    const countsValues = this.countsValues(TYPES[field.state.type].kind === "text");
    const countsBuckets = needs.buckets && isSummed;
    const width = isSummed || countsValues ? planWidening(lane, !hasKeys && !countsValues && !countsBuckets) : 8;
    if (countsValues) this.planValues(lane);
    if (countsBuckets) this.buckets ??= new BucketTable(space);
    const places = countsBuckets ? placesOf(field.state) : 0;
    if (places > LARGEST_EXACT_SCALE) steps.addHandler(() => this.addLargeCells(loop.view(), true));
    else if (isSummed && TYPES[field.state.type].array === undefined)
      steps.addOnFlags(HAS_LARGE, () => this.addLargeCells(loop.view(), false));
    const { buckets } = this;
    if (countsBuckets && buckets !== undefined) {
      const divisor = loop.kernel.workspace.put(new Uint8Array(Float64Array.of(doubleOf(1, -places)).buffer));
      const small = kind === abi.KIND_INTEGER && places === 0 && !hasKeys ? buckets.smallCounts() : 0;
      steps.add(space.call.countInBuckets, [buckets.address, kind, divisor, small], (rows) => buckets.expect(rows));
    }
    if (hasKeys)
      steps.add(
        space.call.expectGroups,
        [header, groups],
        (count) => void this.reserve(Math.ceil(count * (1 + SPARE_GROUPS))),
      );
    else this.reserve(1);
    steps.add(
      space.call.addToFigures,
      [header, kind, width],
      (out, count) => void spillLeftovers(space.kernel, out, count, this.spillOf),
    );
  }

  private planValues(lane: Lane): void {
    const { steps } = lane.loop;
    const { call } = this.space;
    const values = this.valueTable();
    steps.add(call.beginKeys, [this.hasKeys]);
    planKeyCells(lane, 0n, true);
    steps.add(call.lookUpKeys, [values.address, false], values.expectKeys);
    if (this.needs.values !== "few") return;
    steps.add(call.reportManyKeys, [values.address, MOST_COMMON_VALUES, MOST_COMMON_BYTES], () => {
      this.hasManyValues = true;
      return void lane.replan();
    });
  }

  /** The kernel is told that these cells are missing. */
  private addLargeCells(view: WindowView, takesAll: boolean): undefined {
    const { space } = this;
    const ids = space.call.groupIds();
    for (const [row, value] of largeCellsOf(view, takesAll)) {
      const group = ids === 0 ? 0 : space.get(ids + 4 * row);
      this.spillOf(group).addInteger(value);
      this.buckets?.add(group, doubleOf(value, placesOf(this.typed)));
      view.mark(MISSING, row);
    }
    view.kernel.set(FLAGS, view.kernel.get(FLAGS) | HAS_MISSING);
  }

  /** The caller has made sure that the rows so far hold in the new type. */
  widenTo(to: SeenType): void {
    const { space, needs, typed: from, groups } = this;
    this.typed = { ...seenTypeOf(to), hasValues: from.hasValues || to.hasValues };
    this.kind = figuresKindOf(needs, to);
    if (!needsWidening(from, to)) return;
    if (this.values) {
      const values = widenKeys(this.values.data(undefined), Number(this.hasKeys), from, to);
      this.values.clear();
      this.values.merge(values, space.unusedIds.reserve(4 * keyCountOf(values)));
    }
    const [fromKind, toKind] = [figuresKindOf(needs, from), this.kind];
    if (toKind === abi.KIND_TEXT) return;
    const { spills } = this;
    const old = viewOf(this.figures.read(groups * abi.FIGURES_BYTES, FRESH_MEMORY));
    const view = viewOf(this.figures.read(groups * abi.FIGURES_BYTES, undefined));
    this.spills = undefined;
    space.call.clearFigures(this.figures.address, groups);
    for (let group = 0; group < groups; group++) {
      const totals = totalsIn(old, group, fromKind, spills);
      totals.widen(from, to);
      if (!writeFigures(view, group * abi.FIGURES_BYTES, toKind, totals)) this.spillOf(group).merge(totals);
    }
  }

  /** Adds a measure that stores its values alike. `ids` has the numbers that its groups have here. */
  merge(other: MeasureData, ids: number, groups: number): void {
    const { space, kind } = this;
    const count = other.figures.length / abi.FIGURES_BYTES;
    const figures = this.reserve(groups);
    const out = space.leftovers.reserve(2 * count * abi.LEFTOVER_BYTES);
    const leftovers = space.call.mergeFigures(figures, kind, space.otherEntries.put(other.figures), ids, count, out);
    spillLeftovers(space.kernel, out, leftovers, this.spillOf);
    for (const [group, spill] of other.spills ?? []) this.spillOf(space.get(ids + 4 * group)).merge(spill);
    if (other.buckets !== undefined) {
      this.buckets ??= new BucketTable(space);
      this.buckets.merge(other.buckets, kind, ids);
    }
    if (other.values === null) this.hasManyValues = true;
    if (!other.values || this.hasManyValues) return;
    const unusedIds = space.unusedIds.reserve(4 * keyCountOf(other.values));
    this.valueTable().merge(other.values, unusedIds, this.hasKeys ? ids : 0);
    this.giveUpOnManyValues();
  }

  /** Keeps its memory, and takes the type `typed`. */
  clear(typed = UNSEEN): void {
    this.typed = typed;
    this.kind = figuresKindOf(this.needs, typed);
    this.hasManyValues = false;
    this.groups = 0;
    this.space.set(this.header + abi.MEASURE_ROOM, 0);
    this.spills = undefined;
    this.buckets?.clear();
    this.values?.clear();
  }

  /** Call it before `data`. It may grow the kernel's memory, which detaches the data of other measures. */
  settle(groups: number): void {
    this.reserve(groups);
    this.buckets?.settle(this.kind);
  }

  /** Of so many groups. Without `allocator`, the data are views of the kernel. */
  data(groups: number, allocator: Allocator | undefined): MeasureData {
    const { needs, typed, spills, buckets, values } = this;
    const figures = this.figures.read(groups * abi.FIGURES_BYTES, allocator);
    return {
      needs,
      typed,
      figures,
      spills,
      buckets: buckets?.data(allocator),
      values: this.hasManyValues ? null : values?.data(allocator),
    };
  }
}

export class MeasureReader {
  readonly typed: SeenType;
  private readonly figures: DataView;
  private readonly kind: number;
  private readonly groups: number;
  private buckets: BucketReader | undefined;

  constructor(
    private readonly data: MeasureData,
    private readonly hasKeys: boolean,
  ) {
    this.typed = data.typed;
    this.figures = viewOf(data.figures);
    this.kind = figuresKindOf(data.needs, data.typed);
    this.groups = data.figures.length / abi.FIGURES_BYTES;
  }

  totals(group: number): Totals {
    return totalsIn(this.figures, group, this.kind, this.data.spills);
  }

  /** How many of a group's cells have a value, and how many failed. */
  counts(group: number): Totals {
    return totalsIn(this.figures, group, abi.KIND_TEXT, this.data.spills);
  }

  /** The counts of all groups together. */
  get allCounts(): Totals {
    const all = new Totals();
    for (let group = 0; group < this.groups; group++) all.merge(this.counts(group));
    return all;
  }

  bucketsOf(group: number): Bucket[] {
    this.buckets ??= new BucketReader(this.data.buckets ?? new Uint8Array(0), this.groups, this.kind === abi.KIND_TIME);
    return this.buckets.bucketsOf(group);
  }

  /** By group. */
  distinctCounts(): number[] {
    const counts = new Array<number>(this.groups).fill(0);
    const { values } = this.data;
    if (!values) return counts;
    const reader = new KeyReader(values);
    for (let id = keyCountOf(values) - 1; id >= 0; id--) counts[this.hasKeys ? reader.groupOf(id) : 0]++;
    return counts;
  }

  /** Without keys, how often each value of a text column occurs; null if there were more than a few. */
  textCounts(): [text: string, count: number][] | null {
    const { values } = this.data;
    if (!values) return values === null ? null : [];
    const reader = new KeyReader(values);
    return Array.from({ length: keyCountOf(values) }, (_, id) => [
      String(reader.cell(id, 0, this.typed)),
      reader.rows(id),
    ]);
  }
}
