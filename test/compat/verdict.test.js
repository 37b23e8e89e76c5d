import { expect, test } from "vitest";
import { faultOf, readCorrections } from "./verdict.js";

const fault = (released, now, { isListed = false, mayGrow = false } = {}) =>
  faultOf({ name: "a case", input: "1,2", mayGrow }, { result: released }, { result: now }, isListed);

test("a case must differ exactly when it is listed", () => {
  expect(fault({ cells: [1] }, { cells: [1] })).toBeUndefined();
  expect(fault({ cells: [1] }, { cells: [2] })).toMatch(/a case\n.*result.cells.0: was 1, is 2\n.*"1,2"/);
  expect(fault({ cells: [1] }, { cells: [2] }, { isListed: true })).toBeUndefined();
  expect(fault({ cells: [1] }, { cells: [1] }, { isListed: true })).toMatch("listed as corrected");
});

test("only a result that may grow can gain a key, and none can lose a key or gain an item", () => {
  expect(fault([{ a: 1 }], [{ a: 1, b: 2 }])).toMatch("result.0.b");
  expect(fault([{ a: 1 }], [{ a: 1, b: 2 }], { mayGrow: true })).toBeUndefined();
  expect(fault([{ a: 1 }], [{ b: 2 }], { mayGrow: true })).toMatch("result.0.a");
  expect(fault([1], [1, 2], { mayGrow: true })).toMatch("was [1], is [1,2]");
});

test("a correction needs its sentence", () => {
  expect([...readCorrections("# help\n\na case: It lost this: a row.\n")]).toEqual([
    ["a case", "It lost this: a row."],
  ]);
  expect(() => readCorrections("a case\n")).toThrow("what was wrong");
});
