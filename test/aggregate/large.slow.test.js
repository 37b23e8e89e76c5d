import { aggregate, parseTable, parseTableStream } from "numlane";
import { aggregateFile } from "numlane/node";
import { describe, expect, test } from "vitest";
import { node, ROOT, saved } from "../support/files.js";
import { cellsOf, checkGroups } from "./oracle.js";
import { at, columnsOf, typesOf } from "./routes.js";
import { sample } from "./samples.js";

const contents = (table) => [typesOf(table), table.columns.map(cellsOf)];
const LONG = { timeout: 120_000 };

test.each([
  [["text"], "lateFloat"],
  [["category", "lateText"], "skewed"],
])("by %j, of %s: the same on any number of threads", LONG, async (keys, value) => {
  const { header, lines, rows, spec, options } = sample(keys, value, 60_000, 7);
  const path = saved("large.csv", header + lines.join(""));
  const alone = await aggregateFile(path, spec, { ...options, threads: 1 });
  checkGroups(alone, rows);
  expect(contents(await aggregateFile(path, spec, { ...options, threads: 3 }))).toEqual(contents(alone));
});

test("keeps many groups apart while its tables grow", LONG, async () => {
  const keys = Array.from({ length: 40_000 }, (_, at) => `user-${(at * 7919) % 40_000}`);
  const text = `k,v\n${[1, 3].flatMap((times) => keys.map((key, at) => `${key},${at * times}\n`)).join("")}`;
  const table = await aggregateFile(saved("many.csv", text), { by: "k", stats: { v: ["sum", "p50"] } });
  expect(table.columns.map((column) => column.toArray().join())).toEqual(
    [keys, keys.map(() => 2), keys.map((_, at) => 4 * at), keys.map((_, at) => at)].map(String),
  );
});

describe("what only the rows after the first MiB show", () => {
  const padding = "-".repeat(90);
  const rows = (count, cell) => `${cell},${padding}\n`.repeat(count);

  test.each([
    [
      "durations after numbers",
      rows(12_000, "7") + rows(30_000, "2ms"),
      { stats: { v: ["sum", "errors"] } },
      { v_sum: [60_000_000_000n], v_errors: [12_000] },
    ],
    ["durations after zeros", rows(30_000, "0") + rows(1, "2ms"), { stats: { v: "max" } }, { v_max: [2_000_000n] }],
    [
      "words after numbers",
      rows(12_000, "7") + rows(30_000, "word"),
      { stats: { v: ["count", "errors"] } },
      { v_count: [42_000], v_errors: [0] },
    ],
    [
      "numbers after words",
      rows(12_000, "word") + rows(30_000, "7"),
      { stats: { v: ["count", "errors"] } },
      { v_count: [30_000], v_errors: [12_000] },
    ],
    [
      "times after empty cells",
      rows(12_000, "") + rows(30_000, "2024-05-01"),
      { stats: { v: "min" } },
      { v_min: [at("2024-05-01")] },
    ],
    [
      "a fraction after integers that a double rounds",
      rows(30_000, 2n ** 53n + 1n) + rows(1, "0.5"),
      { stats: { v: "sum" } },
      { v_sum: [30_000 * 2 ** 53] },
    ],
    [
      "the order of day and month",
      rows(30_000, "01/02/2024") + rows(1, "13/02/2024"),
      { by: { column: "v", every: "1d" } },
      { v: [at("2024-02-01"), at("2024-02-13")] },
    ],
  ])("%s", LONG, async (_, body, spec, wanted) => {
    const text = `v,rest\n${body}`;
    const table = aggregate(parseTable(text, { header: true }), spec);
    expect(columnsOf(table)).toMatchObject(wanted);
    for (const threads of [1, 2])
      expect(contents(await aggregateFile(saved("late.csv", text), spec, { header: true, threads }))).toEqual(
        contents(table),
      );
  });
});

/** Runs a module that has the library as `core` and `files`, and prints its result beside what it has cost. */
function measured(body) {
  const script = `import * as core from ${JSON.stringify(`${ROOT}dist/index.js`)};
    import * as files from ${JSON.stringify(`${ROOT}dist/node.js`)};
    const result = await (async () => { ${body} })();
    const { userCPUTime, maxRSS } = process.resourceUsage();
    console.log(JSON.stringify({ result, time: userCPUTime, memory: maxRSS }));`;
  const { stdout, stderr, status } = node(["--input-type=module", "-e", script]);
  expect([status, stderr]).toEqual([0, ""]);
  return JSON.parse(stdout);
}

describe.each([
  ["a file", (path, spec) => `await files.aggregateFile(${path}, ${spec}, { threads: 1 })`],
  [
    "a stream of tables",
    (path, spec) => `await core.aggregate(files.readTableStream(${path}, { threads: 1 }), ${spec})`,
  ],
])("900,000 groups of %s", (_, call) => {
  const url = (row) => `https://example.org/${"section/".repeat(10)}${row}`;

  test.each([
    ["an id beyond 32 bits", "3000000000,1,1", ["int64", "int32"]],
    ["a fraction in the measures", "7,0.5,0.5", ["int32", "float64"]],
    ["a fraction in a key", "0.5,1,1", ["float64", "int32"]],
  ])("cost about the same with %s last as with it first", LONG, (_, cells, types) => {
    const body = Array.from({ length: 900_000 }, (_, row) => `${url(row)},${row},${row % 97},3\n`).join("");
    const odd = `${url(-1)},${cells}\n`;
    const spec = JSON.stringify({ by: ["url", "id"], stats: { a: ["min", "sum"], b: "mean" } });
    const [first, last] = [odd + body, body + odd].map((rows) =>
      measured(`const table = ${call(JSON.stringify(saved("groups.csv", `url,id,a,b\n${rows}`)), spec)};
        const sums = ["id", "a_sum"].map((name) => String(core.summarize(table.column(name)).sum));
        return [table.rowCount, table.column("id").type, table.column("a_min").type, ...sums];`),
    );
    expect(first.result.slice(0, 3)).toEqual([900_001, ...types]);
    expect(last.result).toEqual(first.result);
    expect(last.time).toBeLessThan(2 * first.time);
    expect(last.memory).toBeLessThan(1.6 * first.memory);
  });
});

test("distinct stops at its bound with a limit, and the next call works", LONG, async () => {
  async function* tables() {
    for (let row = 0; row < 300; row++)
      yield parseTable(`v\n${row}${"x".repeat(1 << 20)}\n`, { header: true, delimiter: "," });
  }
  await expect(aggregate(tables(), { stats: { v: "distinct" } })).rejects.toMatchObject({
    name: "ParseError",
    code: "limit",
    index: 255,
    message: expect.stringMatching(/^distinct holds at most 10,000,000 values, or 256 MiB/),
  });
  const small = await aggregate(parseTableStream(["v\n1\n1\n"]), { stats: { v: "distinct" } });
  expect(columnsOf(small)).toEqual({ rows: [2], v_distinct: [1] });
});

test("keys that outgrow the kernel's memory are an error, and their memory is given back", LONG, () => {
  const { result } = measured(`const cell = "x".repeat(8 << 20);
    async function* tables(count) {
      for (let row = 0; row < count; row++) yield core.parseTable("k\\n" + row + cell, { header: true, delimiter: "," });
    }
    const error = await core.aggregate(tables(300), { by: "k" }).catch((thrown) => thrown);
    return [error.name, error.message, (await core.aggregate(tables(40), { by: "k" })).rowCount];`);
  expect(result).toEqual(["RangeError", expect.stringMatching(/^the groups need too much memory/), 40]);
});
