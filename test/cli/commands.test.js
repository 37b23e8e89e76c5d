import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { CLI, folder, numlane, saved } from "../support/files.js";
import { DECLARED, SALES, statsOf } from "./sales.js";

saved("sales.csv", SALES);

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

test("--help names every command", () => {
  expect(numlane(["--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/stats.*check.*schema.*convert.*plan/s),
  });
});
