// The sink that groups or summarises each batch, and keeps none of its rows.

import { HAS_FAILED } from "../base/abi.js";
import { errorOf, option, say } from "../base/advice.js";
import { quote } from "../base/errors.js";
import type { Arena } from "../decode/arena.js";
import type { ColumnPlan, Field } from "../decode/field.js";
import { BATCH_CELLS, type Lane, type Sink } from "../decode/sink.js";
import { unwrapSpans } from "../decode/spelled-cells.js";
import type { WindowLoop } from "../decode/window-loop.js";
import { rulesBlock } from "../kernel/rules-block.js";
import { STATS_PIECE } from "../kernel/stats-piece.js";
import { TYPES } from "../values/types.js";
import { Groups, type GroupsData } from "./groups.js";
import type { Measure, Needs } from "./measure.js";
import { idOf, VoteCounter, type Votes } from "./measure-types.js";
import { FRESH_MEMORY } from "./space.js";
import type { Grouping, KeyPlan, MeasurePlan } from "./spec.js";

/** Only the first so many columns of a summary get buckets, as those of one can take some hundred kilobytes. */
export const MOST_HISTOGRAMS = 2000;

// Each batch starts its groups anew, so a part of a file should be one. With keys, any row may add a group.
const GROUPED_CELLS = 2 * BATCH_CELLS;
const SUMMARISED_CELLS = 8 * BATCH_CELLS;

/** What the sink makes of a batch. */
export interface GroupedBatch extends GroupsData {
  /** By the id of each field that has rivals and failed cells. */
  readonly votes: ReadonlyMap<string, Votes>;
}

/** The length of a key's buckets in the unit of its column; 0 for none. */
function multipleOf({ name, every }: KeyPlan, { state: { type, scale } }: Field): bigint {
  if (every === undefined) return 0n;
  if (type !== "timestamp") throw new TypeError(`every needs timestamps, but column ${quote(name)} is ${type}`);
  const unit = 10n ** BigInt(9 - scale);
  if (every % unit === 0n || unit % every === 0n) return every / unit;
  const mismatch = `every is not a whole number of the unit of column ${quote(name)}`;
  throw errorOf(RangeError, say`${mismatch}; set a finer ${option("unit")}`);
}

const isReadAsAnotherType = ({ role = "own", type }: ColumnPlan): boolean =>
  role === "key" ? type === "timestamp" : role !== "own";

/** The fields of keys have to come first, in the order of the keys. */
export class GroupSink implements Sink<GroupedBatch> {
  readonly canCast = true;
  arena: Arena | undefined;
  private opened: Groups | undefined;
  private readonly measures = new Map<Field, Measure>();
  private readonly voters = new Map<Field, VoteCounter>();
  /** The first row of the loop that is running. */
  private firstRow = 0;

  private constructor(
    private readonly keys: readonly KeyPlan[],
    private readonly needsOf: (field: Field, position: number) => Needs,
    readonly mostCells: number,
  ) {}

  static forGrouping({ keys, measures }: Grouping): GroupSink {
    return new GroupSink(
      keys,
      ({ name, state }) => {
        const { isArithmetic, hasPercentiles, hasDistinct } = measures.find(
          (each) => each.name === name,
        ) as MeasurePlan;
        if (isArithmetic && TYPES[state.type].kind === "text")
          throw errorOf(
            TypeError,
            say`the files give column ${quote(name)} different types; declare one in ${option("types")}`,
          );
        return { arithmetic: isArithmetic, buckets: hasPercentiles, values: hasDistinct ? "all" : undefined };
      },
      GROUPED_CELLS,
    );
  }

  /** Every column is a measure of one group. `histograms` adds buckets, and the commonest values of text. */
  static forSummaries(histograms: boolean): GroupSink {
    const values = histograms ? "few" : undefined;
    return new GroupSink(
      [],
      (_, position) => ({
        arithmetic: true,
        buckets: histograms && position < MOST_HISTOGRAMS,
        values,
      }),
      SUMMARISED_CELLS,
    );
  }

  /** Those of the current batch. */
  get groups(): Groups {
    this.opened ??= new Groups(this.keys.length);
    return this.opened;
  }

  /** -1 for the field of a measure. */
  private keyOf({ name, plan }: Field): number {
    return plan.role === "key" ? this.keys.findIndex((key) => key.name === name) : -1;
  }

  private measureOf(field: Field): Measure {
    let measure = this.measures.get(field);
    if (measure === undefined) {
      measure = this.groups.measure(idOf(field.name, field.plan.role), this.needsOf(field, this.measures.size));
      this.measures.set(field, measure);
    }
    return measure;
  }

  beginLoop({ kernel, position }: WindowLoop): void {
    kernel.piece(STATS_PIECE).beginGrouping();
    this.firstRow = position.row;
  }

  /** Plain text needs no converter: it is only counted, or each distinct cell is checked once. */
  planShortcut(lane: Lane): void {
    const { loop, field } = lane;
    const { steps, kernel } = loop;
    const { state, options, rules } = field;
    // A table has such a column as text without its wrapping, and that is what its measures and time keys read.
    if (options.unwrap && isReadAsAnotherType(field.plan)) {
      const region = kernel.workspace.region();
      steps.addHandler(() => unwrapSpans(loop.view(), region));
    }
    const isText = TYPES[state.type].kind === "text";
    if (!isText || !state.hasValues || field.canWiden || options.unwrap || rules.textMarkers.length > 0) return;
    const measure = this.keyOf(field) < 0 ? this.measureOf(field) : undefined;
    if (measure === undefined) {
      if (this.keys.length === 1) this.groups.planTextKey(lane);
    } else if (measure.countsValues(true)) {
      if (this.keys.length === 0) measure.planCountOfTexts(lane);
    } else {
      steps.addRules(rulesBlock(rules, "text"));
      steps.add(kernel.piece(STATS_PIECE).flagTextColumn, []);
    }
  }

  planColumn(lane: Lane): void {
    const { loop, field } = lane;
    if (field.plan.rivals !== undefined) loop.steps.addOnFlags(HAS_FAILED, () => this.countVotes(lane));
    const key = this.keyOf(field);
    if (key < 0) this.groups.planMeasure(this.measureOf(field), lane);
    else this.groups.planKey(key, lane, multipleOf(this.keys[key], field));
  }

  private countVotes({ loop, field }: Lane): undefined {
    const view = loop.view();
    const voter = this.voters.get(field) ?? new VoteCounter(field.plan);
    this.voters.set(field, voter);
    voter.add(view, view.spansOf(field.source));
  }

  endLoop({ position }: WindowLoop): void {
    this.groups.addRows(position.row - this.firstRow);
  }

  clear(): void {
    this.opened?.close();
    this.opened = undefined;
    this.measures.clear();
    this.voters.clear();
  }

  /** Of the batch so far. */
  get votes(): Map<string, Votes> {
    return new Map([...this.voters].map(([{ name, plan }, { votes }]) => [idOf(name, plan.role), votes]));
  }

  /** A field that has had no window, or has widened since its last, gets its type too. */
  private groupsInTypesOf(fields: readonly Field[]): Groups {
    const { groups } = this;
    for (const field of fields) {
      const key = this.keyOf(field);
      if (key < 0) this.measureOf(field).widenTo(field.state);
      else groups.widenKey(key, field.state);
    }
    return groups;
  }

  /** Ends the batch without a copy. The caller has to close the groups. */
  takeGroups(fields: readonly Field[]): Groups {
    const groups = this.groupsInTypesOf(fields);
    this.opened = undefined;
    this.clear();
    return groups;
  }

  /** The memory of the groups is kept for the next batch, until `clear`. */
  endBatch(fields: readonly Field[]): GroupedBatch {
    const groups = this.groupsInTypesOf(fields);
    const batch = { ...groups.data(this.arena ?? FRESH_MEMORY), votes: this.votes };
    groups.clear();
    this.measures.clear();
    this.voters.clear();
    return batch;
  }
}

/** A `GroupSink` as plain data. */
export type StatsSpec =
  | { readonly kind: "group"; readonly grouping: Grouping }
  | { readonly kind: "summarize"; readonly histograms: boolean };

export const makeStatsSink = (spec: StatsSpec): GroupSink =>
  spec.kind === "group" ? GroupSink.forGrouping(spec.grouping) : GroupSink.forSummaries(spec.histograms);
