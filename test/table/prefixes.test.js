import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { parseTable, parseTableStream } from "../../dist/index.js";
import { convertFile, planSplits, readTable } from "../../dist/node.js";

const folder = mkdtempSync(join(tmpdir(), "numlane-prefix-"));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function seeded(seed) {
  let state = seed;
  return (count) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state >>> 8) % count;
  };
}

async function streamed(text, size, options) {
  const bytes = Buffer.from(text);
  const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
    bytes.subarray(at * size, (at + 1) * size),
  );
  const rows = [];
  for await (const batch of parseTableStream(chunks, options)) rows.push(...batch.toObjects());
  return rows;
}

const ISO = "2026-01-02T00:00:00Z";
const MS = BigInt(Date.parse(ISO));
const ACCESS = '192.0.2.1 - - [10/Oct/2000:13:55:36 -0700] "GET /a HTTP/1.1" 200 5 "-" "curl"';
const cri = (text, tag = "stdout F") => `${ISO} ${tag} ${text}\n`;
const values = (table, name) => table.toObjects().map((row) => row[name]);
const failedRows = (table) => [...new Set(table.problems.map(({ index }) => index))];

describe("the detection of prefixes", () => {
  test.each([
    ["2026-01-02T00:00:00.000000000Z stderr F", { time: MS, stream: "stderr" }],
    ["Jan 12 00:00:00 web1 nginx:", { time: "Jan 12 00:00:00", host: "web1", program: "nginx", pid: null }],
    ["<13>Jan  2 00:00:00 ::1 a/b[123]:", { time: "Jan  2 00:00:00", host: "::1", program: "a/b", pid: 123 }],
    ["<134>Jan 2 00:00:00 app[7]:", { time: "Jan 2 00:00:00", host: null, program: "app", pid: 7 }],
    ["2026-01-02T01:00:00.000000+01:00 web1 app:", { time: MS, host: "web1", program: "app", pid: null }],
    [ISO, { time: MS }],
    ["2026-01-02 00:00:00,250", { time: MS + 250n }],
    ["2026-01-02 01:00:00 +0100", { time: MS }],
    ["2026-01-02 00:00:00 UTC", { time: MS }],
  ])("finds %j before a line of any format, and adds its columns", (prefix, parts) => {
    const added = Object.entries(parts).map(([name, value]) => [`prefix.${name}`, value]);
    for (const [line, options] of [
      [ACCESS],
      [ACCESS, { format: "combined" }],
      ['{"ms":5}'],
      ['{"ms":5}', { format: "jsonl" }],
      ['{"ms": 5, "n": 1}', { format: "jsonl" }],
      ['{"ms":5.25}', { locale: "de-DE" }],
      ["INFO app: 200", { pattern: "$level $logger: $status" }],
      ["ms=5 n=1"],
      ["::1 200", { pattern: "$remote_addr $status" }],
      [`${ISO} 200`, { pattern: "$time_iso8601 $status" }],
    ]) {
      const table = parseTable(`${prefix} ${line}\n`.repeat(2), { ...options, unit: "ms" });
      const bare = parseTable(`${line}\n`, { ...options, unit: "ms" }).toObjects()[0];
      expect(Object.entries(table.toObjects()[1])).toEqual([...Object.entries(bare), ...added]);
      expect(table.notes.join()).toMatch(/set prefix/);
    }
  });

  test.each([
    [`${ISO},1\n${ISO},2\n`],
    [`${ISO}\t{"a":1}\n${ISO}\t{"a":2}\n`],
    [`${ISO} 1 2\n${ISO} 3 4\n`],
    ["2026-01-02 00:00:00, a=1\n2026-01-02 00:00:01, a=2\n"],
    [`time setting\n${ISO} a=1\n${ISO} a=2\n`],
    [`${ISO} 200\n`, { pattern: "$time_iso8601 $status" }],
    ["2026-01-02 00:00:00 a b c\n", { pattern: "$day $clock $message" }],
    [cri("1 2 3 4"), { pattern: "$a $b $c $d" }],
    ["Jan 12 00:00:00 web1 app: 200\n", { pattern: "$month $day $clock $host $program: $status" }],
    [`${ISO} ms=5\n`, { format: "logfmt" }],
    [cri("ms=5"), { format: "logfmt" }],
    [cri('{"ms":5}'), { prefix: null }],
  ])("leaves %j alone", (text, options) => {
    const table = parseTable(text, options);
    expect(table.names.join()).not.toMatch(/prefix/);
    expect(table.toObjects()).toEqual(parseTable(text, { ...options, prefix: null }).toObjects());
  });

  test("refuses what cannot have a prefix", () => {
    expect(() => parseTable("a\n", { prefix: "cri", format: "csv" })).toThrow(/applies to logs/);
    expect(() => parseTable("a\n", { prefix: "docker" })).toThrow(/prefix must be/);
    expect(() => parseTable(cri("hello"), { prefix: "cri" })).toThrow(/set format or pattern/);
    expect(() => parseTable(cri('{"prefix":{"time":1}}'))).toThrow(/key prefix.time/);
  });
});

test("a prefix's columns can be chosen and declared", () => {
  const options = { columns: ["prefix.stream", "ms", "prefix.time"], types: { "prefix.time": "string" } };
  for (const [line, format] of [['{"ms":5}'], ["ms=5", { format: "logfmt" }], ["5", { pattern: "$ms" }]]) {
    const [row] = parseTable(cri(line), { ...options, ...format }).toObjects();
    expect(JSON.stringify(row)).toBe(`{"prefix.stream":"stdout","ms":5,"prefix.time":"${ISO}"}`);
  }
});

test("a prefix's columns stay last when a key comes late, and under full inference", () => {
  const table = parseTable(cri('{"a":"yes"}').repeat(5000) + cri('{"b":2}'), { infer: "full", unit: "ms" });
  expect(table.names).toEqual(["a", "b", "prefix.time", "prefix.stream"]);
  expect(Object.values(table.toObjects()[5000])).toEqual([null, 2, MS, "stdout"]);
  expect(table.toObjects()[0].a).toBe(true);
});

test("a line without the prefix is flagged", () => {
  const table = parseTable(`${cri("a=1")}a=2\n${ISO} a=3\n${ISO} stdout\nF a=4\n${cri("a=5")}`, { prefix: "cri" });
  expect(values(table, "a")).toEqual([1, null, null, null, null, 5]);
  expect(failedRows(table)).toEqual([1, 2, 3, 4]);
  expect(failedRows(parseTable("hello\nworld\n", { prefix: "syslog" }))).toEqual([0, 1]);
  expect(table.problems[0]).toMatchObject({
    line: 2,
    text: "a=2",
    message: expect.stringMatching(/lacks the cri prefix/),
  });
});

describe("a container line in parts", () => {
  const tangled = cri("a=1", "stdout P") + cri("a=7", "stderr F") + cri("2 a=3");

  test("is joined, also where no prefix column is added", () => {
    const text = cri("a=1", "stdout P") + cri("2", "stdout P") + cri("3 b=4") + cri("a=x");
    const table = parseTable(text, { format: "logfmt", types: { a: "int32" } });
    expect(table.toObjects()[0]).toEqual({ a: 123, b: 4 });
    expect(table.problems).toMatchObject([{ index: 1, line: 4, offset: text.length - 2 }]);
  });

  test("is flagged when the other stream cuts in, or its end is lost", () => {
    const table = parseTable(tangled + cri("a=8") + cri("a=9", "stdout P"));
    expect(values(table, "a")).toEqual([null, 7, null, 8, null]);
    expect(failedRows(table)).toEqual([0, 2, 4]);
  });

  test("is flagged when more lines cut in than a window holds", () => {
    const text = cri("a=1", "stdout P") + cri("a=7", "stderr F").repeat(20000) + cri("2 a=3") + cri("a=8");
    const table = parseTable(text);
    expect([...new Set(values(table, "a"))]).toEqual([null, 7, 8]);
    expect(failedRows(table)).toEqual([0, table.rowCount - 2]);
  });

  test("is rejected whole", async () => {
    const bad = `${cri("a=x", "stdout P")}${cri("y")}a=2\n`;
    const rejects = join(folder, "rejects.log");
    const path = saved("bad.log", cri("a=1") + bad + cri("a=3"));
    await convertFile(path, join(folder, "good.csv"), { types: { a: "int32" }, rejects });
    expect(readFileSync(rejects, "utf8")).toBe(bad);
  });

  test("reads alike on threads, in splits and in several files", async () => {
    const text = (tangled + cri("a=4", "stderr P") + cri("5", "stderr F")).repeat(14000);
    const path = saved("long.log", text);
    const expected = "|7||45|".repeat(14000).slice(0, -1);
    const read = async (paths, options) => values(await readTable(paths, { ...options, columns: ["a"] }), "a");
    expect((await read(path, { threads: 2 })).join("|")).toBe(expected);
    const splits = JSON.parse(JSON.stringify(await planSplits(path, 7)));
    expect(splits[0].prefix).toBe("cri");
    expect((await Promise.all(splits.map((split) => read(path, split)))).flat().join("|")).toBe(expected);
    const several = await readTable([saved("a.log", cri("a=1 b=2")), saved("b.log", "a=3 c=4\n")]);
    expect(several.toObjects().map((row) => [row.a, row["prefix.stream"]])).toEqual([
      [1, "stdout"],
      [3, null],
    ]);
  });
});

test("a prefixed log equals the bare one, however it is cut", async () => {
  const next = seeded(14);
  const formats = [
    [{ format: "combined" }, () => ACCESS.replace("/a", `/é\\"${next(999)}`)],
    [{ format: "jsonl", columns: ["n", "s"] }, () => JSON.stringify({ n: next(999), s: 'é"'.repeat(next(9)) })],
    [{ format: "logfmt", columns: ["n", "s"] }, () => `n=${next(999)} s="a ${next(9)}"`],
    [{ pattern: "$remote_addr $status $request_time" }, () => `::1 ${next(600)} 0.${next(999)}`],
  ];
  const inParts = (line) => {
    const cut = next(line.length * 2 + 1);
    return cut < line.length
      ? `${ISO} stdout P ${line.slice(0, cut)}\n${inParts(line.slice(cut))}`
      : `${ISO} stdout F ${line}`;
  };
  const writers = {
    cri: inParts,
    syslog: (line) => `Jan  2 00:00:00 h p[${next(99)}]: ${line}`,
    time: (line) => `${ISO} ${line}`,
  };
  for (const [format, write] of formats) {
    for (const [prefix, wrap] of Object.entries(writers)) {
      const lines = Array.from({ length: 1200 }, () => write().slice(0, next(20) === 0 ? next(30) : undefined));
      const settings = { ...format, types: "string", maxProblems: 1e5 };
      const bare = parseTable(`${lines.join("\n")}\n`, settings);
      const text = `${lines.map(wrap).join("\n")}\n`.replaceAll("\n", next(2) ? "\n" : "\r\n");
      const options = { ...settings, prefix, columns: bare.names };
      const table = parseTable(text, options);
      expect(table.toObjects()).toEqual(bare.toObjects());
      expect(failedRows(table)).toEqual(failedRows(bare));
      expect(await streamed(text, 50 + next(900), options)).toEqual(bare.toObjects());
    }
  }
});

describe("with a stated format, a stream finds the prefix that a whole read finds", () => {
  const [bare, prefixed] = ['{"a":1}', 'Jan 12 00:00:00 web1 app: {"a":1}'];
  const banner = "2026-01-02T00:00:00Z starting";

  test.each([
    [[prefixed, bare, bare], false],
    [[banner, banner, bare], false],
    [[banner, "please wait", "still", prefixed, prefixed], true],
  ])("in the lines %j", async (lines, hasPrefix) => {
    const [text, options] = [`${lines.join("\n")}\n`, { format: "jsonl" }];
    const table = parseTable(text, options);
    expect(table.names.includes("prefix.time")).toBe(hasPrefix);
    expect((await streamed(text, 1, options)).at(-1)).toEqual(table.toObjects().at(-1));
    expect(table.column("a").get(lines.length - 1)).toBe(1);
  });

  test("and none after a first line without a time, so that it can be reported at once", async () => {
    const text = `web1 app: cut\n${prefixed}\n${prefixed}\n`;
    const options = { format: "jsonl", columns: ["a"] };
    expect(parseTable(text, options).errorCount).toBe(3);
    expect(await streamed(text, 1, options)).toEqual(Array(3).fill({ a: null }));
    expect(
      parseTable(text, { ...options, prefix: "syslog" })
        .column("a")
        .toArray(),
    ).toEqual([null, 1, 1]);
  });
});
