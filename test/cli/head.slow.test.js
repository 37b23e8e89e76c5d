import { spawn } from "node:child_process";
import { once } from "node:events";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { CLI, node, numlane, saved } from "../support/files.js";
import { cellsOf } from "./cells.js";

const NUMBERS = `n,word\n${Array.from({ length: 200_000 }, (_, n) => `${n},w${n}\n`).join("")}`;

test("head shows ten rows under their names and types, or as many as -n says", () => {
  const file = saved("numbers.csv.gz", gzipSync(NUMBERS));
  const expected = (rows) => [
    ["n", "word"],
    ["int32", "string"],
    ...Array.from({ length: rows }, (_, n) => [`${n}`, `w${n}`]),
  ];
  expect(cellsOf(numlane(["head", file]))).toEqual(expected(10));
  for (const rows of [0, 3, 120_000]) expect(cellsOf(numlane(["head", file, "-n", `${rows}`]))).toEqual(expected(rows));
  expect(numlane(["head", file, "-n", "x"]).stderr).toContain('-n needs a whole number from 0 up, not "x"');
});

test("head ends on a pipe that stays open, but waits for the rest of a row", async () => {
  const child = spawn(process.execPath, [CLI, "head", "-", "-n", "2"]);
  const output = child.stdout.toArray();
  child.stdin.write("a,b\n1,2\n3,4");
  setTimeout(() => child.stdin.write("5\n"), 800);
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(cellsOf({ stdout: (await output).join("") }).at(-1)).toEqual(["3", "45"]);
});

test.each([40, 60, 80])("help and tables fit %i columns", (width) => {
  const name = "a_long_name_".repeat(8);
  const row = (n) => `2024-01-01T00:00:0${n}Z,${n}234567.25,${"long text ".repeat(20)}${n},x,${n}\n`;
  const file = saved("wide.csv", `time,${name}1,${name}2,b,c\n${[1, 2, 3].map(row).join("")}`);
  for (const args of [["--help"], ["head", file], ["stats", file], ["group", file, "--by", `${name}2`]]) {
    const { stdout, status } = node([CLI, ...args], { env: { COLUMNS: `${width}` } });
    expect([status, stdout.split("\n").filter((line) => line.length > width)]).toEqual([0, []]);
    if (args.includes(file)) expect(stdout).toMatch(/^.*a_l\w*…\w*e_2\b/m);
  }
});
