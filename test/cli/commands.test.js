import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { CLI, folder, numlane, saved } from "../support/files.js";

const SALES = "Sales\n\nid;price;city\n9007199254740993;19,75;Oslo\n2;x;Lima\n3;;Oslo\n4;3,50;\n";
const DECLARED = ["sales.csv", "--types", "price=decimal"];
saved("sales.csv", SALES);
const statsOf = (args, input) => JSON.parse(numlane(["stats", "--json", ...args], input).stdout);

describe("stats", () => {
  test("prints exact figures as JSON, and notes to standard error", () => {
    const { rows, columns } = statsOf(DECLARED);
    expect(rows).toBe(4);
    expect(columns).toMatchObject([
      { name: "id", type: "int64", count: 4, min: "2", max: "9007199254740993", sum: "9007199254741002" },
      { name: "price", type: "decimal", count: 2, missing: 1, errors: 1, min: "3.50", sum: "23.25", mean: 11.625 },
      { name: "city", type: "string", count: 3, missing: 1, min: null },
    ]);
    expect(numlane(["stats", ...DECLARED])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/note: Skipped.*1 cell failed/s),
    });
  });

  test("reads tokens, from gzip on standard input", () => {
    const args = ["-", "--tokens", "int32", "--separator", "whitespace", "--missing", "-99"];
    expect(statsOf(args, gzipSync("1 2\n-99 x")).columns).toEqual([
      { name: "value", type: "int32", count: 2, missing: 1, errors: 1, min: 1, max: 2, sum: "3", mean: 1.5 },
    ]);
  });

  test("follows types that widen", () => {
    const text = `a,b,c\n${"2,NA,1.5\n".repeat(300_000)}0.5,x,0.25\n`;
    const columns = [
      { type: "float64", min: 0.5, max: 2, sum: 600_000.5 },
      { type: "string" },
      { min: "0.25", max: "1.50", sum: "450000.25" },
    ];
    expect(statsOf(["-", "--types", "c=decimal"], text).columns).toMatchObject(columns);
    expect(statsOf([saved("wide.csv", text), "--types", "c=decimal"]).columns).toMatchObject(
      columns.with(1, { count: 300_001 }),
    );
  });

  test("draws the distribution", () => {
    const { stdout } = numlane(["stats", "-", "--tokens", "float64"], `${"0\n".repeat(8)}${"100\n".repeat(4)}NaN\n`);
    expect(stdout).toMatch(/█ {14}▄\n/);
  });
});

describe("check", () => {
  test("lists each problem once, and says so in its status", () => {
    expect(numlane(["check", ...DECLARED])).toMatchObject({
      status: 1,
      stdout: 'sales.csv:5: column "price": "x" is not a valid decimal\n',
    });
    expect(numlane(["check", "-"], "a,b\n1\n2,3").stdout).toMatch(/^-:2: the row has 1 field instead of 2.*\n$/);
    expect(numlane(["check", "-", "--tokens", "int8"], "x\n".repeat(500)).stdout.split("\n").length).toBe(501);
    expect(numlane(["check", "sales.csv"])).toMatchObject({ status: 0, stdout: "" });
  });

  test("reports a log's line as it arrives", async () => {
    const child = spawn(process.execPath, [CLI, "check", "-", "--format", "combined"]);
    child.stdin.write("oops\n");
    expect(String(await once(child.stdout, "data"))).toMatch(/^-:1: /);
    child.stdin.end();
    expect((await once(child, "exit"))[0]).toBe(1);
  });
});

describe("schema and plan", () => {
  test("print options that give the same table", () => {
    const { stdout } = numlane(["schema", ...DECLARED]);
    expect(JSON.parse(stdout)).toMatchObject({
      delimiter: ";",
      decimal: ",",
      skipRows: 2,
      types: { price: { type: "decimal", scale: 2 } },
    });
    expect(statsOf(["sales.csv", "--options", stdout])).toEqual(statsOf(DECLARED));
    const splits = numlane(["plan", ...DECLARED, "--parts", "2"])
      .stdout.trim()
      .split("\n");
    const part = (split) => numlane(["convert", "sales.csv", "--to", "jsonl", "--options", split]).stdout;
    expect(splits.map(part).join("")).toBe(numlane(["convert", ...DECLARED, "--to", "jsonl"]).stdout);
  });

  test("keep to a form in which options saved by this release stay readable", () => {
    const split = { format: "csv", delimiter: ";", decimal: ",", group: ".", header: true, skipRows: 2 };
    const types = { id: "int64", price: { type: "decimal", scale: 2 }, city: "string" };
    const options = JSON.stringify({ ...split, types, range: { start: 49, end: SALES.length, line: 5 } });
    expect(numlane(["check", "sales.csv", "--options", options]).stdout).toMatch(/^sales.csv:5: /);
    expect(statsOf(["sales.csv", "--options", options]).rows).toBe(3);
  });

  test("quote awkward column names in SQL, so that they stay names", () => {
    const { stdout } = numlane([
      "schema",
      saved('a"b.csv', '"x""); DROP TABLE t; --",N,n,none\n1.5,2,true,\n'),
      "--sql",
    ]);
    expect(stdout).toBe(
      'CREATE TABLE "a""b" (\n  "x""); DROP TABLE t; --" DOUBLE PRECISION,\n  "N" INTEGER,\n  "n_2" BOOLEAN,\n  "none" TEXT\n);\n',
    );
  });
});

describe("convert", () => {
  test("writes JSON Lines with all digits", () => {
    const [first, second] = numlane(["convert", ...DECLARED, "--to", "jsonl"]).stdout.split("\n");
    expect([first, second]).toEqual([
      '{"id":9007199254740993,"price":19.75,"city":"Oslo"}',
      '{"id":2,"price":null,"city":"Lima"}',
    ]);
    expect(numlane(["convert", "-", "--tokens", "auto", "--to", "jsonl"], "-inf\n1").stdout).toBe(
      '{"value":"-Infinity"}\n{"value":1}\n',
    );
  });

  test("leaves nothing behind when it fails", () => {
    saved("cut.gz", gzipSync("n\n1\n2\n").subarray(0, -6));
    saved("kept.jsonl", "old");
    for (const output of ["new.jsonl", "kept.jsonl"])
      expect(numlane(["convert", "cut.gz", "-o", output]).status).toBe(2);
    expect([existsSync(join(folder, "new.jsonl")), readFileSync(join(folder, "kept.jsonl"), "utf8")]).toEqual([
      false,
      "old",
    ]);
    expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  });

  test("ends quietly when its reader has seen enough", async () => {
    const child = spawn(process.execPath, [
      CLI,
      "convert",
      saved("long.csv", `n\n${"1\n".repeat(1e6)}`),
      "--to",
      "jsonl",
    ]);
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect([await child.stderr.toArray(), child.exitCode ?? (await once(child, "exit"))[0]]).toEqual([[], 0]);
  });
});

test.each(["stats", "stats --json", "check --types int8", "schema", "schema --sql", "convert --to jsonl"])(
  "%s lets no control character through",
  (command) => {
    const args = command.split(" ");
    const { stdout, stderr } = numlane([...args, "-"], "\x1b[2J\u009btitle\n\na\x1b[31m\u202e,b\n\x07\u009b,1\n");
    expect(stdout).toContain("u001b");
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  },
);

test.each([
  [[], /no command/],
  [["stats"], /needs a file/],
  [["stats", "absent.csv"], /no such file.*absent\.csv/],
  [["stats", "sales.csv", "--bogus"], /--bogus/],
  [["stats", "sales.csv", "--sql"], /--sql applies to schema/],
  [["stats", "sales.csv", "--columns", "nope"], /"id", "price", "city"/],
  [["stats", "sales.csv", "--tokens", "int"], /--tokens must be one of/],
  [["stats", "sales.csv", "--options", "{"], /not valid JSON/],
  [["convert", "sales.csv", "--to", "xml"], /--to arrow/],
  [["plan", "sales.csv"], /--parts/],
])("the command line %j cannot run, and says why in one line", (args, message) => {
  const { status, stderr } = numlane(args);
  expect([status, stderr.split("\n").length]).toEqual([2, 2]);
  expect(stderr).toMatch(message);
});

test("--help names every command", () => {
  expect(numlane(["--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/stats.*check.*schema.*convert.*plan/s),
  });
});
