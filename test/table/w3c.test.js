import { expect, test } from "vitest";
import { planSplits, readTable } from "../../dist/node.js";
import { parseTable, parseTableStream } from "../../src/index.ts";
import { numlane, saved } from "../support/files.js";
import { bytes, collect, cutEvery } from "../support/helpers.js";

const instant = (text) => BigInt(Date.parse(text)) * 1_000_000n;
const [DAY, TEN] = [instant("2026-01-02T00:00:00Z"), instant("2026-01-02T10:00:00Z")];
const SHORT = "#Version: 1.0\n#Fields: date time sc-status sc-bytes\n2026-01-02 10:00:00 200 512";
const CHANGING = `${SHORT}\r\n#Date: 2026-01-02\r\n#Fields: time sc-bytes cs-username date\r\n10:00:00 7 CORP\\nick 2026-01-02\r\n`;

test.each([SHORT, SHORT.replace(/ (?=10:|200|512)/g, "\t")])("names and types the fields of %j", (text) => {
  const table = parseTable(text);
  expect(table.toObjects()).toEqual([{ date: DAY, time: TEN, "sc-status": 200, "sc-bytes": 512n }]);
  expect(table.notes).toEqual(["The input was read as w3c; set format to override."]);
});

test("reads directives and rows after a prefix", () => {
  const table = parseTable(CHANGING.replace(/^(?=.)/gm, "2026-01-02T10:00:00Z stdout F "));
  expect(table.toObjects()).toMatchObject(parseTable(CHANGING).toObjects());
});

test("fails lines that no directive describes", () => {
  expect(parseTable("1 2\n3 4\n", { format: "w3c" }).errorCount).toBe(2);
});

test("leaves a table below many comments alone", () => {
  expect(parseTable(`${"# a   \n\n".repeat(40)}a,b\n1,#Fields:\n`).names).toEqual(["a", "b"]);
});

test("joins the date to the time alone, and only to a timestamp", () => {
  expect(parseTable(SHORT, { columns: ["time"] }).toObjects()).toEqual([{ time: TEN }]);
  expect(parseTable(SHORT, { types: { time: "string" } }).toObjects()[0].time).toBe("10:00:00");
  expect(parseTable("#Fields: time sc-status\n10:00:00 -\n").toObjects()).toEqual([
    { time: "10:00:00", "sc-status": null },
  ]);
});

test("matches columns by name after a new directive, in chunks of any size", async () => {
  const second = { date: DAY, time: TEN, "sc-status": null, "sc-bytes": 7n, "cs-username": "CORP\\nick" };
  const table = parseTable(CHANGING);
  expect([table.errorCount, table.toObjects()[0]["sc-bytes"], table.toObjects()[1]]).toEqual([0, 512n, second]);
  for (let size = 1; size < 40; size++) {
    const batches = await collect(parseTableStream(cutEvery(bytes(CHANGING), size), { format: "w3c" }));
    expect(batches.flatMap((batch) => batch.toObjects())).toMatchObject([{ "sc-bytes": 512n }, second]);
  }
});

test.each([undefined, ["a"], ["c"]])("fails a line with too few or too many fields, for columns %j", (columns) => {
  const table = parseTable('#Fields: a b c\n1 2\n1 2 3 4\n1 "x y" 3 \n1  2 3\n', { columns });
  expect([...table.errors.subarray(0, 1)]).toEqual([0b11]);
  expect(table.toObjects()[2]).toEqual(
    columns ? { [columns[0]]: columns[0] === "a" ? 1 : 3 } : { a: 1, b: "x y", c: 3 },
  );
});

test.each(["#Fields: a, b\na,b\n1,2\n", "# made by hand\na,b\n1,2\n", "a,b\n1,2\n#Fields: x y\n"])(
  "leaves %j a table",
  (text) => {
    expect(parseTable(text).names).toEqual(["a", "b"]);
  },
);

test("threads, splits and a saved schema know the fields in force", async () => {
  const [count, run] = [280_000, 50_000];
  const lines = Array.from({ length: count }, (_, row) => {
    const isSwapped = Math.floor(row / run) % 2 === 1;
    const directive = isSwapped ? "#Fields: sc-bytes cs-bytes s-port\n" : "#Fields: cs-bytes sc-bytes\n";
    return (row % run === 0 ? directive : "") + (isSwapped ? `${2 * row} ${row} 80` : `${row} ${2 * row}`);
  });
  const path = saved("changing.log", `${lines.join("\n")}\n`);
  const splits = JSON.parse(JSON.stringify(await planSplits(path, 7)));
  const schema = JSON.parse(numlane(["schema", path]).stdout);
  for (const options of [[{ threads: 1 }], [{ threads: 3 }], [schema], splits]) {
    const tables = await Promise.all(options.map((each) => readTable(path, each)));
    for (const { names } of tables) expect(names).toEqual(["cs-bytes", "sc-bytes", "s-port"]);
    const sent = tables.flatMap((table) => table.column("sc-bytes").toArray());
    expect([sent.length, sent.findIndex((cell, row) => cell !== BigInt(2 * row))]).toEqual([count, -1]);
  }
  await expect(readTable(path, { range: { start: splits[1].range.start, end: splits[1].range.end } })).rejects.toThrow(
    /planSplits/,
  );
}, 30_000);
