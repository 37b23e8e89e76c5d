// The first records of delimited text as strings, cut by the real scanner.

import { MAX_COLUMNS } from "../base/abi.js";
import type { ProblemData } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import type { WindowView } from "../decode/window-view.js";
import type { CsvScanner } from "../formats/csv.js";
import type { Dialect } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import { afterLine, partOf } from "../input/lines.js";
import { commonest } from "./guesses.js";
import { scanHead } from "./scan-head.js";
import { type Shape, shapeOf } from "./shapes.js";

export interface SampleRecord {
  readonly fields: string[];
  readonly shapes: Shape[];
  /** The fields that are not quoted, or not properly. */
  readonly bare: string[];
  readonly start: number;
  /** After its line end. */
  readonly end: number;
  readonly followsBlankLine: boolean;
  /** Set when a quote runs away with it. Its fields are then those of its first line, cut without regard to quotes. */
  readonly hasOpenQuote: boolean;
}

export interface SampledRecords {
  readonly records: SampleRecord[];
  /** Set when the record after them passes a limit, such as `maxRecordBytes`. */
  readonly limit: ProblemData | undefined;
}

/** Enough for a hundred lines above the table. */
const MAX_RECORDS = 140;
/** The sample ends once it has this many rows of the table, or FEWEST_ROWS with this many fields. */
const ENOUGH_ROWS = 40;
const ENOUGH_FIELDS = 400;
const FEWEST_ROWS = 12;
const FIRST_BYTES = 8192;
/** How many records with an unclosed quote are cut short. Each costs another scan. */
const MAX_OPEN_QUOTES = 3;

interface RowExtent {
  readonly count: number;
  readonly start: number;
  readonly end: number;
}

/** The rows that are worth a look, and whether they are enough. Short rows and rows of delimiters may be titles. */
function rowsToKeep(rows: RowExtent[]): { rows: RowExtent[]; areEnough: boolean } {
  const width = commonest(rows.slice(rows.length >> 1).map(({ count }) => count)) ?? 1;
  const wanted = Math.max(Math.min(ENOUGH_ROWS, ENOUGH_FIELDS / width), FEWEST_ROWS);
  let seen = 0;
  const last = rows.findIndex(
    ({ count, start, end }) => count === width && end - start >= 2 * width && ++seen >= wanted,
  );
  return last < 0
    ? { rows, areEnough: rows.length >= MAX_RECORDS }
    : { rows: rows.slice(0, last + 1), areEnough: true };
}

function splitPlainly(line: string, { delimiter = "," }: Dialect): string[] {
  return delimiter === "whitespace" ? line.trim().split(/[ \t]+/) : line.split(delimiter, MAX_COLUMNS + 1);
}

function recordsOf(
  view: WindowView,
  head: Uint8Array,
  rows: readonly RowExtent[],
  dialect: Dialect,
  previousEnd: number,
): SampleRecord[] {
  const { kernel, at } = view;
  const quote = (dialect.quote === undefined ? '"' : dialect.quote)?.charCodeAt(0);
  const records = rows.map(({ count, start, end }, row): SampleRecord => {
    const line = count < 0 ? decodeUtf8(head, at + start, at + end).split(/[\r\n]/, 1)[0] : undefined;
    const bare = line === undefined ? [] : splitPlainly(line, dialect);
    const fields = bare.map((field) => field.replaceAll(dialect.quote ?? '"', ""));
    const gap = row === 0 ? previousEnd : at + rows[row - 1].end;
    const followsBlankLine = at + start > gap && head[gap] !== dialect.comment?.charCodeAt(0);
    return {
      fields,
      shapes: fields.map(shapeOf),
      bare,
      start: at + start,
      end: at + end,
      followsBlankLine,
      hasOpenQuote: count < 0,
    };
  });
  // One call to the decoder costs as much as many slices, which do for ASCII.
  const size = rows.at(-1)?.end ?? 0;
  const text = decodeUtf8(kernel.bytes, kernel.text, kernel.text + size);
  const width = Math.max(0, ...rows.map(({ count }) => count));
  for (let column = 0; column < width; column++) {
    const spans = view.spansOf(column);
    for (let row = 0; row < rows.length; row++) {
      if (column >= rows[row].count) continue;
      const start = kernel.startOf(spans, row) - kernel.text;
      const length = kernel.lengthOf(spans, row);
      const isFault = view.isFault(spans, row);
      let field =
        text.length === size && start < size && length > 0 ? text.slice(start, start + length) : view.text(spans, row);
      if (isFault) [field] = splitPlainly(field, dialect);
      const isQuoted = !isFault && kernel.bytes[kernel.text + view.distanceOf(spans, row) - 1] === quote;
      records[row].fields.push(field);
      records[row].shapes.push(shapeOf(field));
      if (!isQuoted) records[row].bare.push(field);
    }
  }
  return records;
}

function rowsOf({ kernel, window }: WindowView, scanner: CsvScanner): RowExtent[] {
  const rows: RowExtent[] = [];
  for (let row = 0; row < window.rows; row++) {
    const bounds = scanner.rowBounds(kernel, row);
    rows.push({ count: scanner.fieldCount(kernel, row), start: bounds[0], end: bounds[1] });
  }
  return rows;
}

/** Is given the number of fields in each record, and returns false if the fields themselves are not needed. */
type IsWorthReading = (counts: number[]) => boolean;

function scanSample(head: Head, dialect: Dialect, most: number, isWorthReading?: IsWorthReading): SampledRecords {
  const lenient: Dialect = { ...dialect, ragged: "keep", trim: false, emptyRows: "keep", spareFields: 0 };
  let records: SampleRecord[] = [];
  // Most samples lie within the first few kilobytes, and a scanner would take a whole window.
  const sizes = head.bytes.length > FIRST_BYTES ? [FIRST_BYTES, head.bytes.length] : [head.bytes.length];
  for (const size of sizes) {
    let isDone = false;
    records = [];
    const visit = (view: WindowView, scanner: CsvScanner): boolean => {
      const { rows, areEnough } = rowsToKeep(rowsOf(view, scanner));
      isDone = areEnough || rows.length + records.length >= (size === FIRST_BYTES ? most : Math.min(most, FEWEST_ROWS));
      if (!isDone && size < head.bytes.length) return true;
      const counts = rows.map(({ count }) => count);
      if (records.length === 0 && counts.every((count) => count >= 0) && isWorthReading?.(counts) === false)
        isDone = true;
      else records.push(...recordsOf(view, head.bytes, rows, lenient, records.at(-1)?.end ?? 0));
      return isDone;
    };
    const limit = scanHead(partOf(head, 0, size), lenient, MAX_COLUMNS + 1, visit, most);
    if (isDone || limit !== undefined) return { records, limit };
  }
  return { records, limit: undefined };
}

/**
 * Blank lines, and a record that the head cuts off, are left out. A record with an open quote ends with its first
 * line: the scanner cannot find the rows in it before the table's width is known.
 */
export function readSample(
  head: Head,
  dialect: Dialect,
  most = MAX_RECORDS,
  isWorthReading?: IsWorthReading,
): SampledRecords {
  let { records, limit } = scanSample(head, dialect, most, isWorthReading);
  for (let at = 0, cuts = 0; at < Math.min(records.length, most - 1, ENOUGH_ROWS) && cuts < MAX_OPEN_QUOTES; at++) {
    const record = records[at];
    const end = record.hasOpenQuote ? afterLine(head, record.start) : -1;
    if (end < 0 || end >= record.end) continue;
    const rest = scanSample(partOf(head, end), dialect, most - at - 1);
    const moved = rest.records.map((each) => ({ ...each, start: each.start + end, end: each.end + end }));
    records = [...records.slice(0, at), { ...record, end }, ...moved];
    limit = undefined;
    cuts++;
  }
  return { records, limit };
}
