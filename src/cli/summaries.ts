import { absentKeys } from "../formats/plan.js";
import { ColumnSummary, type Summarized } from "../stats/column-summary.js";
import type { Outcome } from "./key-notes.js";

/** The summaries of an input's columns, by name. */
export type Summaries = Map<string, ColumnSummary>;

export function addBatch(summaries: Summaries, { part, names, layout }: Outcome & { part: Summarized[] }): void {
  for (const [at, run] of part.entries()) {
    const name = layout.plan.format === "tokens" ? "value" : names[at];
    if (!summaries.has(name)) summaries.set(name, new ColumnSummary(run.type, run.scale));
    summaries.get(name)?.add(run);
  }
}

/** Adds the declared keys that no line of a log had. */
export function addAbsentKeys(summaries: Summaries, { names, layout }: Outcome): void {
  for (const { name = "", state } of absentKeys(layout.plan, names))
    summaries.set(name, new ColumnSummary(state.type, state.scale));
}
