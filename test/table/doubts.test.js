import { describe, expect, test } from "vitest";
import { parseTable } from "../../dist/index.js";

const rowsOf = (table) => table.toObjects().map(Object.values);
const notesOf = (table) => [...table.notes, ...table.columns.flatMap((column) => column.notes)].join("\n");

describe("a damaged row fails alone", () => {
  // biome-ignore format: one case to a line
  test.each([
    ['101;"ok\n102;a\n103;b\n', [[null, null], [102, "a"], [103, "b"]]],
    ['k,v\n"paid,"19,20"\nnew,5\n', [[null, null], ["new", 5]]],
    ['note,a,b\n"first\nsecond,5,6\nok,7,8\n', [[null, null, null], ["ok", 7, 8]]],
    ['note,a,b\n"first,5,6\nok,7,8\n', [[null, null, null], ["ok", 7, 8]]],
    ["a;b;c;\nx;1;2;\ny3;4;\n", [["x", 1, 2], [null, null, null]]],
    ['k,v\n"Best" buy,4\nnew,5\n', [[null, 4], ["new", 5]]],
  ])("in %j", (text, rows) => {
    const table = parseTable(text);
    expect(rowsOf(table)).toEqual(rows);
    expect(table.errorCount).toBe(1);
  });
});

test.each([
  ["ID\ngene1;1\ngene2;2\n", ["row", "ID"], 2],
  ["Results\ngene1;1\ngene2;2\n", ["column1", "column2"], 2],
  ["place\nOslo\nWashington, DC\n", ["place"], 2],
  ["Staff\nname, city\nAnn, Oslo\n", ["name", "city"], 1],
  [`Results\nSource: survey\n\nNo.,Units\n${"101,6\n".repeat(30)}`, ["No.", "Units"], 30],
  ["zip#1988\nX66#52.8\nX83#-56.7\n", ["zip", "1988"], 2],
  ["a,'03/12/2015\nb,01/04/2023\nc,06/17/2019\n", ["column1", "column2"], 3],
  ["ref\nissue#7\nissue#9\n", ["ref"], 2],
])("the doubtful table %j has the columns %j", (text, names, rows) => {
  const table = parseTable(text);
  expect([table.names, table.rowCount, table.errorCount]).toEqual([names, rows, 0]);
});

test.each([
  ["1,,new,5\n2,paid,6\n", "as many have 3", "1,,new,5\n2,x,paid,6\n"],
  ["1,25\n3,50\n", "one number", "1,'a',25\n3,'b',50\n"],
  ["Size, colour\nsmall\nlarge\n", "one column", "a,b\n1,2\n3\n"],
  ["Ann#9#3\nAnn#3##1\n", 'delimiter: "#"', "issue#9\nissue#3\n"],
  ["Zoë#908\nBob#6\n", 'delimiter: "#"', "Item #1\nPart #2\n"],
  ["Sales report,\nnorth,5\nsouth,6\n", "skipRows: 1", "region,\nnorth,5\nsouth,6\n"],
  ["zip;1987;1988\na;72;4.651\nb;971;74.951\n", "locale", "zip;n;kg\na;72;4.651\nb;971;74.951\n"],
  ['id,v\n1,"1,25"\n2,"3,50"\n', "decimal comma", 'id,v\n1,"1,2"\n2,none\n'],
])("%j gets a note with %j, and its look-alike does not", (text, advice, lookAlike) => {
  expect(notesOf(parseTable(text))).toContain(advice);
  expect(notesOf(parseTable(lookAlike))).not.toContain(advice);
});

test("a sentence above rows with blanks around their commas gets a note, and names spaced like the rows get none", () => {
  const rows = "1.5 , true\n2.5 , false\n3.5 , true\n";
  expect(parseTable(`Stock list, March 2024\n${rows}`).notes.join()).toContain("skipRows");
  expect(parseTable(`Net unit price , Is in stock\n${rows}`).notes.join()).not.toContain("skipRows");
});

test("a wordy table with a cell of several lines is not taken for a log", () => {
  const row = 'a long way from home;"to do: pack it all up\n- ship it all out";5\n';
  expect(parseTable(`place of the last order;what is left to do;n\n${row.repeat(3)}`).notes).toEqual([]);
});
