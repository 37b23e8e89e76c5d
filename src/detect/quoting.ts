// Single quotes, backslash escapes, or no quoting at all. Each must read more of the head as sound rows than RFC 4180.

import { EMPTY_TEXT, FAULT_AFTER_QUOTE, RESULT_ROWS_IN_CELL } from "../base/abi.js";
import { advice } from "../base/advice.js";
import { CsvScanner } from "../formats/csv.js";
import type { Dialect } from "../formats/options.js";
import { findByte, type Head, isLineEnd } from "../input/lines.js";
import { isTyped, kindOf } from "../values/cell-kind.js";
import type { Draft } from "./draft.js";
import { visitWindows } from "./head.js";
import { type SampleRecord, widthOf } from "./sample.js";
import { commonest, sum } from "./signs.js";

const BACKSLASH = "\\";
const APOSTROPHE = "'";
const SPACE = 32;

const delimiterByte = ({ delimiter = "," }: Dialect): number =>
  delimiter === "whitespace" ? SPACE : delimiter.charCodeAt(0);

/** Whether some field starts with an apostrophe, and some field ends with one. */
function mayHaveSingleQuotes(bytes: Uint8Array, dialect: Dialect): boolean {
  if (dialect.quote !== undefined || [dialect.delimiter, dialect.comment].includes(APOSTROPHE)) return false;
  const delimiter = delimiterByte(dialect);
  const isEdge = (byte: number | undefined): boolean => byte === undefined || byte === delimiter || isLineEnd(byte);
  let opens = false;
  for (let at = findByte(bytes, APOSTROPHE); at >= 0; at = findByte(bytes, APOSTROPHE, at + 1)) {
    if (opens && (isEdge(bytes[at + 1]) || (bytes[at + 1] === SPACE && isEdge(bytes[at + 2])))) return true;
    opens ||= isEdge(bytes[at - 1]) || (bytes[at - 1] === SPACE && isEdge(bytes[at - 2]));
  }
  return false;
}

/** How many backslashes stand before a quote, delimiter or line end; before another; and before anything else. */
function countBackslashes(bytes: Uint8Array, dialect: Dialect): { marks: number; doubled: number; others: number } {
  const counts = { marks: 0, doubled: 0, others: 0 };
  if (dialect.escape !== undefined || [dialect.delimiter, dialect.quote, dialect.comment].includes(BACKSLASH))
    return counts;
  const marks = [delimiterByte(dialect), (dialect.quote ?? '"').charCodeAt(0)];
  for (let at = findByte(bytes, BACKSLASH); at >= 0; at = findByte(bytes, BACKSLASH, at + 2)) {
    const next = bytes[at + 1];
    if (marks.includes(next) || isLineEnd(next)) counts.marks++;
    else if (next === bytes[at]) counts.doubled++;
    // \N is how such files write a missing value.
    else if (next !== "N".charCodeAt(0)) counts.others++;
  }
  return counts;
}

/** The dialect itself, and those variants of it for which the bytes give some reason. */
export function quotingsWorthTrying(bytes: Uint8Array, dialect: Dialect): Dialect[] {
  const quotings = mayHaveSingleQuotes(bytes, dialect) ? [dialect, { ...dialect, quote: APOSTROPHE }] : [dialect];
  return quotings.flatMap((each) =>
    countBackslashes(bytes, each).marks > 0 ? [each, { ...each, escape: BACKSLASH }] : each,
  );
}

/** How one quoting reads the head. */
interface Trial {
  readonly dialect: Dialect;
  readonly records: readonly SampleRecord[];
  /** The bytes in rows that are ragged or have a broken quote. */
  damage: number;
  soundRows: number;
  /** How many cells are properly quoted. */
  quoted: number;
  /** Whether a cell has text after its closing quote. */
  isHalfQuoted: boolean;
  /** Whether a quoted cell has lines that look like rows. */
  swallowsRows: boolean;
}

function tryQuoting(head: Head, dialect: Dialect, records: readonly SampleRecord[]): Trial {
  const trial = {
    dialect,
    records,
    damage: head.bytes.length,
    soundRows: 0,
    quoted: 0,
    isHalfQuoted: false,
    swallowsRows: false,
  };
  const width = commonest(records.map(widthOf)) ?? 1;
  const quote = (dialect.quote ?? '"').charCodeAt(0);
  const scanner = new CsvScanner({ ...dialect, ragged: "flag", spareFields: 0, allowsAnySpare: true }, width);
  const limit = visitWindows(head, scanner, (view) => {
    const { kernel, window } = view;
    const damaged = new Set<number>();
    for (let column = 0; column < width; column++) {
      const spans = view.spansOf(column);
      for (let row = 0; row < window.rows; row++) {
        const length = kernel.lengthOf(spans, row);
        trial.isHalfQuoted ||= length === FAULT_AFTER_QUOTE;
        if (length < EMPTY_TEXT) damaged.add(row);
        else if (kernel.bytes[kernel.text + view.distanceOf(spans, row) - 1] === quote) trial.quoted++;
      }
    }
    for (const row of damaged) trial.damage += scanner.rowBounds(kernel, row).reduce((start, end) => end - start);
    trial.damage -= window.consumed;
    trial.soundRows += window.rows - damaged.size;
    trial.swallowsRows ||= kernel.result(RESULT_ROWS_IN_CELL) !== 0;
    return false;
  });
  return limit === undefined ? trial : { ...trial, damage: Infinity };
}

/**
 * Whether apostrophes wrap every name, or as many values as a column has. A few are more likely part of the text.
 *
 *   1,'a.wav'      1,'Allo'
 *   2,'b.wav'      2,Casablanca
 */
function wrapsAColumn({ records }: Trial): boolean {
  const hasQuotedNames = records[0]?.fields.length > 1 && records[0].bare.every((field) => field.trim() === "");
  const quoted = sum(records, ({ fields, bare }) => fields.length - bare.length);
  return hasQuotedNames || quoted >= Math.max(0.75 * (records.length - 1), 2);
}

/** Whether a quote stands before a number or a date, as in `"21.75`. That is damage, and no text. */
const opensAtValue = ({ records }: Trial): boolean =>
  records.some(({ fields }) => fields.some((field) => field.startsWith('"') && isTyped(kindOf(field.slice(1)))));

/** Whether `rival` reads the head better than `best`. `plain` is the reading of RFC 4180. */
function isBetter(rival: Trial, best: Trial, plain: Trial, head: Head): boolean {
  const { quote, escape: mark } = rival.dialect;
  const mends = rival.damage < best.damage;
  if (mark !== plain.dialect.escape) {
    // A tool that escapes would have doubled the backslashes of C:\tmp.
    const { marks, others } = countBackslashes(head.bytes, { ...rival.dialect, escape: undefined });
    if (others > marks) return false;
  }
  if (quote === plain.dialect.quote) return mends;
  // A cell such as `"Hi" she said` is text if no other is quoted. A quote that never closes is damage.
  if (quote === null) return mends && plain.quoted + best.quoted === 0 && plain.isHalfQuoted && !opensAtValue(rival);
  if (plain.quoted > rival.quoted) return false;
  // Quotes around whole columns outweigh a damaged row or two.
  const isHabit = best.dialect.quote !== quote && rival.damage < head.bytes.length / 2 && wrapsAColumn(rival);
  // A pair of stray apostrophes mends a damaged row too, but only by swallowing it with the sound ones around it.
  return isHabit || (mends && rival.soundRows >= best.soundRows);
}

/**
 * Whether some cell stands in apostrophes. Delimiters may have cut it into several fields, and line ends too where a
 * row is damaged or ends early.
 */
function hasWrappedCell({ records, damage }: Trial): boolean {
  return records.some(({ fields }, at) => {
    const lines = records.slice(at, at + (damage > 0 || fields.at(-1) === "" ? 3 : 1));
    return /^ *'.+' *$/ms.test(lines.flatMap(({ bare }) => bare).join("\n"));
  });
}

/** Tools that put tabs or bars between fields often quote nothing. Stray quotes may yet pair up across their lines. */
function mayBeUnquoted({ options: { quote, delimiter }, records }: Draft, head: Head): boolean {
  const hasQuotedCell = ({ fields, bare, text }: SampleRecord): boolean =>
    bare.length < fields.length && !text.includes("\n");
  const isOpen = quote === undefined && (delimiter === "\t" || delimiter === "|");
  return isOpen && !records.some(hasQuotedCell) && findByte(head.bytes, '"') >= 0;
}

function chooseAmong(draft: Draft, from: number, rivals: readonly Dialect[]): void {
  const head = draft.headFrom(from);
  const plain = tryQuoting(head, draft.options, draft.records);
  const trials = rivals.map((dialect) => tryQuoting(head, dialect, draft.sample(from, dialect)));
  // Until its escapes are read, the row with such a cell may only seem ragged.
  plain.isHalfQuoted ||= trials.some(({ dialect, isHalfQuoted }) => isHalfQuoted && dialect.quote === undefined);
  const best = trials.reduce((best, rival) => (isBetter(rival, best, plain, head) ? rival : best), plain);
  draft.options = best.dialect;
  draft.records = best.records;
  const { quote } = best.dialect;
  if (quote !== plain.dialect.quote) {
    const read = quote === null ? "Quotes were read as text" : "Apostrophes around fields were read as quotes";
    draft.departs(read, advice({ quote: '"' }));
  }
  if (plain.dialect.quote === undefined && quote !== APOSTROPHE && plain.quoted === 0 && hasWrappedCell(plain))
    draft.doubts("Apostrophes were read as text", "some could be quotes", advice({ quote: APOSTROPHE }));
  // The scanner has its own note for a cell that has swallowed whole rows.
  const hasMoreRows = ({ dialect, damage, records }: Trial): boolean =>
    dialect.quote === null && damage === 0 && records.length > plain.records.length;
  if (best === plain && !plain.swallowsRows && trials.some(hasMoreRows))
    draft.doubts("A cell was read across lines", "its quotes could be text", advice({ quote: null }));
}

/** Settles the quote and the escape of the lines from the byte `from` on, whose delimiter is known. */
export function chooseQuoting(draft: Draft, from: number): void {
  const { options } = draft;
  const head = draft.headFrom(from);
  const quotings = quotingsWorthTrying(head.bytes, options);
  const unquoted = mayBeUnquoted(draft, head) ? quotings.filter(({ quote }) => quote === undefined) : [];
  const rivals = [...quotings.slice(1), ...unquoted.map((each) => ({ ...each, quote: null }))];
  if (rivals.length > 0) chooseAmong(draft, from, rivals);
  const { marks, doubled, others } = countBackslashes(head.bytes, draft.options);
  if (draft.options.escape !== options.escape)
    draft.departs("Backslashes were read as escapes", advice({ escape: null }));
  else if (others === 0 && marks + doubled > 0)
    draft.doubts("Backslashes were read as text", "they could all be escapes", advice({ escape: BACKSLASH }));
}
