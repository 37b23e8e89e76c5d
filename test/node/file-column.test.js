import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { aggregateFile, convertFile, planSplits, readTable, readTableStream } from "../../dist/node.js";
import { numlane, saved } from "../support/files.js";
import { collect, joinedOutcomes, tableOutcomes } from "../support/helpers.js";

let count = 0;
const files = (...contents) => contents.map((content) => saved(`source-${count++}`, content));

describe("fileColumn", () => {
  const SOURCE = { fileColumn: "source" };

  test("adds a last category with each row's path as it was given", async () => {
    const paths = files("a\n1\n2\n", '{"b":3}\n', "a,c\n4,5\n");
    const given = [paths[0], pathToFileURL(paths[1]), relative(".", paths[2])];
    const table = await readTable(given, SOURCE);
    expect([table.names, table.column("source").type]).toEqual([["a", "b", "c", "source"], "category"]);
    const expected = [given[0], given[0], String(given[1]), given[2]];
    expect(table.column("source").toArray()).toEqual(expected);
    const batches = await collect(readTableStream(given, SOURCE));
    expect(batches.map(({ names }) => names.at(-1))).toEqual(["source", "source", "source"]);
    expect(joinedOutcomes(batches).source).toEqual(expected);
  });

  test("is there for one file, beside chosen columns, in a damaged row and in splits", async () => {
    const [path] = files("a,b\n1,2\n3\n5,6\n");
    const options = { ...SOURCE, columns: ["b"] };
    const expected = { b: [2, "!row", 6], source: [path, path, path] };
    expect(tableOutcomes(await readTable(path, options))).toEqual(expected);
    const splits = JSON.parse(JSON.stringify(await planSplits(path, 2, options)));
    const parts = await Promise.all(splits.map((split) => readTable(path, split)));
    expect(parts.flatMap((part) => part.column("source").toArray())).toEqual(expected.source);
  });

  test("is the same on several threads", async () => {
    const paths = files(...[1, 2].map((n) => `n,pad\n${`${n},${"x".repeat(200)}\n`.repeat(15_000)}`));
    const { dictionary, values } = (await readTable(paths, { ...SOURCE, threads: 2 })).column("source");
    expect([dictionary, values.indexOf(1), values.lastIndexOf(0), values.length]).toEqual([
      paths,
      15_000,
      14_999,
      30_000,
    ]);
  });

  test("is a key for grouping, and is written last by the command", async () => {
    const paths = files('{"a":1}\n{"a":2}\n', '{"a":4,"b":5}\n');
    const sums = await aggregateFile(paths, { by: "source", stats: { a: "sum" } }, SOURCE);
    expect(sums.columns.map((column) => column.toArray())).toEqual([paths, [2, 1], [3n, 4n]]);
    const { stdout } = numlane(["convert", ...paths, "--file-column", "source", "--to", "csv"]);
    expect(stdout).toBe(`a,b,source\r\n1,,${paths[0]}\r\n2,,${paths[0]}\r\n4,5,${paths[1]}\r\n`);
  });

  test("is last in stats and in the schema's SQL, and is saved with the schema", () => {
    const args = [...files("a\n1\n", "a,b\n2,3\n"), "--file-column", "source"];
    const { columns } = JSON.parse(numlane(["stats", "--json", ...args]).stdout);
    expect(columns.map(({ name, count }) => `${name} ${count}`)).toEqual(["a 2", "b 1", "source 2"]);
    expect(numlane(["schema", "--sql", ...args]).stdout).toMatch(/"b" INTEGER,\n {2}"source" TEXT\n/);
    expect(JSON.parse(numlane(["schema", ...args]).stdout)).toMatchObject(SOURCE);
  });

  test("follows a log's prefix, and leaves its numbers and damaged lines as they are", async () => {
    const line = (text) => `2026-01-02T03:04:05Z stdout F ${text}\n`;
    const [path] = files(line('{"a":1.5}') + line("{broken") + line('{"a":2,"b":3}'));
    const options = { decimal: ",", format: "jsonl", prefix: "cri" };
    const cells = tableOutcomes(await readTable(path, { ...options, ...SOURCE }));
    expect(Object.entries(cells)).toEqual([
      ...Object.entries(tableOutcomes(await readTable(path, options))),
      ["source", [path, path, path]],
    ]);
  });

  test("is there for lines before the first key, and hides no damaged one", async () => {
    const paths = [saved("keyless.log", "{}\n"), saved("keyed.log", '{"a":1}\n')];
    const options = { format: "jsonl", fileColumn: "source" };
    expect((await readTable(paths, options)).column("source").toArray()).toEqual(paths);
    const damaged = saved("keyless-damaged.log", "{}\njunk\n");
    expect((await readTable(damaged, options)).problems).toMatchObject([{ index: 1, text: "junk" }]);
    for (const output of ["kept.jsonl", "kept.arrow"]) {
      const converting = convertFile(damaged, saved(output, ""), { ...options, rejects: saved("keyless-rejects", "") });
      expect(await converting).toMatchObject({ rows: 1, rejected: 1 });
    }
  });

  test("is a key, also when the path is longer than the file", async () => {
    const paths = ["a", "b"].map((letter) => saved(letter.repeat(200), "v\n1\n1\n1\n"));
    const groups = await aggregateFile(paths, { by: "source" }, SOURCE);
    expect(groups.toObjects()).toEqual(paths.map((source) => ({ source, rows: 3 })));
  });

  test.each(["source,n\nx,1\n", '{"source":"x"}\n'])("is refused when %j has a column of that name", async (text) => {
    await expect(readTable(files(text), SOURCE)).rejects.toThrow(/"source".*fileColumn/);
  });
});
