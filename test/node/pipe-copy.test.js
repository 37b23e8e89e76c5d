// A pipe is read again from a copy: in memory at first, and then in a temporary file.
import { expect, test } from "vitest";
import { CLI, node } from "../support/files.js";

const ROWS = 30_000;
const rowsOf = (first) => `n,pad\n${`${first},${"x".repeat(200)}\n`.repeat(ROWS)}`;
const stats = (input, env) => node([CLI, "stats", "-", "--json"], { input, env });
const NO_FOLDER = { TMPDIR: "/no/such/folder" };

test("in a pipe, a late cell that makes a column text counts the earlier markers as values", () => {
  const [n] = JSON.parse(stats(`${rowsOf("NA")}1,y\nword,y\n`).stdout).columns;
  expect(n).toMatchObject({ type: "string", count: ROWS + 2, missing: 0 });
});

test("without room for the copy, a pipe is still read once", () => {
  expect(JSON.parse(stats(rowsOf(2), NO_FOLDER).stdout).columns[0].sum).toBe(String(2 * ROWS));
});

test("without room for the copy, a second reading fails and says why", () => {
  const { status, stdout, stderr } = stats(`${rowsOf(2)}word,y\n`, NO_FOLDER);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/has to be read again.*ENOENT.*--types.*TMPDIR/);
});
