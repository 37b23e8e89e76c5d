import { basename } from "node:path";
import { declarationOf } from "../../formats/columns.js";
import type { Declaration } from "../../formats/options.js";
import type { Invocation } from "../arguments.js";
import { Input } from "../input.js";
import { createTable, type SqlColumn } from "../sql.js";
import { addAbsentKeys, addBatch, type Summaries } from "../summaries.js";
import { printLines, printNote } from "../terminal.js";

/** One pass is enough: rows that were read in a narrower type still show their digits, and whether they had values. */
async function columnsOf(input: Input): Promise<SqlColumn[]> {
  const summaries: Summaries = new Map();
  let last: Parameters<typeof addAbsentKeys>[1] | undefined;
  for await (const batch of input.parts({ kind: "summarize", histograms: false })) {
    addBatch(summaries, batch);
    last = batch;
  }
  if (last !== undefined) addAbsentKeys(summaries, last);
  return [...summaries].map(([name, summary]) => ({ name, summary }));
}

export async function schema(invocation: Invocation): Promise<void> {
  const { file, options, tokens } = invocation;
  const input = await Input.open(invocation);
  const columns = await columnsOf(input);
  // With no value to go by, auto stays at bool. Text is the safe choice for the next file of this kind.
  const unknown = columns.filter(({ name, summary }, position) => {
    const declared = tokens ?? declarationOf(options, name, position).type;
    return summary.type === "bool" && summary.count === 0 && declared !== "bool";
  });

  if (invocation.sql) {
    const table = file === "-" ? "data" : basename(file).replace(/(?<=.)(?:\.\w+)?(?:\.gz)?$/, "");
    const { lines, notes } = createTable(table, columns, unknown);
    for (const note of notes) printNote(note);
    await printLines(lines);
  } else {
    const saved = input.savedOptions() as { types?: Record<string, Declaration> };
    const { types = {} } = saved;
    for (const { name } of unknown) if (types[name] === "bool") types[name] = "string";
    await printLines(JSON.stringify(saved, undefined, 2).split("\n"));
  }
  await input.finish();
}
