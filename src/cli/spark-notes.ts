// Spark refuses a Parquet file whose timestamps count nanoseconds. These notes say how to write one that it reads.

import { advice, type Message, type Note, OPTIONS_IN_TYPES, say } from "../base/advice.js";
import { listed } from "../base/errors.js";
import type { ColumnPlan } from "../decode/field.js";
import { declarationOf } from "../formats/columns.js";
import { planOf } from "../formats/plan.js";
import { UNIT_SCALES } from "../values/types.js";
import type { Outcome } from "./key-notes.js";

const MOST_NAMED = 5;

function noteOn(columns: readonly ColumnPlan[], remedy: Message): Note[] {
  if (columns.length === 0) return [];
  const names = columns.map(({ name }) => name);
  return [{ text: say`Spark cannot read the nanosecond times of ${listed(names, MOST_NAMED)}; for Spark, ${remedy}.` }];
}

/** What changes a column's unit depends on where it got it, so there is one note for each such source. */
export function notesForSpark({ layout, names, states }: Outcome): Note[] {
  const columns = names
    .filter((_, at) => states[at].type === "timestamp" && states[at].scale === UNIT_SCALES.ns)
    .map((name) => planOf(layout.plan, name));
  const sourceOf = ({ name, source, chosen }: ColumnPlan): "column" | "inference" | "table" => {
    if (declarationOf(layout.options, name, source).unit !== undefined) return "column";
    return chosen === undefined ? "table" : "inference";
  };
  const from = (source: ReturnType<typeof sourceOf>): ColumnPlan[] =>
    columns.filter((each) => sourceOf(each) === source);

  // Inference chooses nanoseconds for times that have them. Under a coarser unit it would leave those as text.
  const declared = ({ name, chosen }: ColumnPlan): [string, object] => {
    const missing = states[names.indexOf(name)].hasAddedMarkers ? chosen?.missing : undefined;
    return [name, { type: "timestamp", ...chosen, missing, unit: "us", round: "floor" }];
  };
  const types = Object.fromEntries(from("inference").map(declared));
  const rounding = say`${advice({ round: "floor" })} if there are digits below a microsecond`;
  return [
    ...noteOn(from("table"), say`set ${advice({ unit: "us" })} (with ${rounding})`),
    ...noteOn(from("inference"), say`set ${advice({ types })}`),
    ...noteOn(from("column"), say`give them "unit": "us" and "round": "floor" in ${OPTIONS_IN_TYPES}`),
  ];
}
