import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { CLI, node, numlane, saved } from "../support/files.js";

const HEADER = "day,item,price\n";
const first = saved("first.csv", `${HEADER}30 Jan 2024,=SUM(A1),$1.50\n30 Jan 2024,"b,\u001b",$2.00\n`);
const second = saved("second.csv.gz", gzipSync(`${HEADER}31 Jan 2024,"b,\u001b",$4.00\n31 Jan 2024,,$8.00\n`));
const group = (...flags) => numlane(["group", first, second, ...flags]);

test("groups several files, with spelled values and buckets of time", () => {
  const { stdout, stderr } = group("--by", "day/1d", "--stats", "price=sum+max,price=count", "--to", "jsonl");
  expect(stdout.trim().split("\n").map(JSON.parse)).toEqual([
    { day: "2024-01-30T00:00:00.000Z", rows: 2, price_sum: 3.5, price_max: 2, price_count: 2 },
    { day: "2024-01-31T00:00:00.000Z", rows: 2, price_sum: 12, price_max: 8, price_count: 2 },
  ]);
  expect(stderr).toContain("--infer full");
});

test("keys stay text in a spreadsheet and in a terminal", () => {
  expect(group("--by", "item", "--to", "csv").stdout).toBe(`item,rows\r\n"'=SUM(A1)",1\r\n"b,\u001b",2\r\n,1\r\n`);
  expect(group("--by", "item", "--to", "csv", "--raw-text").stdout).toContain("\n=SUM(A1)");
  expect(group("--by", "item", "--top", "1").stdout).toBe(
    "item      rows\nb,\\u001b     2\n\n4 rows in 3 groups; showing the top 1\n",
  );
});

test("a table wider than the terminal comes in blocks that repeat the keys", () => {
  const args = [CLI, "group", first, "--by", "item", "--stats", "price=min+max+mean+sum"];
  const lines = node(args, { env: { COLUMNS: "40" } }).stdout.split("\n");
  expect(lines.filter((line) => line.length > 40)).toEqual([]);
  expect(lines.filter((line) => line.startsWith("item")).join()).toMatch(/price_min.*,item.*price_sum/);
});

test.each([
  [[], /--by, --stats or both/],
  [["--stats", "price"], /pairs such as/],
  [["--stats", "price=mode"], /percentile/],
  [["--by", "item", "--top", "0"], /--top needs/],
  [["--by", "item", "--to", "arrow"], /csv or --to jsonl/],
  [["--by", "item", "--max-groups", "2"], /more than 2 groups/],
])("%j cannot run", (flags, message) => {
  const { status, stderr } = group(...flags);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("distinct and median are statistics", () => {
  const { stdout } = group("--stats", "item=distinct+count,price=median", "--to", "jsonl");
  expect(JSON.parse(stdout)).toEqual({ rows: 4, item_distinct: 2, item_count: 3, price_median: 2 });
});

test.each(["csv", "jsonl"])("keys of every type are written as convert writes them to %s", (to) => {
  const types = "text=string,kind=category,big=bigint,price=decimal,ok=bool,at=timestamp,took=duration,x=float32";
  const names = types.replace(/=\w+/g, "");
  const path = saved(
    "types.csv",
    `${names}\n"a ""b""",-x,${"9".repeat(30)},1.50,true,2024-02-29,1m,NaN\n,é,-2,,false,,0,0.1\n`,
  );
  const converted = numlane(["convert", path, "--types", types, "--to", to]).stdout;
  const grouped = numlane(["group", path, "--types", types, "--by", names, "--to", to]).stdout;
  expect(grouped.replace(/,(?:rows|1)(?=\r\n)|,"rows":1/g, "")).toBe(converted);
  expect(converted).toContain("9".repeat(30));
});

test("a failed cell of a column that is both a key and a measure is counted once", () => {
  const { stderr } = numlane(["group", "-", "--types", "n=int8", "--by", "n", "--stats", "n=sum"], "n\n1\n300\n");
  expect(stderr).toContain("\n1 cell failed");
});

test("the limit on groups names its flag", () => {
  expect(group("--by", "item", "--max-groups", "2").stderr).toContain("raise --max-groups");
});

test.each([
  ["early", 30],
  ["after the head", 300_000],
])("a key with a stray cell %s is text, unless its type is declared", (_, count) => {
  const rows = `code,n\n${"1,1\n2,1\n".repeat(count)}9A,1\n`;
  const run = (...flags) => numlane(["group", "-", "--by", "code", "--to", "csv", ...flags], rows);
  const expected = { stdout: `code,rows\r\n1,${count}\r\n2,${count}\r\n9A,1\r\n`, stderr: "" };
  expect(run()).toMatchObject(expected);
  expect(run("--on-error", "throw")).toMatchObject(expected);
  expect(run("--types", "code=int32").stderr).toContain("1 cell failed");
});
