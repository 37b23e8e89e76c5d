// CREATE TABLE in the SQL that DuckDB and PostgreSQL share.

import { printable, quote } from "../base/errors.js";
import { TYPES } from "../values/types.js";
import type { ColumnSummary } from "./summaries.js";

/** PostgreSQL cuts longer names short, which could make two the same. */
const LONGEST_NAME_BYTES = 63;
/** Every PostgreSQL table has these columns, and refuses others of the same name. */
const SYSTEM_COLUMNS = ["xmin", "xmax", "cmin", "cmax", "ctid", "tableoid"];
const MOST_POSTGRESQL_COLUMNS = 1600;

function sqlType({ type, scale, totals }: ColumnSummary): string {
  const { big, range, sqlType } = TYPES[type];
  return sqlType({ scale, wholeDigits: big && range === undefined ? totals.wholeDigits(scale) : 0 });
}

/** A quoted name that no earlier one has. `taken` is in lower case, because DuckDB ignores case even in quoted names. */
function identifier(name: string, taken: Set<string>): string {
  const characters = [...(printable(name) || "unnamed")].slice(0, LONGEST_NAME_BYTES);
  for (let count = 1; ; count++) {
    const suffix = count === 1 ? "" : `_${count}`;
    while (Buffer.byteLength(characters.join("") + suffix) > LONGEST_NAME_BYTES) characters.pop();
    const unique = characters.join("") + suffix;
    if (taken.has(unique.toLowerCase())) continue;
    taken.add(unique.toLowerCase());
    return `"${unique.replaceAll('"', '""')}"`;
  }
}

/** The statement's lines, and notes on it. `asText` are the columns to declare as TEXT, because nothing showed their type. */
export function createTable(
  table: string,
  columns: readonly ColumnSummary[],
  asText: readonly ColumnSummary[],
): { lines: string[]; notes: string[] } {
  if (columns.length === 0) throw new RangeError("the input has no columns to make a table of");
  const taken = new Set<string>();
  const notes: string[] = [];
  const definitions = columns.map((each) => {
    let { name } = each;
    if (SYSTEM_COLUMNS.includes(name)) {
      do name += "_";
      while (columns.some((other) => other.name.toLowerCase() === name));
      notes.push(
        `Column ${quote(each.name)} is named ${quote(name)} in the SQL, as PostgreSQL keeps that name for itself.`,
      );
    }
    return `  ${identifier(name, taken)} ${asText.includes(each) ? "TEXT" : sqlType(each)}`;
  });
  if (columns.length > MOST_POSTGRESQL_COLUMNS) {
    notes.push(
      `The table has ${columns.length} columns, and PostgreSQL takes at most ${MOST_POSTGRESQL_COLUMNS}; choose some with --columns.`,
    );
  }
  return {
    lines: [`CREATE TABLE ${identifier(table, new Set())} (`, ...definitions.join(",\n").split("\n"), ");"],
    notes,
  };
}
