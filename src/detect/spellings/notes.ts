// What to tell the user about the spellings that were chosen, or that could be.

import { quote } from "../../base/errors.js";
import type { Findings } from "../../decode/column-state.js";
import type { Choice, Choices, Finding } from "../../formats/plan.js";

const MOST_NAMES = 12;
const DECLARE = "declare a type to override";

const FINDINGS: Readonly<Record<Finding, string>> = {
  order: 'dates were not read, as the cells do not settle day and month; set dateOrder to "dmy", "mdy" or "ymd"',
  marks: "kept as text, as a mark may be decimal or between thousands; set locale, or decimal and group",
  mixed:
    'kept as text, as the cells mix currencies, or percentages and other numbers; set syntax: "accounting" or percent: true to override',
  phone: `kept as text, like phone numbers; ${DECLARE}`,
  markers: 'markers such as "--" and "." were read as missing; set missing to override',
  strays: `typed by nine in ten cells, and the rest flagged; ${DECLARE}`,
};

function subjectOf(names: readonly string[], isList: boolean): string {
  if (isList) return "The column";
  const rest = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : "";
  return `Column${names.length > 1 ? "s" : ""} ${names.slice(0, MOST_NAMES).map(quote).join(", ")}${rest}`;
}

/** With the options that state the choice. Nothing for what basic inference reads alike. */
function describe({ spelling }: Choice, isDeclared: boolean): string[] {
  const { type, missing: _, ...options } = spelling ?? { type: "auto" };
  const stated = Object.entries(options)
    .filter(([name]) => name !== "decimal" || type !== "timestamp")
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  if (stated.length === 0 && (isDeclared || type !== "duration")) return [];
  const read = `read as ${type === "auto" ? "numbers" : type}${stated.length > 0 ? ` with ${stated.join(", ")}` : ""}`;
  return [isDeclared ? `${read}, which the cells show; set it to override` : `${read}; ${DECLARE}`];
}

/** Columns of which the same is said share a note. */
export function notesOnChoices(choices: Choices, isDeclared: (name: string) => boolean, isList: boolean): string[] {
  const said = new Map<string, string[]>();
  for (const [name, choice] of choices) {
    for (const words of [
      ...describe(choice, isDeclared(name)),
      ...(choice.findings ?? []).map((each) => FINDINGS[each]),
    ])
      if (said.get(words)?.push(name) === undefined) said.set(words, [name]);
  }
  return [...said].map(([words, names]) => `${subjectOf(names, isList)}: ${words}.`);
}

/** The one note that points from basic inference to full. */
export function hintAtFull({ names, states }: Findings, isList: boolean): string[] {
  const spelled = names.filter((_, at) => states[at].type === "string" && states[at].widenedBy?.looksSpelled);
  if (spelled.length === 0) return [];
  const reads = "dates, percentages, amounts, yes/no and numbers with stray cells";
  return [`${subjectOf(spelled, isList)} stayed text; set infer: "full" to read ${reads}.`];
}

/** Whether basic inference would have read some cell otherwise. */
export function fullMattered(choices: Choices | undefined, { states }: Findings): boolean {
  const differs = (choice: Choice): boolean =>
    choice.spelling !== undefined && describe(choice, false).length + (choice.findings?.length ?? 0) > 0;
  return (
    [...(choices?.values() ?? [])].some(differs) || states.some((state) => state.hasAddedMarkers || state.altersCells)
  );
}
