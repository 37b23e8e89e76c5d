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
  ..."0011259..,,-+$e _'’\u202faFLz@`",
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
const tokens = fc.sample(
  fc.array(fc.constantFrom(...PARTS), { maxLength: 5 }).map((parts) => parts.join("")),
  { seed: 1, numRuns: 3000 },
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
