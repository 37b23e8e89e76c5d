import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { CSV, grid, sparseLog } from "../../bench/shapes.js";
import { saved } from "../support/files.js";
import { inChild, MB } from "./child.js";

const MOST_BATCH_CELLS = 2 ** 21;

async function stream({ fs, parseTableStream, readTableStream, peak }, { path, way, options }) {
  const batches =
    way === "one chunk" ? parseTableStream([fs.readFileSync(path)], options) : readTableStream(path, options);
  const seen = { rows: 0, values: 0, mostCells: 0 };
  for await (const { rowCount, columns } of batches) {
    seen.rows += rowCount;
    for (const { missingCount, errorCount } of columns) seen.values += rowCount - missingCount - errorCount;
    seen.mostCells = Math.max(seen.mostCells, rowCount * columns.length);
  }
  return { ...seen, peak: peak() };
}

describe("a stream's batches are bounded in cells", () => {
  const log = sparseLog(1000, 70_000);
  const short = grid(2000, 10_000, "1", 1);
  const keep = { ...CSV, ragged: "keep" };
  const lateKeys = Buffer.concat([Buffer.from('{"k0":0}\n'.repeat(29_000)), sparseLog(1000, 1000)]);
  test.each([
    ["a sparse log", "a file", log, {}, 70_000, 70_000],
    ["keys that come late", "one chunk", lateKeys, {}, 30_000, 30_000],
    ["short rows that fail", "a file", short, CSV, 10_000, 0],
    ["short rows that are kept", "one chunk", short, keep, 10_000, 10_000],
    ["short rows that are kept", "gzip", gzipSync(short), keep, 10_000, 10_000],
  ])("for %s, from %s", (_, way, content, options, rows, values) => {
    const seen = inChild(stream, { path: saved("stream", content), way, options }, { heapMB: 64 });
    expect(seen).toMatchObject({ rows, values });
    expect(seen.mostCells).toBeLessThanOrEqual(MOST_BATCH_CELLS);
    // With thousands of columns alive, V8 grows its young generation alone to 33 MB.
    expect(seen.peak / MB).toBeLessThan(128);
  });

  test("for short rows that are kept, on two threads", () => {
    const rows = 110_000;
    const path = saved("stream", grid(500, rows, "x".repeat(40), 1));
    const seen = inChild(stream, { path, way: "a file", options: { ...keep, threads: 2 } }, { heapMB: 64 });
    expect(seen).toMatchObject({ rows, values: rows });
    expect(seen.mostCells).toBeLessThanOrEqual(MOST_BATCH_CELLS);
    expect(seen.peak / MB).toBeLessThan(64 + 48);
  });
});

describe("a table's problems have a budget, so", () => {
  test.each([
    ["long rows", grid(2500, 100, "1", 2502), CSV],
    ["bad cells", grid(5000, 100, "x"), { ...CSV, types: "int32" }],
  ])("thousands of columns of %s fit a small heap", (_, content, options) => {
    const seen = inChild(
      async ({ fs, parseTable, readTable, peak }, { path, options }) => {
        const counts = ({ errorCount, problems }) => [errorCount, problems.length];
        const tables = [counts(parseTable(fs.readFileSync(path), options)), counts(await readTable(path, options))];
        return { tables, peak: peak() };
      },
      { path: saved("wide.csv", content), options },
    );
    expect(seen.tables).toEqual(Array(2).fill([100, 100]));
    expect(seen.peak / MB).toBeLessThan(128);
  });
});

describe.each([
  ["16,000 names over a million one-field rows", () => grid(16_000, 1e6, "1", 1), { ...CSV, ragged: "keep" }],
  ["a million JSON lines, each with one of 1,000 keys", () => sparseLog(1000, 1e6), {}],
])("%s", (title, create, options) => {
  const path = saved(title, create());

  test.each(["parseTable", "readTable"])("are refused by %s before the memory is spent", (way) => {
    const seen = inChild(
      async ({ fs, parseTable, readTable, limitAllocation }, { path, way, options }) => {
        // What the 2 ** 28 cells of the limit take as int32: a quarter of the smaller table.
        limitAllocation(2 ** 30);
        try {
          await (way === "readTable" ? readTable(path, options) : parseTable(fs.readFileSync(path), options));
          return {};
        } catch ({ name, code, message }) {
          return { name, code, message };
        }
      },
      { path, way, options },
    );
    expect(seen, seen.message).toMatchObject({ name: "ParseError", code: "limit" });
  });

  test("can be streamed, or read a few columns at a time", () => {
    const seen = inChild(
      async ({ readTable, readTableStream, limitAllocation }, { path, options }) => {
        limitAllocation(2 ** 30);
        let rows = 0;
        let names;
        for await (const batch of readTableStream(path, options)) {
          rows += batch.rowCount;
          names = batch.names;
          if (rows >= 100) break;
        }
        return { rows, chosenRows: (await readTable(path, { ...options, columns: names.slice(0, 2) })).rowCount };
      },
      { path, options },
    );
    expect(seen.rows).toBeGreaterThanOrEqual(100);
    expect(seen.chosenRows).toBe(1e6);
  });
});

test("a gzipped output takes constant memory, though rows come faster than they are packed", () => {
  const { rows, peak } = inChild(
    async ({ convertFile, peak }, path) => ({
      ...(await convertFile(path, "out.jsonl.gz", { threads: 1 })),
      peak: peak(),
    }),
    saved("long-names.csv", `${"a".repeat(200)},b\n${"1,2\n".repeat(2e6)}`),
  );
  expect(rows).toBe(2e6);
  expect(peak / MB).toBeLessThan(100);
});

test("a cell that is kept from a table's objects does not keep its column's text", () => {
  const keptBytes = inChild(({ parseTable }) => {
    require("node:v8").setFlagsFromString("--expose-gc");
    const collectGarbage = require("node:vm").runInNewContext("gc");
    const bytes = Buffer.alloc(20_000 * 1000, `${"x".repeat(999)}\n`);
    const kept = Array.from({ length: 5 }, () => parseTable(bytes, { header: ["a"] }).toObjects()[9].a);
    collectGarbage();
    const { heapUsed } = process.memoryUsage();
    kept.length = 0;
    collectGarbage();
    return heapUsed - process.memoryUsage().heapUsed;
  });
  expect(keptBytes / MB).toBeLessThan(1);
});
