// Options are what the caller says. A plan is what they come to for one input, once detection has filled the gaps:
// plain data with nothing left to decide. Readers and workers see only the plan.

import type { Message } from "../base/advice.js";
import type { ColumnOrigin } from "../column/table.js";
import type { Findings } from "../decode/column-state.js";
import { type ColumnPlan, Field } from "../decode/field.js";
import type { Position } from "../decode/scanner.js";
import type { DateOrder } from "../values/options/token-options.js";
import type { Spelling } from "../values/spellings.js";
import { TYPES } from "../values/types.js";
import { declarationOf } from "./columns.js";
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
        readonly settled?: readonly ColumnPlan[];
        readonly other: ColumnPlan;
        /** Other keys that the format knows by their names. */
        readonly usual?: readonly (readonly [RegExp, ColumnPlan])[];
      }
    | undefined;
  /** Under `fileColumn`: the name of the added column, and the path that it holds. */
  readonly file?: { readonly column: string; readonly path: string };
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
  readonly notes: readonly Message[];
  /** Where the first row is. */
  readonly firstRow: Position;
  /** Absent for UTF-8. */
  readonly encoding: string | undefined;
  /** Whether offsets count the input's own bytes. In a multibyte code page they count those of its UTF-8 form. */
  readonly hasTrueOffsets: boolean;
  /** Whether `options` have a locale that was detected from the numbers. */
  readonly hasGuessedLocale?: boolean;
  /** The spellings that the head has shown. They are in the plan, but not in `options`. */
  readonly choices?: Choices;
}

const byName = new WeakMap<Plan, Map<string, ColumnPlan>>();

/** The plan of a column that has been read. */
export function planOf(plan: Plan, name: string): ColumnPlan {
  let columns = byName.get(plan);
  if (columns === undefined) {
    columns = new Map(
      [...plan.columns, ...(plan.keys?.declared ?? []), ...(plan.keys?.settled ?? [])].map((column) => [
        column.name,
        column,
      ]),
    );
    byName.set(plan, columns);
  }
  const { usual, other } = plan.keys ?? {};
  return columns.get(name) ?? { ...((usual?.find(([known]) => known.test(name))?.[1] ?? other) as ColumnPlan), name };
}

/** The plan with `replan` applied to the named columns. In a log they may be keys that are yet to be found. */
export function withColumns(plan: Plan, names: Iterable<string>, replan: (column: ColumnPlan) => ColumnPlan): Plan {
  const named = new Set(names);
  if (named.size === 0) return plan;
  const replanned = (column: ColumnPlan): ColumnPlan => (named.has(column.name) ? replan(column) : column);
  const { columns, keys } = plan;
  return {
    ...plan,
    columns: columns.map(replanned),
    keys: keys && {
      ...keys,
      declared: keys.declared.map(replanned),
      settled: [...(keys.settled ?? []), ...[...named].map((name) => replan(planOf(plan, name)))],
    },
  };
}

/** What is needed to read a column again in another type. */
export function originOf({ plan, options: table, hasGuessedLocale = false }: Layout, column: ColumnPlan): ColumnOrigin {
  const { name, source, type, chosen } = column;
  const { into: _, fill: __, missing, ...own } = column.options;
  const declaration = declarationOf(table, name, source);
  const isText = type !== "auto" && TYPES[type].kind === "text";
  // Text is planned without the table's digits, and full inference may have chosen a unit.
  const digits = isText && !table.sortable && { radix: table.radix, alphabet: table.alphabet };
  return {
    options: { ...own, ...digits, missing: missing?.map(String), unit: declaration.unit ?? table.unit },
    isDeclared: (declaration.type ?? "auto") !== "auto",
    isOpen: isText || (type === "auto" && chosen === undefined),
    isInferred: type === "auto" || chosen?.unit !== undefined,
    isFull: table.infer === "full",
    isJson: plan.format === "jsonl",
    hasGuessedLocale: hasGuessedLocale && own.locale === table.locale,
  };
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
  for (const [at, field] of fields.entries()) {
    // Fields that read one source have the same name, and only their places tell them apart.
    const state = (names[at] === field.name ? states[at] : known.get(field.name)) ?? field.state;
    // Only text holds a column to which two files give types of their own.
    const clashes = field.staysNumeric ? state.type === "bool" : !field.infersType && state.type !== field.state.type;
    field.state = clashes ? (state.isBlank ? field.state : { ...state, type: "string", scale: 0 }) : state;
  }
  return fields;
}

/** All columns of a result, in its order. */
export interface ResultColumns extends Findings {
  /** Where each is among the columns that were found. Those past the end were not. */
  readonly places: readonly number[];
}

/**
 * The columns that were found come first, and then the keys that `types` declares and a log has not had, so that callers
 * can count on every declared column. The column of `fileColumn` is last. A table has those of a log's prefix just
 * before it, while written files and the command leave them where they were found.
 */
export function resultColumns(plan: Plan, found: Findings, isTable = false): ResultColumns {
  const { columns, keys, file } = plan;
  const present = new Set(keys?.declared.length ? found.names : []);
  const absent = keys?.declared.filter(({ name }) => !present.has(name)) ?? [];
  const names = [...found.names, ...absent.map(({ name }) => name)];
  const states = [...found.states, ...absent.map((column) => new Field(column).state)];
  const places = names.map((_, at) => at);
  // Beside keys that are discovered, the plan's columns are those of a prefix.
  const last = [...(isTable && keys ? columns.map(({ name }) => name) : []), ...(file ? [file.column] : [])];
  if (last.length === 0) return { names, states, places };
  places.sort((a, b) => last.indexOf(names[a]) - last.indexOf(names[b]));
  return { names: places.map((at) => names[at]), states: places.map((at) => states[at]), places };
}

/** What a note has to say of a column, beside its spelling. */
export type Finding = "order" | "fewTimes" | "marks" | "mixed" | "phone" | "markers" | "strays";

export interface Choice {
  /** Absent for a column that is left to basic inference. */
  readonly spelling?: Spelling;
  readonly findings?: readonly Finding[];
  /** For dates that stay text as their order is open: how they would read, had another file shown the order. */
  readonly openDates?: Spelling;
  /** With the finding "order": those that would read all the dates. */
  readonly orders?: readonly DateOrder[] | undefined;
}

/** By the name of the column. */
export type Choices = ReadonlyMap<string, Choice>;
