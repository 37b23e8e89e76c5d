import { basename } from "node:path";
import { declarationOf } from "../../table/columns.js";
import type { Declaration } from "../../table/options.js";
import type { Invocation } from "../arguments.js";
import { Input } from "../input.js";
import { createTable } from "../sql.js";
import { survey } from "../survey.js";
import { printLines, warn } from "../terminal.js";

export async function schema(invocation: Invocation): Promise<void> {
  const { file, options, tokens } = invocation;
  const input = await Input.open(invocation);
  const columns = await survey(input);
  // With no value to go by, auto stays at bool. Text is the safe choice for the next file of this kind.
  const unknown = columns.filter(({ name, column, hasValues }, position) => {
    const declared = tokens ?? declarationOf(options, name, position).type;
    return column.type === "bool" && !hasValues && declared !== "bool";
  });

  if (invocation.sql) {
    const table = file === "-" ? "data" : basename(file).replace(/(?<=.)(?:\.\w+)?(?:\.gz)?$/, "");
    const { lines, notes } = createTable(table, columns, unknown);
    for (const note of notes) warn(`note: ${note}`);
    await printLines(lines);
  } else {
    const saved = input.savedOptions() as { types?: Record<string, Declaration> };
    const { types = {} } = saved;
    for (const { name } of unknown) if (types[name] === "bool") types[name] = "string";
    await printLines(JSON.stringify(saved, undefined, 2).split("\n"));
  }
  input.reportFailures();
}
