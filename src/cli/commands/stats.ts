import { option, say } from "../../base/advice.js";
import { counted } from "../../base/errors.js";
import { run } from "../../node/run.js";
import { STATS_CODE } from "../../node/stats-code.js";
import type { Tally } from "../../read/tally.js";
import { Groups } from "../../stats/groups.js";
import { MOST_HISTOGRAMS } from "../../stats/sink.js";
import { summaryOf } from "../../stats/summarize.js";
import type { Invocation } from "../arguments.js";
import type { CommandInput } from "../input.js";
import { finish, inputOf, noteFullDefault, printNotes } from "../input.js";
import { statsLines } from "../stats-table.js";
import type { ColumnSummary } from "../summaries.js";
import { summariesOf } from "../summaries.js";
import { printLines, printNote } from "../terminal.js";

async function collect(
  { inputs, options }: CommandInput,
  histograms: boolean,
): Promise<{ columns: ColumnSummary[]; tally: Tally }> {
  let groups = new Groups(0);
  try {
    const tally = await run(inputs, {
      options,
      sink: { kind: "summarize", histograms },
      code: STATS_CODE,
      canCast: true,
      start() {
        groups.close();
        groups = new Groups(0);
      },
      add: ({ product }) => void groups.merge(product),
    });
    printNotes(tally);
    return { columns: summariesOf(groups, tally), tally };
  } finally {
    groups.close();
  }
}

/** JSON has no 64-bit integers, NaN or infinities, so those are strings. */
function jsonFigure(_key: string, value: unknown): unknown {
  return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : value;
}

export async function stats(invocation: Invocation): Promise<void> {
  const { infer = invocation.json ? "basic" : "full" } = invocation.options;
  const input = inputOf({ ...invocation, options: { ...invocation.options, infer, maxProblems: 0 } });
  const { columns, tally } = await collect(input, !invocation.json);
  const rows = tally.rowCount;
  noteFullDefault(invocation, tally);
  if (!invocation.json && columns.length > MOST_HISTOGRAMS) {
    const limit = `Only the first ${counted(MOST_HISTOGRAMS, "column")} have a median and a histogram`;
    printNote({ text: say`${limit}; choose others with ${option("columns")}.` });
  }

  if (invocation.json) {
    const described = columns.map((column) => ({
      name: column.name,
      type: column.type,
      ...summaryOf(column, column.totals, rows),
    }));
    await printLines([JSON.stringify({ rows, columns: described }, jsonFigure)]);
  } else await printLines([...statsLines(columns, rows), "", counted(rows, "row")]);
  await finish(input, tally, tally.failedCells);
}
