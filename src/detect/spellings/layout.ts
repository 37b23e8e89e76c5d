// Resolves the spellings that the first MiB shows into a table's plan, whatever its format.

import type { Message } from "../../base/advice.js";
import { NO_FINDINGS } from "../../decode/column-state.js";
import type { ColumnPlan, Field } from "../../decode/field.js";
import { sampleCells } from "../../decode/spelled-cells.js";
import { declarationOf } from "../../formats/columns.js";
import { scannerFor } from "../../formats/index.js";
import type { Declaration, TableSettings } from "../../formats/options.js";
import type { Choice, Choices } from "../../formats/plan.js";
import { fieldsOf, type Layout, type Plan, planOf, withColumns } from "../../formats/plan.js";
import type { Head } from "../../input/lines.js";
import { statesConvention } from "../../values/options/convention.js";
import type { SpellingRequest } from "./choose.js";
import { needsOrder, spelledPlan } from "./choose.js";
import type { ColumnVisit } from "./head-rows.js";
import { type HeadRows, visitColumns } from "./head-rows.js";
import { notesOnChoices } from "./notes.js";

const FIRST_ROWS = 32;

/**
 * Whether the first cells of a declared timestamp need an order; nothing while there is no row to tell by. Only then
 * does basic inference wait for the head, so that a live stream of ISO dates is not held up.
 */
function startsWithOpenDates(rows: HeadRows): boolean | undefined {
  let isOpen = false;
  const filled = new Set<Field>();
  const empty = new Set<Field>();
  const visit: ColumnVisit = (view, field) => {
    if (field.state.type !== "timestamp" || filled.has(field)) return;
    const cells = sampleCells(view, view.spansOf(field.source), field, 8);
    isOpen ||= cells.some(needsOrder);
    if (cells.length === 0) empty.add(field);
    else filled.add(field);
  };
  const count = visitColumns(rows, visit, FIRST_ROWS);
  // A column that starts empty is followed to its first cells.
  if (count >= FIRST_ROWS && !isOpen && (filled.size === 0 || empty.size > 0)) visitColumns(rows, visit);
  return count === 0 ? undefined : isOpen;
}

export function headRowsOf(plan: Plan, body: Head): HeadRows {
  const open: HeadRows["open"] = () => {
    const fields = fieldsOf(plan, NO_FINDINGS);
    return [scannerFor(plan, fields), fields];
  };
  return { ...body, open };
}

function declaresOpenDates({ types, dateOrder, locale }: TableSettings): boolean {
  const isOpen = (each: Declaration | undefined): boolean =>
    typeof each === "object" ? each.type === "timestamp" && !each.dateOrder && !each.locale : each === "timestamp";
  return !dateOrder && !locale && (typeof types === "object" ? Object.values(types) : [types]).some(isOpen);
}

/** Whether these options can leave any spelling to be found. `readsTimes` is set by a job that declares some itself. */
export const maySpell = (stated: TableSettings, readsTimes: boolean): boolean =>
  stated.infer === "full" || declaresOpenDates(readsTimes ? { ...stated, types: "timestamp" } : stated);

/** Given `maySpell`, whether these rows have to be searched. So they do while there is none. */
export const needsSpelling = (stated: TableSettings, rows: HeadRows): boolean =>
  stated.infer === "full" || startsWithOpenDates(rows) !== false;

export const spellingRequest = (stated: TableSettings, agreed?: Choices): SpellingRequest => ({
  isFull: stated.infer === "full",
  hasOpenMarks: ({ name, source }) =>
    !statesConvention(stated) && !statesConvention(declarationOf(stated, name, source)),
  agreed,
});

const notesOnSpellings = (choices: Choices, plan: Plan): Message[] =>
  notesOnChoices(choices, (name) => planOf(plan, name).type !== "auto", plan.format === "tokens");

/** Of the `agreed` choices, the files together get the notes. So this one gets those where it departs from them. */
export function spelledLayout(layout: Layout, choices: Choices, agreed?: Choices): Layout {
  const { plan } = layout;
  const spelled = (column: ColumnPlan): ColumnPlan => {
    const spelling = choices.get(column.name)?.spelling;
    return spelling ? spelledPlan(column, spelling) : column;
  };
  const departure = ([name, choice]: [string, Choice]): [string, Choice] => {
    const shared = agreed?.get(name);
    if (shared === undefined || choice.spelling?.dateOrder !== shared.spelling?.dateOrder) return [name, choice];
    const lacksOrder = choice.spelling !== undefined && choice.findings?.includes("order");
    return [name, lacksOrder ? { findings: ["order"], orders: choice.orders } : {}];
  };
  const notes = [...layout.notes, ...notesOnSpellings(new Map([...choices].map(departure)), plan)];
  return { ...layout, plan: withColumns(plan, choices.keys(), spelled), notes, choices };
}
