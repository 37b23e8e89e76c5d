// From `columns` and `types` to the plan of each column.

import { pickOptions } from "../base/checks.js";
import { unknownColumn } from "../base/errors.js";
import { type ColumnPlan, checkStorage } from "../decode/field.js";
import { statesConvention } from "../values/options/convention.js";
import { takesRadix } from "../values/options/rules.js";
import { COLUMN_CHECKS, type ColumnOptions } from "../values/options/token-options.js";
import { TYPES, type TypeName } from "../values/types.js";
import type { Declaration, DeclaredColumn, TableSettings } from "./options.js";

const COLUMN_OPTIONS = Object.keys(COLUMN_CHECKS) as (keyof ColumnOptions)[];

/** Trims names, numbers the empty ones and gives duplicates a suffix: a, a_2. */
export function uniqueNames(written: readonly string[]): string[] {
  const trimmed = written.map((name) => name.trim());
  const reserved = new Set(trimmed);
  const uses = new Map<string, number>();
  return trimmed.map((own, index) => {
    const base = own === "" ? `column${index + 1}` : own;
    let count = (uses.get(base) ?? Number(own === "" && reserved.has(base))) + 1;
    while (count > 1 && reserved.has(`${base}_${count}`)) count++;
    if (own !== "" || !reserved.has(base)) uses.set(base, count);
    const name = count === 1 ? base : `${base}_${count}`;
    reserved.add(name);
    return name;
  });
}

export function declarationOf({ types }: TableSettings, name: string, position = -1): DeclaredColumn {
  if (typeof types !== "object") return { type: types };
  const key = Array.isArray(types) ? String(position) : name;
  const declaration = Object.hasOwn(types, key) ? (types as Record<string, Declaration>)[key] : undefined;
  return typeof declaration === "object" ? declaration : { type: declaration };
}

/**
 * A column's options: the table's, without those that its type or its own options rule out, and with its own on top.
 */
export function columnOptions(table: TableSettings, own: ColumnOptions, type: TypeName): ColumnOptions {
  const merged: { -readonly [Key in keyof ColumnOptions]: ColumnOptions[Key] } = pickOptions<
    ColumnOptions,
    keyof ColumnOptions
  >(table, COLUMN_OPTIONS);
  if (statesConvention(own)) merged.locale = merged.decimal = merged.group = undefined;
  const ownsDigits = own.radix !== undefined || own.alphabet !== undefined;
  if (type === "auto" || TYPES[type].kind === "text") merged.sortable = undefined;
  if (type === "duration") merged.epoch = undefined;
  if (ownsDigits || !(takesRadix(type) || merged.sortable)) merged.radix = merged.alphabet = undefined;
  return Object.assign(merged, pickOptions(own, Object.keys(own) as (keyof ColumnOptions)[]));
}

/**
 * The plan of one column. `source` is its field in the scanner, `position` its place in the file, and `usual` the type
 * that the format gives it.
 */
export function planColumn(
  options: TableSettings,
  name: string,
  source: number,
  position = -1,
  usual: { readonly type: TypeName; readonly options?: ColumnOptions } = { type: "auto" },
): ColumnPlan {
  const { type = usual.type, ...declared } = declarationOf(options, name, position);
  const own = type === usual.type ? { ...usual.options, ...declared } : declared;
  checkStorage(type, own);
  return { name, source, type, options: columnOptions(options, own, type) };
}

/**
 * The positions of the wanted columns, in a format whose columns are known from the start. With `mayLack`, the options
 * can name columns that are not there, as another file may have them.
 */
export function selectColumns({ columns, types }: TableSettings, names: readonly string[], mayLack: boolean): number[] {
  const positions = new Map(names.map((name, position) => [name, position]));
  for (const key of typeof types === "object" ? Object.keys(types) : []) {
    const exists = Array.isArray(types) ? Number(key) < names.length : positions.has(key);
    if (!exists && !mayLack) throw unknownColumn(Array.isArray(types) ? Number(key) : key, names, "types");
  }
  if (columns === undefined) return [...names.keys()];
  const selected = columns.flatMap((wanted) => {
    const position = typeof wanted === "number" ? wanted : (positions.get(wanted) ?? -1);
    if (position < 0 && mayLack && typeof wanted === "string") return [];
    if (position < 0 || position >= names.length) throw unknownColumn(wanted, names, "columns");
    return position;
  });
  return [...new Set(selected)];
}
