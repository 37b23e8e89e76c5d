// From groups to the table that callers get.

import { type Note, say, wordedNote } from "../base/advice.js";
import { emptyBitmap, setBit } from "../base/bitmap.js";
import type { ProblemData } from "../base/errors.js";
import { counted, quote, wordedProblem } from "../base/errors.js";
import { KEY_FAILED } from "../base/stats-abi.js";
import type { ColumnData } from "../column/column.js";
import { fillValue } from "../column/stores.js";
import { createTable, type Table } from "../column/table.js";
import { DEFAULT_MAX_PROBLEMS } from "../values/options/token-options.js";
import { fitsRange, type NumberArray, type PackedStrings, type Slots, TYPES } from "../values/types.js";
import type { Percentile } from "./buckets.js";
import { type Bucket, percentileOf } from "./buckets.js";
import type { GroupsData } from "./groups.js";
import { FAILED_CELL, KeyReader, keyCountOf, type StoredCell } from "./keys.js";
import type { ChosenMeasure, Role } from "./measure-types.js";
import { type Grouping, isCount, type MeasurePlan, percentOf, resultNames, type Statistic } from "./spec.js";
import { doubleOf, placesOf, type Totals, type Typed, type Value } from "./totals.js";

const DOUBLES: Typed = { type: "float64", scale: 0 };

const fitsInt64 = (cell: StoredCell): boolean => typeof cell !== "bigint" || fitsRange(cell, "int64");

/** The values of a string column are left to the caller. A decimal that has outgrown 64 bits becomes a `bigdecimal`. */
function columnOf(typed: Typed, cells: readonly StoredCell[]): ColumnData {
  const { length } = cells;
  const type = typed.type === "decimal" && !cells.every(fitsInt64) ? "bigdecimal" : typed.type;
  const { array, big } = TYPES[type];
  const [errors, validity] = [emptyBitmap(length), emptyBitmap(length)];
  const slots: Slots = array === undefined ? [] : new array(length);
  const codes = new Map<string, number>();
  const fill = fillValue(type, undefined);
  let [errorCount, missingCount] = [0, 0];
  for (let row = 0; row < length; row++) {
    const cell = cells[row];
    if (cell === null || cell === FAILED_CELL) {
      slots[row] = fill;
      if (cell === null) missingCount++;
      else {
        errorCount++;
        setBit(errors, row);
      }
      continue;
    }
    setBit(validity, row);
    if (typeof cell !== "string") slots[row] = big ? BigInt(cell) : Number(cell);
    else if (type === "category") {
      slots[row] = codes.get(cell) ?? codes.size;
      codes.set(cell, slots[row] as number);
    }
  }
  const entries = type === "category" ? [...codes.keys()] : undefined;
  const bitmaps = { errors, errorCount, validity, missingCount };
  const values = slots as NumberArray;
  return { type, scale: typed.scale, start: 0, length, values, ...bitmaps, problems: [], notes: [], entries };
}

/** Strings go from the keys to the column as bytes, as there may be more of them than JavaScript's heap holds. */
function keyColumn(reader: KeyReader, key: number, typed: Typed, groups: readonly number[]): ColumnData {
  if (typed.type !== "string")
    return columnOf(
      typed,
      groups.map((group) => reader.cell(group, key, typed)),
    );
  const starts = new Int32Array(groups.length);
  const offsets = new Int32Array(groups.length + 1);
  const cells = groups.map((group, row): StoredCell => {
    const isGap = reader.seek(group, key) >= KEY_FAILED;
    starts[row] = reader.start;
    offsets[row + 1] = offsets[row] + (isGap ? 0 : reader.end - reader.start);
    return isGap ? reader.cell(group, key, typed) : "";
  });
  const values: PackedStrings = { bytes: new Uint8Array(offsets[groups.length]), offsets };
  for (const [row, start] of starts.entries())
    values.bytes.set(reader.keys.subarray(start, start + offsets[row + 1] - offsets[row]), offsets[row]);
  return { ...columnOf(typed, cells), values };
}

const countColumn = (counts: readonly number[]): ColumnData =>
  columnOf({ type: counts.every((count) => count < 2 ** 31) ? "int32" : "float64", scale: 0 }, counts);

function sumColumn({ type, scale }: Typed, sums: readonly StoredCell[]): ColumnData {
  const { kind, array } = TYPES[type];
  if (kind === "float") return columnOf(DOUBLES, sums);
  if (kind === "decimal") return columnOf({ type, scale }, sums);
  const fits = array !== undefined && sums.every(fitsInt64);
  if (fits && type === "duration") return columnOf({ type, scale }, sums);
  return columnOf({ type: fits ? "int64" : "bigint", scale: 0 }, sums);
}

/** A percentile of values with these extremes and buckets: a time for times, and otherwise a double. NaN spreads. */
export function percentileWithin(
  min: Value,
  max: Value,
  buckets: readonly Bucket[],
  percent: number,
  typed: Typed,
): Percentile {
  const { kind } = TYPES[typed.type];
  if (Number.isNaN(min)) return { value: min, isExact: true };
  const percentile = percentileOf(buckets, percent, kind !== "float" && kind !== "decimal");
  if (kind !== "decimal") return percentile;
  // Beyond 2^53, the kernel's double of a decimal need not be the nearest.
  const [least, greatest] = [doubleOf(min, placesOf(typed)), doubleOf(max, placesOf(typed))];
  const value = percent === 0 ? least : percent === 100 ? greatest : Number(percentile.value);
  return { ...percentile, value: Math.min(Math.max(value, least), greatest) };
}

/** A statistic of a group's values. As in SQL, a group without values has only counts. */
function figureOf(stat: Statistic, totals: Totals, buckets: readonly Bucket[], typed: Typed): StoredCell {
  const { min, max } = totals;
  if (min === undefined || max === undefined) return null;
  if (stat === "min" || stat === "max") return stat === "min" ? min : max;
  if (stat === "sum") return totals.sum(typed);
  // The mean of timestamps and durations is rounded to the column's unit.
  if (stat === "mean") return TYPES[typed.type].kind === "time" ? totals.wholeMean(0) : totals.mean(typed);
  return percentileWithin(min, max, buckets, percentOf(stat), typed).value;
}

function errorsOf({ reader, numbers }: ChosenMeasure, group: number): number {
  if (numbers === undefined) return reader.counts(group).errors;
  const { count, errors } = numbers.counts(group);
  return count + errors - reader.counts(group).count;
}

function measureColumns(
  { stats, hasPercentiles }: MeasurePlan,
  chosen: ChosenMeasure,
  groups: readonly number[],
): ColumnData[] {
  const { reader } = chosen;
  const { typed } = reader;
  const cells = stats.map((): StoredCell[] => []);
  const distinct = stats.includes("distinct") ? reader.distinctCounts() : [];
  // A group's totals take far more room than its cells, so none are kept.
  for (const group of groups) {
    const totals = reader.totals(group);
    const buckets = hasPercentiles ? reader.bucketsOf(group) : [];
    for (let at = 0; at < stats.length; at++) {
      const stat = stats[at];
      if (stat === "count") cells[at].push(totals.count);
      else if (stat === "errors") cells[at].push(errorsOf(chosen, group));
      else cells[at].push(stat === "distinct" ? distinct[group] : figureOf(stat, totals, buckets, typed));
    }
  }
  return stats.map((stat, at) => {
    if (isCount(stat)) return countColumn(cells[at] as number[]);
    if (stat === "sum") return sumColumn(typed, cells[at]);
    return columnOf(stat === "min" || stat === "max" || TYPES[typed.type].kind === "time" ? typed : DOUBLES, cells[at]);
  });
}

/** The groups of all rows, and what else is known of those rows. */
export interface GroupedInput {
  readonly data: GroupsData;
  /** In the order of the grouping's measures. */
  readonly measures: readonly ChosenMeasure[];
  readonly notes: readonly Note[];
  /** The first of a field's, if any is known. */
  problemOf(name: string, role: Role): ProblemData | undefined;
}

export interface Aggregation<S> {
  readonly table: Table<S>;
  /** Those of the table, as data. */
  readonly notes: readonly Note[];
  readonly groupCount: number;
  /** A column that is both a key and a measure counts once. */
  readonly failedCells: number;
}

function noteOnFailures(name: string, failed: number, outcome: string, problem: ProblemData | undefined): Note {
  const text = `Column ${quote(name)}: ${counted(failed, "cell")} could not be read; ${outcome}.`;
  if (problem === undefined) return { text, column: name };
  const { line, file, message } = problem;
  const place = `${line > 0 ? `, on line ${line}` : ""}${file === undefined ? "" : ` of ${file}`}`;
  return { text: say`${text} The first${place}: ${message}.`, column: name };
}

/** The table has all groups in order of first appearance, or the `top` that have the most rows. */
export function aggregationOf<S>(grouping: Grouping, input: GroupedInput, top?: number): Aggregation<S> {
  const { data, measures } = input;
  const reader = new KeyReader(data);
  const all = Array.from({ length: keyCountOf(data) }, (_, group) => group);
  const groups = top === undefined ? all : all.toSorted((a, b) => reader.rows(b) - reader.rows(a)).slice(0, top);
  const notes = [...input.notes];
  const failures = new Map<string, number>();
  const noteFailures = (name: string, role: Role, failed: number, outcome: string): void => {
    failures.set(name, Math.max(failed, failures.get(name) ?? 0));
    if (failed > 0) notes.push(noteOnFailures(name, failed, outcome, input.problemOf(name, role)));
  };
  const keys = grouping.keys.map(({ name }, key) => {
    const column = keyColumn(reader, key, data.keyTypes[key], groups);
    const hasFailed = (group: number): boolean => reader.seek(group, key) === KEY_FAILED;
    const failed = top === undefined && column.errorCount === 0 ? [] : all.filter(hasFailed);
    const rows = failed.reduce((sum, group) => sum + reader.rows(group), 0);
    noteFailures(name, "key", rows, "such rows are grouped apart, under a key that is flagged as an error");
    const problem = input.problemOf(name, "key");
    if (problem !== undefined && column.errorCount > 0)
      column.problems.push({ ...wordedProblem(problem), index: groups.findIndex(hasFailed) });
    return column;
  });
  const figures = grouping.measures.flatMap((plan, at) => {
    const failed = all.reduce((sum, group) => sum + errorsOf(measures[at], group), 0);
    noteFailures(plan.name, measures[at].role, failed, "such cells count in errors, and in no other statistic");
    return measureColumns(plan, measures[at], groups);
  });
  const columns = [...keys, countColumn(groups.map((group) => reader.rows(group))), ...figures];
  // Two fields of one column, or two tables of a stream, can have the same to say.
  const unique = new Map(notes.map((note) => [wordedNote(note), note]));
  const contents = {
    start: 0,
    rowCount: groups.length,
    names: resultNames(grouping),
    columns,
    notes: [...unique.keys()],
  };
  return {
    table: createTable(contents, DEFAULT_MAX_PROBLEMS),
    notes: [...unique.values()],
    groupCount: all.length,
    failedCells: [...failures.values()].reduce((sum, count) => sum + count, 0),
  };
}
