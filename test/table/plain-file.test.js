// A plain file leaves detection early. After a blank line the same file goes through every phase, and must read alike.
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseTable } from "../../src/index.ts";
import { tableOutcomes } from "../support/helpers.js";

const NAMES = ["id", "qty", "Unit price", "Sales report for March", "kg", "y", "no", "x ", "_1", "absent"];
const NUMBERS = ["1", "2.5", "-7", "1799", "2200"];
const OTHERS = [
  "",
  " ",
  " 3 ",
  "1990",
  "NA",
  "1,5",
  "$5",
  "12x",
  "m/s",
  "key:",
  " b c",
  "#",
  "'a",
  "true",
  "2024-01-01",
];

const mostly = (usual, rare) =>
  fc.oneof({ weight: 20, arbitrary: fc.constantFrom(...usual) }, { weight: 1, arbitrary: fc.constantFrom(...rare) });

/** Tables that are plain or only just not: the first column has numbers, and the others anything. */
const tables = fc.integer({ min: 2, max: 4 }).chain((width) => {
  const names = Array(width).fill(mostly(NAMES, [...OTHERS, ...NUMBERS]));
  const anything = fc.constantFrom(...NAMES, ...NUMBERS, ...OTHERS);
  const row = fc.tuple(mostly(NUMBERS, [...OTHERS, ...NAMES]), ...Array(width - 1).fill(anything));
  return fc.tuple(fc.tuple(...names), fc.array(row, { minLength: 3, maxLength: 6 }));
});
const settings = fc.record({ header: fc.constantFrom(undefined, true), infer: fc.constantFrom("basic", "full") });

function reading(text, options) {
  const table = parseTable(text, options);
  return [table.names, tableOutcomes(table)];
}

test("a file that passes for plain has the names and cells that the phases find", () => {
  const files = fc.tuple(tables, fc.constantFrom(",", ";", "\t", "|"), settings);
  for (const [[names, rows], delimiter, options] of fc.sample(files, { numRuns: 400, seed: 1 })) {
    const text = [names, ...rows].map((cells) => `${cells.join(delimiter)}\n`).join("");
    expect(reading(text, options), JSON.stringify([text, options])).toEqual(reading(`\n${text}`, options));
  }
});
