// Above 16 MiB, Node's pool fills the pages of the columns ahead of the rows.
import { expect, test } from "vitest";
import { readTable } from "../../dist/node.js";
import { saved } from "../support/files.js";

const ROWS = 1_500_000;
// The rows grow longer, so that the first ones promise more than there are, and the last widens a column.
const textOf = (row) => (row % 7 === 0 ? "" : "x".repeat(1 + Math.floor(row / 100_000)));
const countOf = (row) => (row % 5 === 0 ? null : row === ROWS - 1 ? 0.5 : row);
const lines = Array.from({ length: ROWS }, (_, row) => `${row},${countOf(row) ?? ""},${textOf(row)}\n`);
const path = saved("large.csv", `id,count,text\n${lines.join("")}`);

test.each([1, 2])(
  "in a large table read on %i threads, every slot has its value and spare room is zero",
  async (threads) => {
    const [ids, counts, texts] = (await readTable(path, { threads })).columns.map(({ values }) => values);
    expect(ids.length).toBe(ROWS);
    expect(ids.findIndex((id, row) => id !== row)).toBe(-1);
    expect(counts.findIndex((count, row) => !Object.is(count, countOf(row) ?? Number.NaN))).toBe(-1);
    expect(ids.findIndex((row) => texts.offsets[row + 1] - texts.offsets[row] !== textOf(row).length)).toBe(-1);
    expect(texts.bytes.findIndex((byte) => byte !== 0x78)).toBe(-1);
    for (const { buffer, byteLength } of [ids, counts, texts.bytes, texts.offsets])
      expect(new Uint8Array(buffer, byteLength).findIndex((byte) => byte !== 0)).toBe(-1);
  },
);
