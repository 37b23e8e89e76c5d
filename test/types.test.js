import { describe, expect, test } from "vitest";
import { helpText } from "../src/cli/help.ts";
import { Kernel } from "../src/kernel/kernel.ts";
import { TYPES } from "../src/values/types.ts";

describe("type descriptors", () => {
  test("call exactly the converters that the kernel exports", () => {
    const called = new Set();
    const kernel = new Proxy({}, { get: (_, name) => () => called.add(name) });
    for (const { convert } of Object.values(TYPES)) convert(kernel, { rules: {} });
    const exported = Object.keys(new Kernel().call);
    expect([...called].sort()).toEqual(exported.filter((name) => name.startsWith("convert")).sort());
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
