// From collected batches to the tables that callers get.

import type { Note } from "../base/advice.js";
import { wordedNote } from "../base/advice.js";
import { type Bits, bitmapsOf } from "../base/bitmap.js";
import { type ProblemData, wordedProblem } from "../base/errors.js";
import type { InputOrigin } from "../column/table.js";
import { createTable, type Table } from "../column/table.js";
import { missingColumn } from "../decode/collector.js";
import { type Collected, columnDataOf } from "../decode/column-collector.js";
import type { Findings } from "../decode/column-state.js";
import type { Layout } from "../formats/plan.js";
import { originOf, planOf, resultColumns } from "../formats/plan.js";
import { columnNotesOn } from "./column-notes.js";
import { Notebook } from "./notebook.js";
import type { TableBatch } from "./table-reader.js";
import type { InputRows, Tally } from "./tally.js";

/** What there is to say about some rows, beside their values. */
export interface Report extends Findings {
  readonly layout: Layout;
  readonly file?: string | undefined;
  /** For the rows of several inputs. */
  readonly inputs?: readonly InputRows[];
  readonly start: number;
  readonly rowCount: number;
  readonly problems: readonly ProblemData[][];
  readonly failedRows: Bits;
  readonly notes: readonly Note[];
  readonly columnNotes: readonly Note[][];
}

/** A function of its own, so that the table holds on to nothing else of its batch. */
function originsIn(inputs: readonly InputRows[], last: Layout, names: readonly string[]): () => InputOrigin[] {
  const originOfRows = ({ layout, file, rowCount }: InputRows): InputOrigin => {
    const planned = new Set(layout.plan.columns.map(({ name }) => name));
    const columns = names.map((name) => {
      // A column that only a later file has is not in the plan of an earlier one.
      const own = layout.plan.keys !== undefined || planned.has(name) ? layout : last;
      return originOf(own, planOf(own.plan, name));
    });
    return { rowCount, file, columns };
  };
  return () => inputs.map(originOfRows);
}

export function tableOf<S>(collected: readonly Collected[], report: Report): Table<S> {
  const { layout, start, rowCount, failedRows, notes, columnNotes } = report;
  const { plan } = layout;
  const lines = failedRows.words && {
    errors: bitmapsOf(failedRows, { count: 0, words: undefined }, rowCount).errors,
    problems: report.problems.flat().map((problem) => wordedProblem(problem)),
  };
  const problems = lines ? [] : report.problems;
  const { names, states, places } = resultColumns(plan, report, true);
  const inWords = (each: readonly Note[] = []): string[] => each.map((note) => wordedNote(note));
  const columns = places.map((place, at) => {
    const column = collected[place] ?? missingColumn(planOf(plan, names[at]), states[at], rowCount);
    return columnDataOf(column, start, problems[place] ?? [], inWords(columnNotes[place]));
  });
  return createTable(
    {
      start,
      rowCount,
      names,
      columns,
      notes: inWords(notes),
      lines,
      originsOf: originsIn(
        report.inputs?.length ? report.inputs : [{ layout, file: report.file, rowCount }],
        layout,
        names,
      ),
    },
    plan.maxProblems,
  );
}

export function wholeTable<S>(collected: readonly Collected[], tally: Tally): Table<S> {
  const { rowCount, names, states, problems, failedRows, notes, columnNotes, layout, inputs } = tally;
  return tableOf(collected, {
    layout,
    start: 0,
    inputs,
    rowCount,
    names,
    states,
    problems,
    failedRows,
    notes,
    columnNotes,
  });
}

/** Gives each note once, and leaves out batches without rows; input without any gives one, which has the names. */
export async function* withNotes<B extends TableBatch<unknown>>(
  batches: AsyncIterable<B>,
): AsyncGenerator<B & Report, void, undefined> {
  let before: Findings | undefined;
  const notebook = new Notebook();
  let empty: B | undefined;
  const reported = (batch: B): B & Report => {
    const notes = notebook.takeUntold();
    const columnNotes = columnNotesOn(batch.layout, batch, before);
    before = { names: batch.names, states: batch.states };
    return Object.assign(batch, { notes, columnNotes });
  };
  for await (const batch of batches) {
    notebook.add(batch);
    empty = batch.rowCount === 0 ? batch : undefined;
    if (empty === undefined) yield reported(batch);
  }
  if (empty !== undefined && (before === undefined || notebook.hasUntold)) yield reported(empty);
}

export async function* tablesOf<S>(
  batches: AsyncIterable<TableBatch<Collected[]>>,
): AsyncGenerator<Table<S>, void, undefined> {
  for await (const batch of withNotes(batches)) yield tableOf(batch.product, batch);
}
