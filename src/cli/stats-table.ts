// What `stats` prints for people.

import { printable } from "../base/errors.js";
import { summaryOf } from "../stats/summarize.js";
import { TYPES } from "../values/types.js";
import { commonestText } from "./commonest.js";
import { figures, histogramText } from "./figures.js";
import { cutName, tableLines, terminalWidth, widthOf } from "./layout.js";
import type { ColumnSummary } from "./summaries.js";

const HISTOGRAM_BARS = 16;
/** A terminal narrower than this gets half as many bars. */
const USUAL_WIDTH = 80;
const LONGEST_NAME = 40;
const COUNTS = ["type", "count", "missing", "errors"];
const FIGURES = ["min", "max", "sum", "mean", "median"];
const ALIGNS_LEFT = ["column", "type", "histogram", "commonest"];

/** The cells that describe one column, by heading. */
type Line = Readonly<Record<string, string>>;

function linesUnder(headings: readonly string[], lines: readonly Line[]): string[] {
  const shown = ["column", ...headings].map((heading) => ({
    cells: [heading, ...lines.map((line) => line[heading])],
    alignsRight: !ALIGNS_LEFT.includes(heading),
    isFitted: heading === "commonest",
  }));
  return tableLines(shown, 1);
}

/** Leaves out the headings and lines that would be empty. */
function section(headings: readonly string[], lines: readonly Line[]): string[] {
  const used = headings.filter((heading) => lines.some((line) => line[heading] !== ""));
  const filled = lines.filter((line) => used.some((heading) => line[heading] !== ""));
  return filled.length === 0 ? [] : ["", ...linesUnder(used, filled)];
}

function lineOf(column: ColumnSummary, rows: number): Line {
  const summary = summaryOf(column, column.totals, rows);
  const bars = terminalWidth() < USUAL_WIDTH ? HISTOGRAM_BARS / 2 : HISTOGRAM_BARS;
  const cells = [
    column.type,
    ...[summary.count, summary.missing, summary.errors].map(String),
    ...figures(column, summary),
  ];
  return {
    ...Object.fromEntries([...COUNTS, ...FIGURES].map((heading, at) => [heading, cells[at]])),
    column: column.name,
    kind: TYPES[column.type].kind,
    histogram: summary.min === null ? "" : histogramText(column, bars),
  };
}

function textSection(columns: readonly ColumnSummary[]): string[] {
  const texts = columns.filter(({ type, totals }) => TYPES[type].kind === "text" && totals.count > 0);
  const nameWidth = texts.reduce((most, { name }) => Math.max(most, widthOf(name)), "column".length);
  const room = terminalWidth() - nameWidth - "  distinct  ".length;
  const lines = texts.map((column) => ({
    column: column.name,
    distinct: String(column.texts?.length ?? "many"),
    commonest: commonestText(column, room),
  }));
  return section(["distinct", "commonest"], lines);
}

/** One table if it fits. Otherwise the counts, then the figures of numbers, then those of times, which are long. */
export function statsLines(summaries: readonly ColumnSummary[], rows: number): string[] {
  const longest = Math.min(LONGEST_NAME, Math.max(Math.floor(terminalWidth() / 3), 8));
  const columns = summaries.map((column) => ({ ...column, name: cutName(printable(column.name), longest) }));
  const lines = columns.map((column) => lineOf(column, rows));
  const whole = linesUnder([...COUNTS, ...FIGURES, "histogram"], lines);
  if (!whole.includes("")) return [...whole, ...textSection(columns)];
  const times = lines.filter(({ kind }) => kind === "time");
  const numbers = lines.filter(({ kind }) => kind !== "time");
  return [
    ...section([...COUNTS, "histogram"], lines),
    ...section(FIGURES, numbers),
    ...section(FIGURES, times),
    ...textSection(columns),
  ].slice(1);
}
