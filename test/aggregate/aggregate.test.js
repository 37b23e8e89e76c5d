import { aggregate, ParseError, parseTable, parseTableStream } from "numlane";
import { aggregateFile } from "numlane/node";
import { describe, expect, test } from "vitest";
import { saved } from "../support/files.js";
import { latin1 } from "../support/helpers.js";
import { cellsOf, FAILED } from "./oracle.js";
import { at, columnsOf, ROUTES } from "./routes.js";

describe.each(ROUTES)("%s", (_, run) => {
  test("names and types its columns", async () => {
    const stats = { n: ["min", "sum", "mean", "p50", "count"], d: ["max", "sum"] };
    const types = { k: "uint8", n: "int16", d: "decimal" };
    const table = await run("k,n,d\n2,1,0.10\n1,2,5\n2,4,0.2\n", { by: "k", stats }, { types });
    expect(table.toObjects()[0]).toEqual({
      ...{ k: 2, rows: 2, n_min: 1, n_sum: 5n, n_mean: 2.5, n_p50: 1, n_count: 2 },
      ...{ d_max: "0.20", d_sum: "0.30" },
    });
    expect(table.columns.map(({ type }) => type).join(" ")).toBe(
      "uint8 int32 int16 int64 float64 float64 int32 decimal decimal",
    );
  });

  test("has one group without keys, even of no rows", async () => {
    expect(columnsOf(await run("a,b\n1,2\n3,4\n", {}))).toEqual({ rows: [2] });
    const empty = await run("a,b\n", { by: [], stats: { a: ["count", "sum"] } }, { header: true });
    expect(columnsOf(empty)).toEqual({ rows: [0], a_count: [0], a_sum: [null] });
  });

  test("rounds times down, and keeps missing and failed keys apart", async () => {
    const times = ["1969-12-31T23:59:59.9999Z", "", "1970-01-02T11:00:00Z", "soon", "1969-12-31T00:00:00Z"];
    const text = `t,n\n${times.map((time) => `${time},1\n`).join("")}`;
    const table = await run(text, { by: { column: "t", every: "1d12h" } });
    expect(columnsOf(table)).toEqual({ t: [at("1969-12-30T12:00Z"), null, 0n, FAILED], rows: [2, 1, 1, 1] });
    expect(table.notes.join()).toMatch(/"t": 1 cell could not be read.*"soon"/);
    expect(table.problems).toMatchObject([{ index: 3, column: "t", text: "soon" }]);
  });

  test("counts strays in errors, and reads durations", async () => {
    const stats = { n: ["sum", "errors", "count"], d: ["sum", "mean", "p100"] };
    const table = await run("n,d\n1,1ms\nlots,2ms\n9007199254740993,\nNA,6ms\n", { stats }, { header: true });
    expect(Object.values(table.toObjects()[0])).toEqual([
      4,
      9007199254740994n,
      1,
      2,
      9_000_000n,
      3_000_000n,
      6_000_000n,
    ]);
    expect(table.notes.join()).toMatch(/"n": 1 cell could not be read.*"lots"/);
  });

  test("reads amounts under full inference", async () => {
    const table = await run('k,m\na,$5.25\na,"$1,200.50"\n', { stats: { m: "sum" } }, { infer: "full" });
    expect(Number(table.column("m_sum").get(0))).toBe(1205.75);
  });

  test("spreads NaN to extremes and percentiles, and has one key for both zeros", async () => {
    const text = "k,v\n0.0,NaN\n-0.0,1\nNaN,Infinity\nNaN,-0.0\nNaN,0\n";
    const options = { types: "float64", header: true, missing: [] };
    const table = await run(text, { by: "k", stats: { v: ["sum", "min", "max", "p100"] } }, options);
    expect(table.columns.map(cellsOf)).toEqual([
      [0, NaN],
      [2, 3],
      [NaN, Infinity],
      [NaN, -0],
      [NaN, Infinity],
      [NaN, Infinity],
    ]);
  });

  test("groups by a column that it also sums", async () => {
    const table = await run("n,x\n2,a\n3,b\n2,c\n", { by: "n", stats: { n: "sum" } });
    expect(columnsOf(table)).toEqual({ n: [2, 3], rows: [2, 1], n_sum: [4n, 3n] });
  });

  test("stops at too many groups", async () => {
    const text = "k,v\na,1\nb,1\nc,1\n";
    expect((await run(text, { by: "k", maxGroups: 3 })).rowCount).toBe(3);
    const error = await run(text, { by: "k", maxGroups: 2 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ParseError);
    expect(error).toMatchObject({ code: "limit", message: expect.stringMatching(/more than 2 groups.*maxGroups/) });
  });

  test.each([
    [undefined, /^the spec must be an object/],
    [{ group: "k" }, /^unknown option "group"/],
    [{ by: "kk" }, /^there is no column "kk"; the columns are "k", "v"/],
    [{ by: [1] }, /^a key in by must be/],
    [{ by: ["k", "k"] }, /two columns named "k"/],
    [{ by: { every: "1m" } }, /^by.column must be a string/],
    ...["", "0s", "-1m", "5", "1w", "1d-1h"].map((every) => [{ by: { column: "k", every } }, /^every must be/]),
    [{ by: { column: "v", every: "1m" } }, /^every needs timestamps, but column "v" is int8/],
    [{ stats: ["v"] }, /^stats must be an object/],
    [{ stats: { v: ["avg"] } }, /^a statistic of "v" must be .* not "avg"/],
    [{ stats: { v: ["p101"] } }, /p0 to p100, not "p101"/],
    [{ maxGroups: 0 }, /^maxGroups must be/],
  ])("refuses %j", async (spec, message) => {
    await expect(run("k,v\na,1\n", spec, { types: { v: "int8" } })).rejects.toThrow(message);
  });
});

test("a key of bytes that are not UTF-8 fails, and does not pass for a missing one", async () => {
  const run = "a,1\n".repeat(20_000);
  const path = saved("bytes.csv", latin1(`k,v\n,1\n${run}${run}\xff,1\n${run}b\xe9,1\n`));
  const table = await aggregateFile(path, { by: "k" }, { encoding: "utf-8" });
  expect(columnsOf(table)).toEqual({ k: [null, "a", FAILED], rows: [1, 60_000, 2] });
});

test("the markers of missing text hold in every window", async () => {
  const path = saved("markers.csv", `k,v\n${"a,1\n".repeat(40_000)}none,1\n`);
  const table = await aggregateFile(path, { by: "k" }, { types: { k: { type: "string", missing: ["none"] } } });
  expect(columnsOf(table)).toEqual({ k: ["a", null], rows: [40_000, 1] });
});

test("a log's keys may come late, or never", async () => {
  const lines = ['{"a":1}\n', '{"a":2,"k":"x","ms":"2ms"}\n'];
  const spec = { by: "k", stats: { ms: "max" } };
  const wanted = { k: [null, "x"], rows: [1, 1], ms_max: [null, 2_000_000n] };
  const paths = lines.map((line, index) => saved(`${index}.jsonl`, line));
  expect(columnsOf(await aggregateFile(paths, spec))).toEqual(wanted);
  expect(columnsOf(await aggregate(parseTableStream(lines, { format: "jsonl" }), spec))).toEqual(wanted);
  expect((await aggregateFile(paths, { by: "kk" })).notes.join()).toMatch(/No line has a value for the key "kk"/);
});

test("maxGroups can be an option", async () => {
  const path = saved("two.csv", "k,v\na,1\nb,1\n");
  await expect(aggregateFile(path, { by: "k" }, { maxGroups: 1 })).rejects.toMatchObject({ code: "limit" });
});

test("a log's own types are kept, as when it is read whole", async () => {
  const text = '192.0.2.1 - - [17/May/2015:10:05:03 +0000] "GET / HTTP/1.1" 200 5 "-" "-"\n';
  const spec = { by: [{ column: "time", every: "1h" }, "status"], stats: { bytes: "sum" } };
  const wanted = { time: [at("2015-05-17T10:00Z")], status: [200], rows: [1], bytes_sum: [5n] };
  expect(columnsOf(await aggregateFile(saved("access.log", text), spec))).toEqual(wanted);
  expect(columnsOf(aggregate(parseTable(text), spec))).toEqual(wanted);
});

test("a log's damaged line is counted when none of its keys is wanted", async () => {
  const counted = await aggregateFile(saved("damaged.jsonl", '{"a":1}\njunk\n'), {}, { format: "jsonl" });
  expect(counted.toObjects()).toEqual([{ rows: 2 }]);
});
