import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { convertFile, planSplits, readTable } from "../../dist/node.js";
import { parseTable, parseTableStream } from "../../src/index.ts";
import { collect, tableOutcomes, thrownBy } from "../support/helpers.js";

const read = (text, options) => tableOutcomes(parseTable(text, options));
const JSONL = { format: "jsonl" };
const LOGFMT = { format: "logfmt" };
const PROSE = "It was a dark night.\nNothing was logged.\n";
const folder = mkdtempSync(join(tmpdir(), "numlane-keyed-"));
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(text) {
  writeFileSync(join(folder, "in.log"), text);
  return join(folder, "in.log");
}

describe.each(["jsonl", "logfmt"])("prose as %s", (format) => {
  test("fails every row, and says what to do", () => {
    const table = parseTable(PROSE, { format });
    expect(table).toMatchObject({ names: [], rowCount: 2, errorCount: 2, errors: Uint8Array.of(3) });
    expect(table.problems[1]).toMatchObject({ index: 1, line: 2, offset: 21, code: "syntax" });
    expect(table.problems[1].message).toMatch(/"Nothing was logged\.".*pattern/);
    expect(parseTable(PROSE, { format, types: { n: "int8" } }).errorCount).toBe(2);
    expect(parseTable(PROSE, { format, maxProblems: 1 }).problems.length).toBe(1);
    expect(thrownBy(() => parseTable(PROSE, { format, onError: "throw" }))).toMatchObject({ line: 1 });
  });

  test("fails every row in a stream and on threads too", async () => {
    const tables = await collect(parseTableStream([PROSE, PROSE], { format, prefix: null }));
    expect(tables.map(({ errorCount, problems }) => [errorCount, problems[0].line])).toEqual([
      [2, 1],
      [2, 3],
    ]);
    const late = format === "jsonl" ? '{"n":1}' : "n=1";
    for (const last of ["", late]) {
      const table = await readTable(fileOf(PROSE.repeat(80_000) + last), { format, threads: 2 });
      expect([table.errorCount, table.problems[2].line]).toEqual([160_000, 3]);
    }
  });
});

test("rows without a column are rejected only if they failed", async () => {
  const [output, rejects] = [join(folder, "out.jsonl"), join(folder, "rejects.log")];
  for (const to of ["arrow", "jsonl"]) {
    const options = { ...JSONL, to, rejects, types: { n: "int8" } };
    expect(await convertFile(fileOf(`${PROSE}{}\n`), output, options)).toMatchObject({ rows: 1, rejected: 2 });
    expect(readFileSync(rejects, "utf8")).toBe(PROSE);
  }
});

describe("in jsonl,", () => {
  const DAMAGE = ["19,75", '"a"b"', '"\0"', "[1}", '{"a"}', '12"x"', "12{", '"C:\\"'];
  test.each(DAMAGE)("the value %j fails the row, asked for or not", (value) => {
    const line = `{"id":1,"v":${value},"n":2}`;
    expect(() => JSON.parse(line)).toThrow();
    expect(read(line, JSONL).id).toEqual(["!syntax"]);
    expect(read(line, { ...JSONL, columns: ["id"] }).id).toEqual(["!syntax"]);
  });

  test.each([
    "12x",
    "1e",
    "tru",
    "nulll",
    "+",
    ".",
    "",
    "1 2",
    "[1,,2]",
    "[x]",
    '"\\q"',
    '"\\u12"',
    '"\\xg0"',
    '"\\xff"',
  ])("the value %j has sure bounds, and fails only its own cell", (value) => {
    const line = `{"id":1,"v":${value},"n":2}`;
    expect(read(line, JSONL)).toEqual({ id: [1], v: [expect.stringMatching(/^!/)], n: [2] });
    expect(parseTable(line, { ...JSONL, columns: ["id", "n"] }).errorCount).toBe(0);
  });

  test.each([
    ['"a \\x22b\\x22 \\xC3\\xA9"', 'a "b" é'],
    ['"a\tb\x1b"', "a\tb\x1b"],
    ["-", null],
    ["None", null],
    ["True", true],
    ["nan", Number.NaN],
    ["-inf", -Infinity],
    [".5", 0.5],
    ["+1.", 1],
    ["000", "000"],
  ])("the value %j, as a template writes it, is %j", (value, cell) =>
    expect(read(`{"id":1,"v":${value} ,"n":2}`, JSONL)).toEqual({ id: [1], v: [cell], n: [2] }),
  );

  test.each(["0", "-0.5", "1E+3", "0.1234567890123456789", "123456789012345.5", "NaN", "-Infinity", "[ ]"])(
    "the value %s is no damage",
    (value) => expect(read(`{"v":${value}}`, { ...JSONL, types: "string" }).v).toEqual([value]),
  );

  test("a line that is cut off anywhere keeps its earlier values", () => {
    const line = '{"id":1, "s":"\\u00e9\\n","l":[true,{"a":-1.5e+3}],"o":{"z":null},"i":-Infinity}';
    for (let end = 8; end < line.length; end++) expect(read(line.slice(0, end), JSONL).id).toEqual([1]);
  });

  test.each([{ locale: "de-DE" }, { decimal: ",", group: "." }, { group: "." }])(
    "the marks of %j apply to quoted numbers only",
    (marks) => {
      const text = '{"t":1.250}\n{"t":"1.250"}\n{"t":"2,5"}\n{"t":-1.5e1}\n{"t":+1.250}';
      for (const options of [{}, { types: "float64" }, { infer: "full" }])
        expect(read(text, { ...marks, ...options }).t).toEqual([1.25, 1250, 2.5, -15, 1.25]);
      expect(parseTable('{"t":1.250}', { ...marks, types: "int32" }).problems).toMatchObject([
        { code: "inexact", text: "1.250", offset: 5 },
      ]);
      expect(read('{"t":1.250}\n{"t":"x"}', marks).t).toEqual(["1.250", "x"]);
      expect(read('{"t":1.250}', { ...marks, types: { t: { type: "timestamp", epoch: "s", unit: "ms" } } }).t).toEqual([
        1250n,
      ]);
      expect(read("t=1.250", { ...LOGFMT, ...marks }).t).toEqual([1250]);
    },
  );

  test("detected marks and marks of several bytes apply to quoted numbers only", () => {
    expect(read(`${'{"t":"1.234,5 €"}\n'.repeat(20)}{"t":1.250}`, { infer: "full" }).t.slice(-2)).toEqual([
      1234.5, 1.25,
    ]);
    expect(read('{"a":1.5,"":2.5}', { decimal: "٫" })).toEqual({ a: [1.5], "": [2.5] });
  });

  test("two values for one column get a note, and two spellings on different lines none", () => {
    expect(parseTable('{}\n{"a.b":1,"a":{"b":2}}', JSONL).notes).toEqual([expect.stringMatching(/^Line 2 .*"a\.b"/)]);
    expect(parseTable('{"a.b":1}\n{"a":{"b":2}}', JSONL).notes).toEqual([]);
  });

  test("empty strings are text, unless numbers follow, however late", async () => {
    expect(read('{"n":1,"referer":""}\n{"referer":null}').referer).toEqual(["", null]);
    const empties = '{"v":""}\n'.repeat(300_000);
    for (const [last, type, first] of [
      ["7", "int32", null],
      ['"x"', "string", ""],
      ['""', "string", ""],
    ]) {
      const text = `${empties}{"v":${last}}`;
      for (const table of [parseTable(text), await readTable(fileOf(text), { threads: 2 })]) {
        const column = table.column("v");
        expect([column.type, column.get(0), column.get(300_000)]).toEqual([type, first, JSON.parse(last)]);
        expect(table.notes.length).toBe(1);
      }
      expect((await planSplits(fileOf(text), 2))[0].types).toEqual({ v: type });
    }
  });
});

describe("in logfmt,", () => {
  test("Go's quoted keys and escapes are read", () => {
    expect(read('status=200 "the query"="a status=500 b" "a\\"b"=1', LOGFMT)).toEqual({
      status: [200],
      "the query": ["a status=500 b"],
      'a"b': [1],
    });
    expect(read('s="\\a\\x01\\U0001F600\\\\a\\U00110000"', LOGFMT).s).toEqual(["\x07\x01😀\\a\\U00110000"]);
  });

  test.each([
    ["time=2026-01-02 13:45:10 msg=disk full n=1", "time"],
    ["up=0.100 : 0.200", "up"],
  ])("words that are left out of %j get a note", (line, key) => {
    expect(parseTable(`n=1\n${line}`, LOGFMT).notes[0]).toMatch(new RegExp(`^Line 2 .*"${key}".*left out`));
  });

  test("words that cut no wanted value short get no note", () => {
    expect(parseTable('INFO n=1  s="x" done', LOGFMT).notes).toEqual([]);
    expect(parseTable("n=1 msg=disk full", { ...LOGFMT, columns: ["n"] }).notes).toEqual([]);
  });
});
