// A call reads the files that were there when it began, or rejects.
import { appendFileSync, existsSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { aggregateFile, convertFile, readTable } from "../../dist/node.js";
import { saved } from "../support/files.js";

/** Options that run `change` at the first batch. */
function onFirstBatch(change) {
  let hasRun = false;
  return {
    onProgress() {
      if (!hasRun) change();
      hasRun = true;
    },
  };
}

const logOf = (value, lines) => `{"n":${value}}\n`.repeat(lines);
const SUM = { stats: { n: "sum" } };

function rotate(current, older) {
  renameSync(current, older);
  writeFileSync(current, logOf(1000, 1));
}

test("logs that are rotated meanwhile are read as they were", async () => {
  const paths = [saved("app.log", logOf(1, 3)), saved("app.log.1", logOf(10, 2))];
  const table = await aggregateFile(
    paths,
    SUM,
    onFirstBatch(() => rotate(...paths)),
  );
  expect(table.toObjects()).toEqual([{ rows: 5, n_sum: 23n }]);
});

test("logs that are rotated as soon as the call has begun are read as they were", async () => {
  const paths = [saved("now.log", logOf(1, 3)), saved("now.log.1", logOf(10, 2))];
  const summing = aggregateFile(paths, SUM);
  rotate(...paths);
  expect((await summing).toObjects()).toEqual([{ rows: 5, n_sum: 23n }]);
});

test("among more files than are kept open, a replaced one is refused by name", async () => {
  const paths = Array.from({ length: 40 }, (_, at) => saved(`many-${at}.log`, logOf(at, 1)));
  expect((await aggregateFile(paths, SUM)).toObjects()).toEqual([{ rows: 40, n_sum: 780n }]);
  const rotating = onFirstBatch(() => rotate(paths[38], paths[39]));
  await expect(aggregateFile(paths, SUM, rotating)).rejects.toThrow(/many-38.log (was replaced|changed)/);
});

test("a log that grows meanwhile is read to the size that it had", async () => {
  const paths = [saved("first.log", logOf(1, 1)), saved("growing.log", logOf(2, 2))];
  const table = await readTable(
    paths,
    onFirstBatch(() => appendFileSync(paths[1], logOf(3, 9))),
  );
  expect(table.column("n").toArray()).toEqual([1, 2, 2]);
});

test("an append that has set the file's time, and not yet its size, is waited for", async () => {
  const path = saved("appending.log", logOf(2, 2));
  const beginAppend = () => {
    utimesSync(path, 1, 1);
    setTimeout(() => appendFileSync(path, logOf(3, 1)), 5);
  };
  const table = await readTable([saved("first.log", logOf(1, 1)), path], onFirstBatch(beginAppend));
  expect(table.column("n").toArray()).toEqual([1, 2, 2]);
});

test.each([
  ["shorter", logOf(7, 1)],
  ["as long", logOf(7, 2)],
  ["longer", logOf(7, 3)],
])("a file that is written anew in place, %s, is refused", async (_, text) => {
  const paths = [saved("first.log", logOf(1, 1)), saved("truncated.log", logOf(2, 2))];
  const reading = readTable(
    paths,
    onFirstBatch(() => writeFileSync(paths[1], text)),
  );
  await expect(reading).rejects.toThrow(/truncated.log (changed|became shorter) while it was being read/);
});

describe("a conversion that has to read its input again", () => {
  const rows = `n,pad\n${`1,${"x".repeat(200)}\n`.repeat(12_000)}`;
  const text = `${rows}bad\n0.5,y\n`;
  const other = text.replaceAll("x", "z").replace("bad", "new");

  test("keeps to the original when another file takes its name", async () => {
    const [input, output, rejects] = [saved("in.csv", text), saved("out.jsonl", ""), saved("rejects.csv", "")];
    await convertFile(input, output, { rejects, ...onFirstBatch(() => renameSync(saved("next.csv", other), input)) });
    expect([readFileSync(rejects, "utf8"), readFileSync(output, "utf8").includes("z")]).toEqual([
      "n,pad\nbad\n",
      false,
    ]);
  });

  test("leaves no output when the original is overwritten", async () => {
    const [input, output] = [saved("in.csv", text), saved("lost.jsonl", "")];
    rmSync(output);
    const converting = convertFile(
      input,
      output,
      onFirstBatch(() => writeFileSync(input, other)),
    );
    await expect(converting).rejects.toThrow(/in.csv changed/);
    expect(existsSync(output)).toBe(false);
  });
});
