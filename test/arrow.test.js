import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DataType, Table, tableFromIPC, util } from "apache-arrow";
import { expect, test } from "vitest";
import { toArrow, toIPC } from "../src/arrow/index.ts";
import { parseTable } from "../src/index.ts";
import { EVERY_TYPE, EVERY_TYPE_CSV, EVERY_TYPE_OPTIONS } from "./support/every-type.js";
import { folder, numlane, saved } from "./support/files.js";

function textOf(vector, row) {
  if (!vector.isValid(row)) return null;
  // Arrow's get turns a timestamp into a double.
  if (DataType.isTimestamp(vector.type)) return String(vector.data[0].values[row]);
  return DataType.isDecimal(vector.type) ? util.bigNumToString(vector.get(row)) : String(vector.get(row));
}

function converted() {
  numlane([
    "convert",
    saved("all.csv", EVERY_TYPE_CSV),
    "--options",
    JSON.stringify(EVERY_TYPE_OPTIONS),
    "-o",
    "all.arrow",
  ]);
  return readFileSync(join(folder, "all.arrow"));
}

test.each([
  ["toIPC", () => toIPC(parseTable(EVERY_TYPE_CSV, EVERY_TYPE_OPTIONS))],
  ["convert", converted],
])("apache-arrow reads every type back from %s", (_, write) => {
  const table = tableFromIPC(write());
  for (const [name, [token, type, text = token]] of Object.entries(EVERY_TYPE)) {
    const vector = table.getChild(name);
    const value = name === "decimal" ? "-807" : text;
    expect([String(vector.type), ...[0, 1, 2, 3].map((row) => textOf(vector, row))]).toEqual([
      type,
      value,
      null,
      null,
      value,
    ]);
  }
});

test("buffers are shared where the layouts agree", () => {
  const table = parseTable("n,s\n1,a\n2,b");
  const arrow = toArrow(table);
  expect(arrow).toBeInstanceOf(Table);
  expect(arrow.getChild("n").data[0].values.buffer).toBe(table.column("n").values.buffer);
  expect(arrow.getChild("s").data[0].values.buffer).toBe(table.column("s").values.bytes.buffer);
});

test("a table without rows keeps its schema", () => {
  const table = tableFromIPC(toIPC(parseTable("n,s\n", { types: { n: "int64", s: "category" } })));
  expect([table.numRows, table.schema.fields.map(String)]).toEqual([0, ["n: Int64", "s: Dictionary<Int32, Utf8>"]]);
});
