// Options are what the caller says. A plan is what they come to for one input, once detection has filled the gaps:
// plain data with nothing left to decide. Readers and workers see only the plan.

import type { Findings } from "../decode/column-state.js";
import { type ColumnPlan, Field } from "../decode/field.js";
import type { Spelling } from "../values/spellings.js";
import type { Dialect, TableSettings } from "./options.js";

export interface Plan {
  readonly format: string;
  readonly dialect: Dialect;
  /** How many fields a row of delimited text has. */
  readonly width: number;
  /** The wanted columns, in the order of the result. */
  readonly columns: readonly ColumnPlan[];
  /** For a log whose keys are found while it is read: the declared ones, those that the head decided, and any other. */
  readonly keys?:
    | {
        readonly declared: readonly ColumnPlan[];
        readonly spelled?: readonly ColumnPlan[];
        readonly other: ColumnPlan;
        /** Other keys that the format knows by their names. */
        readonly usual?: readonly (readonly [RegExp, ColumnPlan])[];
      }
    | undefined;
  readonly maxRows: number;
  readonly maxProblems: number;
}

/** What the start of the input says. */
export interface Layout {
  readonly plan: Plan;
  /** The caller's options with all that was detected filled in, so that they give the same plan without detection. */
  readonly options: TableSettings;
  /** Of all columns of delimited text, wanted or not. */
  readonly names: readonly string[];
  readonly notes: readonly string[];
  /** The spellings that the head has shown. They are in the plan, but not in `options`. */
  readonly choices?: Choices;
}

const byName = new WeakMap<Plan, Map<string, ColumnPlan>>();

/** The plan of a column that has been read. */
export function planOf(plan: Plan, name: string): ColumnPlan {
  let columns = byName.get(plan);
  if (columns === undefined) {
    columns = new Map(
      [...plan.columns, ...(plan.keys?.declared ?? []), ...(plan.keys?.spelled ?? [])].map((column) => [
        column.name ?? "",
        column,
      ]),
    );
    byName.set(plan, columns);
  }
  const { usual, other } = plan.keys ?? {};
  return columns.get(name) ?? { ...((usual?.find(([known]) => known.test(name))?.[1] ?? other) as ColumnPlan), name };
}

/** The fields with which to go on after some rows, or to begin. */
export function fieldsOf(plan: Plan, { names, states }: Findings): Field[] {
  let source = 0;
  // Beside keys that are discovered, the plan's columns are those of a prefix, which keep their sources.
  const numbered = (column: ColumnPlan): ColumnPlan => (column.source < 0 ? column : { ...column, source: source++ });
  const columns = plan.keys === undefined ? plan.columns : names.map((name) => numbered(planOf(plan, name)));
  const fields = columns.map((column) => new Field(column));
  if (states.length === 0) return fields;
  const known = new Map(names.map((name, at) => [name, states[at]]));
  for (const field of fields) {
    const state = known.get(field.name ?? "") ?? field.state;
    // Only text holds a column to which two files give types of their own.
    const clashes = field.staysNumeric ? state.type === "bool" : !field.infersType && state.type !== field.state.type;
    field.state = clashes ? (state.isBlank ? field.state : { ...state, type: "string", scale: 0 }) : state;
  }
  return fields;
}

/** The keys that `types` declares and the log has not had. They are columns too, so that callers can count on them. */
export function absentKeys({ keys }: Plan, names: readonly string[]): Field[] {
  if (keys === undefined || keys.declared.length === 0) return [];
  const present = new Set(names);
  return keys.declared.filter(({ name = "" }) => !present.has(name)).map((column) => new Field(column));
}

export function withAbsentKeys(plan: Plan, { names, states }: Findings): Findings {
  const absent = absentKeys(plan, names);
  return {
    names: [...names, ...absent.map(({ name = "" }) => name)],
    states: [...states, ...absent.map(({ state }) => state)],
  };
}

/** What a note has to say of a column, beside its spelling. */
export type Finding = "order" | "marks" | "mixed" | "phone" | "markers" | "strays";

export interface Choice {
  /** Absent for a column that is left to basic inference. */
  readonly spelling?: Spelling;
  readonly findings?: readonly Finding[];
}

/** By the name of the column. */
export type Choices = ReadonlyMap<string | undefined, Choice>;
