import { expect, test } from "vitest";
import { parseTable, parseTableStream } from "../../src/index.ts";
import { bytes, collect, cutEvery } from "../support/helpers.js";

const instant = (text) => BigInt(Date.parse(text)) * 1_000_000n;
const [DAY, TEN] = [instant("2026-01-02T00:00:00Z"), instant("2026-01-02T10:00:00Z")];
const SHORT = "#Version: 1.0\n#Fields: date time sc-status sc-bytes\n2026-01-02 10:00:00 200 512";
const CHANGING = `${SHORT}\r\n#Date: 2026-01-02\r\n#Fields: time sc-bytes cs-username date\r\n10:00:00 7 CORP\\nick 2026-01-02\r\n`;

test.each([SHORT, SHORT.replace(/ (?=10:|200|512)/g, "\t")])("w3c names and types the fields of %j", (text) => {
  const table = parseTable(text);
  expect(table.toObjects()).toEqual([{ date: DAY, time: TEN, "sc-status": 200, "sc-bytes": 512n }]);
  expect(table.notes).toEqual(["The input was read as w3c; set format to override."]);
});

test("w3c reads directives and rows after a prefix", () => {
  const table = parseTable(CHANGING.replace(/^(?=.)/gm, "2026-01-02T10:00:00Z stdout F "));
  expect(table.toObjects()).toMatchObject(parseTable(CHANGING).toObjects());
});

test("w3c fails lines that no directive describes", () => {
  expect(parseTable("1 2\n3 4\n", { format: "w3c" }).errorCount).toBe(2);
});

test("a table below many comments is not taken for w3c", () => {
  expect(parseTable(`${"# a   \n\n".repeat(40)}a,b\n1,#Fields:\n`).names).toEqual(["a", "b"]);
});

test("w3c joins the date to the time even when only that is read, and only to a timestamp", () => {
  expect(parseTable(SHORT, { columns: ["time"] }).toObjects()).toEqual([{ time: TEN }]);
  expect(parseTable(SHORT, { types: { time: "string" } }).toObjects()[0].time).toBe("10:00:00");
  expect(parseTable("#Fields: time sc-status\n10:00:00 -\n").toObjects()).toEqual([
    { time: "10:00:00", "sc-status": null },
  ]);
});

test("w3c matches columns by name after a new directive, in chunks of any size", async () => {
  const second = { date: DAY, time: TEN, "sc-status": null, "sc-bytes": 7n, "cs-username": "CORP\\nick" };
  const table = parseTable(CHANGING);
  expect([table.errorCount, table.toObjects()[0]["sc-bytes"], table.toObjects()[1]]).toEqual([0, 512n, second]);
  for (let size = 1; size < 40; size++) {
    const batches = await collect(parseTableStream(cutEvery(bytes(CHANGING), size), { format: "w3c" }));
    expect(batches.flatMap((batch) => batch.toObjects())).toMatchObject([{ "sc-bytes": 512n }, second]);
  }
});

test.each([undefined, ["a"], ["c"]])(
  "w3c fails a line with too few or too many fields, when the option columns is %j",
  (columns) => {
    const table = parseTable('#Fields: a b c\n1 2\n1 2 3 4\n1 "x y" 3 \n1  2 3\n', { columns });
    expect([...table.errors.subarray(0, 1)]).toEqual([0b11]);
    expect(table.toObjects()[2]).toEqual(
      columns ? { [columns[0]]: columns[0] === "a" ? 1 : 3 } : { a: 1, b: "x y", c: 3 },
    );
  },
);

test.each(["#Fields: a, b\na,b\n1,2\n", "# made by hand\na,b\n1,2\n", "a,b\n1,2\n#Fields: x y\n"])(
  "the table %j is not taken for w3c",
  (text) => {
    expect(parseTable(text).names).toEqual(["a", "b"]);
  },
);

test("w3c keeps the earlier fields until a directive that adds many, however far off it is", () => {
  const names = Array.from({ length: 100 }, (_, index) => `c${index}`);
  const wideRow = `${names.map(() => 7).join(" ")}\n`;
  const text = `#Fields: a\n${"1\n".repeat(8000)}#Fields: ${names.join(" ")}\n${wideRow.repeat(3)}`;
  const table = parseTable(text, { format: "w3c" });
  expect(table.problems).toEqual([]);
  expect(table.column("a").toArray()).toEqual([...Array(8000).fill(1), null, null, null]);
  expect(table.column("c99").toArray()).toEqual([...Array(8000).fill(null), 7, 7, 7]);
});
