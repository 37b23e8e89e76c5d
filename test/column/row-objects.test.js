import { describe, expect, test } from "vitest";
import { seeded } from "../../bench/random.js";
import { parseTable, revive } from "../../dist/index.js";
import { EVERY_TYPE_CSV, EVERY_TYPE_OPTIONS } from "../support/every-type.js";

const many = (length, make) => Array.from({ length }, (_, index) => make(index));
const STATED = { delimiter: ",", header: true };
const csvOf = (names, rows) => `${[names, ...rows].map((row) => row.join()).join("\n")}\n`;

describe("rows as objects", () => {
  test.each([1, 2, 15, 16, 17, 127, 128, 1500])("have the cells of %i columns, in order", (width) => {
    const names = many(width, (column) => `c${width - column}`);
    const cellOf = (row, column) => [row - column, row + column + 0.5, `t${row}.${column}`][column % 3];
    const rows = many(Math.ceil(20_000 / width) + 130, (row) => many(width, (column) => cellOf(row, column)));
    const objects = parseTable(csvOf(names, rows), STATED).toObjects();
    const expected = rows.map((row) => Object.fromEntries(names.map((name, column) => [name, row[column]])));
    expect(JSON.stringify(objects) === JSON.stringify(expected)).toBe(true);
  });

  test.each([0, 200])("own every name, after %i other columns", (before) => {
    const names = [
      ...many(before, (column) => `c${column}`),
      "b",
      "__proto__",
      "10",
      "toJSON",
      "2",
      "constructor",
      "é",
    ];
    const row = names.map((_, column) => column);
    const objects = parseTable(csvOf(names, Array(300).fill(row)), STATED).toObjects();
    const expected = Object.getOwnPropertyDescriptors(Object.fromEntries(names.map((name, at) => [name, at])));
    for (const object of [objects[0], objects[299]]) {
      expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
      expect(Object.entries(Object.getOwnPropertyDescriptors(object))).toEqual(Object.entries(expected));
    }
  });

  test("have what get gives, in every type", () => {
    const table = parseTable(EVERY_TYPE_CSV, EVERY_TYPE_OPTIONS);
    const objectOf = (row) => Object.fromEntries(table.names.map((name) => [name, table.column(name).get(row)]));
    expect(table.toObjects()).toStrictEqual(many(table.rowCount, objectOf));
  });

  test("have plain numbers as text throughout, if the last row needs that", () => {
    const objects = parseTable(`n\n${"1\n".repeat(20_000)}9007199254740993\n`).toObjects({ plain: true });
    expect([objects[0], objects.at(-1)]).toEqual([{ n: "1" }, { n: "9007199254740993" }]);
  });

  test("are empty in a table without columns", () => {
    expect(parseTable("{}\n{}\n", { format: "jsonl" }).toObjects()).toEqual([{}, {}]);
  });

  test.each(["abc", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaé", "aé€😀\ufeff", "a😀\ufffd"])("have texts of %j", (alphabet) => {
    const random = seeded(alphabet.length);
    const length = (row) => (row % 1000 === 999 ? 9000 : random.between(0, 30));
    const texts = many(5000, (row) => many(length(row), () => random.pick([...alphabet])).join("") || null);
    const table = parseTable(texts.map((text) => `${JSON.stringify({ text })}\n`).join(""), { types: "string" });
    expect(table.toObjects().map(({ text }) => text)).toEqual(texts);
    expect(table.column("text").toArray()).toEqual(texts);
  });

  test("keep their texts beside bytes that are not UTF-8", () => {
    const input = Buffer.from("a,b\n\xc3\xa9,1\nx\xe2\x82,2\n\xacy,3\n\xc3\xbc,4\n", "latin1");
    const table = parseTable(input, { ...STATED, encoding: "utf-8" });
    expect(table.toObjects().map(({ a }) => a)).toEqual(["é", null, null, "ü"]);

    const damaged = structuredClone(parseTable("a,b\nxyz,1\né,2\n", STATED));
    damaged.columns[0].values.bytes.set([0xe2, 0x82], 1);
    expect(revive(damaged).column("a").toArray()).toEqual(["x\ufffd", "é"]);
  });
});
