import { basename } from "node:path";
import { declarationOf } from "../../formats/columns.js";
import type { Declaration, TableSettings } from "../../formats/options.js";
import { optionsOfBoth, savedOptions } from "../../node/saved-options.js";
import { STATS_CODE } from "../../node/stats-code.js";
import { Groups } from "../../stats/groups.js";
import type { Invocation } from "../arguments.js";
import { batchesOf, finish, inputOf } from "../input.js";
import type { Outcome } from "../key-notes.js";
import { createTable } from "../sql.js";
import type { ColumnSummary } from "../summaries.js";
import { summariesOf } from "../summaries.js";
import { printLines, printNote } from "../terminal.js";

export async function schema(invocation: Invocation): Promise<void> {
  const { file, options, tokens } = invocation;
  const input = inputOf(invocation);
  const groups = new Groups(0);
  let columns: ColumnSummary[];
  let failedCells = 0;
  let last!: Outcome;
  /** The options that read the files before that of `last`. */
  let earlier: TableSettings | undefined;
  const savedSoFar = (): TableSettings => {
    const own = savedOptions(last.layout, last);
    return earlier === undefined ? own : optionsOfBoth(earlier, own);
  };
  // One pass is enough: rows that were read in a narrower type still show their digits, and whether they had values.
  try {
    for await (const batch of batchesOf(input, { kind: "summarize", histograms: false }, STATS_CODE)) {
      groups.merge(batch.product);
      failedCells += batch.failedCells;
      if (last !== undefined && last.layout !== batch.layout) earlier = savedSoFar();
      last = batch;
    }
    columns = summariesOf(groups, last);
  } finally {
    groups.close();
  }
  // With no value to go by, auto stays at bool. Text is the safe choice for the next file of this kind.
  const unknown = columns.filter(({ name, type, totals }, position) => {
    const declared = tokens ?? declarationOf(options, name, position).type;
    return type === "bool" && totals.count === 0 && declared !== "bool";
  });

  if (invocation.sql) {
    const table = file === "-" ? "data" : basename(file).replace(/(?<=.)(?:\.\w+)?(?:\.gz)?$/, "");
    const { lines, notes } = createTable(table, columns, unknown);
    for (const text of notes) printNote({ text });
    await printLines(lines);
  } else {
    const saved = savedSoFar() as { types?: Record<string, Declaration> };
    const { types = {} } = saved;
    for (const { name } of unknown) if (types[name] === "bool") types[name] = "string";
    await printLines(JSON.stringify(saved, undefined, 2).split("\n"));
  }
  await finish(input, last, failedCells);
}
