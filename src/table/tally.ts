// What batches add up to, whatever their sink: the rows, the types, the problems and the notes.
import { type ColumnState, type Findings, rowsStillHold } from "../decode/column-state.js";
import type { Batch } from "../decode/decoder.js";
import { inferenceNotes } from "../decode/inference-notes.js";
import { withinBudget } from "../decode/problem-log.js";
import type { Problem } from "../errors.js";
import { SAW_DAMAGED_LINE } from "../kernel/abi.js";
import { problemsWanted } from "../options/token-options.js";
import { formatOf } from "./formats/index.js";
import { type Layout, planOf } from "./plan.js";

/** What the scanner has seen in the batches so far. */
export class Seen {
  /** The kernel's SAW_ flags. */
  saw = 0;
  private readonly remarks = new Map<string, string>();

  add({ saw, remarks }: Batch<unknown>): void {
    this.saw |= saw;
    for (const { kind, line, says } of remarks)
      if (!this.remarks.has(kind)) this.remarks.set(kind, `Line ${line} ${says}`);
  }

  /** With those of the layout. */
  notes({ notes, plan }: Layout): string[] {
    return [...notes, ...(formatOf(plan.format).notes?.(this.saw, plan) ?? []), ...this.remarks.values()];
  }
}

export class Tally implements Findings {
  names: readonly string[] = [];
  states: readonly ColumnState[] = [];
  rowCount = 0;
  failedCells = 0;
  private readonly seen = new Seen();
  /** How many problems each column has. */
  readonly problemCounts: number[] = [];
  private readonly kept: Problem[][] = [];

  constructor(readonly layout: Layout) {}

  /** Whether the rows so far still hold beside those of the next batch. */
  holdsWith({ states, outdatesSink }: Batch<unknown>, canCast: boolean): boolean {
    if (this.rowCount === 0) return true;
    const hadDamagedLine = (this.seen.saw & SAW_DAMAGED_LINE) !== 0;
    return !outdatesSink && states.every((state, at) => rowsStillHold(this.states[at], state, canCast, hadDamagedLine));
  }

  add(batch: Batch<unknown>): void {
    // This passes over the columns without an entry.
    batch.problems.forEach((problems, column) => {
      const most = problemsWanted(planOf(this.layout.plan, batch.names[column]).options);
      this.kept[column] ??= [];
      const kept = this.kept[column];
      for (const problem of problems.slice(0, most - kept.length)) {
        kept.push(Object.assign(problem, { index: problem.index + this.rowCount }));
      }
      this.problemCounts[column] = kept.length;
    });
    this.names = batch.names;
    this.states = batch.states;
    this.rowCount += batch.rowCount;
    this.failedCells += batch.failedCells;
    this.seen.add(batch);
  }

  /** By column. A column without failures has no entry. */
  get problems(): Problem[][] {
    const { plan } = this.layout;
    return withinBudget(this.kept, (column) => planOf(plan, this.names[column]).options, plan.maxProblems);
  }

  /** Those that are not a column's. */
  get notes(): string[] {
    return this.seen.notes(this.layout);
  }

  /** By column. */
  get columnNotes(): string[][] {
    return columnNotesOn(this.layout, this);
  }
}

/** `before` has the states of the rows that the caller has been given already. */
export function columnNotesOn({ plan }: Layout, { names, states }: Findings, before?: Findings): string[][] {
  return states.map((state, at) =>
    state === before?.states[at] ? [] : inferenceNotes(planOf(plan, names[at]), before?.states[at], state),
  );
}
