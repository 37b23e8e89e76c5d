import { expect, test } from "vitest";
import { parse, tryParse } from "../../dist/index.js";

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
