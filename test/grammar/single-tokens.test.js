// tryParse has a short cut for ordinary tokens, and remembers the options that it has checked.
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, tryParse } from "../../dist/index.js";

const CONVENTIONS = [
  {},
  { locale: "de" },
  { locale: "fr" },
  { locale: "en-IN" },
  { decimal: "," },
  { group: "," },
  { group: "_" },
  { decimal: "'", group: "’" },
  { missing: [-1, "0", "1,000"], group: "," },
];
const SYNTAXES = ["lenient", "strict", "literal", "accounting"];
const PARTS = [
  ..."0011259..,,-+$()e _'’\u202faFLz@`",
  "00",
  "12",
  "000",
  "123",
  ",000",
  ".500",
  "2147483648",
  "e-3",
  "NA",
];
const tokens = fc
  .sample(
    fc.array(fc.constantFrom(...PARTS), { maxLength: 5 }).map((parts) => parts.join("")),
    { seed: 1, numRuns: 1500 },
  )
  .concat(
    ["0.5", "1.5", "2.5", "0.25", "0.35", "127.5", "128.5", "1,234.565"].flatMap((size) => [
      size,
      `-${size}`,
      `($${size})`,
    ]),
  );

function differences(type, options) {
  const column = parse(tokens, type, options);
  return tokens.filter((token, row) => !Object.is(tryParse(token, type, options), column.get(row)));
}

test.each(SYNTAXES)("single tokens read as a column's do, with the %s syntax", (syntax) => {
  for (const convention of CONVENTIONS) {
    for (const type of ["int32", "uint8", "uint64", "float32", "float64"]) {
      expect(differences(type, { ...convention, syntax }), `${type} ${JSON.stringify(convention)}`).toEqual([]);
    }
  }
});

test.each([2, 8, 16, 36])("single tokens read as a column's do, in radix %i", (radix) => {
  for (const syntax of ["lenient", "strict"]) {
    for (const type of ["int32", "uint32", "bigint"]) expect(differences(type, { radix, syntax })).toEqual([]);
  }
});

test.each(["exact", "trunc", "floor", "ceil", "halfExpand", "halfEven"])("single tokens round alike: %s", (round) => {
  for (const type of ["int8", "uint32", "int64"]) expect(differences(type, { round })).toEqual([]);
  for (const scale of [0, 1, 2, 12, 17]) {
    for (const syntax of SYNTAXES) expect(differences("decimal", { round, scale, syntax })).toEqual([]);
  }
});

test("a float32 is rounded once, even where the nearest double is halfway between two", () => {
  expect(tryParse("16777217.0", "float32")).toBe(2 ** 24);
  expect(tryParse("16777217.000001", "float32")).toBe(2 ** 24 + 2);
});

test("a decimal mark is no group mark, even if it looks like the one that is", () => {
  const options = { decimal: "'", group: "’" };
  expect(parse("2'125\n1’002'5", "float64", options).toArray()).toEqual([2.125, 1002.5]);
});

test("an options object that changes between calls is read again", () => {
  const options = { radix: 16, missing: ["7"] };
  expect(tryParse("10", "int32", options)).toBe(16);
  options.radix = 2;
  expect(tryParse("10", "int32", options)).toBe(2);
  options.missing[0] = "10";
  expect(tryParse("10", "int32", options)).toBe(null);
  delete options.missing;
  expect(tryParse("10", "int32", options)).toBe(2);
  expect(() => tryParse("10", "float64", options)).toThrow("radix applies to integer types");
  options.radixx = 2;
  expect(() => tryParse("10", "int32", options)).toThrow('unknown option "radixx"');
});

test("inherited options and getters are not taken for no options", () => {
  class Hexadecimal {
    get radix() {
      return 16;
    }
  }
  expect(tryParse("10", "int32", {})).toBe(10);
  expect(tryParse("10", "int32", new Hexadecimal())).toBe(16);
  expect(tryParse("10", "int32", Object.create({ radix: 8 }))).toBe(8);
  expect(tryParse("10", "int32", {})).toBe(10);
  expect(() => tryParse("10", "int32", [])).toThrow("options must be an object");
});
