// The one scan of all rows in the head. It finds how many columns are in use and what follows the last, and counts the
// shapes of the numbers on the way.
//
// An empty field after the last column is mostly harmless, but where that column can be empty it may hide a shift:
//
//   id,price,qty,note
//   1,950,2,
//   2,1,200,3,

import { VALUES } from "../base/abi.js";
import { decodeUtf8 } from "../base/utf8.js";
import type { WindowView } from "../decode/window-view.js";
import { CsvScanner } from "../formats/csv.js";
import type { Dialect, RowHabits } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import { CSV_PIECE } from "../kernel/csv-piece.js";
import { visitWindows } from "./head.js";
import { sum } from "./signs.js";

/** The first window is small, for a census that soon knows enough. */
const FIRST_WINDOW_ROWS = 128;
/** A spreadsheet pads each block of so many lines alike. Half as many neighbours of one length are its doing. */
const BLOCK_ROWS = 16;
const LONG_RUN = BLOCK_ROWS / 2;
/** Up to so many may be shifted alike by chance. */
const SHORT_RUN = 2;
const MOST_LONE_ROWS = 64;

/** Neighbouring rows that have as many fields. Rows that are empty, short or broken are passed over. */
export interface Run {
  readonly fields: number;
  /** The most fields that one has, without the empty ones at its end. Either all or none use more than the scan's width. */
  used: number;
  rows: number;
  /** How many have a value in the last column of the scan. */
  filling: number;
  /** The first rows as they are written, if they are longer than the scan's width. */
  readonly lines: string[];
}

function addRuns(runs: Run[], { kernel, scanner, window }: WindowView, width: number): void {
  const at = (kernel.base + VALUES) >> 2;
  for (let row = 0, next = 0; row < window.rows; row = next) {
    next = kernel.piece(CSV_PIECE).measureRun(row);
    const [fields, used, rows, filling] = kernel.words.subarray(at, at + 4);
    if (fields === 0) continue;
    let run = runs.at(-1);
    if (run?.fields !== fields || run.used > width !== used > width) {
      run = { fields, used, rows: 0, filling: 0, lines: [] };
      runs.push(run);
    }
    run.used = Math.max(run.used, used);
    run.rows += rows;
    run.filling += filling;
    for (; fields > width && run.rows <= SHORT_RUN && row < next; row++) {
      const [from, to] = (scanner as CsvScanner).rowBounds(kernel, row);
      run.lines.push(decodeUtf8(kernel.bytes, kernel.text + from, kernel.text + to).replace(/\r?\n$|\r$/, ""));
    }
  }
}

/** Scans `body` as rows of `width` columns. `count` is shown each window, until it returns false. */
export function surveyRows(body: Head, dialect: Dialect, width: number, count?: (view: WindowView) => boolean): Run[] {
  const runs: Run[] = [];
  const lenient: Dialect = { ...dialect, ragged: "flag", emptyRows: "skip", spareFields: 0, allowsAnySpare: true };
  let counts = count !== undefined;
  const visit = (view: WindowView): boolean => {
    addRuns(runs, view, width);
    if (counts && view.window.rows > 0) counts = count?.(view) === true;
    return false;
  };
  visitWindows(body, new CsvScanner(lenient, width), visit, Infinity, FIRST_WINDOW_ROWS);
  return runs;
}

const rowsOf = (runs: readonly Run[]): number => sum(runs, ({ rows }) => rows);
const filledShare = (runs: readonly Run[]): number => sum(runs, ({ filling }) => filling) / (rowsOf(runs) || 1);

/**
 * Spreadsheets save columns that once held something. This is the width without those that are empty throughout, among
 * the `fields` of the header or of a typical row. Only rows of that length, or of a longer block's, have a say, and not
 * one that stands out from a run of shorter rows, since a stray delimiter may have pushed its last value out.
 */
export function usedWidth(runs: readonly Run[], width: number, fields: number): number {
  const standsOut = (run: Run, neighbours: readonly (Run | undefined)[]): boolean =>
    run.rows === 1 &&
    neighbours.some((other) => other !== undefined && other.fields < run.fields && other.rows > SHORT_RUN);
  const blockLengths = new Set(runs.filter(({ rows }) => rows >= LONG_RUN).map((run) => run.fields));
  const hasSay = (run: Run, at: number): boolean =>
    (run.fields === fields || (run.fields > fields && blockLengths.has(run.fields))) &&
    !standsOut(run, [runs[at - 1], runs[at + 1]]);
  return runs.reduce(
    (most, run, at) => (run.used > most && run.used <= fields && hasSay(run, at) ? run.used : most),
    width,
  );
}

/**
 * Whether the rows that are longer than `regular` ones are only padded. A shift would fill their last column, and in
 * other rows would push a value past it.
 */
function arePadded(longer: readonly Run[], regular: readonly Run[], overflowing: number): boolean {
  const [own, usual] = [filledShare(longer), filledShare(regular)];
  const fillsAlone = usual === 0 ? own > 0 : usual < 0.1 && own > usual + 0.5;
  return !fillsAlone && overflowing * 20 <= rowsOf(longer);
}

/** Which empty fields rows may have after `width` columns. The header has `headerSpare` of them. */
export function spareHabits(all: readonly Run[], width: number, headerSpare: number): RowHabits {
  const runs = all.filter(({ fields, used }) => fields >= width && used <= width);
  const rowsBySpare = new Map(headerSpare > 0 ? [[headerSpare, 1]] : []);
  for (const { fields, rows } of runs) rowsBySpare.set(fields - width, (rowsBySpare.get(fields - width) ?? 0) + rows);
  const [[usual, usualRows] = [0, 0]] = [...rowsBySpare].sort((a, b) => b[1] - a[1]);
  const total = sum([...rowsBySpare.values()], (rows) => rows);
  const isHabit = total - usualRows <= (total > 2 ? Math.max(1, total / 10) : 0);
  // A row that has lost a delimiter is shorter too, but it has no value in its last column, and stands alone.
  const varies = runs.some((run) => run.fields - width < usual && (run.filling > 0 || run.rows > SHORT_RUN));
  const spareFields = isHabit ? usual : 0;
  const habits = { spareFields, headerSpare, expectsSpare: spareFields > 0 && !varies };
  if (width === 1 || runs.every(({ rows, filling }) => filling === rows)) return { ...habits, allowsAnySpare: true };

  const isLonger = ({ fields }: Run): boolean => fields - width > Math.max(headerSpare, spareFields);
  const [longer, regular] = [runs.filter(isLonger), runs.filter((run) => !isLonger(run))];
  const blocks = runs.filter(({ rows }) => rows >= LONG_RUN);
  // The last block may be short because the rows end.
  const last = longer.length > 1 && rowsOf(runs.slice(-2, -1)) >= BLOCK_ROWS - 1 ? runs.at(-1) : undefined;
  const lone = longer.filter((run) => run.rows <= SHORT_RUN && run !== last);
  const comeInRuns = blocks.length > 0 && rowsOf(lone) <= Math.min(MOST_LONE_ROWS, rowsOf(longer) / 4);
  const areMany = rowsOf(longer) >= Math.max(LONG_RUN, total / 4);
  if (
    longer.length === 0 ||
    !(comeInRuns || areMany) ||
    !arePadded(longer, regular, rowsOf(all.filter(({ used }) => used > width)))
  )
    return habits;
  return { ...habits, allowsAnySpare: true, shiftedLines: comeInRuns ? lone.flatMap(({ lines }) => lines) : [] };
}
