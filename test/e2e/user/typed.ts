import { aggregate, parse, parseTable, type Table } from "numlane";
import { toIPC } from "numlane/arrow";
import { readTable } from "numlane/node";
import { type Column, parse as parseTokens } from "numlane/tokens";

const column: Column<"int32"> = parseTokens("1\n2", "int32");
const values: Int32Array = parse("1\n2", "int32", { into: column.values }).values;
const groups: Table = aggregate(parseTable("a\n1\n1\n"), { by: ["a"] });
readTable("large.csv", { threads: 2 }).then((table: Table) => {
  const bytes: Uint8Array = toIPC(groups);
  console.log(values[1], groups.rowCount, table.rowCount, bytes.length > 0);
});

export function mistakes(): void {
  // @ts-expect-error: there is no such type
  parse("1", "int33");
  // @ts-expect-error: the type is needed
  parseTokens("1");
  // @ts-expect-error: threads is a number
  readTable("a.csv", { threads: "2" });
  // @ts-expect-error: it takes a table
  toIPC("a");
}
