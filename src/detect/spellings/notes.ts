// What to tell the user about the spellings that were chosen.

import type { Message } from "../../base/advice.js";
import { advice, eitherOf, inForce, option, say, worded } from "../../base/advice.js";
import { listed } from "../../base/errors.js";
import type { Findings } from "../../decode/column-state.js";
import type { Choice, Choices, Finding } from "../../formats/plan.js";
import type { Spelling } from "../../values/spellings.js";

/** A list of tokens has no `types`: its type is an argument. */
const declare = (isList: boolean): Message => (isList ? "declare a type" : say`declare a type in ${option("types")}`);

function adviceOnOrder({ orders = ["dmy", "mdy"] }: Choice): Message {
  if (orders.length === 0) return say`no one ${option("dateOrder")} fits all cells`;
  const advised = orders.map((dateOrder) => advice({ dateOrder }));
  return say`the cells do not settle day and month; set ${eitherOf(advised)}`;
}

/** These leave a column as text, or its dates unread. Each says what would read it. */
const UNREAD: Partial<Record<Finding, (choice: Choice, isList: boolean) => Message>> = {
  order: (choice) => say`dates were not read, as ${adviceOnOrder(choice)}`,
  fewTimes: (_, isList) =>
    say`kept as text, as fewer than nine in ten cells are dates; ${declare(isList)} (timestamp) to read those and have the rest flagged`,
  marks: () =>
    say`kept as text, as a mark may be decimal or between thousands; set ${advice({ locale: "en-US" })} if the point is decimal, or ${advice({ locale: "de-DE" })} if the comma is`,
  mixed: () => "kept as text, as the cells mix currencies, or percentages and other numbers",
  phone: (_, isList) => say`kept as text, like phone numbers; ${declare(isList)} to override`,
};

function subjectOf(names: readonly string[], isList: boolean): string {
  if (isList) return "The column";
  return `Column${names.length > 1 ? "s" : ""} ${listed(names)}`;
}

/** The options of a spelling that are a guess. An ISO date, a duration, and yes and no have but one meaning. */
function guessedOptions({ type, missing: _, unit: __, ...options }: Spelling): [string, unknown][] {
  if (options.trueValues?.[0] === "yes") return [];
  return Object.entries(options).filter(([name]) => name !== "decimal" || type !== "timestamp");
}

/** All that there is to say of one column, in one note. */
function describe(choice: Choice, isDeclared: boolean, isList: boolean): Message | undefined {
  const { spelling = { type: "auto" }, findings = [] } = choice;
  const unread = findings.map((finding) => UNREAD[finding]).find((says) => says !== undefined);
  if (unread !== undefined) return unread(choice, isList);
  const guessed = guessedOptions(spelling);
  if (guessed.length + findings.length === 0) return undefined;
  const settings = guessed.length > 0 ? say` with ${inForce(Object.fromEntries(guessed))}` : "";
  const markers = findings.includes("markers")
    ? say`; markers such as "--" and "." are missing, unless ${option("missing")} lists others`
    : "";
  const strays = findings.includes("strays") ? "; nine in ten cells fit that, and the rest were flagged" : "";
  const override = !isDeclared
    ? say`; ${declare(isList)} to override`
    : guessed.length > 0
      ? "; the cells show that order"
      : "";
  return say`read as ${spelling.type === "auto" ? "numbers" : spelling.type}${settings}${markers}${strays}${override}`;
}

/** Columns of which the same is said share a note. */
export function notesOnChoices(choices: Choices, isDeclared: (name: string) => boolean, isList: boolean): Message[] {
  const said = new Map<string, { text: Message; names: string[] }>();
  for (const [name, choice] of choices) {
    const text = describe(choice, isDeclared(name), isList);
    if (text === undefined) continue;
    const key = worded(text);
    if (said.get(key)?.names.push(name) === undefined) said.set(key, { text, names: [name] });
  }
  return [...said.values()].map(({ text, names }) => say`${subjectOf(names, isList)}: ${text}.`);
}

/** Whether basic inference would have read some cell otherwise. */
export function fullMattered(choices: Choices | undefined, { states }: Findings): boolean {
  const differs = ({ spelling, findings = [] }: Choice): boolean =>
    spelling !== undefined &&
    (findings.length > 0 ||
      Object.keys(spelling).some((name) => name !== "type" && name !== "missing") ||
      spelling.type === "duration");
  return (
    [...(choices?.values() ?? [])].some(differs) || states.some((state) => state.hasAddedMarkers || state.altersCells)
  );
}
