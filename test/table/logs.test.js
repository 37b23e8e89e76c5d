import { describe, expect, test } from "vitest";
import { parseTable, parseTableStream } from "../../src/index.ts";
import { collect, latin1, tableOutcomes, thrownBy } from "../support/helpers.js";

const read = (text, options) => tableOutcomes(parseTable(text, options));
const TIME = BigInt(Date.parse("2015-05-17T08:05:03Z")) * 1_000_000n;
const line = ({ ip = "192.0.2.1", request = "GET /a HTTP/1.1", rest = '200 512 "-" "curl/8"' } = {}) =>
  `${ip} - ann lee [17/May/2015:10:05:03 +0200] "${request}" ${rest}\n`;

describe("a combined log", () => {
  test("is detected, and has eleven columns", () => {
    expect(parseTable(line()).toObjects()).toEqual([
      {
        ...{ ip: "192.0.2.1", ident: "-", user: "ann lee", time: TIME, method: "GET", path: "/a" },
        ...{ protocol: "HTTP/1.1", status: 200, bytes: 512n, referer: "-", agent: "curl/8" },
      },
    ]);
  });

  test.each([
    [{ rest: '304 - "-" "x"' }, { status: [304], bytes: [null] }],
    [{ rest: "200 7" }, { bytes: [7n], referer: [null], agent: [null] }],
    [{ ip: "2001:db8::1" }, { ip: ["2001:db8::1"], bytes: [512n] }],
    [{ rest: '200 7 "-" "a \\"b\\" \\\\ \\x22 \\xC3\\xA9"' }, { bytes: [7n], agent: ['a "b" \\ " é'] }],
    [{ rest: '200 7 "\\xe4\\xe5" "x" "203.0.113.9"' }, { referer: ["\\xe4\\xe5"], agent: ["x"] }],
    [{ request: "\\x16\\x03\\x01" }, { method: ["!syntax"], status: [200], bytes: [512n] }],
    [{ request: 'GET /a \\" 500 1 b HTTP/1.0' }, { path: ['/a " 500 1 b'], status: [200] }],
    [{ request: "-" }, { method: [null], path: [null], status: [200] }],
    [{ request: "GET /" }, { path: ["/"], protocol: [null] }],
    [{ rest: 'OK 7 "-" "x"' }, { status: ["!syntax"], bytes: [7n], agent: ["x"] }],
    [{ rest: '200 7 "-" "cut' }, { bytes: [7n], referer: ["-"], agent: ["!syntax"] }],
    [{ rest: "20" }, { path: ["/a"], status: ["!syntax"], bytes: ["!syntax"] }],
  ])("has the right cell, or a flag, in each field of a line with %j", (parts, cells) =>
    expect(read(line(parts), { format: "combined" })).toMatchObject(cells),
  );

  test("keeps a row for each line of junk, which shifts nothing", () => {
    const input = latin1(`${line()}    at run (app.js) [3] "x\n\0\xff"\xfe\n\n${line({ rest: '404 9 "-" "x"' })}`);
    const table = parseTable(input, { format: "combined", columns: ["ip", "status"] });
    expect(tableOutcomes(table)).toEqual({
      ip: ["192.0.2.1", "!syntax", "!syntax", "192.0.2.1"],
      status: [200, "!syntax", "!syntax", 404],
    });
    expect(table.problems.map((problem) => problem.line)).toEqual([2, 2, 3, 3]);
  });

  test("flags a size that the end of the file cuts off, and does not read it short", () => {
    expect(read(line() + line({ rest: "200 51" }).trimEnd(), { columns: ["bytes"] }).bytes).toEqual([512n, "!syntax"]);
    expect(read(line({ rest: "200 51" }).repeat(2).trimEnd(), { columns: ["bytes"] }).bytes).toEqual([51n, 51n]);
  });

  test("with the format given streams each line as it arrives", async () => {
    const tables = await collect(parseTableStream([line(), line()], { format: "combined" }));
    expect(tables.map((table) => table.start)).toEqual([0, 1]);
  });
});

describe("an nginx pattern", () => {
  const pattern = '$remote_addr [$time_iso8601] "$request" $upstream_response_time $status rt=$request_time $shard';
  const row = (upstream) => `::1 [2015-05-17T10:05:03+02:00] "GET / HTTP/2.0" ${upstream} 502 rt=0.125 7\n`;

  test("names and types its variables", () => {
    expect(read(row("0.5") + row("-"), { format: "nginx", pattern })).toEqual({
      remote_addr: ["::1", "::1"],
      time_iso8601: [TIME, TIME],
      request: ["GET / HTTP/2.0", "GET / HTTP/2.0"],
      upstream_response_time: [0.5, null],
      status: [502, 502],
      request_time: [0.125, 0.125],
      shard: [7, 7],
    });
  });

  test("fails only the cell of a list of upstream times", () => {
    const cells = { upstream_response_time: ["!syntax"], status: [502] };
    expect(read(row("0.1, 0.2 : 0.3"), { pattern })).toMatchObject(cells);
  });

  test("needs no quotes around values with spaces, and may be the pasted directive", () => {
    const directive = `log_format short '<$time_local $request '\n  '\${status}>';`;
    expect(read("<17/May/2015:10:05:03 +0200 GET / HTTP/1.1 200>", { pattern: directive })).toEqual({
      time_local: [TIME],
      request: ["GET / HTTP/1.1"],
      status: [200],
    });
  });

  test.each(["no variables", "$host$uri"])("such as %j is refused", (bad) => {
    expect(() => parseTable("", { pattern: bad })).toThrow(/pattern/);
  });
});

describe("logfmt", () => {
  test.each([
    ['msg="status=500 seen" status=200', { msg: ["status=500 seen"], status: [200] }],
    ['x_status=1 "status=2" url=/?status=3 status="4"', { status: [4] }],
    ["a=1 b=2\nb=3\nb= a=4", { a: [1, null, 4], b: [2, 3, null] }],
    ['s="a\\"b\\n\\u00e9"\ns=""', { s: ['a"b\né', ""] }],
    ['a=1 s="cut\npanic: oops\na=2 s=x', { a: [1, "!syntax", 2], s: ["!syntax", "!syntax", "x"] }],
  ])("finds the keys and values of %j", (text, cells) => expect(read(text, { format: "logfmt" })).toMatchObject(cells));

  test("is detected, and reads durations", () => {
    expect(read("took=32.6ms\ntook=1m3s", { types: { took: "duration" } })).toEqual({
      took: [32600000n, 63000000000n],
    });
  });
});

describe("jsonl", () => {
  test.each([
    ['{"a":{"n":1},"n":9007199254740993}', { "a.n": [1], n: [9007199254740993n] }],
    ['{"s":"\\"n\\":5","l":[{"n":6},"]"],"n":"7"}', { s: ['"n":5'], l: ['[{"n":6},"]"]'], n: [7] }],
    ['{ "\\u0061" : 1 , "b" : null }\n{"b":true}\n{}', { a: [1, null, null], b: [null, true, null] }],
    ['{"s":"\\ud83d\\ude00"}\n{"s":"\\ud83d"}\n{"s":"\\q"}', { s: ["😀", "!encoding", "!syntax"] }],
    ['{"a":1,"n":12}\n{"a":2,"n":3', { a: [1, 2], n: [12, "!syntax"] }],
    ['{"n":1}\n  at main.js:3\n{"n":oops}\n{"n":2}{"n":3}\n{"n":4}', { n: [1, "!syntax", "!syntax", "!syntax", 4] }],
  ])("finds the keys and values of %j", (text, cells) => expect(read(text)).toEqual(cells));

  test("gives the keys that are asked for, objects too", () => {
    const table = parseTable('{"a":{"b":{"c":1},"c":2},"c":3}', { columns: ["a.b.c", "a.b", "z"] });
    expect(tableOutcomes(table)).toEqual({ "a.b.c": [1], "a.b": ['{"c":1}'], z: [null] });
    expect(table.notes.join()).toMatch(/"z"/);
  });

  test("has a late key missing in the rows before it", () => {
    const table = parseTable(`${'{"a":1}\n'.repeat(20_000)}{"b":"x"}`, { types: { c: "int8" } });
    expect(table.names).toEqual(["a", "b", "c"]);
    expect([table.column("b").missingCount, table.column("b").get(20_000)]).toEqual([20_000, "x"]);
    expect(table.column("c")).toMatchObject({ type: "int8", missingCount: 20_001 });
  });

  test("in a stream adds columns for new keys", async () => {
    const tables = await collect(parseTableStream(['{"a":1}\n', '{"b":2}\n'], { format: "jsonl" }));
    expect(tables.map(tableOutcomes)).toEqual([{ a: [1] }, { a: [null], b: [2] }]);
    expect(tables[1].notes).toEqual([]);
  });

  test("refuses more than 1,024 keys or 256 levels, and says what to change", () => {
    const keys = (count) => Array.from({ length: count }, (_, at) => `{"k${at}":1}\n`).join("");
    expect(parseTable(keys(1024)).names.length).toBe(1024);
    expect(thrownBy(() => parseTable(keys(1025)))).toMatchObject({
      code: "limit",
      line: 1025,
      message: expect.stringMatching(/columns/),
    });
    expect(
      parseTable(keys(1025), { columns: ["k1024"] })
        .column(0)
        .get(1024),
    ).toBe(1);
    for (const [open, close] of [
      ['{"a":', "}"],
      ["[", "]"],
    ]) {
      const nested = (depth) => `{"a":${open.repeat(depth - 1)}1${close.repeat(depth - 1)}}`;
      expect(parseTable(nested(256)).errorCount).toBe(0);
      expect(thrownBy(() => parseTable(nested(257)))).toMatchObject({
        code: "limit",
        message: expect.stringMatching(/256/),
      });
    }
  });
});

test.each([
  ["200 17 5", 200],
  ["200 - 5 6", 200],
  // The status is lost, or stands after another number.
  ["200", "!syntax"],
  ["5 200 17", "!syntax"],
])("with %j between the request and the referer, the status is %j and the size fails", (numbers, status) => {
  const line = `192.0.2.1 - - [02/Jan/2026:00:00:00 +0000] "GET /a HTTP/1.1" ${numbers} "-" "curl"\n`;
  expect(tableOutcomes(parseTable(line))).toMatchObject({ path: ["/a"], status: [status], bytes: ["!syntax"] });
});
