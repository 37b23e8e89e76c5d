import { expect, test } from "vitest";
import { parse } from "../../src/index.ts";
import { hash } from "../../src/node/index.ts";

// The CRC check value, RFC 1321's test suite, and Java's definition worked by hand.
test.each([
  ["crc32", "123456789", 0xcbf43926 | 0],
  ["md5", "abc", 0x90015098 | 0],
  ["lrc", "aé", 0x61 ^ 0xc3 ^ 0xa9],
  ["md5", "a", 0x0cc175b9],
  ["java", "polygenelubricants", -(2 ** 31)],
  ["java", "é😀", (0xe9 * 31 + 0xd83d) * 31 + 0xde00],
])("the %s hash of %j is the known value, and null for missing and failed cells", (algorithm, text, expected) => {
  for (const type of ["string", "category"]) {
    const hashed = hash(parse([text, null, "\ud800", text], type), algorithm);
    expect([hashed.type, hashed.missingCount, hashed.errorCount]).toEqual(["int32", 1, 1]);
    expect(hashed.toArray()).toEqual([expected, null, null, expected]);
  }
});

test("hash refuses numbers and unknown algorithms", () => {
  expect(() => hash(parse("1", "int8"), "md5")).toThrow(/string or category/);
  expect(() => hash(parse("1", "string"), "sha")).toThrow(/algorithm/);
});
