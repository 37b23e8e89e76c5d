// From collected batches to the tables that callers get.
import { type Bits, bitmapsOf } from "../base/bitmap.js";
import { type Problem, quote } from "../base/errors.js";
import { createTable, type Table } from "../column/table.js";
import { missingColumn } from "../decode/collector.js";
import { type Collected, columnDataOf } from "../decode/column-collector.js";
import type { Findings } from "../decode/column-state.js";
import { formatOf } from "../formats/index.js";
import { absentKeys, type Plan } from "../formats/plan.js";
import type { TableBatch } from "./table-reader.js";
import { columnNotesOn, hintOn, Seen, type Tally } from "./tally.js";

/** What there is to say about some rows, beside their values. */
export interface Report {
  readonly start: number;
  readonly rowCount: number;
  readonly names: readonly string[];
  readonly problems: readonly Problem[][];
  readonly failedRows: Bits;
  readonly notes: readonly string[];
  readonly columnNotes: readonly string[][];
}

export function tableOf<S>(collected: readonly Collected[], report: Report, plan: Plan): Table<S> {
  const { start, rowCount, failedRows, notes, columnNotes } = report;
  const lines = failedRows.words && {
    errors: bitmapsOf(failedRows, { count: 0, words: undefined }, rowCount).errors,
    problems: report.problems.flat(),
  };
  const problems = lines ? [] : report.problems;
  const all = [...collected, ...absentKeys(plan, report.names).map((field) => missingColumn(field, rowCount))];
  const columns = all.map((column, at) => columnDataOf(column, start, problems[at] ?? [], columnNotes[at] ?? []));
  const names = all.map(({ name }) => (plan.format === "tokens" ? "value" : name));
  // Keys that were discovered late go before the columns of a prefix too.
  for (const { name = "" } of plan.keys ? plan.columns : []) {
    const at = names.indexOf(name);
    if (at >= 0) for (const list of [names, columns] as unknown[][]) list.push(...list.splice(at, 1));
  }
  return createTable({ start, rowCount, names, columns, notes, lines }, plan.maxProblems);
}

/** A misspelt key is no error, as any line may lack any key; but it should not pass unseen. */
function notesOnAbsentKeys(collected: readonly Collected[], plan: Plan): string[] {
  if (!formatOf(plan.format).isKeyed || plan.keys !== undefined) return [];
  const absent = collected.filter(({ length, missing }) => length > 0 && missing.count === length);
  return absent.map(({ name }) => `No line has a value for the key ${quote(name)}; check its spelling in columns.`);
}

export function wholeTable<S>(collected: readonly Collected[], tally: Tally): Table<S> {
  const { rowCount, names, problems, failedRows, columnNotes, layout } = tally;
  const notes = [...tally.notes, ...notesOnAbsentKeys(collected, layout.plan)];
  return tableOf(collected, { start: 0, rowCount, names, problems, failedRows, notes, columnNotes }, layout.plan);
}

/** Gives each note once, and leaves out batches without rows; input without any gives one, which has the names. */
export async function* withNotes<B extends TableBatch<unknown>>(
  batches: AsyncIterable<B>,
): AsyncGenerator<B & Report, void, undefined> {
  let told = 0;
  let hasHinted = false;
  let before: Findings | undefined;
  const seen = new Seen();
  let empty: B | undefined;
  const reported = (batch: B): B & Report => {
    const notes = seen.notes.slice(told);
    told += notes.length;
    if (!hasHinted) hasHinted = notes.length < notes.push(...hintOn(batch.layout, batch));
    const columnNotes = columnNotesOn(batch.layout, batch, before);
    before = { names: batch.names, states: batch.states };
    return Object.assign(batch, { notes, columnNotes });
  };
  for await (const batch of batches) {
    seen.add(batch);
    empty = batch.rowCount === 0 ? batch : undefined;
    if (empty === undefined) yield reported(batch);
  }
  if (empty !== undefined && (before === undefined || seen.notes.length > told)) yield reported(empty);
}

export async function* tablesOf<S>(
  batches: AsyncIterable<TableBatch<Collected[]>>,
): AsyncGenerator<Table<S>, void, undefined> {
  for await (const batch of withNotes(batches)) yield tableOf(batch.part, batch, batch.layout.plan);
}
