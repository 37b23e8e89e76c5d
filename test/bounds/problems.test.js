import { describe, expect, test } from "vitest";
import { CSV, grid } from "../../bench/shapes.js";
import { parseTable } from "../../dist/index.js";
import { readTable } from "../../dist/node.js";
import { saved } from "../support/files.js";

describe("a table's problems have a budget, so", () => {
  const readers = [
    ["parseTable", parseTable],
    ["readTable", (text, options) => readTable(saved("bad.csv", text), options)],
  ];
  const options = { ...CSV, types: "int32" };

  test.each(readers)("%s keeps each column's first problems in a table of 100 columns", async (_, read) => {
    const { columns } = await read(grid(100, 150, "x"), options);
    const first = Array.from({ length: 100 }, (_, row) => row);
    expect(columns.map(({ problems }) => problems.map(({ index }) => index))).toEqual(Array(100).fill(first));
  });

  test.each(readers)("%s keeps a wide table's first problems, even when one column has them all", async (_, read) => {
    const lastIsBad = `${"1,".repeat(999)}x\n`.repeat(95);
    const allAreBad = `${"x,".repeat(999)}x\n`.repeat(100);
    const table = await read(`${grid(1000, 0, "")}${lastIsBad}${allAreBad}`, options);
    expect(table.problems.map(({ index, column }) => [index, column])).toEqual([
      ...Array.from({ length: 95 }, (_, row) => [row, "c999"]),
      ...Array.from({ length: 5 }, (_, column) => [95, `c${column}`]),
    ]);
    expect(table.columns.map(({ errorCount }) => errorCount)).toEqual([...Array(999).fill(100), 195]);
    expect(table.columns.flatMap(({ problems }) => problems).length).toBeLessThan(50_000);
  });
});
