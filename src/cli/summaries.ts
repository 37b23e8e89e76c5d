// The summaries of an input's columns, which `stats` and `schema` print.
import { resultColumns } from "../formats/plan.js";
import type { Bucket } from "../stats/buckets.js";
import type { Groups } from "../stats/groups.js";
import { MeasureReader } from "../stats/measure.js";
import { idOf } from "../stats/measure-types.js";
import { Totals, type Typed } from "../stats/totals.js";
import type { Outcome } from "./key-notes.js";

export interface ColumnSummary extends Typed {
  readonly name: string;
  readonly totals: Totals;
  /** Empty unless histograms were asked for. */
  readonly buckets: readonly Bucket[];
  /** How often each value of a text column occurs, if histograms were asked for; null if it has too many. */
  readonly texts: readonly (readonly [text: string, count: number])[] | null;
}

/** `groups` has no keys. The declared keys that no line of a log had come last. */
export function summariesOf(groups: Groups, { names, states, layout }: Outcome): ColumnSummary[] {
  const { measures } = groups.data();
  const all = resultColumns(layout.plan, { names, states });
  return all.names.map((name, at) => {
    const { type, scale } = all.states[at];
    const data = measures.get(idOf(name));
    if (data === undefined) return { name, type, scale, totals: new Totals(), buckets: [], texts: [] };
    const reader = new MeasureReader(data, false);
    return { name, type, scale, totals: reader.totals(0), buckets: reader.bucketsOf(0), texts: reader.textCounts() };
  });
}
