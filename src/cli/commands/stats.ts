import { sameType } from "../../decode/column-state.js";
import { quote } from "../../errors.js";
import { drawHistogram } from "../../sinks/histogram.js";
import type { Tally } from "../../table/tally.js";
import type { Invocation } from "../arguments.js";
import { figures } from "../figures.js";
import { Input, noteFullDefault } from "../input.js";
import { cutTo, tableLines } from "../layout.js";
import { addAbsentKeys, addBatch, type Summaries } from "../summaries.js";
import { counted, printLines, warn } from "../terminal.js";

const HISTOGRAM_BARS = 16;
const HEADINGS = ["column", "type", "count", "missing", "errors", "min", "max", "sum", "mean", "median", "histogram"];

async function collect(input: Input, histograms: boolean): Promise<{ rows: number; columns: Summaries; tally: Tally }> {
  const columns: Summaries = new Map();
  const tally = await input.readWhole({
    order: { kind: "summarize", histograms },
    canCast: true,
    add: (batch) => addBatch(columns, batch),
    clear: () => columns.clear(),
    cannotReadAgain({ names, states }, before) {
      const changed = names.find((_, at) => at >= before.states.length || !sameType(before.states[at], states[at]));
      warn(
        `note: The cells of ${quote(changed || "value")} were counted as they were read; declare its type and scale for one rule.`,
      );
    },
  });
  addAbsentKeys(columns, tally);
  return { rows: tally.rowCount, columns, tally };
}

/** JSON has no 64-bit integers, NaN or infinities, so those are strings. */
function jsonFigure(_key: string, value: unknown): unknown {
  return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : value;
}

export async function stats(invocation: Invocation): Promise<void> {
  const { infer = invocation.json ? "basic" : "full" } = invocation.options;
  const input = await Input.open({ ...invocation, options: { ...invocation.options, infer, maxProblems: 0 } });
  const { rows, columns, tally } = await collect(input, !invocation.json);
  noteFullDefault(invocation, tally);

  if (invocation.json) {
    const described = [...columns].map(([name, column]) => ({ name, type: column.type, ...column.summary(rows) }));
    await printLines([JSON.stringify({ rows, columns: described }, jsonFigure)]);
  } else {
    const lines = [...columns].map(([name, column]) => {
      const summary = column.summary(rows);
      const counts = [summary.count, summary.missing, summary.errors].map(String);
      const histogram = summary.min === null ? "" : drawHistogram(column.distribution, HISTOGRAM_BARS);
      return [cutTo(name, 40), column.type, ...counts, ...figures(column, summary), histogram];
    });
    const shown = HEADINGS.map((heading, at) => ({
      cells: [heading, ...lines.map((line) => line[at])],
      alignsRight: at >= 2 && heading !== "histogram",
    }));
    await printLines([...tableLines(shown, 1), "", counted(rows, "row")]);
  }
  input.reportFailures();
}
