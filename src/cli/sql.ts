// CREATE TABLE in the SQL that DuckDB and PostgreSQL share.
import { scaleOf } from "../column/column.js";
import { TYPES } from "../types.js";
import type { Surveyed } from "./survey.js";
import { printable } from "./terminal.js";

/** PostgreSQL cuts longer names short, which could make two the same. */
const LONGEST_NAME_BYTES = 63;

function sqlType({ column, wholeDigits }: Surveyed): string {
  return TYPES[column.type].sqlType({ scale: scaleOf(column), wholeDigits });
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

/** The statement's lines. `asText` are the columns to declare as TEXT, because nothing showed their type. */
export function createTableLines(table: string, columns: readonly Surveyed[], asText: readonly Surveyed[]): string[] {
  if (columns.length === 0) throw new RangeError("the input has no columns to make a table of");
  const taken = new Set<string>();
  const lines = columns.map(
    (each) => `  ${identifier(each.name, taken)} ${asText.includes(each) ? "TEXT" : sqlType(each)}`,
  );
  return [`CREATE TABLE ${identifier(table, new Set())} (`, ...lines.join(",\n").split("\n"), ");"];
}
