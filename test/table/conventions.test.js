import { describe, expect, test } from "vitest";
import { parseTable } from "../../src/index.ts";
import { tableOutcomes } from "../support/helpers.js";

const repeated = (line, count) => `${line}\n`.repeat(count);

describe("a number convention", () => {
  test("holds for the whole file, even from a column that is not read", () => {
    expect(tableOutcomes(parseTable("v;w\n19,75;1.234\n3,5;2.000", { columns: ["w"] }))).toEqual({ w: [1234, 2000] });
  });

  test.each([
    ['v,w\n"12,345.6",1\n7.5,2', { v: [12345.6, 7.5], w: [1, 2] }, /thousands/],
    ["v\n19,75\n3,5\n4", { v: [19.75, 3.5, 4] }, /decimal comma/],
    ["19,75;1,2\n3,5;2", { column1: [19.75, 3.5], column2: [1.2, 2] }, /decimal comma/],
    ['v,w\n"12,34,567",1', { v: [1234567], w: [1] }, /Indian/],
    ["v;w\n1.234;2\n5.678;3", { v: [1.234, 5.678], w: [2, 3] }, /^$/],
    ["v;w\n1,234;5.678", { v: ["1,234"], w: ["5.678"] }, /"v", "w", the numbers are ambiguous.*locale/],
    ["v;w\n1,5;2.5", { v: ["1,5"], w: [2.5] }, /^Column "v" is text.*locale: "de-DE"[^\n]*$/],
    ["ip,n\n192.168.100.200,1", { ip: ["192.168.100.200"], n: [1] }, /^(?!Numbers)/],
  ])("is settled by the cells of %j, which read as %j", (text, cells, note) => {
    const table = parseTable(text);
    expect(tableOutcomes(table)).toEqual(cells);
    expect(table.notes.join("\n")).toMatch(note);
  });

  test("that is stated is not second-guessed", () => {
    expect(tableOutcomes(parseTable("v;w\n1,234;5.678", { locale: "de-DE" }))).toEqual({ v: [1.234], w: [5678] });
    expect(tableOutcomes(parseTable("v;w\n1,5;2", { decimal: ".", types: "float64" })).v).toEqual(["!syntax"]);
  });
});

describe("one odd cell never changes another column", () => {
  const cases = [2, 50_000].flatMap((rows) =>
    [",", ";"].flatMap((delimiter) =>
      ["1,2", "1,25", "1,234", "1.234.567", "1 234,5"].map((odd) => [odd, delimiter, rows]),
    ),
  );
  test.each(cases)("when it is %j, with the delimiter %j and %i other rows", (odd, delimiter, rows) => {
    const text = `secs|tags\n1.250|"${odd}"\n${repeated("2.500|3", rows)}`.replaceAll("|", delimiter);
    for (const options of [{}, { types: { secs: "float64" } }]) {
      expect([...parseTable(text, options).column("secs").values.slice(0, 2)]).toEqual([1.25, 2.5]);
    }
  });

  test("when it is a stray point among decimal commas, or a stray comma among groups", () => {
    expect(tableOutcomes(parseTable("a;b\n1,5;2\n2,5;3.5\n3,5;4"))).toEqual({ a: [1.5, 2.5, 3.5], b: [2, 3.5, 4] });
    expect(tableOutcomes(parseTable("a;b\n1,234.5;2\n2,345.5;3,5\n7;4")).a).toEqual([1234.5, 2345.5, 7]);
  });

  test("and between commas nor does a column of pairs, though one of prices does", () => {
    expect(tableOutcomes(parseTable('a,b\n1.250,"1,2"\n2.500,"3,4"'))).toEqual({ a: [1.25, 2.5], b: ["1,2", "3,4"] });
    expect(tableOutcomes(parseTable('a,b\n1.250,"1,20"\n2.500,"3,45"'))).toEqual({ a: [1250, 2500], b: [1.2, 3.45] });
  });
});

describe("where two readings remain, a note offers the other", () => {
  test.each([
    ["k;n\na;12.500\nb;980\nc;1.000", "n", [12.5, 980, 1], [12500, 980, 1000]],
    ["k,n\na,12.500\nb,980\nc,1.000", "n", [12.5, 980, 1], [12500, 980, 1000]],
    ["n\n931\n8.338\n14", "n", [931, 8.338, 14], [931, 8338, 14]],
    ["lat;price\n48.137;1,50\n52.520;2,25", "lat", [48137, 52520], [48.137, 52.52]],
    ["n;price\n1.234;1,5\n2.000;2", "n", [1.234, 2], [1234, 2000]],
  ])("for %j, in column %j", (text, name, first, other) => {
    const table = parseTable(text);
    expect(tableOutcomes(table)[name]).toEqual(first);
    const advice = /(?:types: { "(\w+)": { )?(locale|decimal): "(.+?)"/;
    const [, column, option, value] = advice.exec(table.notes.find((note) => note.includes(`In column "${name}"`)));
    const advised = parseTable(text, column ? { types: { [column]: { [option]: value } } } : { [option]: value });
    expect(tableOutcomes(advised)).toEqual({ ...tableOutcomes(table), [name]: other });
  });

  test.each(["k,v\na,1.234\nb,0.250\nc,7", "k,v\na,1.234\nb,7", "k;v\na;12.500\nb;1980", "v;w\n12.500;0.5\n980;1.5"])(
    "but %j has one reading and gets no note",
    (text) => expect(parseTable(text).notes).toEqual([]),
  );
});

test.each(["en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE", "pt-BR"])(
  "a table of what Intl writes for %s reads without options",
  (locale) => {
    const values = [1234567.25, -9876.5, 12, 0.75, 100000];
    const { format } = new Intl.NumberFormat(locale);
    const text = `k\tv\n${values.map((value) => `x\t${format(value)}`).join("\n")}`;
    expect(tableOutcomes(parseTable(text)).v).toEqual(values);
  },
);
