// What users may have stored. Every release must read these samples, so add to them and never change them.
import { expect, test } from "vitest";
import { format, parse, parseTable } from "../src/index.ts";
import { readTable } from "../src/node/index.ts";
import { saved } from "./support/files.js";

const text = (bytes) => new TextDecoder().decode(bytes);
const REPORT = "Report\n\nid;price;city\n1;19,75;Graz\n9007199254740993;1.204,50;NA\n";
const SCHEMA =
  '"format":"csv","delimiter":";","decimal":",","group":".","header":true,"skipRows":2,"types":{"id":"int64","price":{"type":"decimal","scale":2},"city":"string"}';
const ROWS = [
  { id: 1n, price: "19.75", city: "Graz" },
  { id: 9007199254740993n, price: "1204.50", city: "NA" },
];

test("a schema that an earlier release saved gives the same rows", () => {
  expect(parseTable(REPORT, JSON.parse(`{${SCHEMA}}`)).toObjects()).toEqual(ROWS);
});

test.each([
  ["a table", REPORT, `{${SCHEMA},"range":{"start":35,"end":64,"line":5}}`, ROWS[1]],
  [
    "a log",
    "a=1\na=2 b=x\n",
    '{"format":"logfmt","types":{"a":"int32","b":"string"},"range":{"start":0,"end":4,"line":1,"keys":["a","b"]}}',
    { a: 1, b: null },
  ],
])("a split of %s that an earlier release saved gives the same row", async (name, content, split, row) => {
  expect((await readTable(saved(name, content), JSON.parse(split))).toObjects()).toEqual([row]);
});

test.each([
  ["int8", ["-128", "0", "127"], ["000", "128", "255"]],
  ["int64", ["-1"], ["09223372036854775807"]],
  ["bigint", ["-12", "5"], ["088", "105"]],
  ["float32", ["-0", "1", "NaN"], [0x7fffffff, 0xbf800000, 0xffc00000].map(String)],
  ["decimal", ["0.01"], ["09223372036854775809e-2"]],
])("the stored sortable form of %s is still written and read", (type, tokens, stored) => {
  const column = parse(tokens, type);
  expect(text(format(column, { sortable: true }))).toBe(`${stored.join("\n")}\n`);
  expect(parse(stored, type, { sortable: true }).toArray()).toEqual(column.toArray());
});
