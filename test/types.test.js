import { describe, expect, test } from "vitest";
import * as stepsAbi from "../src/base/steps-abi.ts";
import { helpText } from "../src/cli/help.ts";
import { TYPES } from "../src/values/types.ts";

describe("type descriptors", () => {
  test("use exactly the converters that the kernel has for values", () => {
    const used = new Set(Object.values(TYPES).map(({ converter }) => converter({ rules: {} })[0]));
    const known = Object.entries(stepsAbi).filter(([name]) => /^CONVERT_(?!BLANKS)/.test(name));
    expect([...used].sort()).toEqual(known.map(([, value]) => value).sort());
  });

  test("are all listed in the help", () => {
    const listed = /--types A=T,B=T(.*?);/s.exec(helpText(80))[1].match(/\w+/g);
    const withinRanges = ["int16", "int32", "uint16", "uint32"];
    expect(Object.keys(TYPES).filter((type) => !listed.includes(type))).toEqual(withinRanges);
  });

  test.each([
    ["timestamp", 86_400_000n, 3, undefined, "1970-01-02T00:00:00Z"],
    ["timestamp", 1500n, 3, undefined, "1970-01-01T00:00:01.500Z"],
    ["duration", 1499.6, 3, 7, "1.5s"],
    ["float32", Math.fround(0.1), 0, undefined, "0.1"],
    ["float32", 2 / 3, 0, 3, "0.667"],
    ["int32", 12, 0, undefined, "12"],
    ["bigint", 10n ** 50n, 0, 12, `1${"0".repeat(39)}…`],
  ])("show the %s figure %s as $4", (type, value, scale, precision, text) => {
    expect(TYPES[type].figure(value, scale, precision)).toBe(text);
  });
});
