import { expect, test } from "vitest";
import { parse } from "../src/index.ts";

test("category codes follow first appearance, for any number of distinct values", () => {
  const few = parse("b\na\nb\n\nNA", "category");
  expect([[...few.values], few.dictionary, few.get(3)]).toEqual([[0, 1, 0, 0, 2], ["b", "a", "NA"], null]);
  const words = Array.from({ length: 150000 }, (_, index) => `${"k".repeat(index % 40)}${index}`);
  const many = parse([...words, ...words].join("\n"), "category");
  expect(many.dictionary).toEqual(words);
  expect(many.values.every((code, index) => code === index % words.length)).toBe(true);
});
