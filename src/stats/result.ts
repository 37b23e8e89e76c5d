// From groups to the table that callers get.
import { emptyBitmap, setBit } from "../base/bitmap.js";
import { counted, type Problem, quote } from "../base/errors.js";
import { encodeUtf8 } from "../base/utf8.js";
import type { ColumnData } from "../column/column.js";
import { fillValue } from "../column/stores.js";
import { createTable, type Table } from "../column/table.js";
import { DEFAULT_MAX_PROBLEMS } from "../values/options/token-options.js";
import { fitsRange, type NumberArray, type PackedStrings, type Slots, TYPES } from "../values/types.js";
import { type ExactSum, roundedSum } from "./exact-sum.js";
import { FAILED_CELL, type GroupsPart, GroupsReader, type Stored, type Totals, type Typed } from "./part.js";
import { Percentiles } from "./percentiles.js";
import { type Grouping, type MeasurePlan, percentOf, resultNames, type Statistic } from "./spec.js";
import { meanOf } from "./summarize.js";

const DOUBLES: Typed = { type: "float64", scale: 0 };

function packStrings(cells: readonly Stored[]): PackedStrings {
  const texts = cells.map((cell) => (typeof cell === "string" ? cell : ""));
  const bytes = encodeUtf8(texts.join(""));
  const offsets = new Int32Array(texts.length + 1);
  for (const [row, text] of texts.entries()) {
    let end = offsets[row];
    for (let units = text.length; units > 0; ) {
      const lead = bytes[end];
      end += lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
      units -= lead < 0xf0 ? 1 : 2;
    }
    offsets[row + 1] = end;
  }
  return { bytes, offsets };
}

function columnOf({ type, scale }: Typed, cells: readonly Stored[]): ColumnData {
  const { length } = cells;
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
  const values = type === "string" ? packStrings(cells) : (slots as NumberArray);
  const entries = type === "category" ? [...codes.keys()] : undefined;
  const bitmaps = { errors, errorCount, validity, missingCount };
  return { type, scale, start: 0, length, values, ...bitmaps, problems: [], notes: [], entries };
}

const countColumn = (counts: readonly number[]): ColumnData =>
  columnOf({ type: counts.every((count) => count < 2 ** 31) ? "int32" : "float64", scale: 0 }, counts);

/** Adding two doubles rounds once, which is all that the long way does. */
const doubleOf = (sum: ExactSum): number =>
  sum.whole === 0n && sum.beyond === 0 && sum.levels.length <= 2
    ? sum.levels.reduce((total, level) => total + level, 0)
    : roundedSum(sum);

function sumColumn({ type, scale }: Typed, sums: readonly Stored[]): ColumnData {
  const { kind } = TYPES[type];
  if (kind === "float") return columnOf(DOUBLES, sums);
  const fits = TYPES[type].array !== undefined && sums.every((sum) => fitsRange((sum ?? 0n) as bigint, "int64"));
  if (kind === "decimal") return columnOf({ type: fits ? "decimal" : "bigdecimal", scale }, sums);
  if (fits && type === "duration") return columnOf({ type, scale }, sums);
  return columnOf({ type: fits ? "int64" : "bigint", scale: 0 }, sums);
}

/** That of times is a time, to the nearest unit. */
function mean({ type, scale }: Typed, { count, sum }: Totals): Stored {
  const { kind } = TYPES[type];
  if (count === 0) return null;
  if (kind === "float") return doubleOf(sum) / count;
  if (kind === "time") return (2n * sum.whole + BigInt(sum.whole < 0n ? -count : count)) / BigInt(2 * count);
  const whole = Number(sum.whole);
  return scale === 0 && Number.isSafeInteger(whole) ? whole / count : meanOf(sum.whole, count, scale);
}

/** Gives a group's cell. As in SQL, one without values has counts only. */
function statisticOf(
  stat: Exclude<Statistic, "errors">,
  typed: Typed,
  percentiles: Percentiles | undefined,
): (totals: Totals, group: number) => Stored {
  const { kind } = TYPES[typed.type];
  if (stat === "count") return ({ count }) => count;
  if (stat === "min" || stat === "max") return (totals) => totals[stat] ?? null;
  if (stat === "mean") return (totals) => mean(typed, totals);
  if (stat === "sum") return ({ count, sum }) => (count === 0 ? null : kind === "float" ? doubleOf(sum) : sum.whole);
  const percent = percentOf(stat);
  return ({ min = 0, max = 0 }, group) => {
    const value = percentiles?.of(group, percent) ?? null;
    if (value === null || kind !== "time") return value;
    // A double may lie just outside the times that it stands for.
    if (value <= min) return min;
    if (value >= max) return max;
    return value;
  };
}

function measureColumns(part: GroupsPart, measure: number, plan: MeasurePlan, errors: number[]): ColumnData[] {
  const typed = part.types.measures[measure];
  const { kind } = TYPES[typed.type];
  const isWhole = kind !== "float" && kind !== "decimal";
  const percentiles = plan.hasPercentiles ? new Percentiles(part.buckets[measure], part.count, isWhole) : undefined;
  const reader = new GroupsReader(part);
  const readers = plan.stats.map((stat) =>
    stat === "errors" ? (_: Totals, group: number) => errors[group] : statisticOf(stat, typed, percentiles),
  );
  const cells = readers.map((): Stored[] => []);
  // A group's totals take far more room than its cells, so none are kept.
  for (let group = 0; group < part.count; group++) {
    const totals = reader.totals(group, measure);
    for (let at = 0; at < readers.length; at++) cells[at].push(readers[at](totals, group));
  }
  return plan.stats.map((stat, at) => {
    if (stat === "count" || stat === "errors") return countColumn(cells[at] as number[]);
    if (stat === "sum") return sumColumn(typed, cells[at]);
    return columnOf(stat === "min" || stat === "max" || kind === "time" ? typed : DOUBLES, cells[at]);
  });
}

/** What there is to say of the rows, beside their groups. */
export interface Reading {
  readonly notes: readonly string[];
  /** The first of a column's, if any is known. */
  problemOf(name: string): Problem | undefined;
}

function exampleOf(problem: Problem | undefined): string {
  if (problem === undefined) return "";
  const { line, file, message } = problem;
  return ` The first${line > 0 ? `, on line ${line}` : ""}${file === undefined ? "" : ` of ${file}`}: ${message}.`;
}

export function tableOfGroups<S>(grouping: Grouping, part: GroupsPart, reading: Reading): Table<S> {
  const reader = new GroupsReader(part);
  const rows = Array.from({ length: part.count }, (_, group) => reader.rows(group));
  const notes = [...reading.notes];
  const noteFailures = (name: string, counts: readonly number[], outcome: string): void => {
    const failed = counts.reduce((sum, count) => sum + count, 0);
    if (failed === 0) return;
    const example = exampleOf(reading.problemOf(name));
    notes.push(`Column ${quote(name)}: ${counted(failed, "cell")} could not be read; ${outcome}.${example}`);
  };
  const keys = reader.keyCells().map((cells, key) => {
    const { name } = grouping.keys[key];
    const failed = rows.filter((_, group) => cells[group] === FAILED_CELL);
    noteFailures(name, failed, "such rows are grouped apart, under a key that is flagged as an error");
    const column = columnOf(part.types.keys[key], cells);
    const problem = reading.problemOf(name);
    if (problem !== undefined && failed.length > 0)
      column.problems.push({ ...problem, index: cells.indexOf(FAILED_CELL) });
    return column;
  });
  const figures = grouping.measures.flatMap((plan, measure) => {
    const errors = rows.map((_, group) => reader.errors(group, measure));
    noteFailures(plan.name, errors, "such cells count in errors, and in no other statistic");
    return measureColumns(part, measure, plan, errors);
  });
  const columns = [...keys, countColumn(rows), ...figures];
  return createTable(
    { start: 0, rowCount: part.count, names: resultNames(grouping), columns, notes },
    DEFAULT_MAX_PROBLEMS,
  );
}
