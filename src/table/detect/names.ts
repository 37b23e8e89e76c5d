// How many columns delimited text has, and what they are called.
import type { ColumnData } from "../../column/column.js";
import { Field } from "../../decode/field.js";
import { quote } from "../../errors.js";
import type { PackedStrings } from "../../types.js";
import { uniqueNames } from "../columns.js";
import type { TableSettings } from "../options.js";
import type { Head } from "./records.js";
import { trialOn } from "./trial.js";

/**
 * Spreadsheets save columns that once held something. This counts the fields of the header, or of a typical row,
 * without those at the end that are empty there and in all of `body`.
 */
export function usedWidth(fields: readonly string[], body: Head, options: TableSettings): number {
  const least = Math.max(fields.findLastIndex((field) => field.trim() !== "") + 1, 1);
  const spare = fields
    .slice(least)
    .map((_, at) => new Field({ name: String(at), source: least + at, type: "string", options: { maxProblems: 0 } }));
  const isUsed = ({ values, errorCount }: ColumnData): boolean =>
    errorCount + (values as PackedStrings).bytes.length > 0;
  return (
    least + 1 + trialOn(body, { ...options, ragged: "keep", trim: true }, fields.length)(spare).findLastIndex(isUsed)
  );
}

export function namesOf(written: readonly string[], notes: string[]): string[] {
  const names = uniqueNames(written);
  const renamed = names.find((name, at) => written[at].trim() !== "" && name !== written[at].trim());
  const garbled = names.find((name) => name.includes("\ufffd"));
  if (renamed) notes.push(`Duplicate names got a suffix, as in ${quote(renamed)}; set header to give others.`);
  if (garbled) notes.push(`The name ${quote(garbled)} is not valid UTF-8; set encoding, such as "windows-1252".`);
  return names;
}
