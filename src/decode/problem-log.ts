// Which failed cells get details. A table keeps its first `maxProblems` in the order of the input, to the end of
// that row. Each column keeps its own first too, but in a wide table only its share of one budget.
import { locatedError, type Problem } from "../errors.js";
import { FAILED } from "../kernel/abi.js";
import { type ColumnOptions, problemsWanted } from "../options/token-options.js";
import type { Field } from "./field.js";
import { describeProblem, type OpenProblem } from "./problems.js";
import type { WindowView } from "./window-view.js";

/** A table of up to this many columns has `maxProblems` for each. */
const COLUMNS_IN_BUDGET = 100;

/** Orders problems as they stand in the input. */
export function byPlace(a: Problem, b: Problem): number {
  return a.index - b.index || a.offset - b.offset;
}

/** How many problems a column keeps, whatever the other columns have. A number of its own is not cut. */
function shareOf(options: ColumnOptions, columns: number, maxProblems: number): number {
  const wanted = problemsWanted(options);
  return wanted === maxProblems ? Math.min(wanted, Math.ceil((wanted * COLUMNS_IN_BUDGET) / columns)) : wanted;
}

/** The row of the `count`th of some problems, given their rows; Infinity when they are fewer. */
function lastRowWithin(rows: readonly number[], count: number): number {
  if (count <= 0) return -1;
  return rows.length <= count ? Infinity : Float64Array.from(rows).sort()[count - 1];
}

/** Cuts the problems of several batches, joined by column, to those that a single batch would have. */
export function withinBudget(problems: Problem[][], options: readonly ColumnOptions[], most: number): Problem[][] {
  if (problems.length <= COLUMNS_IN_BUDGET) return problems;
  const lastRow = lastRowWithin(
    problems.flatMap((column) => column.map(({ index }) => index)),
    most,
  );
  return problems.map((column, at) => {
    const share = shareOf(options[at], problems.length, most);
    return column.filter(({ index }, rank) => rank < share || index <= lastRow);
  });
}

/** The problems of one batch. */
export class ProblemLog {
  /** By column. A column without any has no entry. */
  readonly problems: Problem[][] = [];
  count = 0;
  failedCells = 0;
  /** For each column that has failures in the current window, the rows that may get details. */
  private candidates: { readonly column: number; readonly rows: number[] }[] = [];

  /** `earlier` is how many problems each column has from earlier batches of the same table. */
  constructor(
    private readonly fields: readonly Field[],
    private readonly maxProblems: number,
    private readonly earlier: readonly number[] = [],
  ) {}

  private keptBy(column: number): number {
    return (this.earlier[column] ?? 0) + (this.problems[column]?.length ?? 0);
  }

  private get roomInTable(): number {
    this.earlierCount ??= this.earlier.reduce((sum, count) => sum + count, 0);
    return this.maxProblems - this.earlierCount - this.count;
  }
  private earlierCount: number | undefined;

  /** Call it while the column's FAILED bitmap is in the kernel. */
  addFailures(view: WindowView, column: number): void {
    const { fields, maxProblems } = this;
    const { options } = fields[column];
    this.failedCells += view.countSet(FAILED);
    const most = this.roomInTable > 0 ? problemsWanted(options) : shareOf(options, fields.length, maxProblems);
    const rows: number[] = [];
    for (let left = most - this.keptBy(column), row = -1; left > 0; left--) {
      row = view.nextSet(FAILED, row + 1);
      if (row < 0) break;
      rows.push(row);
    }
    if (rows.length > 0) this.candidates.push({ column, rows });
  }

  /** Describes the window's failures, and throws the first under `onError: "throw"`. `firstIndex` is its first row. */
  endWindow(view: WindowView, firstIndex: number): void {
    const { fields, candidates, maxProblems } = this;
    if (candidates.length === 0) return;
    this.candidates = [];
    const lastRow = lastRowWithin(
      candidates.flatMap(({ rows }) => rows),
      this.roomInTable,
    );
    const added: { problem: OpenProblem; distance: number; throws: boolean }[] = [];
    for (const { column, rows } of candidates) {
      const field = fields[column];
      const spans = view.spansOf(field.source);
      const share = shareOf(field.options, fields.length, maxProblems) - this.keptBy(column);
      this.problems[column] ??= [];
      for (let rank = 0; rank < rows.length && (rank < share || rows[rank] <= lastRow); rank++) {
        const problem = describeProblem(view, spans, rows[rank], firstIndex + rows[rank], field);
        this.problems[column].push(problem);
        added.push({
          problem,
          distance: view.distanceOf(spans, rows[rank]),
          throws: field.options.onError === "throw",
        });
      }
    }
    this.count += added.length;
    for (const { problem, distance, throws } of added.sort((a, b) => a.distance - b.distance)) {
      Object.assign(problem, view.placeAt(distance, problem.index - firstIndex));
      if (throws) throw locatedError(problem);
    }
  }
}
