import { inspect } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse, parseTable } from "../../dist/index.js";

const plain = (tokens, type, options) => parse(tokens, type, options).toArray({ plain: true });

describe("plain values", () => {
  test.each(["s", "ms", "us", "ns"])("times in %s are dates and milliseconds", (unit) => {
    expect(plain(["1969-12-31T23:59:59Z", null, "x"], "timestamp", { unit })).toEqual([new Date(-1000), null, null]);
    expect(plain(["1m3s", "-2s"], "duration", { unit })).toEqual([63000, -2000]);
  });

  test("a date is rounded down, and a duration keeps its fraction", () => {
    const times = ["1969-12-31T23:59:59.9999Z", "2024-02-29T12:00:00.123999999Z"];
    expect(plain(times, "timestamp")).toEqual(times.map((text) => new Date(text)));
    expect(plain(["32.6ms", "1ns"], "duration")).toEqual([32.6, 1e-6]);
    expect(() => plain(["+300000-01-01"], "timestamp", { unit: "s" })).toThrow(/a Date cannot hold \+300000/);
  });

  test.each([
    ["int64", ["9007199254740991", "-5", "x"], [9007199254740991, -5, null]],
    ["int64", ["9007199254740993", "-5", "NA"], ["9007199254740993", "-5", null]],
    ["uint64", ["9223372036854775808"], ["9223372036854775808"]],
    ["bigint", ["12"], [12]],
    ["decimal", ["0.10", "-19.99"], [0.1, -19.99]],
    ["decimal", ["0.30000000000000004", "1"], [0.30000000000000004, 1]],
    ["decimal", ["12345678901234567.89", "1.5"], ["12345678901234567.89", "1.50"]],
    ["bigdecimal", ["1e-400"], [`0.${"0".repeat(399)}1`]],
    ["bool", ["true"], [true]],
  ])("%s %j", (type, tokens, expected) => expect(plain(tokens, type)).toEqual(expected));

  test("the fill of an empty slot has no say", () => {
    expect(plain(["1", null], "int64", { fill: 2n ** 62n })).toEqual([1, null]);
  });

  test("a decimal that a double wrote comes back as that double", () => {
    const doubles = fc.array(fc.double({ min: 1e-30, max: 1e15, noNaN: true }), { minLength: 1 });
    fc.assert(
      fc.property(doubles, (values) => void expect(plain(values.map(String), "bigdecimal")).toEqual(values)),
      { seed: 1 },
    );
  });

  test("rows survive JSON, and keep their bigints without the option", () => {
    const table = parseTable("at,n\n2024-02-29,5000000000\n", { types: { at: "timestamp" } });
    expect(JSON.stringify(table.toObjects({ plain: true }))).toBe('[{"at":"2024-02-29T00:00:00.000Z","n":5000000000}]');
    expect(table.toObjects()[0].n).toBe(5000000000n);
    expect(() => table.toObjects({ plane: true })).toThrow(/plane/);
  });
});

describe("toMatrix", () => {
  test("has every kind of number, row by row", () => {
    const types = ["int8", "decimal", "bool", "int64", "timestamp", "duration"];
    const table = parseTable("a,b,c,d,e,f\n1,0.07,true,5000000000,1970-01-02,1.5s\nx,,false,-1,,2ms\n", { types });
    const cells = [1, 0.07, 1, 5e9, 864e5, 1500, Number.NaN, Number.NaN, 0, -1, Number.NaN, 2];
    expect(table.toMatrix("float64")).toEqual({ values: Float64Array.from(cells), shape: [2, 6] });
    expect(table.toMatrix("float32").values).toEqual(Float32Array.from(cells));
  });

  test("of many rows", () => {
    const cells = Array.from({ length: 60000 }, (_, at) => at / 4);
    const text = cells.map((cell, at) => cell + (at % 3 === 2 ? "\n" : ",")).join("");
    expect([...parseTable(text).toMatrix("float32").values]).toEqual(cells);
  });

  test("refuses text and other types", () => {
    expect(() => parseTable("n,city\n1,Graz\n").toMatrix("float32")).toThrow(/"city" is text/);
    expect(() => parseTable("n\n1\n").toMatrix("int32")).toThrow(/float32/);
  });
});

test("console.log shows the first values, and text stays text", () => {
  expect(inspect(parse("1\n\nx\n4\n5\n6\n7\n8\n9", "int32"))).toBe(
    "Column int32 (9 values, 1 missing, 1 error) [1, null, <error>, 4, 5, 6, 7, 8, …]",
  );
  const table = parseTable("at,a b\n2024-02-29,\u009b2J\u001b[0m\n", { types: ["timestamp", "string"], header: true });
  expect(inspect(table).split("\n")).toEqual([
    "Table (2 columns, 1 row)",
    "  at     timestamp  [2024-02-29T00:00:00Z]",
    '  "a b"  string     ["\\u009b2J\\u001b[0m"]',
  ]);
});
