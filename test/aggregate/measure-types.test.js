import { spawnSync } from "node:child_process";
import { aggregate, parseTable } from "numlane";
import { aggregateFile } from "numlane/node";
import { describe, expect, test } from "vitest";
import { CLI, saved } from "../support/files.js";
import { FAILED } from "./oracle.js";
import { at, columnsOf, ROUTES, typesOf } from "./routes.js";

const column = (...cells) => `k;v\n${cells.map((cell) => `a;${cell}\n`).join("")}`;
const STATED = { delimiter: ";", header: true };

describe.each(ROUTES)("%s", (_, run) => {
  const figures = async (cells, stats, options) =>
    Object.values(columnsOf(await run(column(...cells), { stats: { v: stats } }, { ...STATED, ...options })))
      .slice(1)
      .flat();

  test.each([
    ["locale", ["1.250", "2.500", "offen"], { locale: "de-DE" }, [3750n, 1]],
    ["radix", ["ff", "10", "?!"], { radix: 16 }, [271n, 1]],
    ["radix, though it is declared text", ["ff", "10", "?!"], { radix: 16, types: "string" }, [271n, 1]],
    ["missing", ["1", "-99", "void", "x"], { missing: [-99n, "void"] }, [1n, 1]],
    ["syntax", ["(5)", "$7", "x"], { types: { v: { syntax: "accounting" } } }, [2n, 1]],
    ["unwrap", ['="0012"', '="3"', "4"], { infer: "full" }, [19n, 0]],
  ])("reads text as a measure with the column's %s", async (_, cells, options, wanted) => {
    expect(await figures(cells, ["sum", "errors"], options)).toEqual(wanted);
  });

  test("reads text as times with the column's dateOrder and unit", async () => {
    const options = { dateOrder: "dmy", unit: "s" };
    expect(await figures(["01/02/2024", "03/01/2024"], ["max"], options)).toEqual([at("2024-02-01") / 10n ** 9n]);
  });

  test.each([
    ["numbers with a stray", ["1", "2", "x"], {}, [2, 1]],
    ["durations with a stray", ["1s", "2s", "x"], {}, [2, 1]],
    ["text with a number", ["1", "y", "x", ""], {}, [3, 0]],
    ["declared text", ["1", "2", "x"], { types: "category" }, [3, 0]],
    ["markers alone", ["NA", "NA"], {}, [0, 0]],
  ])("counts %s", async (_, cells, options, wanted) => {
    expect(await figures(cells, ["count", "errors"], options)).toEqual(wanted);
  });

  test("gives all statistics of a column the same values", async () => {
    const cells = ["1", "1.0", "2", "x", ""];
    expect(await figures(cells, ["count", "errors", "distinct"])).toEqual([4, 0, 4]);
    expect(await figures(cells, ["count", "errors", "distinct", "sum"])).toEqual([3, 1, 2, 4]);
  });

  test("takes the kind that reads the most cells, and 0 and 1 for numbers", async () => {
    expect(await figures(["0", "0", "0", "5ms"], ["max", "errors"])).toEqual([5_000_000n, 0]);
    expect(await figures(["0", "1", "1", "true"], ["max", "errors"])).toEqual([1, 1]);
    expect(await figures(["true", "false", "true", "x"], ["max", "errors"])).toEqual([true, 1]);
    expect(await figures(["", ""], ["max", "errors"])).toEqual([null, 0]);
  });

  test("counts the column that it groups by", async () => {
    const table = await run("city,n\nGraz,1\nLima,2\nGraz,3\n,4\n", {
      by: "city",
      stats: { city: ["count", "distinct"] },
    });
    expect(columnsOf(table)).toEqual({
      city: ["Graz", "Lima", null],
      rows: [2, 1, 1],
      city_count: [2, 1, 0],
      city_distinct: [1, 1, 0],
    });
  });

  test.each([
    ["CSV", "v,w\n7,a\n9A,b\n7,c\n", {}],
    ["JSON lines", '{"v":7}\n{"v":"9A"}\n{"v":7}\n', {}],
    ["a pattern", "a 7 x\nb 9A x\nc 7 x\n", { pattern: "$w $v $x" }],
    ["a W3C log", "#Fields: w v\na 7\nb 9A\nc 7\n", { format: "w3c" }],
  ])("has a key as text and its sum as numbers, in %s", async (_, text, options) => {
    const table = await run(text, { by: "v", stats: { v: ["sum", "errors"] } }, options);
    expect(columnsOf(table)).toEqual({ v: ["7", "9A"], rows: [2, 1], v_sum: [14n, null], v_errors: [0, 1] });
  });

  test.each([
    ["basic", 1n],
    ["full", 1000n],
  ])("cuts a time key and keeps the digits of its measure, under %s inference", async (infer, unit) => {
    const text = column("13/02/2024 10:00:00.000001", "01/02/2024 11:00:00", "13/02/2024 09:00:00");
    const table = await run(text, { by: { column: "v", every: "1d" }, stats: { v: "max" } }, { ...STATED, infer });
    expect(typesOf(table)[0]).toBe(infer === "full" ? "timestamp ms" : "timestamp ns");
    expect(columnsOf(table).v_max).toEqual([(at("2024-02-13T10:00Z") + 1000n) / unit, at("2024-02-01T11:00Z") / unit]);
  });

  test("flags a time key whose order of day and month is open", async () => {
    const table = await run(column("01/02/2024", "03/02/2024"), { by: { column: "v", every: "1d" } }, STATED);
    expect(columnsOf(table)).toEqual({ v: [FAILED], rows: [2] });
  });

  test("reads the unquoted numbers of JSON with a decimal point in any locale", async () => {
    const table = await run(
      '{"v":1.25}\n{"v":"2,5"}\n{"v":"x"}\n',
      { stats: { v: ["sum", "errors"] } },
      { locale: "de" },
    );
    expect(columnsOf(table)).toEqual({ rows: [3], v_sum: [3.75], v_errors: [1] });
  });

  test("cuts numbers into buckets of time under epoch", async () => {
    const table = await run(column(59, 61, 119), { by: { column: "v", every: "1m" } }, { ...STATED, epoch: "s" });
    expect(columnsOf(table)).toEqual({ v: [0n, 60_000_000_000n], rows: [1, 2] });
  });
});

test("a table's JSON text that may have been either of two numbers is an error", () => {
  const table = parseTable('{"v":1.250}\n{"v":"2,5"}\n{"v":"3,5"}\n{"v":"x"}\n', { locale: "de" });
  expect(columnsOf(aggregate(table, { stats: { v: ["sum", "errors"] } }))).toEqual({
    rows: [4],
    v_sum: [6],
    v_errors: [2],
  });
});

test("neither the first file nor the first table decides a measure's kind", async () => {
  const texts = [column("7", "8"), column("1s", "2s", "3s"), column("true")];
  const spec = { stats: { v: ["sum", "errors"] } };
  const wanted = { rows: [6], v_sum: [6_000_000_000n], v_errors: [3] };
  for (const order of [texts, texts.toReversed()]) {
    async function* tables() {
      for (const text of order) yield parseTable(text, STATED);
    }
    const paths = order.map((text, index) => saved(`${index}.csv`, text));
    expect(columnsOf(await aggregateFile(paths, spec, STATED))).toEqual(wanted);
    expect(columnsOf(await aggregate(tables(), spec))).toEqual(wanted);
  }
});

test("onError throws only for a cell that the chosen kind does not read", async () => {
  const run = (stat, ...cells) =>
    aggregateFile(saved("throw.csv", column(...cells)), { stats: { v: stat } }, { ...STATED, onError: "throw" });
  expect((await run("count", "a", "b", "1")).column("v_count").get(0)).toBe(3);
  await expect(run("sum", "1", "2", "x")).rejects.toMatchObject({ code: "syntax", line: 4, column: "v" });
});

test.runIf(process.platform === "linux")("grouping a file needs the address space of only one kernel", () => {
  const args = [
    process.execPath,
    CLI,
    "group",
    saved("small.csv", "k,v\né,1\né,2\n"),
    "--by",
    "k",
    "--stats",
    "v=p100+distinct",
    "--to",
    "jsonl",
  ];
  const { stdout } = spawnSync("sh", ["-c", 'ulimit -v 16000000 && exec "$@"', "sh", ...args], { encoding: "utf8" });
  expect(JSON.parse(stdout)).toEqual({ k: "é", rows: 2, v_p100: 2, v_distinct: 2 });
});
