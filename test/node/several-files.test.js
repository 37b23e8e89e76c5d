import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { parseTable } from "../../dist/index.js";
import { readTable, readTableStream } from "../../dist/node.js";
import { saved } from "../support/files.js";
import { collect, joinedOutcomes, tableOutcomes } from "../support/helpers.js";

let count = 0;
const files = (...contents) => contents.map((content) => saved(`several-${count++}`, content));

test("columns are matched by name, whatever each file's dialect, and types widen", async () => {
  const paths = files(
    "id,v,city\n1,2,Oslo\n",
    gzipSync("v;id;note\n2,5;9007199254740993;x\n3,5;3;y\n"),
    '{"id":4,"city":"Lima"}\n',
  );
  const cells = {
    id: [1n, 9007199254740993n, 3n, 4n],
    v: [2, 2.5, 3.5, null],
    city: ["Oslo", null, null, "Lima"],
    note: [null, "x", "y", null],
  };
  const table = await readTable(paths);
  expect(tableOutcomes(table)).toEqual(cells);
  expect(table.notes.join()).toContain(`${paths[1]}: Numbers`);
  const batches = await collect(readTableStream(paths, { types: { id: "int64" } }));
  expect([joinedOutcomes(batches), batches.map(({ start }) => start)]).toEqual([cells, [0, 1, 3]]);
});

test("a column that a later file makes text is read again", async () => {
  expect(tableOutcomes(await readTable(files("k,n\n+1,1\nNA,2\n", "k,n\nx,3\n")))).toEqual({
    k: ["+1", "NA", "x"],
    n: [1, 2, 3],
  });
});

test("a problem has its file and its line there, and its row in the whole", async () => {
  const paths = files("n\n1\n", "n\n2\nx\n");
  const { problems } = await readTable(paths, { types: "int8" });
  expect(problems).toMatchObject([{ file: paths[1], line: 3, index: 2, offset: 4 }]);
  await expect(readTable(paths, { types: "int8", onError: "throw" })).rejects.toMatchObject({
    file: paths[1],
    line: 3,
  });
  expect((await readTable([paths[1]], { types: "int8" })).problems[0]).not.toHaveProperty("file");
});

test("options may name a column that only some file has, but not one that none has", async () => {
  const paths = files("a,b\n1,2\n", "c,a\n3,4\n");
  const table = await readTable(paths, { columns: ["c", "a"], types: { c: "int64" } });
  expect(table.toObjects()).toEqual([
    { c: null, a: 1 },
    { c: 3n, a: 4 },
  ]);
  expect(table.names).toEqual(["c", "a"]);
  await expect(readTable(paths, { columns: ["a", "z"] })).rejects.toThrow(/no column "z"/);
  await expect(readTable([paths[0], `${paths[1]}.absent`])).rejects.toMatchObject({ code: "ENOENT" });
  await expect(readTable([])).rejects.toThrow(/empty/);
});

test("maxRows counts over all of them", async () => {
  expect(tableOutcomes(await readTable(files("n\n1\n2\n", "n\n3\n4\n", "n\n5\n"), { maxRows: 3 }))).toEqual({
    n: [1, 2, 3],
  });
});

test.each([1, 3])("on %i threads they are the files joined, with one dictionary", async (threads) => {
  const rows = (from) =>
    Array.from(
      { length: 40_000 },
      (_, row) => `${from + row},k${(from + row * 7) % (from + 50)},${"x".repeat(90)}\n`,
    ).join("");
  const [header, options] = ["n,key,pad\n", { types: { key: "category" } }];
  const table = await readTable(files(header + rows(0), header + rows(900)), { ...options, threads });
  const whole = parseTable(header + rows(0) + rows(900), options);
  for (const name of ["n", "key"])
    expect(
      Buffer.from(table.column(name).values.slice().buffer).equals(
        Buffer.from(whole.column(name).values.slice().buffer),
      ),
    ).toBe(true);
  expect(table.column("key").dictionary).toEqual(whole.column("key").dictionary);
});
