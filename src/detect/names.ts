// How many columns delimited text has, what they are called, and what its rows have after the last.

import { EMPTY_TEXT } from "../base/abi.js";
import { advice, option, say } from "../base/advice.js";
import { quote } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import { uniqueNames } from "../formats/columns.js";
import type { Dialect, RowHabits } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import { commonest, type Guesses, share } from "./guesses.js";
import type { SampleRecord } from "./sample.js";
import { scanHead } from "./scan-head.js";

/**
 * Spreadsheets save columns that once held something. This counts the fields of the header, or of a typical row,
 * without those at the end that are empty there and in all of `body`.
 */
export function usedWidth(fields: readonly string[], body: Head, dialect: Dialect): number {
  let width = Math.max(fields.findLastIndex((field) => field.trim() !== "") + 1, 1);
  if (width === fields.length) return width;
  // A ragged row has no say: a stray delimiter may have pushed its last value there.
  scanHead(body, { ...dialect, trim: true, spareFields: 0 }, fields.length, (view) => {
    for (let column = fields.length - 1; column >= width; column--) {
      const spans = view.spansOf(column);
      for (let row = 0; row < view.window.rows && column >= width; row++) {
        const length = view.kernel.lengthOf(spans, row);
        if (length > 0) width = column + 1;
      }
    }
    return width === fields.length;
  });
  return width;
}

/** Another number of fields that as many rows have as `width`, so that either kind could be the damaged one. */
export function rivalWidth(rows: readonly SampleRecord[], width: number): number | undefined {
  const counts = rows.map(({ fields }) => fields.length);
  const other = commonest(counts.filter((count) => count !== width));
  return share(counts, (count) => count === other) >= share(counts, (count) => count === width) ? other : undefined;
}

export function namesOf(written: readonly string[], guesses: Guesses): string[] {
  const names = uniqueNames(written);
  const renamed = names.find((name, at) => written[at].trim() !== "" && name !== written[at].trim());
  const garbled = names.find((name) => name.includes("\ufffd"));
  if (renamed) guesses.departed(`Duplicate names got a suffix, as in ${quote(renamed)}`, option("header"));
  if (garbled)
    guesses.notes.push(
      say`The name ${quote(garbled)} is not valid UTF-8; set ${option("encoding")} to what the file uses, as in ${advice({ encoding: "windows-1252" })}.`,
    );
  return names;
}

/** How many empty fields nearly all rows have after `width`; 0 if they do not agree. */
function usualSpareFields(rows: readonly SampleRecord[], dialect: Dialect, width: number): number {
  const spare = rows
    .filter(({ fields }) => fields.length >= width && fields.some((field) => field !== ""))
    // A short row with a stray quote may be a piece of a longer one.
    .filter(({ fields, bare }) => fields.length > width || !bare.join().includes(dialect.quote ?? '"'))
    .map(({ fields }) => (fields.slice(width).every((field) => field.trim() === "") ? fields.length - width : -1))
    .filter((count) => count >= 0);
  const usual = commonest(spare) ?? 0;
  const exceptions = spare.filter((count) => count !== usual).length;
  return exceptions <= (spare.length > 2 ? Math.max(1, spare.length / 10) : 0) ? usual : 0;
}

function isLastColumnEverEmpty(body: Head, dialect: Dialect, width: number): boolean {
  let isEmpty = false;
  scanHead(body, { ...dialect, ragged: "flag", trim: true, emptyRows: "skip", spareFields: "any" }, width, (view) => {
    const { befores, ends } = view.spansOf(width - 1);
    const { words } = view.kernel;
    // A head has thousands of rows, and calls for each would have V8 optimise them, which takes longer than the loop.
    for (let row = 0, rows = view.window.rows; row < rows && !isEmpty; row++) {
      const length = words[(ends >> 2) + row] - words[(befores >> 2) + row] - 1;
      isEmpty = length === 0 || length === EMPTY_TEXT;
    }
    return isEmpty;
  });
  return isEmpty;
}

/**
 * How many empty fields a row may have after its last column. Where that column can be empty, one more field may
 * come of a stray delimiter that has shifted the row:
 *
 *   id,price,qty,note
 *   2,1,200,3,
 */
export function spareFieldsOf(
  rows: readonly SampleRecord[],
  body: Head,
  dialect: Dialect,
  width: number,
): RowHabits["spareFields"] {
  const usual = rows.some(({ fields }) => fields.length > width) ? usualSpareFields(rows, dialect, width) : 0;
  if (usual > 0) return usual;
  return width > 1 && isLastColumnEverEmpty(body, dialect, width) ? 0 : "any";
}

/** The header as the file has it or, where saved options give the names, as it is likely to. */
export function headerLinesOf(names: readonly string[], line: Uint8Array | undefined, dialect: Dialect): string[] {
  if (line !== undefined) return [decodeUtf8(line, 0, line.length).replace(/[\r\n]+$/, "")];
  const { delimiter = ",", quote: mark = '"' } = dialect;
  const between = delimiter === "whitespace" ? " " : delimiter;
  return [names.join(between), ...(mark === null ? [] : [names.map((name) => mark + name + mark).join(between)])];
}
