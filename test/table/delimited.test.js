import { describe, expect, test } from "vitest";
import { parseTable, parseTableStream } from "../../src/index.ts";
import { bytes, collect, cutEvery, joinedOutcomes, latin1, tableOutcomes, thrownBy } from "../support/helpers.js";

const read = (text, options) => tableOutcomes(parseTable(text, options));
const STATED = { delimiter: ",", header: true, skipRows: 0, decimal: "." };

describe("in the columns of delimited text,", () => {
  test("a 64-bit id stays exact beside a missing one", () => {
    const column = parseTable("k,t\na,1800000000123456789\nb,").column("t");
    expect([column.type, ...column]).toEqual(["int64", 1800000000123456789n, null]);
  });

  test("the last row decides the type of the first", () => {
    const column = parseTable(`n\n${"7\n".repeat(50_000)}2.6`).column("n");
    expect([column.type, column.get(0), column.get(50_000)]).toEqual(["float64", 7, 2.6]);
    const text = parseTable(`n,m\n${"+7,1\n".repeat(50_000)}x,2`);
    expect([text.column("n").get(0), text.column("m").type]).toEqual(["+7", "int32"]);
    expect(text.notes.join()).toMatch(/"x" on line 50002/);
  });

  test("padded codes are text unless declared", () => {
    expect(read("zip\n00601\n30301")).toEqual({ zip: ["00601", "30301"] });
    expect(read("zip\n00601\n30301", { types: { zip: "int32" } })).toEqual({ zip: [601, 30301] });
  });

  test("missing markers apply to numbers, not to text", () => {
    expect(read("cc,t\nNA,-99\nFR,NA", { types: { t: { type: "int32", missing: ["-99", "NA"] } } })).toEqual({
      cc: ["NA", "FR"],
      t: [null, null],
    });
  });

  test("a column's own options override the table's", () => {
    expect(read('p,n\n"6,25",1', { types: { p: { type: "decimal", decimal: "," } } })).toEqual({ p: ["6.25"], n: [1] });
    const options = { radix: 16, types: { a: "int32", b: "float64", c: { type: "int32", radix: 2 } } };
    expect(read("a,b,c\nff,1.5,11", options)).toEqual({ a: [255], b: [1.5], c: [3] });
  });

  test("types can be given by position, or once for all", () => {
    expect(read("a,b\n1,2", { types: ["string", "int64"] })).toEqual({ a: ["1"], b: [2n] });
    expect(read("a,b\n1,2", { types: "string" })).toEqual({ a: ["1"], b: ["2"] });
  });
});

describe("in quoted text,", () => {
  test.each([
    ['s,n\n9" pan,1\nlid,2', ['9" pan', "lid"]],
    ['s,n\n"a,b",1\n"say ""hi""",2', ["a,b", 'say "hi"']],
    ['s,n\r\n"a\r\nb",1\r\n"",2', ["a\r\nb", ""]],
    ['s,n\n "a,b" ,1\n"""",2', ["a,b", '"']],
    ['s,n\n"a"b,1\nc,"2"', ["!syntax", "c"]],
  ])("the quotes in %j give the cells %j", (text, s) => expect(read(text)).toEqual({ s, n: [1, 2] }));

  test("the quote can be another character, or none", () => {
    expect(read("s,n\n'a,b',1", { quote: "'" })).toEqual({ s: ["a,b"], n: [1] });
    expect(read('s,n\n"a,1', { quote: null })).toEqual({ s: ['"a'], n: [1] });
  });

  test("an unclosed quote is reported where it opened", async () => {
    const [table] = await collect(parseTableStream(["n\n1\n2\n", '"3']));
    expect(tableOutcomes(table)).toEqual({ n: [1, 2, "!syntax"] });
    expect(table.problems).toMatchObject([{ line: 4, offset: 6, message: expect.stringMatching(/unclosed quote/) }]);
  });

  test.each(['a,b\n1,"x\n2,y\n', 'a,b\n1,"x\n2,"y"\n'])("rows lost to the quote in %j show in any column", (text) => {
    expect(parseTable(text, { columns: ["a"] }).problems).toMatchObject([{ line: 2, column: "a" }]);
  });

  test("a quoted line break survives any cut", async () => {
    const input = bytes('n,s\n1,"x\n2,y"\n3,z');
    for (let cut = 0; cut <= input.length; cut++) {
      const tables = await collect(parseTableStream([input.slice(0, cut), input.slice(cut)], STATED));
      expect(joinedOutcomes(tables)).toEqual({ n: [1, 3], s: ["x\n2,y", "z"] });
    }
  });
});

describe("among bad rows,", () => {
  test("ragged rows are flagged, and not taken for titles", () => {
    const table = parseTable("x,y\n1\n2,3,4\n5,6");
    expect(tableOutcomes(table)).toEqual({ x: ["!row", "!row", 5], y: ["!row", "!row", 6] });
    expect([table.errorCount, table.errors[0]]).toEqual([2, 0b011]);
    expect(table.problems[2]).toMatchObject({ index: 1, line: 3, text: "2,3,4", column: "x" });
  });

  test("ragged rows can be kept, with a note on what is dropped", () => {
    const table = parseTable("x,y\n1\n2,3,4\n5,6", { ragged: "keep" });
    expect(tableOutcomes(table)).toEqual({ x: [1, 2, 5], y: [null, 3, 6] });
    expect(table.notes.join()).toMatch(/dropped.*ragged/);
  });

  test("empty trailing fields and blank lines are harmless", () => {
    expect(read("x,y\n1,2,,\n\n  \n3,4,\n")).toEqual({ x: [1, 3], y: [2, 4] });
    expect(read("x\n1\n\n3\n")).toEqual({ x: [1, null, 3] });
  });

  test("a row of empty fields is kept with a note, or skipped", () => {
    expect(parseTable("x,y\n1,2\n,\n").notes.join()).toMatch(/emptyRows/);
    expect(read("x,y\n1,2\n,\n")).toEqual({ x: [1, null], y: [2, null] });
    expect(read("x,y\n1,2\n,\n", { emptyRows: "skip" })).toEqual({ x: [1], y: [2] });
  });

  test("a bad cell has its column, line, offset and text", () => {
    const options = { types: { n: "int8" }, comment: "#" };
    const text = 's,n\n"a\nb",1\n# it\'s 9" long\nc,300\n';
    const problem = { index: 1, code: "overflow", column: "n", line: 5, offset: text.indexOf("300"), text: "300" };
    expect(parseTable(text, options).problems).toMatchObject([problem]);
    expect(thrownBy(() => parseTable(text, { ...options, onError: "throw" }))).toMatchObject(problem);
  });

  test("bytes that are not UTF-8 fail their cell only, naming the option", () => {
    const table = parseTable(latin1("s,n\n\xf7\xe0\xe9,1\ntea,2"));
    expect(tableOutcomes(table)).toEqual({ s: ["!encoding", "tea"], n: [1, 2] });
    expect(table.problems[0].message).toMatch(/encoding/);
    expect(read(latin1("s,n\ncaf\xe9 \x80,1"), { encoding: "windows-1252" })).toEqual({ s: ["café €"], n: [1] });
  });
});

describe("in the shape of a table,", () => {
  test("columns come in the order asked for, and the rest are not checked", () => {
    const table = parseTable(latin1("a,b,c\n1,\xff,3"), { columns: ["c", 0] });
    expect([table.names, table.errorCount, table.toObjects()]).toEqual([["c", "a"], 0, [{ c: 3, a: 1 }]]);
  });

  test.each([{ columns: ["z"] }, { columns: [2] }, { types: { z: "int8" } }])(
    "the unknown column in %j is refused with a list of the real ones",
    (options) => {
      expect(() => parseTable("a,b\n1,2", options)).toThrow(/no column.*"a", "b"/);
    },
  );

  test("names are trimmed and made unique", () => {
    expect(parseTable(" a ,a,a_2,,a\n1,2,3,4,5").names).toEqual(["a", "a_3", "a_2", "column4", "a_4"]);
  });

  test("__proto__ is an ordinary key", () => {
    const [row] = parseTable("__proto__,b\nx,2", { types: JSON.parse('{"__proto__":"category"}') }).toObjects();
    expect(Object.entries(row)).toEqual([
      ["__proto__", "x"],
      ["b", 2],
    ]);
  });

  test("skipRows and maxRows leave out the lines before and the rows after", () => {
    expect(read('"odd\nb,c\n1,2\n3,4\n5,x', { skipRows: 1, maxRows: 2 })).toEqual({ b: [1, 3], c: [2, 4] });
    expect(read("b,c\n1,2", { maxRows: 0 })).toEqual({ b: [], c: [] });
  });

  test.each(["", "\n\n", "a,b", "a,b\n"])("%j has no rows, whole or streamed", async (text) => {
    const names = text.includes("a") ? ["a", "b"] : [];
    expect(parseTable(text)).toMatchObject({ rowCount: 0, names });
    expect(await collect(parseTableStream([text]))).toMatchObject([{ rowCount: 0, names }]);
  });

  test.each([
    [{ separator: "," }, /separator/],
    [{ delimiter: ":::::::::" }, /delimiter/],
    [{ delimiter: '"' }, /must differ/],
    [{ types: { a: "int" } }, /types\.a/],
    [{ types: { a: { type: "int8", fil: 1 } } }, /types\.a\.fil/],
    [{ format: "jsonl", header: true }, /header/],
    [{ format: "nginx" }, /pattern/],
  ])("the options %j are refused", (options, message) => expect(() => parseTable("a\n1", options)).toThrow(message));
});

describe("in a stream of delimited text,", () => {
  test("a chunk may end inside a byte-order mark or a character", async () => {
    const names = async (...chunks) => (await collect(parseTableStream(chunks.map(latin1))))[0].names;
    expect(await names("\xef", '\xbb\xbf"w"\n8')).toEqual(["w"]);
    expect(await names("\xc2", "\xb5s\n12")).toEqual(["µs"]);
  });

  test("with nothing left to detect, each row comes as it arrives", async () => {
    const tables = await collect(parseTableStream(["a,b\n1,", "2\n", "3.5,4\n"], STATED));
    expect(tables.map((table) => [table.start, table.column("a").type])).toEqual([
      [0, "int32"],
      [1, "float64"],
    ]);
    expect(tables[1].notes.join()).toMatch(/widened/);
  });

  test("detection sees the same first megabyte however it is cut", async () => {
    const input = bytes(`v;w\n${"1.234;1\n".repeat(100_000)}5,5;2\n${"1.234;1\n".repeat(50_000)}`);
    const tables = await collect(parseTableStream(cutEvery(input, 70_001)));
    expect([tables[0].column("v").get(0), tables.at(-1).column("v").get(0)]).toEqual([1234, 1234]);
  });
});

test("a comment mark inside quotes does not undo the escape at the end of its line", () => {
  const options = { ...STATED, comment: "#", escape: "\\", quote: '"', types: "string" };
  for (let padding = 0; padding < 70; padding++) {
    const first = `${"x".repeat(padding)}\n#y`;
    expect(read(`p,q\n"${first}",a\\\nb\n# note\\\n1,2\n`, options)).toEqual({ p: [first, "1"], q: ["a\nb", "2"] });
  }
});
