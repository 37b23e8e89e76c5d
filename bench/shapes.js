// Inputs whose shape, not their size, is what makes them hard. `create(n)` grows in proportion to `n`.
import { gzipSync } from "node:zlib";

const listOf = (count, item) => Array.from({ length: count }, (_, index) => item(index));
export const namesOf = (count) => listOf(count, (index) => `c${index}`).join();
const rowOf = (count, cell) => `${Array(count).fill(cell).join()}\n`;
const repeated = (head, row, count) =>
  Buffer.concat([Buffer.from(head), Buffer.alloc(row.length * count, row, "latin1")]);

/** A header of `names` names, then `rows` rows that have `fields` times `cell`. */
export const grid = (names, rows, cell, fields = names) => repeated(`${namesOf(names)}\n`, rowOf(fields, cell), rows);

/** JSON lines that each have one of `keys` keys, in turn. `rows` is a multiple of `keys`. */
export const sparseLog = (keys, rows) =>
  repeated("", listOf(keys, (key) => `{"k${key}":${key}}\n`).join(""), rows / keys);

export const CSV = { delimiter: ",", header: true, skipRows: 0 };

/** A shape with a `type` is a list of tokens, and any other a table. One that `isPacked` is read from a file. */
export const SHAPES = {
  "more rows of a wide table": { create: (n) => grid(2000, n, "17"), options: CSV },
  "more columns": { create: (n) => grid(n, 20, "17"), options: CSV },
  "sparse keyed log": { create: (n) => sparseLog(200, n) },
  "short rows": { create: (n) => grid(200, n, "1", 1), options: CSV },
  "long rows": { create: (n) => grid(200, n, "1", 202), options: CSV },
  "all missing": { create: (n) => grid(10, n, "NA"), options: CSV },
  "all bad": { create: (n) => grid(10, n, "x1"), options: { ...CSV, types: "int32" } },
  gzip: { create: (n) => gzipSync(grid(4, n, "12345")), options: CSV, isPacked: true },
  "one long record": {
    create: (n) => Buffer.from(`id,text\n1,"${"1234567\n".repeat(n)}"\n2,end\n`),
    options: { ...CSV, maxRecordBytes: 2 ** 28 },
  },
  "array of nulls": { create: (n) => Array(n).fill(null), type: "int32" },
  "growing decimal scale": {
    // The scale grows 100 times in `n` cells at every size, so that the result stays in proportion to the input.
    create: (n) => Buffer.from(listOf(n, (row) => `1e-${1 + Math.floor((100 * row) / n)}\n`).join("")),
    type: "bigdecimal",
  },
  "windows-1252 with every problem kept": {
    create: (n) => repeated("", "caf\xe9\n", n),
    type: "int32",
    options: { encoding: "windows-1252", maxProblems: Infinity },
  },
};
