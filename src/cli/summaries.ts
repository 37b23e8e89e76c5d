import type { Findings } from "../decode/column-state.js";
import { ColumnSummary, type Summarized } from "../sinks/column-summary.js";
import { absentKeys, type Layout } from "../table/plan.js";

/** The summaries of an input's columns, by name. */
export type Summaries = Map<string, ColumnSummary>;

interface Columns extends Findings {
  readonly layout: Layout;
}

export function addBatch(summaries: Summaries, { part, names, layout }: Columns & { part: Summarized[] }): void {
  for (const [at, run] of part.entries()) {
    const name = layout.plan.format === "tokens" ? "value" : names[at];
    if (!summaries.has(name)) summaries.set(name, new ColumnSummary(run.type, run.scale));
    summaries.get(name)?.add(run);
  }
}

/** Adds the declared keys that no line of a log had. */
export function addAbsentKeys(summaries: Summaries, { names, layout }: Columns): void {
  for (const { name = "", state } of absentKeys(layout.plan, names))
    summaries.set(name, new ColumnSummary(state.type, state.scale));
}
