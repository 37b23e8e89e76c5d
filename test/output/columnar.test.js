// apache-arrow and parquet-wasm read Arrow and Parquet back. Other engines do so in test/e2e.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { seeded } from "../../bench/random.js";
import { convertFile } from "../../dist/node.js";
import { tableIn } from "../support/columnar.js";
import { EVERY_TYPE, EVERY_TYPE_CSV, EVERY_TYPE_OPTIONS } from "../support/every-type.js";
import { CLI, folder, node, saved } from "../support/files.js";

const BAD = join(folder, "bad.csv");
const fieldsOf = (table) => table.schema.fields.map(String);
const textsOf = (table, name) => Array.from(table.getChild(name), (value) => value?.toString() ?? null);

describe.each(["arrow", "parquet"])("%s", (to) => {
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

  test.each([1, 2])("good rows and rejects are the input's rows, on %i threads", async (threads) => {
    const random = seeded(threads);
    const good = [];
    const bad = [];
    const lines = Array.from({ length: 25_000 }, (_, id) => {
      const cells = [
        String(id),
        random.pick([null, "é", "x".repeat(400)]),
        random.pick([null, "Oslo", `town ${id >> 10}`]),
        random.pick([null, "true", "false"]),
        random.pick([null, "-1", "9".repeat(30)]),
      ];
      const fault = random.pick([",x", ",1,2", "", ...Array(id & 4096 ? 1 : 99).fill(undefined)]);
      const line = `${cells.join()}${fault ?? ",1"}\n`;
      if (fault === undefined) good.push(cells);
      else bad.push(line);
      return line;
    });
    const types = { id: "int32", text: "string", town: "category", flag: "bool", big: "bigint", n: "int8" };
    const header = `${Object.keys(types)}\n`;
    const table = await converted(saved("in.csv", header + lines.join("")), { types, rejects: BAD, threads });
    for (const [index, name] of Object.keys(types).slice(0, -1).entries())
      expect(JSON.stringify(textsOf(table, name)) === JSON.stringify(good.map((row) => row[index])), name).toBe(true);
    expect(readFileSync(BAD, "utf8") === header + bad.join("")).toBe(true);
  });

  test("starts again for a late number that no decimal holds, and finds it first for a pipe", async () => {
    const long = "9".repeat(39);
    const path = saved("long.csv", `n,pad\n${`1,${"x".repeat(999)}\n`.repeat(2500)}${long},x\n`);
    const piped = node([CLI, "convert", path, "--types", "n=bigint", "--to", to], { encoding: "buffer" }).stdout;
    for (const table of [await converted(path, { types: { n: "bigint" } }), tableIn(saved(`piped.${to}`, piped))])
      expect([fieldsOf(table)[0], textsOf(table, "n")]).toEqual(["n: Utf8", [...Array(2500).fill("1"), long]]);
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
    ["nothing", "", {}, []],
    ["a header", "n,c\n", { types: { n: "int8", c: "category" } }, ["n: Int8", "c: Dictionary<Int32, Utf8>"]],
    ["only rejects", "n\nx\n", { types: "int8", rejects: BAD }, ["n: Int8"]],
  ])("has a schema and no rows for %s", async (_, text, options, fields) => {
    const table = await converted(saved("empty.csv", text), options);
    expect([table.numRows, fieldsOf(table)]).toEqual([0, fields]);
  });
});
