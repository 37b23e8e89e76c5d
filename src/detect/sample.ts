// The first records of delimited text as strings, cut by the real scanner.

import { MAX_COLUMNS } from "../base/abi.js";
import { lazily } from "../base/advice.js";
import type { ProblemData } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import type { WindowView } from "../decode/window-view.js";
import { CsvScanner } from "../formats/csv.js";
import type { TableSettings } from "../formats/options.js";
import { afterLine, type Head, partOf } from "../input/lines.js";
import { type CellKind, kindOf } from "../values/cell-kind.js";
import { DEFAULT_RULES } from "../values/options/rules.js";
import { ALL_MARKERS } from "../values/spellings.js";
import { visitWindows } from "./head.js";
import { commonest } from "./signs.js";

export interface Cells {
  readonly fields: string[];
  readonly kinds: CellKind[];
}

export interface SampleRecord extends Cells {
  /** The fields that are not quoted, or not properly. */
  readonly bare: string[];
  /** As it is written, without its line end. */
  readonly text: string;
  readonly start: number;
  /** After its line end. */
  readonly end: number;
  readonly followsBlankLine: boolean;
  /** Set when a quote runs away with it. Its fields are then those of its first line, cut without regard to quotes. */
  readonly hasOpenQuote: boolean;
}

/** Enough for a hundred lines above the table. */
const MAX_RECORDS = 140;
/** The sample ends once it has this many rows of the table, or FEWEST_ROWS with this many fields. */
const ENOUGH_ROWS = 40;
const ENOUGH_FIELDS = 400;
const FEWEST_ROWS = 12;
/** How many records with an unclosed quote are cut short. Each costs another scan. */
const MAX_OPEN_QUOTES = 3;

export const isFilled = (field: string): boolean => field.trim() !== "";
export const filledCount = ({ fields }: Cells): number => fields.filter(isFilled).length;
/** A record's number of fields, without the empty ones at its end. */
export const usedCount = ({ fields }: Cells): number => fields.findLastIndex(isFilled) + 1;
export const widthOf = ({ fields }: Cells): number => fields.length;
/** A record's text with an x for each quoted part, so that no search finds what is inside. */
export const outsideQuotes = ({ text }: SampleRecord): string => text.replace(/"[^"]*"/g, "x");

/** The kind of most of each column's values. */
export function columnKinds(records: readonly Cells[], width: number): CellKind[] {
  return Array.from({ length: width }, (_, column) => {
    const others: CellKind[] = [];
    let numbers = 0;
    for (const { kinds } of records) {
      if (kinds[column] === "number") numbers++;
      else if ((kinds[column] ?? "empty") !== "empty") others.push(kinds[column]);
    }
    return numbers > 0 && numbers >= others.length ? "number" : (commonest(others) ?? "empty");
  });
}

export function kindsOf(fields: readonly string[], { missing, infer }: TableSettings): CellKind[] {
  const usual = infer === "full" ? ALL_MARKERS : DEFAULT_RULES.markers;
  const markers = missing === undefined ? usual : [...usual, ...missing.map(String)];
  return fields.map((field) => kindOf(field, markers));
}

function splitPlainly(line: string, { delimiter = "," }: TableSettings): string[] {
  return delimiter === "whitespace" ? line.trim().split(/[ \t]+/) : line.split(delimiter, MAX_COLUMNS + 1);
}

/** How many of a window's rows are worth a look. Short rows and rows of delimiters may be titles, and do not count. */
function rowsWanted(counts: readonly number[], bounds: readonly (readonly number[])[]): number {
  const width = commonest(counts.slice(counts.length >> 1)) ?? 1;
  let left = Math.max(Math.min(ENOUGH_ROWS, ENOUGH_FIELDS / width), FEWEST_ROWS);
  const isLast = ([start, end]: readonly number[], row: number): boolean =>
    counts[row] === width && end - start >= 2 * width && --left <= 0;
  return bounds.findIndex(isLast) + 1 || counts.length;
}

/** The window starts at `origin` in the head, and the record before it ends at `previousEnd`. */
function recordsOf(view: WindowView, origin: number, previousEnd: number, options: TableSettings): SampleRecord[] {
  const { kernel, window } = view;
  const scanner = view.scanner as CsvScanner;
  const all = Array.from({ length: window.rows }, (_, row) => scanner.rowBounds(kernel, row));
  const counts = all.map((_, row) => scanner.fieldCount(kernel, row));
  const bounds = all.slice(0, rowsWanted(counts, all));
  // One call to the decoder costs as much as many slices, which do for ASCII.
  const size = bounds.at(-1)?.[1] ?? 0;
  const whole = decodeUtf8(kernel.bytes, kernel.text, kernel.text + size);
  const textAt = (start: number, end: number): string =>
    whole.length === size && start < size
      ? whole.slice(start, end)
      : decodeUtf8(kernel.bytes, kernel.text + start, kernel.text + end);

  const quote = options.quote === undefined ? '"' : (options.quote ?? "");
  const cut = bounds.map(() => ({ fields: [] as string[], bare: [] as string[] }));
  for (let column = 0, width = Math.max(...counts.slice(0, cut.length)); column < width; column++) {
    const spans = view.spansOf(column);
    for (let row = 0; row < cut.length; row++) {
      if (column >= counts[row]) continue;
      const start = kernel.startOf(spans, row) - kernel.text;
      const isFault = view.isFault(spans, row);
      const field = isFault
        ? splitPlainly(view.text(spans, row), options)[0]
        : textAt(start, start + Math.max(kernel.lengthOf(spans, row), 0));
      const isQuoted = !isFault && kernel.bytes[kernel.text + view.distanceOf(spans, row) - 1] === quote.charCodeAt(0);
      cut[row].fields.push(field);
      if (!isQuoted) cut[row].bare.push(field);
    }
  }
  return bounds.map(([start, end], row) => {
    const hasOpenQuote = counts[row] < 0;
    const written = textAt(start, end);
    const text = hasOpenQuote ? written.split(/[\r\n]/, 1)[0] : written.slice(0, written.endsWith("\r\n") ? -2 : -1);
    const bare = hasOpenQuote ? splitPlainly(text, options) : cut[row].bare;
    const fields = hasOpenQuote ? bare.map((field) => field.replaceAll(quote, "")) : cut[row].fields;
    const gap = row === 0 ? previousEnd - origin : bounds[row - 1][1];
    const followsBlankLine = start > gap && kernel.bytes[kernel.text + gap] !== options.comment?.charCodeAt(0);
    // A plain file is told by a few cells, and never asks for the kinds of all.
    const kinds = lazily(() => kindsOf(fields, options));
    return {
      fields,
      get kinds() {
        return kinds();
      },
      bare,
      text,
      start: origin + start,
      end: origin + end,
      followsBlankLine,
      hasOpenQuote,
    };
  });
}

/**
 * The records from the byte `from` on. Blank lines, and a record that the head cuts off, are left out. `limit` is set
 * when the record after them passes one, such as `maxRecordBytes`; its offset counts from `from`.
 */
export function readSample(
  head: Head,
  from: number,
  options: TableSettings,
  most = MAX_RECORDS,
  cutsLeft = MAX_OPEN_QUOTES,
): { records: SampleRecord[]; limit: ProblemData | undefined } {
  const lenient = { ...options, ragged: "keep", trim: false, emptyRows: "keep", spareFields: 0 } as const;
  const records: SampleRecord[] = [];
  const visit = (view: WindowView): boolean =>
    records.push(...recordsOf(view, from + view.at, records.at(-1)?.end ?? from, options)) >=
    Math.min(most, FEWEST_ROWS);
  const limit = visitWindows(partOf(head, from), new CsvScanner(lenient, MAX_COLUMNS + 1), visit, most);
  // A record with an open quote ends with its first line: the scanner cannot find the rows in it without their width.
  const open = records.findIndex(({ hasOpenQuote, start, end }) => hasOpenQuote && afterLine(head, start) < end);
  const end = open < 0 ? -1 : afterLine(head, records[open].start);
  if (end < 0 || open >= Math.min(most - 1, ENOUGH_ROWS) || cutsLeft === 0) return { records, limit };
  const rest = readSample(head, end, options, most - open - 1, cutsLeft - 1).records;
  return { records: [...records.slice(0, open), { ...records[open], end }, ...rest], limit: undefined };
}
