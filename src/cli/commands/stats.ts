import { counted } from "../../base/errors.js";
import { run } from "../../node/run.js";
import type { Tally } from "../../read/tally.js";
import type { Invocation } from "../arguments.js";
import type { CommandInput } from "../input.js";
import { finish, inputOf, noteFullDefault, printNotes } from "../input.js";
import { statsLines } from "../stats-table.js";
import { addAbsentKeys, addBatch, type Summaries } from "../summaries.js";
import { printLines } from "../terminal.js";

async function collect(
  { inputs, options }: CommandInput,
  histograms: boolean,
): Promise<{ rows: number; columns: Summaries; tally: Tally }> {
  const columns: Summaries = new Map();
  const tally = await run(inputs, {
    options,
    sink: { kind: "summarize", histograms },
    canCast: true,
    start: () => columns.clear(),
    add: (batch) => void addBatch(columns, batch),
  });
  printNotes(tally);
  addAbsentKeys(columns, tally);
  return { rows: tally.rowCount, columns, tally };
}

/** JSON has no 64-bit integers, NaN or infinities, so those are strings. */
function jsonFigure(_key: string, value: unknown): unknown {
  return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : value;
}

export async function stats(invocation: Invocation): Promise<void> {
  const { infer = invocation.json ? "basic" : "full" } = invocation.options;
  const input = inputOf({ ...invocation, options: { ...invocation.options, infer, maxProblems: 0 } });
  const { rows, columns, tally } = await collect(input, !invocation.json);
  noteFullDefault(invocation, tally);

  if (invocation.json) {
    const described = [...columns].map(([name, column]) => ({ name, type: column.type, ...column.summary(rows) }));
    await printLines([JSON.stringify({ rows, columns: described }, jsonFigure)]);
  } else await printLines([...statsLines(columns, rows), "", counted(rows, "row")]);
  await finish(input, tally, tally.failedCells);
}
