// Saved options are a stored format: what this file writes, every later release must read.

import { isRecord } from "../base/checks.js";
import { fillAs } from "../column/stores.js";
import type { ColumnState, Findings } from "../decode/column-state.js";
import type { ColumnPlan } from "../decode/field.js";
import { declarationOf } from "../formats/columns.js";
import type { Declaration, DeclaredColumn, TableSettings } from "../formats/options.js";
import { type Layout, planOf, resultColumns } from "../formats/plan.js";
import { statesConvention } from "../values/options/convention.js";
import { takesRadix } from "../values/options/rules.js";
import type { ColumnOptions } from "../values/options/token-options.js";
import { withSpelling } from "../values/spellings.js";
import { TYPES } from "../values/types.js";

/** The options without the values that JSON would lose or refuse: undefined, bigints and infinities. */
function jsonSafe<O extends Omit<ColumnOptions, "into">>(options: O): O {
  const entries = Object.entries(options).flatMap(([name, value]): [string, unknown][] => {
    if (value === undefined || (name === "fill" && Number.isNaN(value))) return [];
    if (name === "missing") return [[name, (value as unknown[]).map(String)]];
    if (name !== "fill") return [[name, value === Infinity ? Number.MAX_SAFE_INTEGER : value]];
    const fill = typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
    if (typeof fill !== "boolean" && !Number.isFinite(fill))
      throw new RangeError(`fill ${value} cannot be saved as JSON`);
    return [[name, fill]];
  });
  return Object.fromEntries(entries) as O;
}

/** The options that inference has chosen for a column. Its long list of markers is left out if none of them occurred. */
function chosenFor({ chosen = {} }: ColumnPlan, { hasAddedMarkers }: ColumnState): ColumnOptions {
  const { missing: _, ...rest } = chosen;
  return hasAddedMarkers ? chosen : rest;
}

/** The declaration under which a column reads as it was read. */
function declarationFor(
  { options, plan }: Layout,
  name: string,
  position: number | undefined,
  state: ColumnState,
): Declaration {
  const { type, scale } = state;
  const own = { ...withSpelling(declarationOf(options, name, position), chosenFor(planOf(plan, name), state)), type };
  if (TYPES[type].kind === "decimal") own.scale = scale;
  // The table's `sortable` passes over an inferred column, and would apply to it once it has a type.
  if (options.sortable && !planOf(plan, name).options.sortable && TYPES[type].kind !== "text") own.sortable = false;
  if (!takesRadix(type) && !own.sortable) own.radix = own.alphabet = undefined;
  if (own.fill !== undefined && type !== "string" && fillAs(type, own.fill) === undefined) own.fill = undefined;
  const declaration = jsonSafe(own);
  return Object.keys(declaration).length === 1 ? type : declaration;
}

/** Options that state all that was detected and inferred, and survive JSON. */
export function savedOptions(layout: Layout, findings: Findings): TableSettings {
  const { plan } = layout;
  const { names, states } = resultColumns(plan, findings);
  const { infer: _infer, ...options } = layout.options;
  if (plan.format === "tokens") {
    const [{ type, scale }] = states;
    const { format: _format, tokens: _tokens, ...rest } = options;
    return {
      tokens: type,
      ...jsonSafe(withSpelling(rest, chosenFor(plan.columns[0], states[0]))),
      ...(TYPES[type].kind === "decimal" ? { scale } : {}),
    };
  }
  const types = names.map((name, at) => [name, declarationFor(layout, name, planOf(plan, name).source, states[at])]);
  const convention = plan.format === "csv" && !statesConvention(options) ? { decimal: "." } : {};
  return {
    ...jsonSafe({ ...options, types: undefined }),
    ...convention,
    types: Object.fromEntries(types.filter(([name]) => name !== plan.file?.column)),
  };
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

function sharedBy<O extends object>(one: O, other: O): O {
  return Object.fromEntries(Object.entries(other).filter(([name, value]) => isSame(one[name as keyof O], value))) as O;
}

/**
 * Saved options for files that are read together, from those of the earlier files and of the last. What the files
 * differ in, such as the delimiter, is left to be detected again. The types are the last file's, which hold all rows.
 */
export function optionsOfBoth(earlier: TableSettings, last: TableSettings): TableSettings {
  const inFull = (each: Declaration): DeclaredColumn => (typeof each === "object" ? each : { type: each });
  const { types: _, ...shared } = sharedBy(earlier, last);
  if (!isRecord(earlier.types) || !isRecord(last.types)) return last;
  const before = new Map(Object.entries(earlier.types));
  const types = Object.entries(last.types).map(([name, declaration]) => {
    const { dateOrder, locale, decimal, group, ...rest } = inFull(declaration);
    const habits = { dateOrder, locale, decimal, group };
    const own = jsonSafe({ ...rest, ...sharedBy(inFull(before.get(name) ?? declaration), habits) });
    return [name, Object.keys(own).length === 1 ? own.type : own];
  });
  // A header and the lines above it, like the two number marks, mean something only together.
  for (const names of [
    ["header", "skipRows"],
    ["locale", "decimal", "group"],
  ] as const)
    if (names.some((name) => !isSame(earlier[name], last[name]))) for (const name of names) delete shared[name];
  return { ...shared, types: Object.fromEntries(types) };
}
