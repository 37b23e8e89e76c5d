// The one engine of statistics: the groups so far, with a measure for each column. Rows come as windows of cells, or as
// the data of other groups. Without keys there is one group, and its measures are the summaries of whole columns.

import type { Message } from "../base/advice.js";
import { option, say } from "../base/advice.js";
import { counted, type ParseError, type Problem, parseError } from "../base/errors.js";
import { FIGURES_BYTES } from "../base/stats-abi.js";
import type { Allocator } from "../column/stores.js";
import { byteView } from "../column/stores.js";
import type { Lane } from "../decode/sink.js";
import { planKeyCells, planWidening } from "./cells.js";
import { KeyReader, type KeysData, KeyTable, keyCountOf, SPARSE_SLOTS, widenKeys } from "./keys.js";
import { Measure, type MeasureData, type Needs, needsWidening, type SeenType, seenTypeOf, UNSEEN } from "./measure.js";
import { FRESH_MEMORY, Space } from "./space.js";

/** What `distinct` may hold, over all groups and columns. */
const MOST_DISTINCT_VALUES = 10_000_000;
const MOST_DISTINCT_MIB = 256;

/** Groups as plain data. */
export interface GroupsData extends KeysData {
  readonly keyTypes: readonly SeenType[];
  /** By the ids that the caller has given them. */
  readonly measures: ReadonlyMap<string, MeasureData>;
}

/** Gives the type that holds the values of two. `column` is the position of a key, or the id of a measure. */
export type CommonType = (earlier: SeenType, later: SeenType, column: number | string) => SeenType;

/** For batches of one reading, in which a column only widens. */
const laterType: CommonType = (_, later) => later;

/** Its memory is the kernel's, so it has to be closed. */
export class Groups {
  private readonly space = new Space();
  private readonly table = new KeyTable(this.space, SPARSE_SLOTS);
  /** The numbers here of the other groups that are being merged. */
  private readonly ids = this.space.region();
  private readonly keyTypes: SeenType[];
  private readonly measures = new Map<string, Measure>();

  constructor(keyCount: number) {
    this.keyTypes = new Array<SeenType>(keyCount).fill(UNSEEN);
    if (keyCount === 0) this.table.addRows(0);
  }

  private get hasKeys(): boolean {
    return this.keyTypes.length > 0;
  }

  /** A measure that is new has had only missing cells so far. */
  measure(id: string, needs: Needs): Measure {
    let measure = this.measures.get(id);
    if (measure === undefined) {
      measure = new Measure(this.space, needs, this.hasKeys);
      this.measures.set(id, measure);
    }
    return measure;
  }

  /** Without keys, counts rows of the one group. */
  addRows(rows: number): void {
    if (!this.hasKeys) this.table.addRows(rows);
  }

  /**
   * Adds the steps of a key. Those of the keys have to come in their order, and before any measure's. A `multiple` other
   * than 0 rounds the key's values down.
   */
  planKey(key: number, lane: Lane, multiple: bigint): void {
    const { steps } = lane.loop;
    const { call } = this.space;
    this.widenKey(key, lane.field.state);
    if (key === 0) steps.add(call.beginKeys, [false]);
    planWidening(lane, false);
    planKeyCells(lane, multiple, false);
    if (key === this.keyTypes.length - 1) steps.add(call.lookUpKeys, [this.table.address, true], this.table.expectKeys);
  }

  /** Adds the step that takes the only key's text as the scanner left it, which then needs no converter. */
  planTextKey({ loop, field }: Lane): void {
    this.widenKey(0, field.state);
    loop.steps.add(this.space.call.lookUpTexts, [this.table.address, true], this.table.expectKeys);
  }

  planMeasure(measure: Measure, lane: Lane): void {
    measure.plan(lane, this.table.address);
  }

  /** The caller has made sure that the rows so far hold in the new type. */
  widenKey(key: number, to: SeenType): void {
    const from = this.keyTypes[key];
    if (from.type === to.type && from.scale === to.scale && from.hasValues) return;
    this.keyTypes[key] = { ...seenTypeOf(to), hasValues: from.hasValues || to.hasValues };
    if (!needsWidening(from, to)) return;
    // Two keys may become one, as 2^53 and 2^53 + 1 do as floats, so all groups are entered anew.
    const keys = widenKeys(this.table.data(undefined), key, from, to);
    const groups = this.table.count;
    const ids = this.ids.reserve(4 * groups);
    this.table.clear();
    this.table.merge(keys, ids);
    for (const measure of this.table.count === groups ? [] : this.measures.values()) {
      measure.settle(groups);
      const data = measure.data(groups, FRESH_MEMORY);
      measure.clear(data.typed);
      measure.merge(data, ids, this.table.count);
    }
  }

  /** Adds the groups of later rows. Their data must not be views of the kernel. */
  merge(later: GroupsData, commonType = laterType): void {
    const { table, keyTypes } = this;
    const common: CommonType = (earlier, own, column) =>
      !earlier.hasValues ? own : own.hasValues ? commonType(earlier, own, column) : earlier;
    let keys: KeysData = later;
    for (const [key, own] of later.keyTypes.entries()) {
      this.widenKey(key, common(keyTypes[key], own, key));
      if (needsWidening(own, keyTypes[key])) keys = widenKeys(keys, key, own, keyTypes[key]);
    }
    const ids = this.ids.reserve(4 * keyCountOf(keys));
    if (this.hasKeys) table.merge(keys, ids);
    else table.addRows(new KeyReader(keys).rows(0));
    for (const [id, data] of later.measures) {
      const measure = this.measure(id, data.needs);
      measure.widenTo(common(measure.typed, data.typed, id));
      const mustWiden = (data.needs.arithmetic || data.values) && needsWidening(data.typed, measure.typed);
      measure.merge(mustWiden ? this.widened(data, measure.typed) : data, ids, table.count);
    }
  }

  /** The same groups' measure in a wider type. */
  private widened(data: MeasureData, to: SeenType): MeasureData {
    const space = new Space();
    try {
      const groups = data.figures.length / FIGURES_BYTES;
      const sameIds = space.region().put(byteView(Int32Array.from({ length: groups }, (_, group) => group)));
      const measure = new Measure(space, data.needs, this.hasKeys);
      measure.widenTo(data.typed);
      measure.merge(data, sameIds, groups);
      measure.widenTo(to);
      measure.settle(groups);
      return measure.data(groups, FRESH_MEMORY);
    } finally {
      space.close();
    }
  }

  /** Throws if there are too many groups or distinct values. `place` is how far the input has been read. */
  checkLimits(maxGroups: number, place: Pick<Problem, "index" | "offset" | "line" | "file">): void {
    const limit = (message: Message): ParseError => parseError({ ...place, code: "limit", text: "", message });
    if (this.table.count > maxGroups)
      throw limit(
        say`there are more than ${maxGroups} groups: group by fewer or coarser keys, or raise ${option("maxGroups")}`,
      );
    let [values, bytes] = [0, 0];
    for (const { valuesHeld } of this.measures.values())
      [values, bytes] = [values + valuesHeld[0], bytes + valuesHeld[1]];
    if (values <= MOST_DISTINCT_VALUES && bytes <= MOST_DISTINCT_MIB * 2 ** 20) return;
    const most = `${counted(MOST_DISTINCT_VALUES, "value")}, or ${MOST_DISTINCT_MIB} MiB of them`;
    throw limit(`distinct holds at most ${most}, over all groups and columns: ask for it on fewer columns or rows`);
  }

  /** Without `allocator`, the data are views that are good until the kernel is next used, or this is closed. */
  data(allocator?: Allocator): GroupsData {
    const { table, keyTypes, measures } = this;
    for (const measure of measures.values()) measure.settle(table.count);
    const data = new Map<string, MeasureData>();
    for (const [id, measure] of measures) data.set(id, measure.data(table.count, allocator));
    return { ...table.data(allocator), keyTypes: [...keyTypes], measures: data };
  }

  /** Drops all groups, and keeps their memory for the next. */
  clear(): void {
    this.table.clear();
    this.keyTypes.fill(UNSEEN);
    for (const measure of this.measures.values()) measure.clear();
    if (!this.hasKeys) this.table.addRows(0);
  }

  close(): void {
    this.space.close();
  }
}
