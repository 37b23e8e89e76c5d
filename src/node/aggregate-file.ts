// Groups files. A measure whose type is open is read in the kind that the first head suggests. That guess stands unless
// some other kind reads a cell that it does not; the files are then read again, with a field for each kind.

import type { ProblemData } from "../base/errors.js";
import { byPlace, locatedError, unknownColumn } from "../base/errors.js";
import type { Table } from "../column/table.js";
import type { ColumnPlan } from "../decode/field.js";
import { inferenceNotes } from "../decode/inference-notes.js";
import { bytesOfHead, type HeadRows, Sampler, visitColumns } from "../detect/spellings/head-rows.js";
import { type Layout, originOf, withColumns } from "../formats/plan.js";
import type { Replanner } from "../read/head-reader.js";
import type { Tally } from "../read/tally.js";
import { Groups, type GroupsData } from "../stats/groups.js";
import type { MeasureKind } from "../stats/measure-types.js";
import {
  bestKind,
  chooseMeasure,
  idOf,
  isContested,
  KINDS,
  keepsOwnType,
  MEASURE_ROLES,
  planOfKind,
  planOfTimeKey,
  type Role,
  readsCell,
  type Votes,
  votedOrder,
  withDateOrder,
  withRivalOrders,
  withTimeSpellings,
} from "../stats/measure-types.js";
import { type Aggregation, aggregationOf } from "../stats/result.js";
import {
  type AggregateSpec,
  checkMaxGroups,
  type Grouping,
  groupingOf,
  type KeyPlan,
  type MeasurePlan,
} from "../stats/spec.js";
import type { ColumnOptions, DateOrder } from "../values/options/token-options.js";
import { problemsWanted } from "../values/options/token-options.js";
import type { Inputs } from "./inputs.js";
import { checkFileOptions, type FileOptions, type FileSettings } from "./options.js";
import { REPLAN, run } from "./run.js";
import { STATS_CODE } from "./stats-code.js";

export interface AggregateOptions extends FileOptions {
  /** The most groups allowed. `spec.maxGroups` overrides it. */
  readonly maxGroups?: number;
}

const everyRoleOf = ({ isArithmetic }: MeasurePlan): Role[] => (isArithmetic ? [...KINDS] : [...MEASURE_ROLES]);

/** Gives each key a field, and each measure one or more. Every file of a pass gets the same. */
class GroupingPlanner implements Replanner {
  readonly readsTimes: boolean;
  /** Of the latest layout, in the order of its fields. */
  fields: readonly ColumnPlan[] = [];
  /** The columns whose first failed cell is to be thrown, once their kind is known. */
  readonly throwers = new Set<string>();
  /** By measure: what its fields read it as. */
  private readonly roles = new Map<string, readonly Role[]>();
  /** By time key: its plan as it was before `beforeSpellings`. */
  private readonly undeclared = new Map<string, ColumnPlan>();
  /** By time key: the order of day and month that all rows have shown, where no head did. */
  private readonly votedOrders = new Map<string, DateOrder>();
  /** The time keys whose order is stated or was shown by some head. */
  private readonly orderedKeys = new Set<string>();

  /** The keys that have had a cell outside the type which full inference gave them. */
  private readonly textKeys = new Set<string>();

  /** With `keysNeverFail`, such a key is read again as text. */
  constructor(
    private readonly grouping: Grouping,
    private readonly keysNeverFail: boolean,
  ) {
    this.readsTimes = grouping.keys.some(({ every }) => every !== undefined);
  }

  /** Declares the time keys, so that the head is searched for the order of their dates. */
  readonly beforeSpellings = (layout: Layout): Layout => {
    const { keys, measures } = this.grouping;
    let plan = withColumns(layout.plan, this.textKeys, (column) => ({ ...column, type: "string" }));
    for (const { name, every } of keys) {
      // Full inference has to choose for the measure, and finds the order too.
      const isLeft = layout.options.infer === "full" && measures.some((measure) => measure.name === name);
      this.undeclared.delete(name);
      if (every === undefined || isLeft) continue;
      plan = withColumns(plan, [name], (column) => {
        const origin = originOf(layout, column);
        if (!origin.isOpen) return column;
        this.undeclared.set(name, column);
        return withDateOrder(planOfTimeKey(column, origin, every), this.votedOrders.get(name));
      });
    }
    return { ...layout, plan };
  };

  readonly afterSpellings = (layout: Layout, rows: HeadRows): Layout => {
    const { keys, measures } = this.grouping;
    const columnOf = (name: string): ColumnPlan =>
      layout.plan.columns.find((column) => column.name === name) as ColumnPlan;
    const keyFields = keys.map((key) => this.keyField(key, columnOf(key.name), layout));
    const measureFields = measures.flatMap((measure) => {
      const own = this.undeclared.get(measure.name) ?? columnOf(measure.name);
      // Where the format of another file gives the column a type, a stray cell must not make text of it.
      const column = measure.isArithmetic && own.firstType !== undefined ? { ...own, type: own.firstType } : own;
      const dateOrder = keyFields.find(({ name }) => name === measure.name)?.options.dateOrder;
      return this.measureFields(measure, withDateOrder(column, dateOrder), layout, rows);
    });
    this.fields = [...keyFields, ...measureFields];
    return { ...layout, plan: { ...layout.plan, columns: this.fields } };
  };

  private keyField({ name, every }: KeyPlan, column: ColumnPlan, layout: Layout): ColumnPlan {
    let plan: ColumnPlan = { ...column, role: "key" };
    if (every === undefined) {
      if (!this.keysNeverFail || column.chosen === undefined || originOf(layout, column).isDeclared) return plan;
      // With no rivals, the sink only counts the cells that fail.
      return { ...plan, rivals: [], options: this.withoutThrowing(column, column.options) };
    }
    if (!this.undeclared.has(name)) {
      const origin = originOf(layout, column);
      if (!origin.isOpen && !origin.isInferred) return plan;
      plan = withDateOrder(withTimeSpellings(planOfTimeKey(column, origin, every), origin), this.votedOrders.get(name));
    }
    plan = withRivalOrders(plan);
    if (plan.rivals === undefined) this.orderedKeys.add(name);
    return plan;
  }

  /** A cell that fails in one type may yet be read in another, so any throwing has to wait for the choice. */
  private withoutThrowing({ name, options: own }: ColumnPlan, options: ColumnOptions): ColumnOptions {
    if (own.onError === "throw") this.throwers.add(name);
    return { ...options, onError: "flag", maxProblems: problemsWanted(own) };
  }

  private measureFields(measure: MeasurePlan, column: ColumnPlan, layout: Layout, rows: HeadRows): ColumnPlan[] {
    const origin = originOf(layout, column);
    const isOpen = origin.isOpen && !keepsOwnType(measure, origin);
    const options = isOpen ? this.withoutThrowing(column, origin.options) : origin.options;
    const kinds = KINDS.map((kind) => planOfKind(column, kind, options));
    const roles = this.roles.get(measure.name) ?? (isOpen ? guessRoles(measure, kinds, rows) : (["own"] as const));
    this.roles.set(measure.name, roles);
    return roles.map((role) => {
      if (!isOpen || (role === "own" && !measure.isArithmetic)) return { ...column, role };
      const plan = kinds.find((kind) => kind.role === role) ?? kinds[0];
      const isGuess = roles.length === 1 && role !== "own";
      return { ...plan, role, rivals: isGuess ? kinds.filter((kind) => kind.role !== role) : undefined };
    });
  }

  /** After a pass over all rows. Returns whether a guess has to be dropped, so that the next pass has another plan. */
  replan(data: GroupsData, votes: ReadonlyMap<string, Votes>): boolean {
    let isChanged = false;
    for (const { name, role, rivals } of this.fields) {
      const own = votes.get(idOf(name, role));
      if (rivals === undefined) continue;
      if (rivals.length === 0) {
        if (own?.[0]) this.textKeys.add(name);
        isChanged ||= this.textKeys.has(name);
        continue;
      }
      if (role === "key") {
        const order = this.orderedKeys.has(name) ? undefined : votedOrder(own);
        if (order !== undefined) this.votedOrders.set(name, order);
        isChanged ||= order !== undefined;
        continue;
      }
      const measure = this.grouping.measures.find((each) => each.name === name) as MeasurePlan;
      const { count, errors } = chooseMeasure(data, name).reader.allCounts;
      const mayBeText = !measure.isArithmetic && errors > 0 && errors >= count;
      if (!isContested(own) && !mayBeText && (count > 0 || role === "number")) continue;
      this.roles.set(name, everyRoleOf(measure));
      isChanged = true;
    }
    return isChanged;
  }
}

/** One kind, if a sample of the head suggests one that a single pass can confirm; otherwise all. */
function guessRoles(measure: MeasurePlan, kinds: readonly ColumnPlan[], rows: HeadRows): Role[] {
  const sampler = new Sampler(bytesOfHead(rows), ({ name }) => name === measure.name);
  visitColumns(rows, sampler.visit);
  const cells = sampler.samples.get(measure.name)?.cells ?? [];
  const countOf = (kind: MeasureKind): number =>
    cells.filter((cell) => readsCell(kinds[KINDS.indexOf(kind)], cell)).length;
  // Mostly all cells are numbers, and the first use of another grammar takes a millisecond.
  if (countOf("number") === cells.length) return ["number"];
  const kind = bestKind(countOf);
  const mayBeText = !measure.isArithmetic && 2 * countOf(kind) <= cells.length;
  return kind === "bool" || mayBeText ? everyRoleOf(measure) : [kind];
}

export interface AggregatedInputs<S> extends Aggregation<S> {
  /** Of the rows that were read: their count and layout. */
  readonly tally: Tally;
}

interface GroupSettings extends FileSettings {
  readonly maxGroups?: number;
  /** The table has only so many groups, the largest. */
  readonly top?: number;
  /** A key is text rather than have a cell flagged by a type that nobody declared. */
  readonly keysNeverFail?: boolean;
}

/** The spec says which columns are read, whatever `columns` says. */
export async function aggregateInputs<S = Record<never, never>>(
  inputs: Inputs,
  spec: AggregateSpec,
  { maxGroups, top, keysNeverFail = false, ...options }: GroupSettings,
): Promise<AggregatedInputs<S>> {
  const grouping = groupingOf(spec, maxGroups);
  const columns = [...new Set([...grouping.keys, ...grouping.measures].map(({ name }) => name))];
  const planner = new GroupingPlanner(grouping, keysNeverFail);
  const votes = new Map<string, Votes>();
  let groups = new Groups(grouping.keys.length);

  try {
    const tally = await run(inputs, {
      options: { ...options, columns },
      replanner: planner,
      sink: { kind: "group", grouping },
      code: STATS_CODE,
      canCast: true,
      start() {
        votes.clear();
        groups.close();
        groups = new Groups(grouping.keys.length);
      },
      add({ product, after: { offset, line }, progress, file }) {
        groups.merge(product);
        for (const [id, own] of product.votes)
          votes.set(
            id,
            own.map((count, at) => count + (votes.get(id)?.[at] ?? 0)),
          );
        groups.checkLimits(grouping.maxGroups, {
          index: progress.rows - 1,
          offset,
          line,
          ...(file !== undefined && { file }),
        });
        return undefined;
      },
      end: () => (planner.replan(groups.data(), votes) ? REPLAN : undefined),
    });
    const data = groups.data();
    const measures = grouping.measures.map(({ name }) => chooseMeasure(data, name));
    const fieldOf = (name: string, role: Role): number =>
      planner.fields.findIndex((field) => field.name === name && field.role === role);
    const used = [
      ...grouping.keys.map(({ name }) => fieldOf(name, "key")),
      ...grouping.measures.map(({ name }, at) => fieldOf(name, measures[at].role)),
    ];
    const { problems, states } = tally;
    const [thrown] = used
      .flatMap((at) => (planner.throwers.has(planner.fields[at].name) && problems[at]?.[0]) || [])
      .sort(byPlace);
    if (thrown !== undefined) throw locatedError(thrown);
    const notes = [...tally.notes, ...used.flatMap((at) => inferenceNotes(planner.fields[at], undefined, states[at]))];
    const problemOf = (name: string, role: Role): ProblemData | undefined => problems[fieldOf(name, role)]?.[0];
    return { ...aggregationOf<S>(grouping, { data, measures, notes, problemOf }, top), tally };
  } catch (error) {
    // The caller named the column in the spec, and not in the option `columns`, which the reader would blame.
    const { wanted, names } = Object(error instanceof RangeError && error.cause) as {
      wanted?: string;
      names?: string[];
    };
    throw wanted !== undefined && names !== undefined && columns.includes(wanted)
      ? unknownColumn(wanted, names)
      : error;
  } finally {
    groups.close();
  }
}

/** The work of `aggregateFile`. */
export async function aggregateToTable<S>(
  inputs: Inputs,
  spec: AggregateSpec,
  options: AggregateOptions,
): Promise<Table<S>> {
  const { maxGroups, ...reading } = options;
  checkFileOptions(reading);
  if (maxGroups !== undefined) checkMaxGroups(maxGroups, "maxGroups");
  return (await aggregateInputs<S>(inputs, spec, options)).table;
}
