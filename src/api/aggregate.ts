import { type Problem, quote, unknownColumn } from "../base/errors.js";
import { checkTable, type Table } from "../column/table.js";
import { Groups } from "../stats/groups.js";
import type { Typed, Types } from "../stats/part.js";
import { sameTypes } from "../stats/recast.js";
import { tableOfGroups } from "../stats/result.js";
import { type Aggregated, type AggregateSpec, type Grouping, groupingOf } from "../stats/spec.js";
import { TYPES } from "../values/types.js";
import {
  absentColumn,
  commonType,
  hasValues,
  keySource,
  measureSource,
  runOf,
  type Source,
  typeOf,
} from "./table-runs.js";

/** So many rows go to the kernel at once. They stay in the cache. */
const RUN_ROWS = 4096;

type Rows = Pick<Table, "rowCount" | "names" | "columns">;

const printedKeysNote = (name: string): string =>
  `The key ${quote(name)} is text in only some tables, so 1.50 in one and "1.50" in another are two groups; ` +
  "declare it as string in types.";

/** Groups table after table. Their columns may widen on the way, and those of a log may come late. */
class TableGrouper {
  readonly notes = new Set<string>();
  private groups: Groups | undefined;
  /** Of the keys and then the measures; those that have had a value are settled. */
  private readonly types: Typed[] = [];
  private readonly isSettled: boolean[] = [];
  private readonly names: readonly string[];
  private readonly seenNames = new Set<string>();
  private readonly problems = new Map<string, Problem>();
  private rowCount = 0;

  constructor(private readonly grouping: Grouping) {
    this.names = [...grouping.keys, ...grouping.measures].map(({ name }) => name);
  }

  private split(all: readonly Typed[]): Types {
    const { length } = this.grouping.keys;
    return { keys: all.slice(0, length), measures: all.slice(length) };
  }

  private sourcesOf(table: Rows): Source[] {
    const { keys } = this.grouping;
    for (const name of table.names) this.seenNames.add(name);
    return this.names.map((name, at) => {
      const column = table.columns[table.names.indexOf(name)] ?? absentColumn(table.rowCount);
      const source = at < keys.length ? keySource(column, keys[at].every !== undefined) : measureSource(column);
      // A cell that failed only now has no known place in the input.
      const [late] = source.column.problems;
      const problem = column.problems[0] ?? (late && { ...late, column: name, line: 0, offset: 0 });
      if (problem !== undefined && !this.problems.has(name)) this.problems.set(name, problem);
      return source;
    });
  }

  add(table: Rows): void {
    const { grouping, types, isSettled } = this;
    const sources = this.sourcesOf(table);
    for (const [at, { column }] of sources.entries()) {
      if (!isSettled[at]) types[at] = typeOf(column);
      else if (hasValues(column)) {
        const isText = [types[at], column].map(({ type }) => TYPES[type].kind === "text");
        if (at < grouping.keys.length && isText[0] !== isText[1]) this.notes.add(printedKeysNote(this.names[at]));
        types[at] = commonType(this.names[at], types[at], typeOf(column));
      }
      isSettled[at] ||= hasValues(column);
    }
    const [common, own] = [this.split(types), this.split(sources.map(({ column }) => typeOf(column)))];
    this.groups ??= new Groups(grouping, common);
    this.groups.castTo(common);
    const groups = sameTypes(own, common) ? this.groups : new Groups(grouping, own);
    for (let start = 0; start < table.rowCount; start += RUN_ROWS) {
      const end = Math.min(start + RUN_ROWS, table.rowCount);
      for (const [at, source] of sources.entries()) {
        if (at < own.keys.length) groups.stageKey(at, runOf(source, start, end));
        else groups.stageMeasure(at - own.keys.length, runOf(source, start, end));
      }
      groups.add(end - start, own);
      this.rowCount += end - start;
      groups.checkLimit({ index: this.rowCount - 1, offset: 0, line: 0 });
    }
    if (groups === this.groups) return;
    this.groups.merge(groups.finish());
    this.groups.checkLimit({ index: this.rowCount - 1, offset: 0, line: 0 });
  }

  checkNames(seen: readonly string[] = [...this.seenNames]): void {
    for (const name of this.names) if (!seen.includes(name)) throw unknownColumn(name, seen);
  }

  finish<S>(): Table<S> {
    if (this.groups === undefined) this.add({ rowCount: 0, names: [], columns: [] });
    else if (this.rowCount > 0 || this.seenNames.size > 0) this.checkNames();
    const reading = { notes: [...this.notes], problemOf: (name: string) => this.problems.get(name) };
    return tableOfGroups(this.grouping, (this.groups as Groups).finish(), reading);
  }
}

async function aggregateStream<S>(tables: AsyncIterable<unknown>, spec: AggregateSpec): Promise<Table<S>> {
  const grouper = new TableGrouper(groupingOf(spec));
  for await (const table of tables) {
    checkTable(table);
    grouper.add(table);
    for (const note of table.notes) grouper.notes.add(note);
  }
  return grouper.finish();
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
  grouper.checkNames(input.names);
  grouper.add(input);
  return grouper.finish();
}
