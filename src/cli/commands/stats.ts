import { quote } from "../../base/errors.js";
import { sameType } from "../../decode/column-state.js";
import type { Tally } from "../../read/tally.js";
import type { Invocation } from "../arguments.js";
import { Input, noteFullDefault } from "../input.js";
import { statsLines } from "../stats-table.js";
import { addAbsentKeys, addBatch, type Summaries } from "../summaries.js";
import { counted, printLines, warn } from "../terminal.js";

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
        `note: The cells of ${quote(changed || "value")} were counted as they were read; give --types and --scale for one rule.`,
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
  } else await printLines([...statsLines(columns, rows), "", counted(rows, "row")]);
  await input.finish(tally);
}
