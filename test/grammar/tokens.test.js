import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inferType, ParseError, parse, parseOne, tryParse } from "../../src/index.ts";
import { outcomes, thrownBy } from "../support/helpers.js";

const BASE64URL = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const SYNTAX = "!syntax";

// biome-ignore format: a row for each kind of token
const CASES = [
  ["int64", {}, { "9007199254740995": 9007199254740995n, "-9223372036854775808": -(2n ** 63n), "9223372036854775808": "!overflow" }],
  ["auto", {}, { "9007199254740995": 9007199254740995n, "00601": "00601", FaLse: false, "1e3": 1000 }],
  ["uint8", {}, { 300: "!overflow", "-2": "!overflow", 255: 255, "-0": 0 }],
  ["uint64", {}, { "18446744073709551615": 2n ** 64n - 1n, "18446744073709551620": "!overflow" }],
  ["bigint", {}, { "18446744073709551615": 2n ** 64n - 1n, "18446744073709551620": 2n ** 64n + 4n, "1e30": 10n ** 30n, "1e999999999": "!limit" }],
  ["int8", {}, { [`${"0".repeat(40)}7`]: 7, "0e999999999": 0, "\u00a0+5\t": 5, "−5": -5, "5.": 5, "1e2": 100, NaN: SYNTAX }],
  ["int32", {}, { "+": SYNTAX, "--1": SYNTAX, "12abc": SYNTAX, "1 2": SYNTAX, "0x1F": SYNTAX, "12۳۴۵": 12345, "١٢٣٤": 1234, "𝟙𝟚": 12, "²": SYNTAX }],
  ["int16", {}, { "100.00": 100, 100.74: "!inexact" }],
  ["int16", { round: "halfExpand" }, { 100.74: 101, "-2.5": -3, 0.04: 0, 32767.5: "!overflow" }],
  ["int16", { round: "halfEven" }, { 2.5: 2, 3.5: 4, "2.5000000000000000000001": 3, 0.5: 0 }],
  ["int16", { round: "floor" }, { "-2.1": -3, 2.9: 2, "-1e-999": -1 }],
  ["int16", { round: "ceil" }, { "-2.9": -2, 2.1: 3 }],
  ["int16", { round: "trunc" }, { "-2.9": -2, 2.9: 2 }],
  ["int32", { radix: 27 }, { Kona: 411787 }],
  ["int32", { radix: 16 }, { "-FF": -255, "0x1f": 31, "1e3": 0x1e3, "0x": SYNTAX, "1.0": SYNTAX }],
  ["int32", { radix: 8 }, { 99: SYNTAX }],
  ["int32", { radix: 36 }, { null: Number.parseInt("null", 36), "N/A": null }],
  ["int64", { alphabet: BASE64URL }, { H__________: 2n ** 63n - 1n, IAAAAAAAAAA: "!overflow", "-": 62n }],
  ["int32", { syntax: "literal" }, { "012": 10, "#12": 18, "0x12": 18, "123L": 123, "0o17": 15, "-0b101": -5, "1_000n": 1000, "09": SYNTAX, "1_": SYNTAX }],
  ["float64", { syntax: "literal" }, { "1.5f": 1.5, "2d": 2, "1_0.2_5": 10.25, "0x1F": 31, "1.5L": SYNTAX }],
  ["int32", { syntax: "strict" }, { "+7": 7, " 7": SYNTAX, "7.0": SYNTAX, NA: SYNTAX, "": null }],
  ["decimal", { syntax: "accounting", scale: 2 }, { "$1,234.50": "1234.50", "(12.50)": "-12.50", "12.50-": "-12.50", "-$3": "-3.00", "$(3)": "-3.00", "(-3)": SYNTAX, "$3€": SYNTAX }],
  ["decimal", { syntax: "accounting", locale: "de-DE", scale: 2 }, { "-1.234,5 €": "-1234.50" }],
  ["float64", { locale: "de-DE" }, { "123.456,789": 123456.789, "2.147.483.٣46": 2147483346, "1.2٣": SYNTAX, 1.5: SYNTAX, 0.123: SYNTAX }],
  ["float64", { locale: "en-IN" }, { "12,34,567": 1234567, "1,234,567": SYNTAX }],
  ["float64", { locale: "en-US" }, { "1,2": SYNTAX, "1,234": 1234, "1234,567": SYNTAX, ",123": SYNTAX }],
  ["float64", { locale: "fr-FR" }, { "1 234,5": 1234.5, "\u00a03 220": 3220, "\u202f 7,": 7, "1\u202f234\u00a0567": 1234567 }],
  ["float64", {}, { "19,75": SYNTAX, 4.35: 4.35, 0.57: 0.57, "3e23": 3e23, "-3e-400": -0, "-0": -0, ".5": 0.5, "1e400": "!overflow", "-inf": -Infinity, NaN: Number.NaN, ".": SYNTAX, "1e": SYNTAX }],
  ["float32", {}, { "16777217.000000001": 16777218, 16777217: 16777216, "3.5e38": "!overflow" }],
  ["decimal", { scale: 2 }, { "2.5e1": "25.00", 0.125: "!inexact", "-.07": "-0.07", "1e17": "!overflow" }],
  ["bigdecimal", {}, { "-123009809890898.0980979098098908080987": "-123009809890898.0980979098098908080987" }],
  ["bool", {}, { TRUE: true, " false ": false, 1: SYNTAX, NA: null }],
  ["string", {}, { NA: "NA", " a ": " a ", "": null }],
];

test.each(CASES)("%s with %j gives each token its value or error code, alone and in bulk", (type, options, cases) => {
  for (const [token, expected] of Object.entries(cases)) {
    // Alone it takes the one-by-one readers; repeated, the vector ones.
    for (const count of [1, 70]) {
      expect(outcomes(parse(Array(count).fill(token), type, options)), token).toEqual(Array(count).fill(expected));
    }
    const failed = String(expected).startsWith("!");
    expect(tryParse(token, type, options), token).toBe(failed ? null : expected);
    if (failed) expect(thrownBy(() => parseOne(token, type, options)).code, token).toBe(expected.slice(1));
  }
});

test("parseOne throws for a missing token too, and tryParse takes an absent one", () => {
  expect(thrownBy(() => parseOne("NA", "int8"))).toBeInstanceOf(ParseError);
  expect(thrownBy(() => parseOne("128", "int8"))).toMatchObject({ exact: 128n, text: "128", line: 1 });
  expect([tryParse(undefined, "uint16"), tryParse("65536", "uint16"), tryParse("80", "uint16")]).toEqual([
    null,
    null,
    80,
  ]);
  expect(() => tryParse("x", "int")).toThrow(RangeError);
});

test.each([
  ["19,75", "float64", "locale"],
  ["1,234,567", "int32", "locale"],
  ["0x1F", "int32", "radix"],
  ["1_000", "int32", "literal"],
  ["$5", "decimal", "accounting"],
  ["1.5", "int32", "round"],
  ["1e30", "decimal", "bigdecimal"],
])("the message for %s as %s names %s", (token, type, option) => {
  expect(parse(token, type).problems[0].message).toContain(option);
});

test("too many digits fail as limit, in any type", () => {
  for (const type of ["bigint", "int32", "float64", "bigdecimal"]) {
    expect(outcomes(parse(`${"7".repeat(1e6)}\n${"7".repeat(65537)}\n${"x".repeat(1e6)}`, type))).toEqual([
      "!limit",
      "!limit",
      SYNTAX,
    ]);
  }
  expect(parseOne("9".repeat(65536), "bigint")).toBe(10n ** 65536n - 1n);
});

test("no character that the kernel rules out is a digit, space or sign", () => {
  const characters = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code));
  const tokens = characters.filter((each) => /[\p{Nd}\s]/u.test(each)).flatMap((each) => [`${each}1`, `1${each}`]);
  expect(parse(tokens, "int32").errorCount).toBe(0);
});

test("inferType names the narrowest type that keeps the digits", () => {
  // biome-ignore format: a table
  const cases = {
    "-123098098097987": "int64", "-123098.098097987": "float64", "-123009809890898.0980979098098908080987": "bigdecimal",
    FaLse: "bool", 127: "int8", 128: "int16", 40000: "int32", "9223372036854775808": "bigint", 0.1: "float32",
    "16777217.0": "float64", "1e400": "bigdecimal", "007": "string", abc: "string", NA: null,
  };
  for (const [token, type] of Object.entries(cases)) expect(inferType(token), token).toBe(type);
});

test("6,000 tokens read as OpenJDK reads them, in bulk and one by one", () => {
  const rows = readFileSync(new URL("../data/jdk-vectors.tsv", import.meta.url), "utf8")
    .split("\n")
    .slice(1, -1);
  const groups = new Map();
  for (const [type, syntax, radix, token, expected] of rows.map((row) => row.split("\t"))) {
    const key = JSON.stringify([type, { syntax, radix: radix === "" ? undefined : Number(radix) }]);
    groups.set(key, [...(groups.get(key) ?? []), { token, expected }]);
  }
  expect(rows).toHaveLength(6000);
  for (const [key, cases] of groups) {
    const [type, options] = JSON.parse(key);
    const floatBits = (value) =>
      Buffer.from((type === "float32" ? Float32Array : Float64Array).of(value).buffer)
        .reverse()
        .toString("hex");
    const show = (value) => (value === null ? "error" : type.startsWith("float") ? floatBits(value) : String(value));
    const tokens = cases.map(({ token }) => token);
    const expected = cases.map((each) => each.expected);
    expect(parse(tokens, type, options).toArray().map(show), key).toEqual(expected);
    expect(
      tokens.map((token) => show(tryParse(token, type, options))),
      key,
    ).toEqual(expected);
  }
});
