import { expect, test } from "vitest";
import { CSV_OUTPUT, JSON_LINES } from "../../src/write/text-formats.ts";
import { convert, quoted, STATED, tableOf } from "./written-text.js";

test("a huge cell in which every byte needs an escape is written whole", async () => {
  const cell = '\u0001"'.repeat(400_000);
  const input = tableOf([
    ["a", "b"],
    ["x", "y"],
    [cell, cell],
    ["x", "y"],
  ]);
  const lines = [
    { a: "x", b: "y" },
    { a: cell, b: cell },
    { a: "x", b: "y" },
  ].map((row) => JSON.stringify(row));
  expect((await convert(JSON_LINES, input, STATED)).text === `${lines.join("\n")}\n`).toBe(true);
  const csv = `a,b\r\nx,y\r\n${quoted(cell)},${quoted(cell)}\r\nx,y\r\n`;
  expect((await convert(CSV_OUTPUT, input, STATED)).text === csv).toBe(true);
});

test("a wide table with long names is written in smaller batches", async () => {
  const names = Array.from({ length: 2000 }, (_, column) => `${"n".repeat(200)}${column}`);
  const input = `${names}\n${`${names.map(() => 1)}\n`.repeat(150)}`;
  const { text, parts } = await convert(JSON_LINES, input);
  const line = JSON.stringify(Object.fromEntries(names.map((name) => [name, 1])));
  expect(text === `${line}\n`.repeat(150)).toBe(true);
  expect(Math.max(...parts.map((part) => part.rows))).toBeLessThan(150);
});
