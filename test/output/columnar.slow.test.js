import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { seeded } from "../../bench/random.js";
import { convertFile } from "../../dist/node.js";
import { fieldsOf, tableIn } from "../support/columnar.js";
import { CLI, folder, node, saved } from "../support/files.js";

const BAD = join(folder, "bad.csv");
const textsOf = (table, name) => Array.from(table.getChild(name), (value) => value?.toString() ?? null);

describe.each(["arrow", "parquet"])("%s output", (to) => {
  const output = join(folder, `out.${to}`);
  async function converted(paths, options) {
    await convertFile(paths, output, options);
    return tableIn(output);
  }

  test.each([1, 2])("and its rejects together have the input's rows, on %i threads", async (threads) => {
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
});
