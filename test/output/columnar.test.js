import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { convertFile } from "../../dist/node.js";
import { fieldsOf, tableIn } from "../support/columnar.js";
import { EVERY_TYPE, EVERY_TYPE_CSV, EVERY_TYPE_OPTIONS } from "../support/every-type.js";
import { folder, saved } from "../support/files.js";

const BAD = join(folder, "bad.csv");

describe.each(["arrow", "parquet"])("%s output", (to) => {
  const output = join(folder, `out.${to}`);
  async function converted(paths, options) {
    await convertFile(paths, output, options);
    return tableIn(output);
  }

  test("has every type, with nulls for missing and failed cells", async () => {
    const table = await converted(saved("all.csv", EVERY_TYPE_CSV), EVERY_TYPE_OPTIONS);
    expect(fieldsOf(table)).toEqual(Object.entries(EVERY_TYPE).map(([name, [, type]]) => `${name}: ${type}`));
    for (const [name, [token, , count]] of Object.entries(EVERY_TYPE)) {
      const column = table.getChild(name);
      expect([name, ...[0, 1, 2, 3].map((row) => column.isValid(row))]).toEqual([name, true, false, false, true]);
      const value = count === undefined ? column.get(3) : column.data[0].values[3];
      expect(String(value)).toBe(count ?? (name === "decimal" ? "-807" : token));
    }
  });

  test("joins the columns and categories of several files", async () => {
    const paths = [saved("a.csv", "c,n\nx,1\ny,2\n"), saved("b.csv", "m,c,n\nu,z,0.5\nv,x,\n")];
    const table = await converted(paths, { types: { c: "category" } });
    expect(table.toArray().map((row) => row.toJSON())).toEqual([
      { c: "x", n: 1, m: null },
      { c: "y", n: 2, m: null },
      { c: "z", n: 0.5, m: "u" },
      { c: "x", n: null, m: "v" },
    ]);
  });

  test.each([
    ...(to === "arrow" ? [["nothing", "", {}, []]] : []),
    ["a header", "n,c\n", { types: { n: "int8", c: "category" } }, ["n: Int8", "c: Dictionary<Int32, Utf8>"]],
    ["only rejects", "n\nx\n", { types: "int8", rejects: BAD }, ["n: Int8"]],
  ])("has a schema and no rows for %s", async (_, text, options, fields) => {
    const table = await converted(saved("empty.csv", text), options);
    expect([table.numRows, fieldsOf(table)]).toEqual([0, fields]);
  });
});
