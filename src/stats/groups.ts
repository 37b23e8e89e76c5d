// The groups so far. Rows come as a run of each column, or as the part that other groups have made of them.

import { ParseError, type Problem } from "../base/errors.js";
import * as abi from "../base/groups-abi.js";
import type { Allocator } from "../column/stores.js";
import type { Kernel, Spans } from "../kernel/kernel.js";
import { TYPES } from "../values/types.js";
import { addFloat, emptySum } from "./exact-sum.js";
import { addTotals, type GroupsPart, noTotals, strideOf, type Totals, type Typed, type Types } from "./part.js";
import { recast, sameTypes } from "./recast.js";
import { type Run, stageKey, stageMeasure } from "./runs.js";
import { HashTable, Space } from "./space.js";
import type { Grouping } from "./spec.js";

/** Buckets count decimals as they are written, so that they hold when the scale widens. */
const placesOf = ({ type, scale }: Typed): number => (TYPES[type].kind === "decimal" ? scale : 0);

export class Groups {
  private readonly space = Space.take();
  private readonly table: HashTable;
  private readonly buckets: (HashTable | undefined)[];
  private spills: Map<number, Totals>[];
  /** The address of the runs that are staged: the keys, and then the measures. */
  private readonly runs: number;
  private readonly keyBytes: number[] = [];
  private readonly largeValues: [row: number, value: bigint][][] = [];
  /** Whether the groups of the staged rows have been found already. */
  private areFound = false;

  constructor(
    private readonly grouping: Grouping,
    private types: Types,
  ) {
    const { space } = this;
    const { keys, measures } = grouping;
    this.table = new HashTable(space, "groups", strideOf(measures.length), space.call.rehashGroups);
    this.buckets = measures.map(({ hasPercentiles }, at) =>
      hasPercentiles ? new HashTable(space, `buckets ${at}`, abi.BUCKET_BYTES, space.call.rehashBuckets) : undefined,
    );
    this.spills = measures.map(() => new Map());
    this.runs = space.room("runs", (keys.length + measures.length) * abi.RUN_BYTES);
    if (keys.length > 0) return;
    // Without keys there is one group, even of no rows: that of a blank entry, whose figures are not merged.
    this.table.expect(1);
    const blank = space.put("part", new Uint8Array(abi.GROUP_FIGURES));
    space.call.mergeGroups(this.table.address, blank, blank, 1, space.room("part ids", 4));
  }

  /** Throws if there are too many groups. `place` is how far the input has been read. */
  checkLimit(place: Pick<Problem, "index" | "offset" | "line" | "file">): void {
    const { maxGroups } = this.grouping;
    if (this.table.count <= maxGroups) return;
    const message = `there are more than ${maxGroups} groups: group by fewer or coarser keys, or raise maxGroups`;
    throw new ParseError({ ...place, code: "limit", text: "", message });
  }

  stageKey(key: number, run: Run): void {
    const address = this.runs + key * abi.RUN_BYTES;
    this.keyBytes[key] = stageKey(this.space, `key ${key}`, address, this.grouping.keys[key], run);
  }

  private measureRun(measure: number): number {
    return this.runs + (this.grouping.keys.length + measure) * abi.RUN_BYTES;
  }

  stageMeasure(measure: number, run: Run): void {
    this.largeValues[measure] = stageMeasure(this.space, `measure ${measure}`, this.measureRun(measure), run);
  }

  /** Instead of staging the only key, takes its text as the scanner left it. It may decline. */
  findByText(kernel: Kernel, spans: Spans, rows: number, textBytes: number): boolean {
    const { space, table } = this;
    if (TYPES[this.types.keys[0].type].kind !== "text") return false;
    table.expect(rows, textBytes);

    const ids = space.room("ids", 4 * rows);
    const textEnd = kernel.text + textBytes;
    this.areFound = space.call.findTextGroups(table.address, spans.befores, spans.ends, rows, ids, 0, textEnd) !== 0;
    return this.areFound;
  }

  private findByKeys(rows: number, ids: number): void {
    const { space, table } = this;
    const bytes = this.keyBytes.reduce((sum, each) => sum + each, rows + 1);
    const bounds = space.room("befores", 4 * rows + 4);
    table.expect(rows, bytes);
    space.call.writeKeys(this.runs, this.grouping.keys.length, rows, space.room("window", bytes), bounds);
    space.call.findGroups(table.address, bounds, bounds + 4, rows, ids);
  }

  /** Adds the staged rows. */
  add(rows: number, types: Types): void {
    const { space, table } = this;
    this.castTo(types);
    const ids = space.room("ids", 4 * rows);
    if (!this.areFound) this.findByKeys(rows, ids);
    this.areFound = false;
    const out = space.room("leftovers", rows * abi.LEFTOVER_BYTES);
    for (const [measure, buckets] of this.buckets.entries()) {
      const run = this.measureRun(measure);
      const places = placesOf(types.measures[measure]);
      this.spillSums(measure, out, space.call.addFigures(table.address, strideOf(measure), run, ids, rows, out));
      buckets?.expect(rows);
      if (buckets !== undefined) space.call.addToBuckets(buckets.address, run, ids, rows, Number(`1e${places}`));
      for (const [row, value] of this.largeValues[measure]) {
        const group = space.get(ids + 4 * row);
        const sum = { ...emptySum(), whole: value };
        addTotals(this.spillOf(measure, group), { count: 1, min: value, max: value, sum });
        if (buckets !== undefined) space.call.addToBucket(buckets.address, group, Number(`${value}e-${places}`));
      }
    }
  }

  private spillOf(measure: number, group: number): Totals {
    const spill = this.spills[measure].get(group) ?? noTotals();
    this.spills[measure].set(group, spill);
    return spill;
  }

  private spillSums(measure: number, leftovers: number, count: number): void {
    if (count === 0) return;
    const pairs = new Float64Array(this.space.kernel.bytes.buffer, leftovers, 2 * count);
    for (let at = 0; at < pairs.length; at += 2) addFloat(this.spillOf(measure, pairs[at]).sum, pairs[at + 1]);
  }

  /** The caller has made sure that the rows so far hold in the new types. */
  castTo(types: Types): void {
    if (sameTypes(this.types, types)) return;
    const part = this.takePart();
    this.types = types;
    this.merge(part);
  }

  /** Adds the groups of later rows, cast to the types of these. It uses up `later`. */
  merge(later: GroupsPart): void {
    const { space, table, types } = this;
    const part = sameTypes(later.types, types) ? later : recast(later, types);
    const { count } = part;
    table.expect(count, part.keys.length);
    const entries = space.put("part", part.entries);
    const ids = space.room("part ids", 4 * count);
    const out = space.room("leftovers", 2 * count * abi.LEFTOVER_BYTES);
    space.call.mergeGroups(table.address, entries, space.put("part keys", part.keys), count, ids);
    for (const [measure, buckets] of this.buckets.entries()) {
      const isFloat = TYPES[types.measures[measure].type].kind === "float";
      const left = space.call.mergeFigures(table.address, strideOf(measure), entries, ids, count, out, isFloat);
      this.spillSums(measure, out, left);
      for (const [group, spill] of part.spills[measure])
        addTotals(this.spillOf(measure, space.get(ids + 4 * group)), spill);
      if (buckets === undefined) continue;
      const bucketCount = part.buckets[measure].length / abi.BUCKET_BYTES;
      buckets.expect(bucketCount);
      space.call.mergeBuckets(buckets.address, space.put("part buckets", part.buckets[measure]), bucketCount, ids);
    }
  }

  /** Hands over all that it holds. */
  private takePart(allocator?: Allocator): GroupsPart {
    const { table, types, spills } = this;
    const buckets = this.buckets.map((each) => each?.copyOfEntries(allocator) ?? new Uint8Array(0));
    const part = {
      types,
      count: table.count,
      entries: table.copyOfEntries(allocator),
      keys: table.copyOfKeys(allocator),
    };
    for (const each of [table, ...this.buckets]) each?.clear();
    this.spills = spills.map(() => new Map());
    return { ...part, buckets, spills };
  }

  /** After this, it cannot be used again. */
  finish(allocator?: Allocator): GroupsPart {
    const part = this.takePart(allocator);
    this.space.giveBack();
    return part;
  }
}
