import { describe, expect, test } from "vitest";
import { parse, parseStream, parseTable, parseTableStream } from "../../dist/index.js";
import { readTable } from "../../dist/node.js";
import { assertSameTable } from "../fuzz/same-tables.js";
import { numlane, saved } from "../support/files.js";
import { collect } from "../support/helpers.js";

const FULL = { infer: "full" };
const day = (...parts) => BigInt(Date.UTC(...parts));
const tableOf = (cells) => `id\tx\n${cells.map((cell, row) => `${row}\t${cell}\n`).join("")}`;
const columnOf = (cells, options = FULL) => parseTable(tableOf(cells), options).column("x");
const naming = (option, { notes }) => notes.filter((note) => note.includes(option));
/** More than a MiB of `usual`, and then `late`. */
const afterHead = (usual, ...late) => [...Array(150_000).fill(usual), ...late];

const TYPED = [
  [["22.69%", "7%", "0.07%"], "float64", [0.2269, 0.07, 0.0007]],
  [["22,69 %", "0"], "float64", [0.2269, 0]],
  [["$1,200.50", "(12.50)", "3"], "float64", [1200.5, -12.5, 3]],
  [["$1,200", "$3,400"], "int32", [1200, 3400]],
  [["1.200,50 €", "3,00 €"], "float64", [1200.5, 3]],
  [["CHF 1’200.50", "CHF 3.00"], "float64", [1200.5, 3]],
  [["0.5", "--", "#DIV/0!", "—", "NA"], "float64", [0.5, null, null, null, null]],
  [["£5.00", "N.A.", "+ £7.00", "- £2.00"], "float64", [5, null, 7, -2]],
  [[" $  1,200.50 ", " $ -   ", " $   (3.00)"], "float64", [1200.5, 0, -3]],
  [["1.0D+03", "2.5D-01"], "float64", [1000, 0.25]],
  [["Yes", "no", "?"], "bool", [true, false, null]],
  [["T", "f"], "bool", [true, false]],
  [["32.6ms", "1m3s"], "duration", [32_600_000n, 63_000_000_000n]],
  [["01/02/2024", "25/02/2024"], "timestamp", [day(2024, 1, 1), day(2024, 1, 25)]],
  [["01/02/2024", "02/25/2024"], "timestamp", [day(2024, 0, 2), day(2024, 1, 25)]],
  [["1650-03-01", "9999-12-31"], "timestamp", [day(1650, 2, 1), day(9999, 11, 31)]],
  [["February 29, 2024", "29-Feb-24"], "timestamp", [day(2024, 1, 29), day(2024, 1, 29)]],
  [["1970-01-01T00:00:00.000001Z"], "timestamp", [1n]],
];

describe("full inference", () => {
  test.each(TYPED)("reads %j as %s in a table, a log and a list", (cells, type, values) => {
    const log = parseTable(cells.map((x) => JSON.stringify({ x })).join("\n"), FULL);
    for (const column of [columnOf(cells), log.column("x"), parse(cells, "auto", FULL)])
      expect([column.type, column.toArray(), column.errorCount]).toEqual([type, values, 0]);
    expect(naming('"x"', log).length).toBeLessThan(2);
    expect(naming("infer", parseTable(tableOf(cells)))).toEqual([]);
    expect(naming("infer", parse(cells, "auto"))).toEqual([]);
  });

  test.each([
    [["1.2.3", "1.10.12"]],
    [["1.13.10", "2.11.12"]],
    [["10.1.12.20"]],
    [["3-1", "2-2"]],
    [["10-5-11", "13-2-10"]],
    [["00123", "12345"]],
    [["5%", "5"]],
    [["$5", "€5"]],
    [["1.200 €", "3.400 €"]],
    [["(1994)", "(2001)"]],
    [["100m", "200m"]],
    [["1980s", "1990s"]],
    [["F", "F"]],
    [["f", "n"]],
    [["y", "t"]],
    [["yes", "no", "true"]],
    [["true", "false", "1"]],
    [[...Array(5).fill("yes"), ...Array(14).fill("no"), "unknown"]],
    [["01/02/2024", "03/04/2024"]],
    [["1", "2", "x"]],
  ])("leaves %j as text, and basic does not point to it", (cells) => {
    expect(columnOf(cells).toArray()).toEqual(cells);
    expect(naming("infer", parseTable(tableOf(cells)))).toEqual([]);
  });

  test("keeps phone numbers and unwraps codes", () => {
    expect(columnOf(["+15550100", "+15550101"]).toArray()).toEqual(["+15550100", "+15550101"]);
    expect(columnOf(["+15", "-3"]).toArray()).toEqual([15, -3]);
    expect(columnOf(['="00123"', '=""', "a", '="1"&"2"']).toArray()).toEqual(["00123", null, "a", '="1"&"2"']);
  });

  test("needs nine in ten filled cells, and flags the rest", () => {
    const withStrays = (count) =>
      columnOf([...Array(count).fill("x"), ...Array(90).fill("1"), ...Array(50).fill("--")]);
    expect(withStrays(10)).toMatchObject({ type: "int32", errorCount: 10, missingCount: 50 });
    expect(withStrays(11).type).toBe("string");
  });

  test.each([
    ["7", "007", "string"],
    ["5%", "5", "string"],
    ["5", "5%", "string"],
    ["$5", "€5", "string"],
    ["5", "$5.50", "float64"],
    ["01/02/2024", "25/02/2024", "timestamp"],
  ])("finds, among many cells of %s, the one %s, and makes the column %s", (usual, rare, type) => {
    expect(columnOf(Array(9000).fill(usual).with(4567, rare))).toMatchObject({ type, errorCount: 0 });
  });

  test.each([
    ["1234", "12O5"],
    ["1234", "true"],
    ["15%", "5"],
    ["$15", "€5"],
    ["$15", "R$5"],
    ["25/02/2024", "02/25/2024"],
    ["2024-01-01", "2024-01-01T00:00:00.000001Z"],
  ])("flags, after a MiB of %s, a late %s", (usual, late) => {
    expect(columnOf(afterHead(usual, late)).problems).toMatchObject([{ index: 150_000, text: late }]);
  });

  test("still widens a numeric column, and says when it changes a cell", () => {
    const column = columnOf(afterHead("1234", "007", "x", "2.5"));
    expect([column.toArray().slice(-3), column.errorCount]).toEqual([[7, null, 2.5], 1]);
    expect(naming("leading zeros", column)).toHaveLength(1);
    expect(columnOf(afterHead("9007199254740993", "0.5")).type).toBe("float64");
  });

  test("never overrules a stated option", () => {
    const dates = ["01/02/2024", ...Array(20).fill("01/03/2024"), "25/02/2024"];
    const column = columnOf(dates, { ...FULL, dateOrder: "mdy", unit: "s" });
    expect([column.get(0), column.errorCount]).toEqual([day(2024, 0, 2) / 1000n, 1]);
    expect(columnOf(["1", "--"], { ...FULL, missing: ["?"] }).type).toBe("string");
    expect(columnOf(["5%"], { ...FULL, types: { x: "string" } }).get(0)).toBe("5%");
  });

  test("sees the spellings in the header and in the file's convention", () => {
    expect(parseTable("29 Feb 2024,yes\n1 Mar 2024,no", FULL).rowCount).toBe(2);
    expect(parseTable("id,y\n1,y\n2,n", FULL).names).toEqual(["id", "y"]);
    expect(parseTable("a;b\n1.200,50 €;1.200\n3,00 €;3.100", FULL).column("b").toArray()).toEqual([1200, 3100]);
    expect(columnOf([".", ".", ".", "1,5", "2,25"]).toArray()).toEqual([null, null, null, 1.5, 2.25]);
  });

  test("makes a stream of tokens wait for its evidence", async () => {
    const [column] = await collect(parseStream(["01/02/2024\n", "25/02/2024\n"], "auto", FULL));
    expect(column.get(0)).toBe(day(2024, 1, 1));
  });

  test("gives a file the others' order of dates, unless its own dates show one or the others disagree", async () => {
    const [dayFirst, open, monthFirst] = [["25/02/2024"], ["01/02/2024"], ["02/26/2024"]].map((cells, at) =>
      saved(`${at}.tsv`, tableOf(cells)),
    );
    const datesOf = async (...paths) => (await readTable(paths, FULL)).column("x").toArray();
    expect(await datesOf(open, dayFirst)).toEqual([day(2024, 1, 1), day(2024, 1, 25)]);
    expect(await datesOf(monthFirst, open)).toEqual([day(2024, 1, 26), day(2024, 0, 2)]);
    const torn = await readTable([dayFirst, open, monthFirst], FULL);
    expect(torn.column("x").toArray()).toEqual([day(2024, 1, 25), null, day(2024, 1, 26)]);
    expect(torn.notes.filter((note) => note.includes(open))).toEqual([expect.stringContaining("dateOrder")]);
  });
});

describe("a declared timestamp under basic inference", () => {
  const options = { types: { x: "timestamp" }, unit: "ms" };
  const stated = { ...options, delimiter: "\t", header: true, skipRows: 0, decimal: "." };

  test("takes its order from the cells, also in a stream", async () => {
    expect(columnOf(["01/02/2024", "25/02/2024"], options).get(0)).toBe(day(2024, 1, 1));
    const [batch] = await collect(parseTableStream(["id\tx\n", "1\t01/02/2024\n", "2\t02/25/2024\n"], stated));
    expect(batch.column("x").get(0)).toBe(day(2024, 0, 2));
  });

  test("is flagged without evidence, or with as much for either order", () => {
    for (const cells of [
      ["01/02/2024", "03/04/2024"],
      ["25/02/2024", "02/25/2024"],
    ]) {
      const table = parseTable(tableOf(cells), options);
      expect([table.errorCount, naming("dateOrder", table).length]).toEqual([2, 1]);
    }
  });

  test("does not hold up a live stream of ISO dates", async () => {
    async function* live() {
      yield "id\tx\n1\t2024-01-01\n";
      throw new Error("it waited");
    }
    expect((await parseTableStream(live(), stated).next()).value.rowCount).toBe(1);
  });
});

describe("the command", () => {
  const rows = 'd;p;m;b;z;n\n25/02/2024;5%;$1,200.50;yes;="007";--\n01/02/2024;--;(3.00);no;="008";1\n';

  test("saves a schema that gives the same table without full", () => {
    const schema = JSON.parse(numlane(["schema", "-", "--infer", "full"], rows).stdout);
    expect(schema).not.toHaveProperty("infer");
    assertSameTable(parseTable(rows, schema), parseTable(rows, FULL));
    const tokens = numlane(["schema", "-", "--tokens", "auto", "--infer", "full"], "5%\n--\n").stdout;
    const { tokens: type, ...options } = JSON.parse(tokens);
    expect(parse("5%\n--\n", type, options).toArray()).toEqual([0.05, null]);
  });

  test("infers in full for the table of stats but not for its JSON, and says so when it mattered", () => {
    const { stdout, stderr } = numlane(["stats", "-"], rows);
    expect([stdout, stderr]).toEqual([
      expect.stringMatching(/^d +timestamp/m),
      expect.stringContaining("--infer full"),
    ]);
    expect(numlane(["stats", "-"], "a,b\n1,x\n").stderr).toBe("");
    expect(JSON.parse(numlane(["stats", "-", "--json"], rows).stdout).columns[0].type).toBe("string");
  });
});

test("Indian grouping in another column does not settle the order of a declared date", () => {
  const read = (second) => parseTable(`d;n\n01/02/2024;1,23,456\n${second};12,34,567\n`, { types: { d: "timestamp" } });
  expect(read("03/04/2024").column("d").errorCount).toBe(2);
  expect(read("03/24/2024").column("d").toArray({ plain: true })[0]).toEqual(new Date("2024-01-02"));
});
