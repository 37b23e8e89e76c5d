import { withAbsentKeys } from "../formats/plan.js";
import { ColumnSummary, type Summarized } from "../stats/column-summary.js";
import type { Outcome } from "./key-notes.js";

/** The summaries of an input's columns, by name. */
export type Summaries = Map<string, ColumnSummary>;

export function addBatch(summaries: Summaries, { part, names }: Outcome & { part: Summarized[] }): void {
  for (const [at, run] of part.entries()) {
    const name = names[at];
    if (!summaries.has(name)) summaries.set(name, new ColumnSummary(run.type, run.scale));
    summaries.get(name)?.add(run);
  }
}

/** Adds the declared keys that no line of a log had. */
export function addAbsentKeys(summaries: Summaries, { names, states, layout }: Outcome): void {
  const all = withAbsentKeys(layout.plan, { names, states });
  for (let at = names.length; at < all.names.length; at++)
    summaries.set(all.names[at], new ColumnSummary(all.states[at].type, all.states[at].scale));
}
