// Empty fields after the last column: a spreadsheet's padding, or the trace of a row that has shifted.
import { describe, expect, test } from "vitest";
import { parseTable, parseTableStream } from "../../dist/index.js";
import { planSplits, readTable } from "../../dist/node.js";
import { saved } from "../support/files.js";
import { bit, collect } from "../support/helpers.js";

const failedRows = ({ errors, rowCount }) => [...Array(rowCount).keys()].filter((row) => bit(errors, row));
const ONE_NOTE = [expect.stringContaining("Empty fields after the last column")];

/** Every third row has a value in its last column. */
const rowOf = (row) => ({ id: row, price: 100 + row, qty: row % 7, note: row % 3 === 0 ? "x" : null });
const lineOf = (row, spare) => Object.values(rowOf(row)).join() + ",".repeat(spare);
const sheet = (count, spareOf, headerSpare = 0) => [
  `id,price,qty,note${",".repeat(headerSpare)}`,
  ...Array.from({ length: count }, (_, row) => lineOf(row, spareOf(row))),
];
const inBlocks = (row) => (row < 100 ? 0 : [2, 1, 5, 3, 4][Math.floor((row - 100) / 16) % 5]);

describe("a spreadsheet's padding is read, with one note,", () => {
  test.each([
    ["where rows are no longer than the header", sheet(40, (row) => [2, 2, 0, 1][row % 4], 2)],
    ["where only the header has it", sheet(40, () => 0, 3)],
    ["where it comes in blocks", sheet(180, inBlocks)],
    ["where the last block has one row", sheet(133, inBlocks)],
    ["where blocks are both shorter and longer than the header", sheet(180, inBlocks, 2)],
    ["where half of the rows have it", sheet(80, (row) => row % 2)],
  ])("%s", (_, lines) => {
    const table = parseTable(lines.join("\r\n"));
    expect(table.toObjects()).toEqual(lines.slice(1).map((_, row) => rowOf(row)));
    expect([table.errorCount, table.notes]).toEqual([0, ONE_NOTE]);
  });

  test("and alike on threads, in splits and in a stream", async () => {
    const lines = sheet(200_000, inBlocks).with(51, "2,1,200,3,");
    const text = lines.join("\n");
    const path = saved("blocks.csv", text);
    const parts = await Promise.all((await planSplits(path, 3)).map((split) => readTable(path, split)));
    for (const tables of [parts, [await readTable(path, { threads: 2 })], await collect(parseTableStream([text]))]) {
      expect(tables.flatMap(({ problems }) => problems.map(({ line }) => line))).toEqual(Array(4).fill(52));
      expect(tables.reduce((rows, { rowCount }) => rows + rowCount, 0)).toBe(200_000);
    }
  });
});

describe("a shift still fails", () => {
  const unfilled = ["id,price,qty,note", ...Array(100).fill("1,950,2,")];
  const range = (from, count) => Array.from({ length: count }, (_, at) => from + at);

  test.each([
    ["alone", sheet(40, () => 0).with(11, "2,1,200,3,"), [10]],
    ["beside one more", sheet(40, () => 0).toSpliced(11, 2, "2,1,200,3,", "3,1,300,4,"), [10, 11]],
    ["among blocks", sheet(180, inBlocks).with(11, "2,1,200,3,"), [10]],
    ["inside a block", sheet(180, inBlocks).with(106, "2,1,200,3,,,"), [105]],
    ["in a run that alone fills the last column", [...unfilled, ...Array(40).fill("2,1,200,3,")], range(100, 40)],
    [
      "in a run where some rows push a value past the last column",
      [...sheet(100, () => 0), ...range(0, 30).map((row) => `2,1,200,3,${row % 3 ? "" : "x"}`)],
      range(100, 30),
    ],
    ["as does a lost delimiter, where all rows are padded alike", sheet(40, () => 1, 1).with(11, "10,1103,x,"), [10]],
  ])("%s", (_, lines, rows) => expect(failedRows(parseTable(lines.join("\n")))).toEqual(rows));
});

test("a column without a name is kept if any row of the header's length has a value in it", () => {
  const table = parseTable(
    sheet(500, () => 2, 2)
      .with(400, "399,1,2,,late,")
      .join("\n"),
  );
  expect([table.names.length, table.errorCount, table.column("column5").get(399)]).toEqual([5, 0, "late"]);
});
