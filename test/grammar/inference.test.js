import { expect, test } from "vitest";
import { inferType, parse } from "../../src/index.ts";
import { outcomes } from "../support/helpers.js";

const MANY = Array.from({ length: 50000 }, (_, index) => String(index));

test.each([
  [["true", "NA", "False"], "bool", [true, null, false]],
  [["1", "", "-2147483648"], "int32", [1, null, -2147483648]],
  [["1", "2147483648"], "int64", [1n, 2147483648n]],
  [["1", "9223372036854775808"], "bigint", [1n, 2n ** 63n]],
  [["1", "1.0", "NaN"], "float64", [1, 1, Number.NaN]],
  [["9007199254740992", "0.5"], "float64", [2 ** 53, 0.5]],
  [["9007199254740993", "0.5"], "string", ["9007199254740993", "0.5"]],
  [["0.5", "9007199254740993"], "string", ["0.5", "9007199254740993"]],
  [["00601", "30301"], "string", ["00601", "30301"]],
  [["true", "1"], "string", ["true", "1"]],
  [["NA", "FR"], "string", ["NA", "FR"]],
  [["1", "1e999"], "string", ["1", "1e999"]],
])("the tokens %j are inferred as %s", (tokens, type, cells) => {
  const column = parse(tokens, "auto");
  expect([column.type, outcomes(column)]).toEqual([type, cells]);
});

test.each([
  ["7", "2.6", "float64", Number],
  ["-0", "2.6", "float64", Number],
  ["7", "5000000000", "int64", BigInt],
  ["5000000000", "1".repeat(30), "bigint", BigInt],
  ["1152921504606846976", "2.6", "float64", Number],
  ["9007199254740993", "2.6", "string", String],
  ["+7", "n.a.", "string", String],
])("%s, 50,000 integers and then %s lose nothing as %s", (first, last, type, cast) => {
  const tokens = [first, ...MANY, last];
  const column = parse(["", ...tokens].join("\n"), "auto");
  expect(column.type).toBe(type);
  expect(column.toArray()).toEqual([null, ...tokens.map((token) => cast(token))]);
  if (type === "float64") expect(column.values[0]).toBeNaN();
});

test("a mostly numeric column that ends as text names the first offender and an option", () => {
  expect(parse([...MANY, "19,75"], "auto").notes).toEqual([expect.stringMatching(/"19,75" on line 50001.*locale/)]);
  expect(parse(["a", "b", "1"], "auto").notes).toEqual([]);
});

test("a decimal's scale is the most that any token has, however late it comes", () => {
  const column = parse([...MANY, "0.125", "oops", `1.${"3".repeat(30)}`], "decimal");
  expect([column.scale, column.values[7], ...outcomes(column).slice(-3)]).toEqual([
    3,
    7000n,
    "0.125",
    "!syntax",
    "!inexact",
  ]);
});

test("true is a number where its letters are digits, in any order of the tokens", () => {
  const value = Number.parseInt("true", 36);
  expect(parse("true\n0", "auto", { radix: 36 }).toArray()).toEqual([value, 0]);
  expect(parse("0\ntrue", "auto", { radix: 36 }).toArray()).toEqual([0, value]);
  expect(parse("true\nfalse", "auto", { radix: 16 }).toArray()).toEqual([true, false]);
  expect(inferType("true", { radix: 36 })).toBe("int32");
});

test("trailing zeros past 64 bits count towards a bigdecimal's scale", () => {
  expect(parse(`0.${"1".repeat(17)}\n79.${"0".repeat(18)}`, "bigdecimal").scale).toBe(18);
});
