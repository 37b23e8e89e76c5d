// Which failed cells get details. A table keeps its first `maxProblems` in the order of the input. Each column
// keeps its own first too, unless so many columns fail that those would fill the memory.

import { FAILED } from "../base/abi.js";
import { BitmapBuilder } from "../base/bitmap.js";
import type { ProblemData } from "../base/errors.js";
import { byPlace, locatedError } from "../base/errors.js";
import type { Spans } from "../kernel/kernel.js";
import { type ColumnOptions, problemsWanted } from "../values/options/token-options.js";
import type { Field } from "./field.js";
import { describeProblem, type OpenProblem } from "./problems.js";
import type { WindowView } from "./window-view.js";

/** While no more than this many columns fail, each keeps `maxProblems` problems of its own. */
const COLUMNS_IN_BUDGET = 100;

/**
 * How many problems a column keeps, whatever the other columns have. A column that states its own `maxProblems` always
 * gets that many.
 */
function shareOf(options: ColumnOptions, failingColumns: number, maxProblems: number): number {
  const wanted = problemsWanted(options);
  return wanted === maxProblems && failingColumns > COLUMNS_IN_BUDGET && options.onError !== "throw" ? 0 : wanted;
}

/** Cuts the problems of several batches, joined by column, to those that a single batch would have. */
export function withinBudget(
  problems: ProblemData[][],
  optionsOf: (column: number) => ColumnOptions,
  most: number,
): ProblemData[][] {
  const failingColumns = Object.keys(problems).length;
  if (failingColumns <= COLUMNS_IN_BUDGET) return problems;
  const first = new Set(problems.flat().sort(byPlace).slice(0, most));
  return problems.map((column, at) => {
    const share = shareOf(optionsOf(at), failingColumns, most);
    return column.filter((problem, rank) => rank < share || first.has(problem));
  });
}

/** A failed cell of the current window that may get details. */
interface FailedCell {
  readonly column: number;
  readonly row: number;
  /** From the start of the window. */
  readonly distance: number;
  /** Whether it is among the failures that its column keeps in any case: see `shareOf`. */
  readonly isInShare: boolean;
  problem?: OpenProblem;
}

const inInputOrder = (a: FailedCell, b: FailedCell): number =>
  a.row - b.row || a.distance - b.distance || a.column - b.column;

/** The problems of one batch. */
export class ProblemLog {
  /** By column. A column without failures has no entry. */
  readonly problems: ProblemData[][] = [];
  count = 0;
  private readonly earlierCount: number;
  failedCells = 0;
  /** The rows that failed while there was no column. */
  readonly failedRows = new BitmapBuilder();
  private failingColumns = 0;
  private candidates: FailedCell[] = [];
  /** The last row of the current window whose failures can still be among the table's first `maxProblems`. */
  private lastRow: number;

  /** `earlier` is how many problems each column has from earlier batches of the same table. */
  constructor(
    private readonly fields: readonly Field[],
    private readonly maxProblems: number,
    private readonly earlier: readonly number[] = [],
    private readonly lineField?: Field,
  ) {
    this.earlierCount = earlier.reduce((sum, count) => sum + count, 0);
    this.lastRow = this.roomInTable > 0 ? Infinity : -1;
  }

  /** A log may have no column yet. The problems of its lines are then kept as those of column 0. */
  private fieldAt(column: number): Field {
    return this.fields[column] ?? this.lineField;
  }

  private keptBy(column: number): number {
    return (this.earlier[column] ?? 0) + (this.problems[column]?.length ?? 0);
  }

  private get roomInTable(): number {
    return this.maxProblems - this.earlierCount - this.count;
  }

  /** Records a column's failures in the current window. Call it while the column's FAILED bitmap is in the kernel. */
  addFailures(view: WindowView, column: number): void {
    const { options, source } = this.fieldAt(column);
    let spans: Spans | undefined;
    if (this.problems[column] === undefined) this.failingColumns++;
    this.problems[column] ??= [];
    this.failedCells += view.countSet(FAILED);
    const kept = this.keptBy(column);
    const share = shareOf(options, this.failingColumns, this.maxProblems);
    for (let rank = kept, row = -1; rank < problemsWanted(options); rank++) {
      row = view.nextSet(FAILED, row + 1);
      if (row < 0 || (row > this.lastRow && rank >= share)) break;
      spans ??= view.spansOf(source);
      this.candidates.push({ column, row, distance: view.distanceOf(spans, row), isInShare: rank < share });
    }
    if (this.failingColumns === COLUMNS_IN_BUDGET + 1 && this.lastRow === Infinity) {
      // With no shares left to fill, the columns that follow need not look past the table's first so far.
      this.lastRow = this.candidates.toSorted(inInputOrder)[this.roomInTable - 1]?.row ?? Infinity;
    }
  }

  /**
   * Describes the window's failures, and throws the first under `onError: "throw"`. `firstIndex` is the index of the
   * window's first row in the batch, and `batchStart` what a thrown index counts on from.
   */
  endWindow(view: WindowView, firstIndex: number, batchStart: number): void {
    const { candidates, roomInTable, failingColumns, maxProblems } = this;
    if (candidates.length === 0) return;
    this.candidates = [];
    const keepsShare = ({ column, isInShare }: FailedCell): boolean =>
      isInShare && shareOf(this.fieldAt(column).options, failingColumns, maxProblems) > 0;
    const chosen = candidates.toSorted(inInputOrder).filter((each, rank) => rank < roomInTable || keepsShare(each));
    this.describe(view, chosen, firstIndex);
    this.count += chosen.length;
    this.lastRow = this.roomInTable > 0 ? Infinity : -1;
    for (const { problem, column, row, distance } of chosen) {
      const placed = Object.assign(problem as OpenProblem, view.placeAt(distance, row));
      if (this.fieldAt(column).options.onError === "throw")
        throw locatedError({ ...placed, index: batchStart + placed.index });
    }
  }

  /**
   * Makes the problems of the chosen cells. It goes column by column, as the kernel has the spans of only one at a
   * time.
   */
  private describe(view: WindowView, chosen: readonly FailedCell[], firstIndex: number): void {
    let [column, spans]: [number, Spans | undefined] = [-1, undefined];
    for (const candidate of chosen.toSorted((a, b) => a.column - b.column)) {
      const field = this.fieldAt(candidate.column);
      if (spans === undefined || candidate.column !== column)
        [column, spans] = [candidate.column, view.spansOf(field.source)];
      candidate.problem = describeProblem(view, spans, candidate.row, firstIndex + candidate.row, field);
      this.problems[column].push(candidate.problem);
    }
  }
}
