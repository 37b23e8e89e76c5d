// What batches add up to, whatever their sink: the rows, the types, the problems and the notes.

import { SAW_DAMAGED_LINE } from "../base/abi.js";
import { BitmapBuilder } from "../base/bitmap.js";
import type { Problem } from "../base/errors.js";
import { type ColumnState, type Findings, rowsStillHold } from "../decode/column-state.js";
import type { Batch } from "../decode/decoder.js";
import { inferenceNotes } from "../decode/inference-notes.js";
import { withinBudget } from "../decode/problem-log.js";
import { hintAtFull } from "../detect/spellings/notes.js";
import { adviceOn } from "../detect/unknown-log.js";
import { formatOf } from "../formats/index.js";
import { type Layout, planOf } from "../formats/plan.js";
import { problemsWanted } from "../values/options/token-options.js";
import type { TableBatch } from "./table-reader.js";

/** What detection and the scanner have had to say about the batches so far. */
export class Seen {
  /** The kernel's SAW_ flags. */
  saw = 0;
  /** By what they say, so that a note that holds for many files is given once, with the first. */
  private readonly said = new Map<string, string>();
  private latest: { layout: Layout; saw: number } | undefined;

  add({ saw, remarks, layout, file }: TableBatch<unknown>): void {
    const say = (note: string, kind = note): void => {
      if (!this.said.has(kind)) this.said.set(kind, file === undefined ? note : `${file}: ${note}`);
    };
    if (this.latest?.layout !== layout || this.latest.saw !== saw) {
      for (const note of [...layout.notes, ...(formatOf(layout.plan.format).notes?.(saw, layout.plan) ?? [])])
        say(note);
      this.latest = { layout, saw };
    }
    for (const { kind, line, says } of remarks) say(`Line ${line} ${says}`, kind);
    this.saw |= saw;
  }

  get notes(): string[] {
    return [...this.said.values()];
  }
}

export const hintOn = ({ options, plan }: Layout, findings: Findings): string[] =>
  options.infer === "full" ? [] : hintAtFull(findings, plan.format !== "tokens");

export class Tally implements Findings {
  names: readonly string[] = [];
  states: readonly ColumnState[] = [];
  rowCount = 0;
  failedCells = 0;
  readonly failedRows = new BitmapBuilder();
  private readonly seen = new Seen();
  /** How many problems each column has. */
  readonly problemCounts: number[] = [];
  private readonly kept: Problem[][] = [];

  /** `layout` becomes that of the latest batch. */
  constructor(public layout: Layout) {}

  /** Whether the rows so far still hold beside those of the next batch. */
  holdsWith({ states, outdatesSink }: Batch<unknown>, canCast: boolean): boolean {
    if (this.rowCount === 0) return true;
    const hadDamagedLine = (this.seen.saw & SAW_DAMAGED_LINE) !== 0;
    return !outdatesSink && states.every((state, at) => rowsStillHold(this.states[at], state, canCast, hadDamagedLine));
  }

  add(batch: TableBatch<unknown>): void {
    this.layout = batch.layout;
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
    const { words } = batch.failedRows;
    if (words) this.failedRows.append(words, 0, batch.rowCount, this.rowCount, 0);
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
    return [...this.seen.notes, ...this.noteOnNoRecord, ...hintOn(this.layout, this)];
  }

  private get noteOnNoRecord(): string[] {
    const { names, rowCount, failedCells } = this;
    const first = this.kept[0]?.[0];
    if (!first || !(this.seen.saw & SAW_DAMAGED_LINE)) return [];
    // The cells of a prefix may stand.
    const widths = [names.length, names.filter((name) => !name.startsWith("prefix.")).length];
    if (!widths.some((width) => failedCells === rowCount * (width || 1))) return [];
    return [`No line of the input follows the format ${this.layout.plan.format}. ${adviceOn(first.text)}`];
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
