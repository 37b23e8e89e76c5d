import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { parseTable } from "../../src/index.ts";
import { tableOutcomes } from "../support/helpers.js";

const CLEAN = { city: ["Oslo", "Lima"], n: [1200, 7], v: [19.75, 3.5] };

describe("detection finds the same table in a file that is written", () => {
  test.each([
    ["as it is", "city,n,v\nOslo,1200,19.75\nLima,7,3.5\n", undefined],
    ["with CR line ends", "city,n,v\rOslo,1200,19.75\rLima,7,3.5", undefined],
    ["with tabs", "city\tn\tv\r\nOslo\t1200\t19.75\r\nLima\t7\t3.5\r\n", undefined],
    ["with pipes", "city|n|v\nOslo|1200|19.75\nLima|7|3.5\n", undefined],
    ["all quoted", '"city","n","v"\n"Oslo","1200","19.75"\n"Lima","7","3.5"\n', undefined],
    ["in UTF-16", Buffer.from("\ufeffcity,n,v\nOslo,1200,19.75\nLima,7,3.5\n", "utf16le"), undefined],
    ["after blank lines", "\n\ncity,n,v\nOslo,1200,19.75\n\nLima,7,3.5\n\n", undefined],
    ["aligned", "city     n      v\nOslo  1200  19.75 \nLima     7    3.5\n", /delimiter/],
    ["aligned, in German", "city     n      v\nOslo  1200  19,75\nLima     7    3,5\n", /decimal comma/],
    ["padded", "n, city, v\n1200, Oslo, 19.75\n7, Lima, 3.5\n", /trim/],
    ["padded both sides", "city | n    | v\nOslo | 1200 | 19.75\nLima | 7    | 3.5\n", /trim/],
    ["in German", "city;n;v\nOslo;1.200;19,75\nLima;7;3,5\n", /decimal comma/],
    ["in French", "city;n;v\nOslo;1\u202f200;19,75\nLima;7;3,5\n", /decimal comma/],
    ["in Swiss", "city;n;v\nOslo;1'200;19.75\nLima;7;3.5\n", /locale/],
    ["with thousands", 'city,n,v\nOslo,"1,200",19.75\nLima,7,3.5\n', /locale/],
    ["with quoted decimal commas", 'city,n,v\nOslo,1200,"19,75"\nLima,7,"3,5"\n', /decimal comma/],
    ["with sep=", "sep=;\ncity;n;v\nOslo;1200;19.75\nLima;7;3.5\n", /sep=/],
    [
      "under a title",
      "Sales report\n\ncity,n,v\nOslo,1200,19.75\nLima,7,3.5\n",
      /lines 1 to 2.*Sales report.*skipRows/,
    ],
    ["under a padded title", "Sales,,\n,,\ncity,n,v\nOslo,1200,19.75\nLima,7,3.5\n", /skipRows/],
    ["under a title with a comma", "Sales, 2020\ncity;n;v\nOslo;1200;19,75\nLima;7;3,5\n", /skipRows/],
    ["under export lines", "User,ann\nDate,2020-01-02\ncity,n,v\nOslo,1200,19.75\nLima,7,3.5\n", /skipRows/],
    ["under wide export lines", "By,ann,x\nOn,mon,y\n\ncity,n,v\nOslo,1200,19.75\nLima,7,3.5\n", /skipRows/],
    ["in full-width digits", "city,n,v\nOslo,１２００,１９．７５\nLima,＋７,３．５\n", undefined],
    ["under comments", "# one\n# two, three\ncity,n,v\nOslo,1200,19.75\nLima,7,3.5\n", /skipRows/],
    [
      "with empty columns",
      "city,n,v,,\nOslo,1200,19.75,,\nLima,7,3.5,,\n",
      /^Empty fields after the last column[^\n]*$/,
    ],
  ])("%s", (_, text, note) => {
    const table = parseTable(text);
    expect(tableOutcomes(table)).toEqual(CLEAN);
    expect(table.notes.join("\n")).toMatch(note ?? /^$/);
  });
});

test("spaces in a title and in text do not make white space the delimiter", () => {
  const table = parseTable("Monthly report\n\nname;n\nbox 1;5\nbox 2;6\nbox 3;7\n");
  expect(tableOutcomes(table)).toEqual({ name: ["box 1", "box 2", "box 3"], n: [5, 6, 7] });
  expect(parseTable('Monthly report\n\n"col a"\t"col b"\n"1"\t"x"\n"2"\t"a, b"\n"3"\t"a, b"').names).toEqual([
    "col a",
    "col b",
  ]);
});

test("a row of merged cells above the names is a title, and a row of units below them is not a header", () => {
  const merged = parseTable("Place,,Sales,\nid,city,n,v\n1,Oslo,2,0.5\n2,Lima,3,1.5\n");
  expect([merged.names, merged.notes]).toEqual([["id", "city", "n", "v"], [expect.stringMatching(/line 1.*skipRows/)]]);
  expect(parseTable("id,mass,speed\nno,kg,m/s\n1,2,3\n2,3,4\n3,4,5\n").names).toEqual(["id", "mass", "speed"]);
});

test.each(['[{"a":1},{"a":2}]', '[\n  {\n    "a": 1\n  }\n]', '{\r\n  "a": 1\r\n}'])(
  "%j is refused, not read as CSV",
  (text) => {
    expect(() => parseTable(text)).toThrow(/JSON document/);
  },
);

describe("the header", () => {
  test.each([
    ["Oslo;1.5\nLima;2.5", ["column1", "column2"], 2],
    ["1,2\n3,4", ["column1", "column2"], 2],
    ["2020-01-01,a\n2020-01-02,b", ["column1", "column2"], 2],
    [",value\n0,1.5\n1,2.5", ["column1", "value"], 2],
    ["land,2019,2020\nPeru,1.5,2", ["land", "2019", "2020"], 1],
    ["land,2020-01-01,2020-01-02\nPeru,1,2", ["land", "2020-01-01", "2020-01-02"], 1],
    ["first,last\nAda,Byron", ["first", "last"], 1],
    ["a,b,\n1,2,3", ["a", "b", "column3"], 1],
    ["name\nItem 1\nItem 2", ["name"], 2],
    ["Area;;\n;;qkm\nDG;Land;35,7\n01;Kiel;1,5", ["column1", "column2", "column3"], 2],
  ])("of %j is detected to give the names %j", (text, names, rowCount) =>
    expect(parseTable(text)).toMatchObject({ names, rowCount, errorCount: 0 }),
  );

  test("can be stated", () => {
    expect(tableOutcomes(parseTable("1,2\n3,4", { header: true }))).toEqual({ 1: [3], 2: [4] });
    expect(tableOutcomes(parseTable("a,\nb,c", { header: false }))).toEqual({
      column1: ["a", "b"],
      column2: [null, "c"],
    });
    expect(tableOutcomes(parseTable("1,2\n3,4", { header: ["x", "y"] }))).toEqual({ x: [1, 3], y: [2, 4] });
  });

  test("counts towards a problem's line number, as do the lines above it", () => {
    expect(parseTable("sep=;\nx;y\n1;b", { types: { y: "int8" } }).problems[0].line).toBe(3);
  });
});

test.each([
  [gzipSync("a,b\n1,2"), /gzip/],
  [Buffer.from("a,b\n1,2\n", "utf16le"), /encoding: "utf-16le"/],
  [Buffer.from("PK\x03\x04...."), /spreadsheet/],
])("input that is not UTF-8 text is refused with what it is (case %#)", (input, message) =>
  expect(() => parseTable(input)).toThrow(message),
);
