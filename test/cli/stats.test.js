import { describe, expect, test } from "vitest";
import { seeded } from "../../bench/random.js";
import { parse, parseTable, summarize } from "../../dist/index.js";
import { numlane, saved } from "../support/files.js";

const statsOf = (args, input) => JSON.parse(numlane(["stats", "--json", ...args], input).stdout).columns;
const csv = (columns, rows) => {
  const lines = Array.from({ length: rows }, (_, row) => Object.values(columns).map((cells) => cells[row]));
  return `${[Object.keys(columns), ...lines].join("\n")}\n`;
};
const asJson = (value) =>
  typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : value;

/** The table's cells, by column name and heading. */
function tableOf(columns, types) {
  const text = csv(columns, Object.values(columns)[0].length);
  const [head, ...lines] = numlane(["stats", "-", "--options", JSON.stringify({ types })], text).stdout.split("\n");
  const ending = (line, heading) =>
    line
      .padEnd(head.length)
      .slice(0, head.indexOf(` ${heading} `) + heading.length + 1)
      .split(" ")
      .at(-1);
  const figures = (line) => Object.fromEntries(["sum", "mean", "median"].map((each) => [each, ending(line, each)]));
  return Object.fromEntries(lines.map((line) => [line.split(" ")[0], figures(line)]));
}

describe("stats adds up", () => {
  test.each([1, 3, 66, 5003])("integers of every width, in %i rows with gaps", (rows) => {
    const random = seeded(rows);
    const bits = { int8: 8, int16: 16, int32: 32, int64: 64, uint8: 8, uint16: 16, uint32: 32, uint64: 64, bigint: 65 };
    const draw = (type) => {
      const word = (BigInt(random.word()) << 33n) | BigInt(random.word());
      const top = 1n << BigInt(bits[type] - 1);
      return BigInt[type[0] === "u" ? "asUintN" : "asIntN"](bits[type], random.pick([word, word, top, top - 1n, -1n]));
    };
    const cells = (type) =>
      Array.from({ length: rows }, (_, row) =>
        row > 0 && random.fraction() < 0.2 ? random.pick(["", "x"]) : draw(type),
      );
    const columns = Object.fromEntries(Object.keys(bits).map((type) => [type, cells(type)]));
    const types = Object.keys(bits).map((type) => `${type}=${type}`);
    const printed = statsOf(["-", "--types", types.join()], csv(columns, rows));
    expect(printed.map(({ count, errors, min, max, sum }) => [count, errors, `${min}`, `${max}`, sum])).toEqual(
      Object.values(columns).map((all) => {
        const values = all.filter((cell) => typeof cell === "bigint").sort((a, b) => Number(a - b));
        const sum = values.reduce((a, b) => a + b);
        return [values.length, all.filter((cell) => cell === "x").length, `${values[0]}`, `${values.at(-1)}`, `${sum}`];
      }),
    );
  });

  test("floats to the double nearest their exact sum, on any number of threads", () => {
    const random = seeded(2);
    const rows = 60_001;
    const draw = (spread) => (random.fraction() - 0.5) * 2 ** random.between(-spread, spread);
    const columns = Object.fromEntries(
      [0, 12, 200].map((spread) => [`s${spread}`, Array.from({ length: rows }, () => draw(spread))]),
    );
    const exact = (values) => Number(values.reduce((sum, value) => sum + BigInt(value * 2 ** 300), 0n)) / 2 ** 300;
    const text = csv(columns, rows);
    const sums = Object.values(columns).map(exact);
    const types = { s200: "float64" };
    const path = saved("floats.csv", text);
    for (const threads of ["1", "3"])
      expect(
        statsOf([path, "--threads", threads, "--options", JSON.stringify({ types })]).map(({ sum }) => sum),
      ).toEqual(sums);
    expect(parseTable(text, { types }).columns.map((column) => summarize(column).sum)).toEqual(sums);
  });

  const AWKWARD = [
    ["1e308 1e308 -1e308", 1e308],
    ["1e308 1e308 1", Infinity],
    ["1e100 1 1e-100 -1e100 -1", 1e-100],
    ["9007199254740992 1 1e-200", 9007199254740994],
    ["-9007199254740992 -1 1e-200", -9007199254740992],
    ["5e-324 5e-324 -1.5e-323", -5e-324],
    ["1 Infinity 2", Infinity],
    ["1 -Infinity Infinity", NaN],
    ["1 2 3 4 NaN", NaN],
    ["-1 -2 -0", -3],
  ];

  test("floats that overflow, cancel or nearly tie", () => {
    const columns = Object.fromEntries(AWKWARD.map(([cells], at) => [`c${at}`, cells.split(" ")]));
    const types = Object.keys(columns).map((name) => `${name}=float64`);
    const printed = statsOf(["-", "--types", types.join()], csv(columns, 5));
    for (const [at, [cells, sum]] of AWKWARD.entries()) {
      const values = cells.split(" ").map(Number);
      expect(summarize(parse(cells.replaceAll(" ", "\n"), "float64")).sum).toBe(sum);
      const [min, max] = [Math.min(...values), Math.max(...values) + 0].map(asJson);
      expect(printed[at]).toMatchObject({ min, max, sum: asJson(sum) });
    }
  });

  test("the other types as summarize does, and columns that widen within a batch", () => {
    const random = seeded(3);
    const rows = 4000;
    const cells = (cell) => Array.from({ length: rows }, (_, row) => (row % 7 === 3 ? "" : cell(row)));
    const late = (last) => cells((row) => (row === rows - 1 ? last : random.between(-9, 99)));
    const columns = {
      float32: cells(() => random.fraction()),
      bool: cells(() => random.pick(["true", "false"])),
      decimal: late("0.125"),
      bigdecimal: late("1e-30"),
      timestamp: cells(() => new Date(random.word() * 100).toISOString()),
      duration: cells(() => `${random.between(-500, 500)}ms`),
      category: cells(() => random.pick(["a", "é"])),
      toFloat: late("0.5"),
      toInt64: late("5000000000"),
      toBig: late("1".repeat(30)),
      toText: late("word"),
      blankAtFirst: cells((row) => (row < 3000 ? "" : row)),
    };
    const types = Object.fromEntries(
      Object.keys(columns)
        .slice(0, 7)
        .map((type) => [type, type]),
    );
    const text = csv(columns, rows);
    const expected = parseTable(text, { types }).columns.map((column) => ({ type: column.type, ...summarize(column) }));
    expect(statsOf(["-", "--options", JSON.stringify({ types })], text)).toMatchObject(
      JSON.parse(JSON.stringify(expected, (_, value) => asJson(value))),
    );
  });
});

test.each([
  [
    "csv",
    "n,t\n",
    "1,ab\n",
    ["1,\n", '1,""\n', '1,"a""b"\n', "1,a,b\n", "1,\xff\n"],
    { count: 2, missing: 1, errors: 2 },
  ],
  [
    "jsonl",
    "",
    '{"t":"ab"}\n',
    ['{"t":null}\n', '{"t":""}\n', '{"t":"a\\n"}\n', '{"t":\n'],
    { count: 2, missing: 1, errors: 1 },
  ],
])("stats counts the odd cells that lie far apart in the text of %s", (format, head, plain, odd, counts) => {
  const run = 20_000;
  const input = Buffer.from(head + odd.map((line) => plain.repeat(run) + line).join(""), "latin1");
  const columns = statsOf(["-", "--format", format, "--encoding", "utf-8"], input);
  expect(columns.at(-1)).toMatchObject({ ...counts, count: counts.count + run * odd.length });
});

describe("the table of stats", () => {
  test("shows a mean with its whole digits, and between the extremes", () => {
    const table = tableOf(
      {
        same: [1445680800424, 1445680800424, 1445680800424],
        near: [1445680800424, 1445680800425, 1445680800429],
        far: [1, 1, 4337042401270],
        ids: [9007199254740993n, 9007199254740995n, 9007199254740997n],
        floats: [1445680800424.5, 1445680800424.5, 1445680800424],
        degrees: [40.7127753, 40.7127756, 40.7127759],
        thirds: [0, 0, 1],
      },
      {},
    );
    expect(table).toMatchObject({
      same: { mean: "1445680800424" },
      near: { mean: "1445680800426" },
      far: { mean: "1445680800424" },
      ids: { mean: "9007199254740995" },
      floats: { sum: "4337042401273", mean: "1445680800424.33" },
      degrees: { mean: "40.7127756" },
      thirds: { mean: "0.3333333" },
    });
  });

  test("shows a median, and marks an estimate", () => {
    const table = tableOf(
      {
        years: [1990, 2005, 2020, 2021, 1991],
        signs: [-7, -3, 0, -5, 4],
        price: ["3.50", "1.25", "0.75", "1.10", "9.00"],
        wide: [1, 2, 1000000, 3e8, 4e8],
        float: [0.1, 0.2, 12.3, 50, Infinity],
        near: [1, 1000.001, 1000.002, 1000.003, 9999],
        big: [1n, 2n, 10n ** 30n, 10n ** 31n, 10n ** 32n],
        time: ["00:01", "00:02", "00:03", "00:04", "00:05"].map((clock) => `2024-05-01T${clock}:00Z`),
      },
      { price: "decimal", time: "timestamp", wide: "int32", big: "bigint" },
    );
    expect(table).toMatchObject({
      years: { median: "2005" },
      signs: { median: "-3" },
      price: { median: "1.25" },
      wide: { median: "1000000" },
      float: { median: "12.3" },
      near: { median: "~1000.002" },
      big: { median: "~1e+30" },
      time: { median: "2024-05-01T00:03:00Z" },
    });
  });
});

test("past 2,000 columns, stats leaves out medians and says so", () => {
  const columns = Object.fromEntries(Array.from({ length: 2001 }, (_, at) => [`c${at}`, [1, 27, 30]]));
  const { stdout, stderr } = numlane(["stats", "-", "--infer", "basic"], csv(columns, 3));
  const hasMedian = (name) => new RegExp(`^${name} .* 19.33333 +27 `, "m").test(stdout);
  expect([hasMedian("c1999"), hasMedian("c2000")]).toEqual([true, false]);
  expect(stdout).toMatch(/^c2000 .* 19.33333/m);
  expect(stderr).toContain("first 2,000 columns");
});

test("sums the doubles of a column that a late fraction makes float64, and not the integers that they were", () => {
  const text = `n,pad\n${"9007199254740993,x\n".repeat(3)}${`1,${"x".repeat(200)}\n`.repeat(12_000)}0.5,x\n`;
  const [n] = JSON.parse(
    numlane(["stats", saved("late-fraction.csv", text), "--json", "--infer", "full"]).stdout,
  ).columns;
  // The half is too little to round the sum up.
  expect([n.type, n.sum]).toEqual(["float64", Number(3n * 2n ** 53n + 12_000n)]);
});
