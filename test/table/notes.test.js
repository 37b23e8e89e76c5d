// A note is for a doubt or a departure from plain CSV, and its advice must work when it is followed to the letter.
import { describe, expect, test } from "vitest";
import { parse, parseTable, parseTableStream } from "../../dist/index.js";
import { aggregateFile, convertFile, readTable } from "../../dist/node.js";
import { following, readWithAdvice } from "../saved-tables/reading.js";
import { saved } from "../support/files.js";
import { collect, tableOutcomes } from "../support/helpers.js";

const FULL = { infer: "full" };
const columnOf = (cells) => `key;v\n${cells.map((cell) => `a;${cell}\n`).join("")}`;

test.each([
  [",word,theme\n1,a,b\n2,c,d"],
  ['"","word","theme"\n"1","a b","b"\n"2","c","d"'],
  [",0,1\n0,5.5,7\n1,6.5,9"],
  [",0\n0,1.5\n1,2.5"],
  ["gdp,inf\n1,2\n3,4"],
  ["country,inf\nPeru,2.5\nChad,4"],
  ["name,2000-01,2000-02\na,1,2\nb,3,4"],
  ["country,1960,1961,1962\nPeru,1810,1722,1650"],
  ["day,n\n2024-01-31,1\n2024-02-01,2"],
  ["day,paid,took\n2024-01-31,yes,5ms\n2024-02-01,no,1.5s", FULL],
  ["zip,n\n00601,1\n30301,2"],
  ["k,share\na,5%\nb,6%"],
  ["host,n\n10.150.162.137,1\n10.1.2.3,2"],
  ["x, y\n1, 2\n3, 4"],
  ["wavelength,1,2,3,4\n380,0.05,0.11,0.13,0.05\n390,0.06,0.14,0.17,0.05"],
  ['id,note\n101,see above\n102,"1,2"'],
  ["state,capital\nAlabama,Montgomery\nAlaska,Juneau\nIowa,Des Moines"],
])("the clean file %j has its first line as names, and no note", (text, options) => {
  const { rowCount, notes } = parseTable(text, options);
  expect([rowCount, notes]).toEqual([text.split("\n").length - 1, []]);
});

test.each([[{}], [FULL]])("a column of amounts with gaps gets one note under %j", (options) => {
  expect(parseTable(columnOf(["$5.00", "NA", "$6.00"]), options).notes).toHaveLength(1);
  expect(parseTable(columnOf([...Array(20).fill("$5.00"), "--", "free"]), options).notes).toHaveLength(1);
});

test.each([
  ["1990,1995,2000\n1810,1722,1650\n2300,2400,2500", {}, { column1: [1990, 1810, 2300] }],
  [",x,y\n2.5,a,b\n1.5,c,d", {}, { column2: ["x", "a", "c"] }],
  ["48213False\n48214,True\n48215,False", {}, { column1: ["!row", 48214, 48215] }],
  ["id\n1,101\n2,102\n3,103", {}, { id: [101, 102, 103] }],
  ["Table 3: Results by region\n48213,9466\n48214,2597", {}, { column2: [9466, 2597] }],
  ['n\tv\n1\t"7\n2\tpipe 12"\n3\tok', {}, { n: [1, 2, 3] }],
  ["v;w\n1,234;5.678", {}, { v: [1.234], w: [5678] }],
  ["name,price,qty\n,-,-\na,1,2\nb,3,4", {}, { price: [1, 3] }],
  ["name,price\n----,-----\na,1\nb,3", {}, { price: [1, 3] }],
  ["# run: 35\n# units are SI\nstep\nlate\nlost", { header: true }, { step: ["late", "lost"] }],
  [columnOf(["1", "T", "4"]), {}, { v: [1, null, 4] }],
  [columnOf(["1", "T", "NA", "4"]), {}, { v: [1, null, null, 4] }],

  [columnOf(["17.08.19", "31.12.45"]), FULL, { v: [Date.UTC(2019, 7, 17), Date.UTC(2045, 11, 31)].map(BigInt) }],
])("the advice on %j leads to the table that was meant", (text, options, cells) => {
  const tables = (current, steps) => {
    const { table, advice } = readWithAdvice(text, current);
    return [table, ...(steps === 0 ? [] : advice.flatMap((each) => tables(following(current, each), steps - 1)))];
  };
  const [first, ...advised] = tables(options, 2).map(tableOutcomes);
  expect(first).not.toMatchObject(cells);
  expect(advised).toContainEqual(expect.objectContaining(cells));
});

describe("columns that are text for one cause share a note", () => {
  test.each([
    ["a,b,c\n1,?,3\n?,5,6\n7,8,?\n1,2,3", { a: [1, null, 7, 1], b: [null, 5, 8, 2], c: [3, 6, null, 3] }],
    ["a,b,c\n$1.50,$2.00,$3.25\n$4.00,$5.50,$6.75", { a: [1.5, 4], b: [2, 5.5], c: [3.25, 6.75] }],
  ])("whose advice reads all of %j", (text, cells) => {
    const { table, advice } = readWithAdvice(text, {});
    expect(table.notes).toEqual([expect.stringContaining('Columns "a", "b", "c"')]);
    expect(table.columns.map(({ notes }) => notes)).toEqual(Array(3).fill(table.notes));
    expect(tableOutcomes(parseTable(text, following({}, advice[0])))).toEqual(cells);
  });

  test("that names a line of words, in a table, a stream and a conversion", async () => {
    const text = "a,b,c\n1,2,3\n4,5,6\nx,y,z\n7,8,9\n";
    const { notes } = parseTable(text);
    expect(notes).toEqual([expect.stringMatching(/"a", "b", "c".*line 4/)]);
    expect((await collect(parseTableStream([text]))).flatMap((batch) => batch.notes)).toEqual(notes);
    const path = saved("words.csv", text);
    expect((await convertFile(path, `${path}.jsonl`)).notes).toEqual(notes);
  });

  test("but not with columns of zero-padded codes", () => {
    const { notes } = parseTable("a,b,c\n10,20,30\n007,008,009\n11,21,31");
    expect(notes).toEqual(Array(3).fill(expect.stringContaining("zero-padded")));
  });
});

describe("no advice is given that would not work:", () => {
  const ADVICE = /locale|syntax|radix|missing|decimal/;

  test.each(["10.150.162.137", "50-", "9A", "2024_01"])("on %j among numbers", (cell) => {
    const text = columnOf([5, cell, 7, 9]);
    const [inferred, declared] = [{}, { types: { v: "float64" } }].map((options) => parseTable(text, options));
    expect([inferred.column("v").get(1), declared.errorCount]).toEqual([cell, 1]);
    expect([...inferred.notes, ...declared.notes, declared.problems[0].message].join()).not.toMatch(ADVICE);
  });

  test.each([
    ["$5.00", "free"],
    ["1,25", "2.5.1"],
    ["7", "T", "U"],
  ])("on many cells of %j that end in others, however it is read", async (usual, ...late) => {
    const text = columnOf([...Array(300_000).fill(usual), ...late]);
    const options = { decimal: "." };
    const threaded = await readTable(saved("late.csv", text), { ...options, threads: 2 });
    for (const { notes } of [parseTable(text, options), threaded])
      expect(notes).toEqual([expect.not.stringMatching(ADVICE)]);
    expect(parseTable(columnOf([usual, usual, usual, ...late.slice(0, -1)]), options).notes.join()).toMatch(ADVICE);
  });

  test.each(["True", '"ha ""ha"" ha"', "waiting for the second opinion"])("to take %s for a missing value", (cell) => {
    expect(parseTable(columnOf([5, cell, 7])).notes).toEqual([expect.not.stringMatching(ADVICE)]);
  });

  test("in a list", () => expect(parse("1,5\n2,5\nx", "auto").notes).toEqual([expect.not.stringMatching(ADVICE)]));

  test("on an order of dates that reads none or only some", () => {
    const advice = (...cells) =>
      parseTable(columnOf(cells), FULL)
        .notes.join()
        .match(/(?<=dateOrder: ")\w+/g);
    expect(advice("01/02/2024", "03/04/2024")).toEqual(["dmy", "mdy"]);
    expect(advice("17.08.19", "18.08.19")).toEqual(["dmy", "ymd"]);
    expect(advice("25/02/2024", "02/25/2024")).toBeNull();
    expect(advice("1.13.40", "2.45.12")).toBeNull();
  });
});

test.each([
  [["25/02/2024", "02/25/2024"], /no one dateOrder/],
  [["2024-01-01", "TBD", "2024-01-02"], /timestamp/],
])("the dates %j stay text under full inference, with a note that says why", (cells, note) => {
  expect(parseTable(columnOf(cells), FULL).notes).toEqual([expect.stringMatching(note)]);
});

describe("a doubt that only shows after the head gets the note that it would get in the head,", () => {
  const small = Array.from({ length: 300_000 }, (_, row) => Math.floor(row / 301));
  const large = small.map((number) => `${number + 1}.123`);
  const notesOn = (cells, options) => parseTable(columnOf(cells), options).notes;

  test.each([
    ["for the first thousands", small, "1.000", {}],
    ["for the first whole number", large, "980", {}],
    ["in a column of integers", small, "1.000", { types: { v: "int32" } }],
    ["in a column of decimals", small, "1.250", { types: { v: "decimal" } }],
    ["under full inference", small, "1.250", FULL],
  ])("%s", (_, usual, late, options) => {
    expect(notesOn([...usual, late], options)).toEqual([expect.stringContaining('locale: "de-DE"')]);
    expect(notesOn([...usual, late], options)).toEqual(notesOn([late, ...usual], options));
  });

  test("on threads, in a stream and in an aggregate", async () => {
    const text = columnOf([...small, ...small, "1.250"]);
    const path = saved("sorted.csv", text);
    const [note] = notesOn(["1.250", ...small]);
    expect((await readTable(path, { threads: 2 })).notes).toEqual([note]);
    expect((await collect(parseTableStream([text]))).flatMap(({ notes }) => notes)).toContain(note);
    expect((await aggregateFile(path, { by: ["key"], stats: { v: ["sum"] } })).notes).toEqual([note]);
  });

  test.each(["0.5", "1500"])("but none once %s has settled it", (late) => {
    expect(notesOn([...small, "1.250", late])).toEqual([]);
  });
});

test.each(["[1,2,3]", "[\n  1.5,\n  null\n]\n", "[[1,2],[3,4]]", '["a","b"]', "[]", `[${"1.5,".repeat(50_000)}2]`])(
  "a JSON array is refused as a table (case %#)",
  (text) => expect(() => parseTable(text)).toThrow(/JSON array/),
);

test.each(["[1],x\n[2],y", "[0-10),5\n[10-20),6", "[2024-01-01],5\n[2024-01-02],6", "[1]\n[2]\n[3]"])(
  "%j only starts like one, and is read",
  (text) => expect(parseTable(text).rowCount).toBeGreaterThan(0),
);
