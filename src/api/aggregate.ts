// Groups finished tables, by replaying their columns into the sink that groups files.

import { errorOf, type Note, option, say, wordedNote } from "../base/advice.js";
import { emptyBitmap, setBit } from "../base/bitmap.js";
import type { ProblemData } from "../base/errors.js";
import { quote, unknownColumn } from "../base/errors.js";
import type { Column } from "../column/column.js";
import { createColumn, sliceOf } from "../column/column.js";
import type { InputOrigin } from "../column/table.js";
import { type ColumnOrigin, checkTable, type Table } from "../column/table.js";
import { sameType } from "../decode/column-state.js";
import { type ColumnPlan, Field } from "../decode/field.js";
import { inferenceNotes } from "../decode/inference-notes.js";
import { type Replayed, replay, replayedAsItIs, type Stored, storedOf } from "../decode/replay.js";
import type { CommonType, Groups } from "../stats/groups.js";
import type { SeenType } from "../stats/measure.js";
import {
  chooseMeasure,
  idOf,
  isContested,
  KINDS,
  keepsOwnType,
  MEASURE_ROLES,
  type MeasureKind,
  planOfKind,
  planOfTimeKey,
  readsCell,
  votedOrder,
  withDateOrder,
  withRivalOrders,
  withTimeSpellings,
} from "../stats/measure-types.js";
import { aggregationOf } from "../stats/result.js";
import { GroupSink } from "../stats/sink.js";
import {
  type Aggregated,
  type AggregateSpec,
  type Grouping,
  groupingOf,
  type KeyPlan,
  type MeasurePlan,
} from "../stats/spec.js";
import type { Typed } from "../stats/totals.js";
import { rulesFor } from "../values/options/rules.js";
import type { DateOrder } from "../values/options/token-options.js";
import { UNIT_SCALES } from "../values/types/times.js";
import { type ColumnType, TYPES } from "../values/types.js";
import { convert } from "./convert.js";
import { parse } from "./parse.js";

/** Rows that were all read in one way. */
type Rows = Pick<Table, "rowCount" | "names" | "columns"> & { readonly origin?: InputOrigin | undefined };

/** For a table that was not read from text, such as the result of an aggregation. */
const NO_ORIGIN: ColumnOrigin = {
  options: {},
  isDeclared: false,
  isOpen: false,
  isInferred: false,
  isFull: false,
  isJson: false,
  hasGuessedLocale: false,
};

const isText = ({ type }: { readonly type: ColumnType }): boolean => TYPES[type].kind === "text";
const hasValues = ({ length, errorCount, missingCount }: Stored | Column): boolean =>
  errorCount + missingCount < length;

/** A column whose cells are missing, but for the `errorCount` that `errors` has as failed. */
function withoutValues(length: number, errors = emptyBitmap(length), errorCount = 0): Stored {
  const bitmaps = { errors, errorCount, validity: emptyBitmap(length), missingCount: length - errorCount };
  return { type: "int32", scale: 0, length, values: new Int32Array(length), entries: undefined, ...bitmaps };
}

const withFailedValues = ({ length, errors, validity, missingCount }: Stored): Stored =>
  withoutValues(
    length,
    errors.map((byte, at) => byte | validity[at]),
    length - missingCount,
  );

/**
 * Gives the numbers in JSON text the decimal mark of `plan`, as the reader of a file does for unquoted ones. The text
 * no longer shows which were quoted, so a cell such as 1.250, which may be either number, fails.
 */
function withJsonNumbersRespelled(column: Column, plan: ColumnPlan): Stored {
  const { decimal } = rulesFor(plan.type, plan.options);
  if (decimal === ".") return storedOf(column);
  const errors = column.errors.slice();
  let { errorCount } = column;
  const cells = (column.toArray() as (string | null)[]).map((cell, row) => {
    if (cell === null || !/^-?\d+\.\d+(?:e[+-]?\d+)?$/i.test(cell)) return cell;
    if (!readsCell(plan, cell)) return cell.replace(".", decimal);
    setBit(errors, row);
    errorCount++;
    return null;
  });
  return { ...storedOf(parse(cells, "string")), errors, errorCount };
}

function kindOfType(type: ColumnType): MeasureKind {
  return type === "duration" || type === "timestamp" || type === "bool" ? type : "number";
}

function holdsAll(wide: ColumnType, narrow: ColumnType): boolean {
  const [outer, inner] = [TYPES[wide].range, TYPES[narrow].range];
  return outer === undefined || (inner !== undefined && outer[0] <= inner[0] && outer[1] >= inner[1]);
}

function clashOf(name: string, a: string, b: string): TypeError {
  const clash = a === b ? "has two units" : `is ${a} in one table and ${b} in another`;
  return errorOf(TypeError, say`column ${quote(name)} ${clash}; declare it in ${option("types")}`);
}

/** The type for a column that two tables have values of. */
function widerType(name: string, a: SeenType, b: SeenType): Typed {
  const kinds = [TYPES[a.type].kind, TYPES[b.type].kind];
  if (kinds.includes("text")) return { type: "string", scale: 0 };
  if (kinds.includes("time") || kinds.includes("bool")) throw clashOf(name, a.type, b.type);
  if (kinds.includes("float")) return { type: "float64", scale: 0 };
  const scale = Math.max(a.scale, b.scale);
  if (kinds.includes("decimal")) return { type: a.type === b.type ? a.type : "bigdecimal", scale };
  const types = [a.type, b.type, "int64", "bigint"] as const;
  return { type: types.find((type) => holdsAll(type, a.type) && holdsAll(type, b.type)) ?? "bigint", scale };
}

const noteOnPrintedValues = (subject: string, name: string, outcome: string): Note => ({
  text: say`The ${subject} ${quote(name)} is text in only some tables, so 1.50 in one and "1.50" in another are two ${outcome}; declare it as string in ${option("types")}.`,
  column: name,
});

/** Groups table after table. Their columns may widen on the way, and those of a log may come late. */
class TableGrouper {
  /** By their words, so that a long stream holds each once. */
  private readonly notes = new Map<string, Note>();
  private readonly sink: GroupSink;
  private groups: Groups | undefined;
  private readonly seenNames = new Set<string>();
  /** This and the next are by the id of a field. */
  private readonly problems = new Map<string, ProblemData>();
  private readonly fieldNotes = new Map<string, Note[]>();
  /** By column: the orders of day and month that the files have shown for a time key. */
  private readonly shownOrders = new Map<string, Set<DateOrder>>();
  /** By column: the order in force for the rows of `file`. */
  private readonly dateOrders = new Map<string, DateOrder>();
  /** By column: the kind of a measure whose type was declared or chosen, and is not open. */
  private readonly fixedKinds = new Map<string, MeasureKind>();
  private file: string | undefined;
  private rowCount = 0;

  constructor(private readonly grouping: Grouping) {
    this.sink = GroupSink.forGrouping(grouping);
  }

  note(note: Note): void {
    this.notes.set(wordedNote(note), note);
  }

  private keyOf({ name, every }: KeyPlan, column: Column | undefined, origin: ColumnOrigin, rows: number): Replayed {
    const role = "key";
    const isTyped = column !== undefined && !isText(column) && !origin.isInferred;
    if (every === undefined || (isTyped && (hasValues(column) || column.type === "timestamp")))
      return replayedAsItIs(column === undefined ? withoutValues(rows) : storedOf(column), { name, role });
    const plan = withTimeSpellings(planOfTimeKey({ name, source: 0 }, origin, every), origin);
    const { unit, round } = plan.options;
    if (column === undefined || !hasValues(column)) {
      const blank = withoutValues(rows, column?.errors, column?.errorCount);
      const times = { type: "timestamp", scale: UNIT_SCALES[unit ?? "ns"], values: new BigInt64Array(rows) } as const;
      return replayedAsItIs({ ...blank, ...times }, { name, role });
    }
    if (column.type === "timestamp")
      return replayedAsItIs(storedOf(column.unit === unit ? column : convert(column, "timestamp", { unit, round })), {
        name,
        role,
      });
    if (isText(column))
      return {
        column: storedOf(column),
        field: new Field(withRivalOrders(withDateOrder(plan, this.dateOrders.get(name)))),
      };
    // Inferred numbers are times under the option epoch, as they are in a file.
    const options = { ...plan.options, locale: undefined, decimal: undefined, group: undefined };
    return { column: storedOf(convert(column, "string")), field: new Field({ ...plan, options }) };
  }

  /** A stream cannot be read again, so text is read in every kind, and the choice is made at the end. */
  private measuresOf(measure: MeasurePlan, finished: Column, origin: ColumnOrigin): Replayed[] {
    const { name } = measure;
    const column = storedOf(finished);
    const own = replayedAsItIs(column, { name, role: "own" });
    if (keepsOwnType(measure, origin)) return [own];
    const isOpen = origin.isOpen || isText(column);
    const counted = isOpen && !measure.isArithmetic ? [own] : [];
    if (isText(column)) {
      const planOf = (kind: MeasureKind): ColumnPlan =>
        withDateOrder(planOfKind({ name, source: 0 }, kind, origin.options), this.dateOrders.get(name));
      const numbers = origin.isJson ? withJsonNumbersRespelled(finished, planOf("number")) : column;
      return [
        ...counted,
        ...KINDS.map((kind) => ({ column: kind === "number" ? numbers : column, field: new Field(planOf(kind)) })),
      ];
    }
    const role = kindOfType(column.type);
    if (!isOpen) {
      const earlier = this.fixedKinds.get(name) ?? role;
      if (earlier !== role && hasValues(column)) throw clashOf(name, earlier, role);
      this.fixedKinds.set(name, earlier);
    }
    const typed = replayedAsItIs(column, { name, role });
    if (role === "number") return [...counted, typed];
    return [...counted, typed, replayedAsItIs(withFailedValues(column), { name, role: "number" })];
  }

  private columnsOf(table: Rows): Replayed[] {
    const { keys, measures } = this.grouping;
    const { names, columns, origin, rowCount } = table;
    const find = (name: string): [Column | undefined, ColumnOrigin] => [
      columns[names.indexOf(name)],
      origin?.columns[names.indexOf(name)] ?? NO_ORIGIN,
    ];
    return [
      ...keys.map((key) => this.keyOf(key, ...find(key.name), rowCount)),
      ...measures.flatMap((measure) => {
        const [column, origin] = find(measure.name);
        return column === undefined ? [] : this.measuresOf(measure, column, origin);
      }),
    ];
  }

  /** Leaves the table's groups in the sink. If its dates show their order, it is replayed again in that order. */
  private replayed(table: Rows): Replayed[] {
    const { sink, grouping } = this;
    if (table.origin?.file !== this.file) this.dateOrders.clear();
    this.file = table.origin?.file;
    const columns = this.columnsOf(table);
    replay(columns, table.rowCount, sink, (rows) => this.checkLimits(sink.groups, rows));
    const { votes } = sink;
    const knownOrders = this.dateOrders.size;
    for (const { name } of grouping.keys) {
      const own = votes.get(idOf(name, "key"));
      const order = votedOrder(own);
      if (order !== undefined) this.shownOrders.set(name, new Set(this.shownOrders.get(name)).add(order));
      // Dates that leave the order open follow the other files, if those agree.
      const shown = [...(this.shownOrders.get(name) ?? [])];
      if (order !== undefined || (isContested(own) && shown.length === 1)) this.dateOrders.set(name, order ?? shown[0]);
    }
    if (this.dateOrders.size === knownOrders) return columns;
    sink.clear();
    return this.replayed(table);
  }

  private checkLimits(groups: Groups, addedRows: number): void {
    groups.checkLimits(this.grouping.maxGroups, { index: this.rowCount + addedRows - 1, offset: 0, line: 0 });
  }

  private readonly commonType: CommonType = (earlier, later, column) => {
    const { keys, measures } = this.grouping;
    const measure = measures.find(({ name }) => MEASURE_ROLES.some((role) => idOf(name, role) === column));
    if (sameType(earlier, later) || (measure !== undefined && !measure.isArithmetic && !measure.hasDistinct))
      return later;
    const { name } = measure ?? keys[column as number];
    if (isText(earlier) !== isText(later))
      this.note(measure ? noteOnPrintedValues("column", name, "values") : noteOnPrintedValues("key", name, "groups"));
    return { ...widerType(name, earlier, later), hasValues: true };
  };

  /** Text is read with the options of the file that it came from, so a table of several files is added file by file. */
  add(table: Table): void {
    const { keys, measures } = this.grouping;
    const { origins = [], rowCount } = table;
    for (const name of table.names) this.seenNames.add(name);
    const timeKeys = keys.filter(({ every }) => every !== undefined);
    const hasText = (used: readonly { readonly name: string }[]): boolean =>
      used.some(({ name }) => table.names.includes(name) && isText(table.column(name)));
    if (origins.length < 2 || !hasText([...timeKeys, ...measures])) {
      this.addRows({ rowCount, names: table.names, columns: table.columns, origin: origins.at(-1) });
      return;
    }
    const names = table.names.filter((name) => [...keys, ...measures].some((each) => each.name === name));
    let start = 0;
    const files = origins.map((whole): Rows => {
      const columns = names.map((name) => sliceOf(table.column(name), start, whole.rowCount));
      const origin = { ...whole, columns: names.map((name) => whole.columns[table.names.indexOf(name)]) };
      start += whole.rowCount;
      return { rowCount: whole.rowCount, names, columns, origin };
    });
    // A first look finds the orders of dates, which an earlier file may have to take from a later one.
    for (const rows of hasText(timeKeys) ? files : []) {
      this.replayed(rows);
      this.sink.clear();
    }
    for (const rows of files) this.addRows(rows);
  }

  private addRows(table: Rows): void {
    const columns = this.replayed(table);
    for (const { field, problem } of columns) {
      const id = idOf(field.name, field.plan.role);
      const [stored] = table.columns[table.names.indexOf(field.name)]?.problems ?? [];
      const first = problem === undefined || stored?.index < problem.index ? stored : problem;
      if (first !== undefined && !this.problems.has(id)) this.problems.set(id, first);
      // The other notes on a type would name a line, which a finished table no longer knows.
      const state = { ...field.state, widenedBy: undefined, lostDigits: undefined };
      if (state.altersCells) this.fieldNotes.set(id, inferenceNotes(field.plan, undefined, state));
    }
    const fields = columns.map(({ field }) => field);
    if (this.groups === undefined) this.groups = this.sink.takeGroups(fields);
    else {
      this.groups.merge(this.sink.endBatch(fields), this.commonType);
      this.checkLimits(this.groups, table.rowCount);
    }
    this.rowCount += table.rowCount;
  }

  checkNames(seen: readonly string[] = [...this.seenNames]): void {
    const { keys, measures } = this.grouping;
    for (const { name } of [...keys, ...measures]) if (!seen.includes(name)) throw unknownColumn(name, seen);
  }

  finish<S>(): Table<S> {
    const { grouping, problems, fixedKinds } = this;
    if (this.rowCount > 0 || this.seenNames.size > 0) this.checkNames();
    else {
      const names = grouping.measures.map(({ name }) => name);
      const blank = createColumn({ ...withoutValues(0), start: 0, problems: [], notes: [] });
      this.addRows({ rowCount: 0, names, columns: names.map(() => blank) });
    }
    const data = (this.groups as Groups).data();
    const measures = grouping.measures.map(({ name }) => chooseMeasure(data, name, fixedKinds.get(name)));
    const onNumbers = measures.flatMap(
      ({ role }, at) => this.fieldNotes.get(idOf(grouping.measures[at].name, role)) ?? [],
    );
    const notes = [...this.notes.values(), ...onNumbers];
    return aggregationOf<S>(grouping, {
      data,
      measures,
      notes,
      problemOf: (name, role) => problems.get(idOf(name, role)),
    }).table;
  }

  close(): void {
    this.sink.clear();
    this.groups?.close();
  }
}

async function aggregateStream<S>(tables: AsyncIterable<unknown>, spec: AggregateSpec): Promise<Table<S>> {
  const grouper = new TableGrouper(groupingOf(spec));
  try {
    for await (const table of tables) {
      checkTable(table);
      grouper.add(table);
      for (const text of table.notes) grouper.note({ text });
    }
    return grouper.finish();
  } finally {
    grouper.close();
  }
}

/** A table with a row for each group, in order of first appearance: its keys, `rows`, and `<column>_<statistic>`. */
export function aggregate<S, const Spec extends AggregateSpec>(table: Table<S>, spec: Spec): Table<Aggregated<S, Spec>>;
export function aggregate<S, const Spec extends AggregateSpec>(
  tables: AsyncIterable<Table<S>>,
  spec: Spec,
): Promise<Table<Aggregated<S, Spec>>>;
export function aggregate(input: unknown, spec: AggregateSpec): unknown {
  if (Symbol.asyncIterator in Object(input)) return aggregateStream(input as AsyncIterable<unknown>, spec);
  checkTable(input);
  const grouper = new TableGrouper(groupingOf(spec));
  try {
    grouper.checkNames(input.names);
    grouper.add(input);
    return grouper.finish();
  } finally {
    grouper.close();
  }
}
