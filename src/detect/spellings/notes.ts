// What to tell the user about the spellings that were chosen.

import type { Message } from "../../base/advice.js";
import { advice, inForce, option, say, worded } from "../../base/advice.js";
import { listed } from "../../base/errors.js";
import type { Findings } from "../../decode/column-state.js";
import type { Choice, Choices, Finding } from "../../formats/plan.js";

const MAX_NAMES = 12;

/** A list of tokens has no `types`: its type is an argument. */
const declareToOverride = (isList: boolean): Message =>
  isList ? "declare a type to override" : say`declare a type in ${option("types")} to override`;

const FINDINGS: Readonly<Record<Finding, (isList: boolean) => Message>> = {
  order: () =>
    say`dates were not read, as the cells do not settle day and month; set ${advice({ dateOrder: "dmy" })} or ${advice({ dateOrder: "mdy" })} or ${advice({ dateOrder: "ymd" })}`,
  marks: () =>
    say`kept as text, as a mark may be decimal or between thousands; set ${option("locale")}, or ${option("decimal")} and ${option("group")}`,
  mixed: () =>
    say`kept as text, as the cells mix currencies, or percentages and other numbers; set ${advice({ syntax: "accounting" })} or ${advice({ percent: true })} to override`,
  phone: (isList) => say`kept as text, like phone numbers; ${declareToOverride(isList)}`,
  markers: () => say`markers such as "--" and "." were read as missing; set ${option("missing")} to override`,
  strays: (isList) => say`typed by nine in ten cells, and the rest flagged; ${declareToOverride(isList)}`,
};

function subjectOf(names: readonly string[], isList: boolean): string {
  if (isList) return "The column";
  return `Column${names.length > 1 ? "s" : ""} ${listed(names, MAX_NAMES)}`;
}

/** How a column was read, with the options that state it. Nothing where basic inference reads it alike. */
function describe({ spelling }: Choice, isDeclared: boolean, isList = false): Message[] {
  const { type, missing: _, ...options } = spelling ?? { type: "auto" };
  const stated = Object.entries(options).filter(([name]) => name !== "decimal" || type !== "timestamp");
  if (stated.length === 0 && (isDeclared || type !== "duration")) return [];
  const settings = stated.length > 0 ? say` with ${inForce(Object.fromEntries(stated))}` : "";
  const read = say`read as ${type === "auto" ? "numbers" : type}${settings}`;
  return [
    isDeclared ? say`${read}, which the cells show; set it to override` : say`${read}; ${declareToOverride(isList)}`,
  ];
}

/** Columns of which the same is said share a note. */
export function notesOnChoices(choices: Choices, isDeclared: (name: string) => boolean, isList: boolean): Message[] {
  const said = new Map<string, { text: Message; names: string[] }>();
  for (const [name, choice] of choices) {
    const findings = (choice.findings ?? []).map((each) => FINDINGS[each](isList));
    for (const text of [...describe(choice, isDeclared(name), isList), ...findings]) {
      const key = worded(text);
      if (said.get(key)?.names.push(name) === undefined) said.set(key, { text, names: [name] });
    }
  }
  return [...said.values()].map(({ text, names }) => say`${subjectOf(names, isList)}: ${text}.`);
}

/** Whether basic inference would have read some cell otherwise. */
export function fullMattered(choices: Choices | undefined, { states }: Findings): boolean {
  const differs = (choice: Choice): boolean =>
    choice.spelling !== undefined && describe(choice, false).length + (choice.findings?.length ?? 0) > 0;
  return (
    [...(choices?.values() ?? [])].some(differs) || states.some((state) => state.hasAddedMarkers || state.altersCells)
  );
}
