// What batches add up to, whatever their sink: the rows, the types, the problems and the notes.

import { SAW_DAMAGED_LINE } from "../base/abi.js";
import type { Message, Note } from "../base/advice.js";
import { say } from "../base/advice.js";
import { BitmapBuilder } from "../base/bitmap.js";
import type { ProblemData } from "../base/errors.js";
import { quote } from "../base/errors.js";
import { type ColumnState, type Findings, rowsStillHold } from "../decode/column-state.js";
import type { Batch } from "../decode/decoder.js";
import { withinBudget } from "../decode/problem-log.js";
import { patternAdvice } from "../detect/unknown-log.js";
import { formatOf } from "../formats/index.js";
import { type Layout, planOf } from "../formats/plan.js";
import { problemsWanted } from "../values/options/token-options.js";
import { columnNotesOn } from "./column-notes.js";
import { Notebook } from "./notebook.js";
import type { TableBatch } from "./table-reader.js";

/** The rows that one input has given. */
export interface InputRows {
  readonly layout: Layout;
  readonly file: string | undefined;
  rowCount: number;
}

export class Tally implements Findings {
  names: readonly string[] = [];
  states: readonly ColumnState[] = [];
  rowCount = 0;
  failedCells = 0;
  /** Empty without `keepsInputs`. Only a table needs them, and the layouts of many files take memory. */
  readonly inputs: InputRows[] = [];
  readonly failedRows = new BitmapBuilder();
  private readonly notebook = new Notebook();
  /** How many problems each column has. */
  readonly problemCounts: number[] = [];
  private readonly kept: ProblemData[][] = [];

  /** `add` replaces `layout` with that of the latest batch. */
  constructor(
    public layout: Layout,
    private readonly keepsInputs = false,
  ) {}

  /** Whether the rows so far still hold beside those of the next batch. */
  holdsWith({ states, outdatesSink }: Batch<unknown>, canCast: boolean): boolean {
    if (this.rowCount === 0) return true;
    const hadDamagedLine = (this.notebook.saw & SAW_DAMAGED_LINE) !== 0;
    return !outdatesSink && states.every((state, at) => rowsStillHold(this.states[at], state, canCast, hadDamagedLine));
  }

  add(batch: TableBatch<unknown>): void {
    const { layout, file, rowCount } = batch;
    const latest = this.inputs.at(-1);
    if (latest?.layout === layout) latest.rowCount += rowCount;
    else if (rowCount > 0 && this.keepsInputs) this.inputs.push({ layout, file, rowCount });
    this.layout = layout;
    // `forEach` skips the holes, which are the columns without failures.
    batch.problems.forEach((problems, column) => {
      const { plan } = layout;
      // Where no key of a log is wanted, its damaged lines still have problems.
      const hasPlan = column < batch.names.length || plan.keys !== undefined;
      const most = problemsWanted(hasPlan ? planOf(plan, batch.names[column]).options : {});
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
    this.notebook.add(batch);
  }

  /** By column. A column without failures has no entry. */
  get problems(): ProblemData[][] {
    const { plan } = this.layout;
    return withinBudget(this.kept, (column) => planOf(plan, this.names[column]).options, plan.maxProblems);
  }

  /** The notes on the table as a whole. */
  get notes(): Note[] {
    const ofAllRows = [...this.noteOnNoRecord, ...this.notesOnAbsentKeys].map((text) => ({ text }));
    return [...this.notebook.notes, ...ofAllRows];
  }

  /** A misspelt key is no error, as any line may lack any key; but it should not pass unseen. */
  private get notesOnAbsentKeys(): Message[] {
    const { names, states, layout } = this;
    if (!formatOf(layout.plan.format).isKeyed || layout.plan.keys !== undefined || this.rowCount === 0) return [];
    const absent = names.filter((_, at) => !states[at].hasValues && !states[at].isEmptyText && !this.kept[at]);
    return absent.map((name) => `No line has a value for the key ${quote(name)}; check its spelling.`);
  }

  private get noteOnNoRecord(): Message[] {
    if (!(this.notebook.saw & SAW_DAMAGED_LINE) || this.failedCells < this.rowCount) return [];
    // A line that does not follow the format may still have sound cells at its start, so it is the last column that tells.
    const problems = this.kept.at(-1) ?? [];
    if (problems.length === 0 || problems.some(({ index }, at) => index !== at)) return [];
    if (problems.length < Math.min(this.rowCount, problemsWanted(this.layout.plan))) return [];
    return [say`The lines do not follow the format ${this.layout.plan.format}. ${patternAdvice(problems[0].text)}`];
  }

  /** The notes on each column's inferred type. */
  get columnNotes(): Note[][] {
    return columnNotesOn(this.layout, this);
  }
}
