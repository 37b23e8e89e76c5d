// Files that are large enough for workers to claim many parts.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { aggregateFile, convertFile, readTable } from "../../dist/node.js";
import { folder, node, ROOT, saved } from "../support/files.js";

const ROWS = 1_500_000;
const wordOf = (row) => `word${row % 977}`;
const path = saved(
  "large.csv",
  `id,half,word\n${Array.from({ length: ROWS }, (_, row) => `${row},${row / 2},${wordOf(row)}\n`).join("")}`,
);
const SUM = (ROWS * (ROWS - 1)) / 2;

test("columns whose memory comes from the workers have every row", async () => {
  const [ids, halves, words] = (await readTable(path, { threads: 6 })).columns;
  const isRight = (_, row) =>
    ids.values[row] === row && halves.values[row] === row / 2 && words.get(row) === wordOf(row);
  expect([ids.length, ids.values.every(isRight)]).toEqual([ROWS, true]);
});

test("a worker that is killed among its parts loses no row", () => {
  const script = `import { readTable } from "${pathToFileURL(join(ROOT, "dist/node.js"))}";
    const threads = process.getBuiltinModule("node:worker_threads");
    threads.Worker = class extends threads.Worker {
      constructor(...args) {
        super(...args);
        this.on("message", ({ part }) => part !== undefined && this.terminate());
      }
    };
    const { values } = (await readTable("large.csv", { threads: 3 })).columns[0];
    console.log(values.length, values.every((value, row) => value === row));`;
  const { stdout, stderr } = node(["--input-type=module", "-e", script]);
  expect(stdout).toBe(`${ROWS} true\n`);
  expect(stderr).toMatch(/worker thread failed/);
});

test.each([
  ["uses", ["stats", "--json"], `"sum":"${SUM}"`],
  ["leaves", ["schema", "--help"], "numlane"],
])("the command ends when it %s the worker that it starts first", (_, words, expected) => {
  const { status, stdout } = node([join(ROOT, "dist/cli.js"), ...words, path]);
  expect([status, stdout]).toEqual([0, expect.stringContaining(expected)]);
});

test("aggregateFile takes its spec as it was when it was called", async () => {
  const small = saved("small.csv", "a,b\n1,5\n1,6\n");
  const spec = { by: ["a"], stats: { b: ["sum"] } };
  const grouping = aggregateFile(small, spec);
  spec.by[0] = "b";
  spec.stats.b[0] = "max";
  expect((await grouping).names).toEqual(["a", "rows", "b_sum"]);
});

test("a long path is written beside each of many short rows", async () => {
  const input = saved(`${"long".repeat(50)}.csv`, `n\n${"1\n".repeat(100_000)}`);
  const output = join(folder, "paths.jsonl");
  await convertFile(input, output, { fileColumn: "file" });
  const line = `${JSON.stringify({ n: 1, file: input })}\n`;
  expect(readFileSync(output, "utf8") === line.repeat(100_000)).toBe(true);
});

test.each([1, 3])("an error that is thrown on %i threads counts its row from the table's start", async (threads) => {
  const bad = saved("bad.csv", `id,half,word\n${"1,22,a\n".repeat(900_000)}x,1,a\n`);
  const options = { types: { id: "int32" }, onError: "throw", threads };
  await expect(readTable(bad, options)).rejects.toMatchObject({ index: 900_000, line: 900_002 });
  await expect(readTable([path, bad], options)).rejects.toMatchObject({ index: ROWS + 900_000, line: 900_002 });
});
