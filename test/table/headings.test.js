// Each rule of detection beside the look-alike that it must leave alone.
import { describe, expect, test } from "vitest";
import { parseTable } from "../../src/index.ts";
import { tableOutcomes } from "../support/helpers.js";

const NONE = /^$/;
const ANY = /^/;

function reads(text, cells, note, options) {
  const table = parseTable(text, options);
  expect(tableOutcomes(table)).toEqual(cells);
  expect(table.notes.join("\n")).toMatch(note);
}

const cases = (name, rows) =>
  describe(name, () => test.each(rows.map((row) => [row[0].slice(0, 80), row]))("in %j", (_, row) => reads(...row)));

cases("a first row of years is told from a row of data", [
  ["region,1990,2000,2015\nn,1.5,2.5,3.5", { region: ["n"], 1990: [1.5], 2000: [2.5], 2015: [3.5] }, NONE],
  ["state,2022\nAL,-29.17\nAK,-14.6", { state: ["AL", "AK"], 2022: [-29.17, -14.6] }, NONE],
  [
    "Ann,1920,1998\nBob,1931,\nCy,1900,1980",
    { column1: ["Ann", "Bob", "Cy"], column2: [1920, 1931, 1900], column3: [1998, null, 1980] },
    NONE,
  ],
  ["Ann,1950\nBob,2300\nCy,870", { column1: ["Ann", "Bob", "Cy"], column2: [1950, 2300, 870] }, /header: true/],
]);

cases("a first row that could be names or data is decided, with a note where doubt remains,", [
  ["12x\n1\n2\n3", { "12x": [1, 2, 3] }, /Line 1.*header: false/, { types: "int32" }],
  ["s1,<0.5\ns2,1.5\ns3,6", { s1: ["s2", "s3"], "<0.5": [1.5, 6] }, /header: false/],
  ["ann,ill\nbo,5\ncy,ill\ndi,6", { ann: ["bo", "cy", "di"], ill: ["5", "ill", "6"] }, /header: false/],
  ["Ada,Byron\nAlan,Turing", { Ada: ["Alan"], Byron: ["Turing"] }, /header: false/],
  ["name,city\nAda,London", { name: ["Ada"], city: ["London"] }, NONE],
  ["0,1,2\n5,7,9", { column1: [0, 5], column2: [1, 7], column3: [2, 9] }, /header: true/],
  ["s1,p50\ns2,1.5", { s1: ["s2"], p50: [1.5] }, NONE],
]);

const SCORES = { name: ["ann", "bo", "cy", "di"], score: ["absent", "ill", "5", "6"] };
cases("titles and comments above a table are told from its rows", [
  ["name,score\nann,absent\n\nbo,ill\ncy,5\ndi,6", SCORES, ANY],
  ["name,score\nann,absent\n\nbo,ill\ncy,5\ndi,6", SCORES, ANY, { header: true }],
  [
    "Account,12345\nCurrency,EUR\n\ndate,amt\n2024-01-01,5",
    { date: ["2024-01-01"], amt: [5] },
    /lines 1 to 3.*skipRows/,
  ],
  ["Account,12345\nCurrency,EUR\ndate,amt\n2024-01-01,5", { date: ["2024-01-01"], amt: [5] }, /lines 1 to 2/],
  ["User,ann,\nSite,lab,\nid,n,v\n1,2,3", { id: [1], n: [2], v: [3] }, /skipRows/],
  ["# made by tool, v2\nx,y\n1,2\n3,4", { x: [1, 3], y: [2, 4] }, /line 1.*comments/],
  ['# the 9" run, "b\nx,y\n1,2', { x: [1], y: [2] }, /comments/],
  [
    "%%MatrixMarket matrix\n% id: 35\n2 2 2\n1 1 0.5",
    { column1: [2, 1], column2: [2, 1], column3: [2, 0.5] },
    /comments/,
  ],
  ["# x y\n1 2\n3 4", { column1: [1, 3], column2: [2, 4] }, /header: \["x", "y"\]/],
  ["# x,y\n1,2", { "# x": [1], y: [2] }, /header: \["x", "y"\], skipRows: 1/],
  ["#id,n\n1,2", { "#id": [1], n: [2] }, NONE],
  ["#,n\n1,2", { "#": [1], n: [2] }, NONE],
  ["#f00,5\n#0f0,6\nred,7", { column1: ["#f00", "#0f0", "red"], column2: [5, 6, 7] }, NONE],
  ["# note\nk,n\n#1 hit,5", { k: ["#1 hit"], n: [5] }, /comments/],
]);

const ORDERS = Array.from({ length: 100 }, (_, row) => [`#${1001 + row}`, row === 61 ? "two\nlines" : "ok"]);
const ORDER_LINES = ORDERS.map(([id, note]) => `${id},${note === "ok" ? note : `"${note}"`}`);
cases("with a stated header, no line that could be the header or a row is taken for a comment", [
  ["# of items\n5\n7\n9", { "# of items": [5, 7, 9] }, NONE, { header: true }],
  ["% share\n5\n7", { "% share": [5, 7] }, NONE, { header: true }],
  ["# tag\na\nb", { "# tag": ["a", "b"] }, NONE, { header: true }],
  ["# note\n# of items\n5\n7", { "# of items": [5, 7] }, /line 1.*comments/, { header: true }],
  ["# note\nn\n5\n7", { n: [5, 7] }, /comments/, { header: true }],
  ["# 1\n# 2\nx", { n: ["# 1", "# 2", "x"] }, NONE, { header: ["n"] }],
  ["# a, b\n1,2", { column1: [1], column2: [2] }, /comments/, { header: false }],
  [
    `#,note\n${ORDER_LINES.join("\n")}`,
    { "#": ORDERS.map(([id]) => id), note: ORDERS.map(([, note]) => note) },
    NONE,
    { header: true },
  ],
]);

cases("a first row with a missing marker is data", [
  ["a,?\nb,5\nc,6", { column1: ["a", "b", "c"], column2: [null, 5, 6] }, NONE, { missing: ["?"] }],
  ["NA,NA\n1,2\nNA,NA", { column1: [null, 1, null], column2: [null, 2, null] }, NONE],
  ["EU,NA\n1,2\n3,4", { EU: [1, 3], NA: [2, 4] }, NONE],
]);

cases("a row of units under the header is told from data", [
  ["time,temp\ns,degC\n0,20.5\n1,20.7", { time: [0, 1], temp: [20.5, 20.7] }, /line 2 as a row of units/],
  [
    "time,temp\ns,degC\n0,20.5",
    { time: ["s", "0"], temp: ["degC", "20.5"] },
    ANY,
    { header: ["time", "temp"], skipRows: 1 },
  ],
  ["site,mass\n,[kg]\na,2\nb,3", { site: ["a", "b"], mass: [2, 3] }, /units/],
  ["name,size\nann,m\nbo,5\ncy,6", { name: ["ann", "bo", "cy"], size: ["m", "5", "6"] }, /is text/],
  ["a,b\n?,?\n1,2\n3,4", { a: ["?", "1", "3"], b: ["?", "2", "4"] }, /is text/],
]);

cases("a header that is one name short is told from a title and from empty fields", [
  [
    "ctl\ttrt\ngeneA\t10\t12\ngeneB\t20\t25",
    { row: ["geneA", "geneB"], ctl: [10, 20], trt: [12, 25] },
    /one name short/,
  ],
  ['"a" "b"\n"1" 2.5 3\n"2" 4 5', { row: [1, 2], a: [2.5, 4], b: [3, 5] }, /one name short/],
  ["x,y\n1,2,\n3,4,", { x: [1, 3], y: [2, 4] }, NONE],
  ["Sales,2020\nid,n,v\n1,2,3\n4,5,6", { id: [1, 4], n: [2, 5], v: [3, 6] }, /title/],
  ["Report\na,1\nb,2", { column1: ["a", "b"], column2: [1, 2] }, /title/],
]);

cases("an extra empty field fails its row only where it can hide a shifted cell", [
  [
    "id,price,qty,note\n1,950,2,\n2,1,200,3,\n3,80,4,",
    { id: [1, "!row", 3], price: [950, "!row", 80], qty: [2, "!row", 4], note: [null, "!row", null] },
    NONE,
  ],
  ["x,y\n1,2\n3,4,\n5,6", { x: [1, 3, 5], y: [2, 4, 6] }, ANY],
]);

cases("quotes and escapes are told from apostrophes and backslashes that are text", [
  ["f,n\n'di4.wav',4\n'a, b.wav',5", { f: ["di4.wav", "a, b.wav"], n: [4, 5] }, /Apostrophes.*quote/],
  ["f,n\n'a.wav',4\n'b.wav',5", { f: ["a.wav", "b.wav"], n: [4, 5] }, /Apostrophes/],
  ["f,n\nit's,4\n'80s,5\ndogs',6", { f: ["it's", "'80s", "dogs'"], n: [4, 5, 6] }, NONE],
  ["f,n\n'Allo',4\nUp,5\nJaws,6", { f: ["'Allo'", "Up", "Jaws"], n: [4, 5, 6] }, /could be quotes/],
  ['s,n\n"say \\"hi\\"",5\n"pipe 12\\"",6\n"x",7', { s: ['say "hi"', 'pipe 12"', "x"], n: [5, 6, 7] }, /escape: null/],
  ["s,n\na\\, b,5\nc,6", { s: ["a, b", "c"], n: [5, 6] }, /escape: null/],
  ['p,n\n"C:\\tmp\\",1', { p: ["C:\\tmp\\"], n: [1] }, NONE],
  [
    "n\tt\n1\t'tis late\n2\t\"Hi\" she said\n3\tok\n4\tthe kids'",
    { n: [1, 2, 3, 4], t: ["'tis late", '"Hi" she said', "ok", "the kids'"] },
    /^Quotes were read as text.*$/,
  ],
  ["n,t\n1,'tis\n2,x,y\n3,ok\n4,kids'", { n: [1, "!row", 3, 4], t: ["'tis", "!row", "ok", "kids'"] }, ANY],
  ['n\tt\n1\t"a"\n2\t"Hi" she said', { n: [1, 2], t: ["a", "!syntax"] }, NONE],
  ["p,n\nC:\\tmp\\new\\,1,\nD:\\x,2,", { p: ["C:\\tmp\\new\\", "D:\\x"], n: [1, 2] }, NONE],
  ["p,n\na\\\\b,1", { p: ["a\\\\b"], n: [1] }, /could all be escapes/],
]);

cases("the delimiter is told from the same character in text and numbers", [
  [
    "a#b#Main St, 6#1\nc#d#High St#2",
    { column1: ["a", "c"], column2: ["b", "d"], column3: ["Main St, 6", "High St"], column4: [1, 2] },
    /"#"/,
  ],
  ["name\nItem #1\nItem #2", { name: ["Item #1", "Item #2"] }, NONE],
  ["id,tags\n1,#a#b\n2,#c#d", { id: [1, 2], tags: ["#a#b", "#c#d"] }, NONE],
  ["1,5\n2,25\n3,75", { column1: [1.5, 2.25, 3.75] }, ANY, { decimal: "," }],
  ["1,5\n2,25", { column1: [1, 2], column2: [5, 25] }, /one number.*decimal/],
  ["a,b\n1,5\n2,25", { a: [1, 2], b: [5, 25] }, NONE, { decimal: "," }],
  [
    "Lee, A;Oslo;x;1\nKim, B;Rome;y;2",
    { column1: ["Lee, A", "Kim, B"], column2: ["Oslo", "Rome"], column3: ["x", "y"], column4: [1, 2] },
    NONE,
  ],
  ["a;b,c\nd;e,f", { "a;b": ["d;e"], c: ["f"] }, /could be ";"/],
]);

test.each([
  ["# c\nn,t\n1,a\n# mid\nx,b\n\n2,c\n\ny,d\n# e\n", { comment: "#" }],
  ["n,t\n1,a\n\nx,b\n2,c\ny,d\n", {}],
])("a gap within a mixed column does not start a new table: %j", (text, options) => {
  const table = parseTable(text, options);
  expect([table.names, table.rowCount]).toEqual([["n", "t"], 4]);
});

test("a word among codes raises no doubt in a first row that has a date above dates", () => {
  const doubts = (text) => parseTable(text).notes.filter((note) => note.includes("could be names"));
  expect(doubts("31.12.2015;DG;357,71\n31.12.2015;01;158,51\n31.12.2015;02;56,74\n")).toEqual([]);
  expect(doubts("depth,0.5,1.5\n1,3.25,4.5\n2,3.75,4.25\n")).toHaveLength(1);
});

test.each([
  ["#a,b\n# remark\n1,2\n3,4\n", ["#a", "b"], 1],
  ["#a;b\n# one\n# two\n1;2\n3;4\n", ["#a", "b"], 2],
  ["% made by tool\n%a\tb\n% remark\n1\t2\n3\t4\n", ["%a", "b"], 1],
])("a stated header is kept above further remarks, in %j", (text, names, remarks) => {
  const table = parseTable(text, { header: true });
  expect([table.names, table.errorCount]).toEqual([names, remarks]);
  expect(table.column("b").toArray().slice(remarks)).toEqual([2, 4]);
});

test("remarks are skipped above stated names that are numbers", () => {
  const table = parseTable("# made by tool, v2\n# two\n10,25\n1,2\n3,4\n", { header: true });
  expect([table.names, table.rowCount, table.errorCount]).toEqual([["10", "25"], 2, 0]);
});
