import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { aggregate, parseTable, revive } from "../../dist/index.js";
import { aggregateFile, readTable, readTableStream } from "../../dist/node.js";
import { numlane, saved } from "../support/files.js";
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

test("rows without any key keep their place", async () => {
  const table = await readTable(files("{}\n{}\n", '{"a":1}\n', "{}\n"));
  expect(table.column("a").toArray()).toEqual([null, null, 1, null]);
});

test("maxRows counts over all the files", async () => {
  expect(tableOutcomes(await readTable(files("n\n1\n2\n", "n\n3\n4\n", "n\n5\n"), { maxRows: 3 }))).toEqual({
    n: [1, 2, 3],
  });
});

test.each([1, 3])("several files on %i threads read as the files joined, with one dictionary", async (threads) => {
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

/** The table of the files in their order, and in the opposite one. */
const bothWays = (paths, options) => Promise.all([paths, paths.toReversed()].map((each) => readTable(each, options)));
const sorted = (column) => column.toArray().sort();

describe("files with the same names and delimiter pool their evidence", () => {
  const [commas, open, points] = ["k;v\na;1.200,50\nb;19,75\n", "k;v\na;1.200\nb;2.500\n", "k;v\na;0.5\nb;1.25\n"];

  test("on a decimal comma", async () => {
    for (const table of await bothWays(files(commas, open)))
      expect(sorted(table.column("v"))).toEqual([1200, 1200.5, 19.75, 2500]);
  });

  test.each([
    ["in files of one column", "v\n1.200,50\n19,75\n", "v\n1.200\n2.500\n"],
    ["with the names in another order", commas, "v;k\n1.200;a\n2.500;b\n"],
  ])("on a decimal comma, %s", async (_, ...texts) => {
    for (const table of await bothWays(files(...texts)))
      expect(sorted(table.column("v"))).toEqual([1200, 1200.5, 19.75, 2500]);
  });

  test("on a decimal point, which settles a lone comma", async () => {
    for (const table of await bothWays(files(points, "k;v\na;1,200\nb;2,500\n")))
      expect(sorted(table.column("v"))).toEqual([0.5, 1.25, 1200, 2500]);
  });

  test("but a file's own comes first, and a note names the file that has none", async () => {
    const paths = files(commas, open, points);
    const table = await readTable(paths);
    expect(table.column("v").toArray()).toEqual([1200.5, 19.75, 1.2, 2.5, 0.5, 1.25]);
    expect(table.notes.filter((note) => note.includes(paths[1]))).toEqual([expect.stringMatching(/"v".*disagree/)]);
  });

  test("and quoted decimal commas between commas raise a doubt in the other file", async () => {
    const paths = files('k,v\na,"1,5"\nb,"19,75"\n', "k,v\nc,1.200\nd,2.500\n");
    for (const table of await bothWays(paths))
      expect(table.notes.filter((note) => note.includes(paths[1]))).toEqual([expect.stringMatching(/"v".*thousands/)]);
  });

  test("and a file with other names does not take part", async () => {
    const table = await readTable(files(commas, "name;w\na;1.200\nb;2.500\n"));
    expect(table.column("w").toArray()).toEqual([null, null, 1.2, 2.5]);
  });

  test("on zero-padded codes", async () => {
    for (const table of await bothWays(files("zip,n\n30301,1\n", "zip,n\n00601,2\n"), { infer: "full" }))
      expect(sorted(table.column("zip"))).toEqual(["00601", "30301"]);
  });

  test("on the unit of times", async () => {
    const paths = files("t,n\n1970-01-01T00:00:01Z,1\n", "t,n\n1970-01-01T00:00:02.000001Z,2\n");
    for (const table of await bothWays(paths, { infer: "full" }))
      expect([table.column("t").unit, sorted(table.column("t"))]).toEqual(["us", [1_000_000n, 2_000_001n]]);
  });

  test("on nanoseconds, which flag no date that is beyond their range", async () => {
    const times = ["2024-01-01T00:00:00Z", "9999-12-31T00:00:00Z", "2024-01-01T00:00:00.1234567Z"];
    const paths = files(`id,t\n1,${times[0]}\n2,${times[1]}\n`, `id,t\n3,${times[2]}\n`);
    for (const table of await bothWays(paths, { infer: "full" }))
      expect(sorted(table.column("t"))).toEqual(times.toSorted());
  });

  test("on the order of declared dates", async () => {
    const paths = files("t,n\n02/01/1970,1\n", "t,n\n13/01/1970,2\n");
    for (const table of await bothWays(paths, { types: { t: "timestamp" }, unit: "s" }))
      expect(sorted(table.column("t"))).toEqual([12n * 86400n, 86400n]);
  });

  test("through gzip and a pipe, and in the saved schema", () => {
    const [packed] = files(gzipSync(commas));
    const sumOf = (...args) => JSON.parse(numlane(["stats", "--json", ...args], open).stdout).columns[1].sum;
    expect([sumOf("-", packed), sumOf(packed, "-")]).toEqual([4920.25, 4920.25]);
    expect(sumOf("-", "--options", numlane(["schema", packed, "-"], open).stdout)).toBe(3700);
  });
});

describe("a file without a header", () => {
  test("takes the names of the others, with a note", async () => {
    const paths = files("k,v\na,5\n", "a,6\nb,7\n");
    for (const table of await bothWays(paths)) {
      expect([table.names, sorted(table.column("v"))]).toEqual([
        ["k", "v"],
        [5, 6, 7],
      ]);
      expect(table.notes).toEqual([expect.stringContaining(`${paths[1]}: The file has no header`)]);
    }
  });

  test.each([
    ["its width", "a,6,1\nb,7,2\n"],
    ["its types", "6,a\n7,b\n"],
  ])("keeps names of its own when %s does not fit", async (_, text) => {
    const table = await readTable(files("k,v\na,5\n", text));
    expect(table.column("v").toArray()).toEqual([5, null, null]);
    expect(table.notes.join()).toContain('"column1"');
  });

  test.each([
    ["its last column is empty throughout", "k,v,note\na,5,x\n", "c,7,\nd,8,\n"],
    ["its first row has a missing marker", "k,v\na,5\n", "c,NA\nd,7\n"],
    ["its first row has an empty cell", "k,v\na,5\n", "c,\nd,7\n"],
    ["the other file is only a header", "k,v\n", "a,1\nb,2\n"],
  ])("reads as the rest of the other file when %s", async (_, first, rest) => {
    const whole = parseTable(first + rest, { header: true });
    expect(tableOutcomes(await readTable(files(first, rest)))).toEqual(tableOutcomes(whole));
  });

  test("keeps its own names when the options use them", async () => {
    const table = await readTable(files("k,v\na,5\n", "a,6\nb,7\n"), { columns: ["v", "column2"] });
    expect(tableOutcomes(table)).toEqual({ v: [5, null, null], column2: [null, 6, 7] });
  });

  test("takes them when it has digits in a column of codes", async () => {
    const table = await readTable(files("sku,qty\nA1,5\nA2,6\n", "1017,6\n1018,7\n"));
    expect(tableOutcomes(table)).toEqual({ sku: ["A1", "A2", "1017", "1018"], qty: [5, 6, 6, 7] });
  });

  test.each([
    ["host,ms\nweb,5\n", "server,latency\n", 1],
    ["k,v\na,5\n", "K,V\n", 1],
    ["k,v\n", "x,y\n", 0],
    ["first,last\nAnn,Lee\n", "from,to\nGraz,Lima\nRom,Oslo\n", 3],
    ["name,city\nAnn,Oslo\n", "first,last\nCy,Lee\nfirst,last\nDi,Kim\n", 3],
    ["id,name\n1,Ann\n", ",city\n0,Oslo\n1,Graz\n", 3],
  ])("is not seen in a file with other names: %j beside %j", async (one, other, rowCount) => {
    for (const table of await bothWays(files(one, other)))
      expect([table.rowCount, table.names.length]).toEqual([rowCount, 4]);
  });

  test("of text alone loses no row, if its first line has a value of the other file", async () => {
    const paths = files("name,city\nAnn,Graz\nBo,Lima\n", "Cy,Lima\nDi,Oslo\n");
    for (const table of await bothWays(paths)) expect(sorted(table.column("name"))).toEqual(["Ann", "Bo", "Cy", "Di"]);
  });
});

describe("notes", () => {
  test("name a column that only some files have, those files, and a name in another case", async () => {
    const paths = files("k,Amount\na,5\n", "k,amount\na,6\n");
    const [one, other] = await bothWays(paths);
    expect(one.notes).toHaveLength(1);
    for (const word of ['"Amount"', '"amount"', ...paths]) expect(one.notes[0]).toContain(word);
    expect(other.notes).toEqual(one.notes);
  });

  test("name a key that only some logs have, but no column that is not wanted", async () => {
    const paths = files('{"a":1}\n', '{"a":2,"b":3}\n');
    expect((await readTable(paths, { format: "jsonl" })).notes).toEqual([expect.stringMatching(/^Column "b" is in/)]);
    expect((await readTable(files("a,b\n1,2\n", "a,c\n3,4\n"), { columns: ["a"] })).notes).toEqual([]);
  });

  test("name a wanted column that no log has, and never the column of fileColumn", async () => {
    const line = '::1 - - [10/Oct/2000:13:55:36 -0700] "GET /a HTTP/1.1" 200 5 "-" "curl"\n';
    const onColumns = async (texts, columns) =>
      (await readTable(files(...texts), { columns, fileColumn: "source" })).notes.filter((note) =>
        /column/i.test(note),
      );
    expect(await onColumns([line, line], ["stauts", "source"])).toEqual([expect.stringContaining('"stauts"')]);
    expect(await onColumns([line, "status,n\n200,1\n"], ["status", "source"])).toEqual([]);
  });

  test("name the file of the cell that made a column text", async () => {
    const paths = files("n,m\n1,1\n2,2\n", "n,m\n3,3\n4,4\nx,5\n");
    for (const { notes } of await bothWays(paths))
      expect(notes).toContainEqual(expect.stringContaining(`${paths[1]}: Column "n" is text: "x" on line 4`));
  });

  test("that hold for many files are given once, whatever the order", async () => {
    const paths = files(...Array(9).fill("k;v\na;1,5\nb;2,25\n"));
    const [one, other] = await bothWays(paths);
    expect(one.notes).toEqual([
      expect.stringContaining(`${paths.toSorted().slice(0, 5).join(", ")}, and 4 more files: `),
    ]);
    expect(other.notes).toEqual(one.notes);
  });
});

test("a column keeps the type that a log's format gives it, in either order", async () => {
  const paths = files('::1 - - [02/Jan/2026:00:00:00 +0000] "GET / HTTP/1.1" 200 5 "-" "-"\n', "status,n\n404,1\n");
  for (const table of await bothWays(paths))
    expect([table.column("status").type, sorted(table.column("status"))]).toEqual(["uint16", [200, 404]]);
});

test("the saved schema of files in different dialects reads them all", async () => {
  const paths = files("k,v\na,1.5\n", "Prices\n\nk;v\nb;2,5\nc;3,25\n");
  const schema = JSON.parse(numlane(["schema", ...paths]).stdout);
  expect(tableOutcomes(await readTable(paths, schema))).toEqual({ k: ["a", "b", "c"], v: [1.5, 2.5, 3.25] });
});

describe("aggregate of their table equals aggregateFile, in any order,", () => {
  const byDay = { by: { column: "v", every: "1d" } };
  const days = (...dates) => dates.map((date) => BigInt(Date.parse(date)) * 1_000_000n);

  test.each([
    [
      "for number marks of their own",
      ["k;v\na;1.200,50\nb;19,75\n", "k,v\na,1.250\nb,2.5\nb,open\n"],
      { stats: { v: "sum" } },
      "v_sum",
      [1224],
    ],
    [
      "for orders of dates of their own",
      ["k,v\na,25/02/2024\n", "k,v\na,02/26/2024\na,03/04/2024\n"],
      byDay,
      "v",
      days("2024-02-25", "2024-02-26", "2024-03-04"),
    ],
    [
      "for an order that one file shows",
      ["k,v\na,25/02/2024\n", "k,v\na,03/04/2024\n"],
      byDay,
      "v",
      days("2024-02-25", "2024-04-03"),
    ],
    [
      "for a column that the first file lacks",
      ["k,n\na,1\n", "k,v\na,2\nb,3\nc,x\n"],
      { stats: { v: "sum" } },
      "v_sum",
      [5n],
    ],
    [
      "for dates beside ambiguous numbers",
      ["k;v\nb;1,200\n", "k;v\na;2024-01-02\n"],
      { stats: { v: "max" } },
      "v_max",
      days("2024-01-02"),
      { infer: "full" },
    ],
  ])("%s", async (_, texts, spec, name, expected, options) => {
    const paths = files(...texts);
    for (const order of [paths, paths.toReversed()]) {
      const table = await readTable(order, options);
      const results = [
        await aggregateFile(order, spec, options),
        aggregate(table, spec),
        aggregate(revive(structuredClone(table)), spec),
      ];
      for (const result of results) expect(sorted(result.column(name))).toEqual(expected);
    }
  });
});
