// Resolves the spellings that the first MiB shows into a table's plan, whatever its format.
import { NO_FINDINGS } from "../../decode/column-state.js";
import type { ColumnPlan, Field } from "../../decode/field.js";
import { sampleCells } from "../../decode/sample-cells.js";
import { declarationOf, statesConvention } from "../../formats/columns.js";
import { formatOf } from "../../formats/index.js";
import type { Declaration, TableSettings } from "../../formats/options.js";
import { fieldsOf, type Layout, type Plan, planOf } from "../../formats/plan.js";
import { scannerWithPrefix } from "../../formats/prefix.js";
import type { Head } from "../../input/lines.js";
import { chooseSpellings, needsOrder, spelledPlan } from "./choose.js";
import { type HeadRows, visitColumns } from "./head-rows.js";
import { notesOnChoices } from "./notes.js";

const FIRST_ROWS = 32;

function declaresOpenDates({ types, dateOrder, locale }: TableSettings): boolean {
  const isOpen = (each: Declaration | undefined): boolean =>
    typeof each === "object" ? each.type === "timestamp" && !each.dateOrder && !each.locale : each === "timestamp";
  return !dateOrder && !locale && (typeof types === "object" ? Object.values(types) : [types]).some(isOpen);
}

/**
 * Whether the first cells of a declared timestamp need an order; nothing while there is no row to tell by. Only then
 * does basic inference wait for the head, so that a live stream of ISO dates is not held up.
 */
function startsWithOpenDates(rows: HeadRows): boolean | undefined {
  let isOpen = false;
  const filled = new Set<Field>();
  const empty = new Set<Field>();
  const visit: Parameters<typeof visitColumns>[1] = (view, field) => {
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
    return [scannerWithPrefix(formatOf(plan.format), plan, fields), fields];
  };
  return { ...body, open };
}

/** `body` has the rows of the head so far. Returns nothing while it needs more of them. */
export function spelledLayout(layout: Layout, stated: TableSettings, body: Head, isWhole: boolean): Layout | undefined {
  const isFull = stated.infer === "full";
  if (!isFull && !declaresOpenDates(stated)) return layout;
  const { plan } = layout;
  const rows = headRowsOf(plan, body);
  if (!isFull && startsWithOpenDates(rows) === false) return layout;
  if (!isWhole) return undefined;

  const choices = chooseSpellings(rows, {
    isFull,
    hasOpenMarks: ({ name = "", source }) =>
      !statesConvention(stated) && !statesConvention(declarationOf(stated, name, source)),
    earlier: stated.earlierChoices,
  });
  const spelled = (column: ColumnPlan): ColumnPlan => {
    const spelling = choices.get(column.name)?.spelling;
    return spelling ? spelledPlan(column, spelling) : column;
  };
  const keys = plan.keys && {
    ...plan.keys,
    declared: plan.keys.declared.map(spelled),
    spelled: [...choices.keys()].map((name = "") => spelled(planOf(plan, name))),
  };
  const notes = notesOnChoices(choices, (name = "") => planOf(plan, name).type !== "auto");
  return {
    ...layout,
    plan: { ...plan, columns: plan.columns.map(spelled), keys },
    notes: [...layout.notes, ...notes],
    choices,
  };
}
