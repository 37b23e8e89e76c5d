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
    ["1,Zoë1951\n2,Bob,1977\n3,Ann,1993\n4,Cy,1983\n", [[null, null, null], [2, "Bob", 1977], [3, "Ann", 1993], [4, "Cy", 1983]]],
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
  [" ID Status n\n0 M 1 5\n1 H 2 6\n2 P 7 4\n", ["row", "ID", "Status", "n"], 3],
  ["2019,2020\n1,5,7\n2,6,8\n3,4,2\n", ["row", "2019", "2020"], 3],
  ["Sales report|\n|\nborn|active\n2002|TRUE\n1978|\n2018|\n1959|\n2009|\n", ["born", "active"], 5],
  ["Stock list, March 2024\nCost (net),Gross\nEUR,EUR\n177.22,934.32\n2325.72,3090.04\n", ["Cost (net)", "Gross"], 2],
  ["Oslo,open\nLima,open\nRome,new\nOslo,open\n", ["column1", "column2"], 4],
  ["town,stage\nLima,open\nRome,new\ntown,stage\nOslo,open\n", ["town", "stage"], 3],
  ["a,\tb,\tc\n1,\t2,\t3\n4,\t5,\t6\n", ["a", "b", "c"], 2],
  ['7\tto do:\\\n- pack\tok\n8\tlate\t"Best" buy\n9\tto do:\\\n- ship\tok\n', ["column1", "column2", "column3"], 3],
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
  [",ok\n,late\n,lost\n0,new\n,\n", "header:", ",note\n0,late\n1,lost\n2,new\n"],
  [
    'Stock list, March 2024\n"Lee, Ann",TRUE\nBo,FALSE\n',
    "skipRows: 1",
    "Full legal name, Is member\nAnn, TRUE\nBo, FALSE\n",
  ],
  ["76 4.53\n585.03\n24.80\n", "header: false", "76 cars\n585.03\n24.80\n"],
  [",0\n1821,269\n1822,321\n", "header: true", ",0\n1821,269\n,321\n"],
  ["Table 3: Results by region\nnote\nok\nlate\n", "skipRows: 1", "What went wrong here\nnothing\nok\nlate\n"],
  ["Ann,Bob,\n89.4,Cy,Di,\n15.8,Ed,Flo,\n", "header: false", "n,a,b,\n89.4,Cy,Di,\n15.8,Ed,Flo,\n"],
  [
    "Report\nSource\nOslo5\nLima,6\nRome,7\nGraz,8\n",
    "could start",
    "Report,\n,area\n,km2\n2015-12-31,6.5\n2015-12-31,7.5\n",
  ],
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

test("blanks before quoted cells show the padding too", () => {
  const table = parseTable('ID; comment\n1; "a; b"\n2; late\n3; "c; d"\n4; "e; f"\n');
  expect(table.column("comment").toArray()).toEqual(["a; b", "late", "c; d", "e; f"]);
});

test("tabs in every line are the delimiter, though the rows differ in length and have as many commas", () => {
  const table = parseTable("1\ta\tx,y\n2\tb\tx,y\tz\n3\tc\tx,y\tz\tw\n", { ragged: "keep" });
  expect(table.columns[0].toArray()).toEqual([1, 2, 3]);
});

test.each([",", "|", "\t"])("a euro sign at the end of a cell shows Windows-1252, beside %j", (delimiter) => {
  for (const cell of ['"paid 20 \x80"', "paid 20 \x80"]) {
    const bytes = Buffer.from(`note${delimiter}n\n${cell}${delimiter}5\n`, "latin1");
    expect(rowsOf(parseTable(bytes))).toEqual([["paid 20 €", 5]]);
  }
});

test("a stray quote before a number fails its row, though another cell suggests that quotes are text", () => {
  const table = parseTable('k\tv\n"Hi" she said\t1\nok\t2\nlate\t3\nlost\t"4\nnew\t5\n');
  expect(table.column("v").toArray()).toEqual([1, 2, 3, null, 5]);
});

test("a column that one cell proves to have decimal commas settles the points of another", () => {
  const table = parseTable("temp;sold\n4,539;352.698\n16,639;51\n0,711;347.249\n");
  expect(table.column("sold").toArray()).toEqual([352698, 51, 347249]);
});
