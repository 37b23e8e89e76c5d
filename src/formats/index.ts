// The table of formats.

import type { Findings } from "../decode/column-state.js";
import { Decoder } from "../decode/decoder.js";
import { ABSENT, type ColumnPlan, type Field } from "../decode/field.js";
import type { Position, Scanner } from "../decode/scanner.js";
import { DEFAULT_MAX_PROBLEMS } from "../values/options/token-options.js";
import { ACCESS_LOG_FORMATS } from "./access-log.js";
import { planColumn } from "./columns.js";
import { CSV } from "./csv.js";
import type { FormatDescriptor } from "./descriptor.js";
import { TOKENS } from "./descriptor.js";
import { scannerWithFileColumn, withoutFileColumn } from "./file-column.js";
import { KEYED_FORMATS } from "./keyed-log.js";
import { dialectOf, type TableSettings } from "./options.js";
import { fieldsOf, type Plan } from "./plan.js";
import { planWithPrefix, scannerWithPrefix } from "./prefix.js";
import { PRESETS } from "./presets.js";
import { W3C } from "./w3c.js";

/** Those that the option `format` can name. */
export const FORMATS = { csv: CSV, ...PRESETS, ...ACCESS_LOG_FORMATS, ...KEYED_FORMATS, w3c: W3C };
export type Format = keyof typeof FORMATS;

export function formatOf(name: string): FormatDescriptor {
  return name === "tokens" ? TOKENS : FORMATS[name as Format];
}

function afterKnown(
  columns: readonly ColumnPlan[],
  knownColumns: readonly string[],
  options: TableSettings,
): ColumnPlan[] {
  const own = new Map(columns.map((column) => [column.name, column]));
  const names = new Set([...knownColumns, ...columns.map(({ name }) => name)]);
  return [...names].map((name) => own.get(name) ?? planColumn(options, name, ABSENT));
}

/**
 * `options` leave nothing to detect. `knownColumns` is given for one of several files: the columns so far, which come
 * first whether or not this file has them.
 */
export function resolvePlan(
  format: string,
  options: TableSettings,
  names: readonly string[],
  knownColumns?: readonly string[],
): Plan {
  const { maxRows = Infinity, maxProblems = DEFAULT_MAX_PROBLEMS } = options;
  const { columns, keys } = planWithPrefix(
    formatOf(format),
    withoutFileColumn(options),
    names,
    knownColumns !== undefined,
  );
  return {
    format,
    dialect: dialectOf(options),
    width: names.length,
    columns: keys === undefined && knownColumns !== undefined ? afterKnown(columns, knownColumns, options) : columns,
    keys,
    maxRows,
    maxProblems,
  };
}

/** A scanner that discovers columns appends them to `fields`. */
export function scannerFor(plan: Plan, fields: Field[]): Scanner {
  return scannerWithFileColumn(plan, fields, (...own) => scannerWithPrefix(formatOf(plan.format), ...own));
}

/** A decoder for the rows from `position` on. */
export function decoderFor(plan: Plan, position: Position, findings: Findings): Decoder {
  const fields = fieldsOf(plan, findings);
  return new Decoder(scannerFor(plan, fields), fields, position, plan);
}
