import { gzipSync } from "node:zlib";
import { aggregate, parseTable, parseTableStream } from "numlane";
import { aggregateFile } from "numlane/node";
import { expect, test } from "vitest";
import { saved } from "../support/files.js";
import { bytes, cutEvery } from "../support/helpers.js";
import { cellsOf, checkGroups } from "./oracle.js";
import { KEYS, sample, VALUES } from "./samples.js";

const keyKinds = Object.keys(KEYS);
const contents = (table) => [table.columns.map(({ type }) => type), table.columns.map(cellsOf)];
const CASES = Object.keys(VALUES).flatMap((value, at) => [
  [[keyKinds[at % 8]], value],
  [at === 0 ? [] : [keyKinds[(at + 3) % 8], keyKinds[(at * 3) % 8]], value],
]);

test.each(CASES)("by %j, of %s: a table, a stream and files agree with plain grouping", async (keys, value) => {
  const { header, lines, rows, spec, options } = sample(keys, value, 3000, keys.length + value.length);
  const text = header + lines.join("");
  const thirds = [0, 1, 2].map((third) => header + lines.slice(third * 1000, third * 1000 + 1000).join(""));
  const paths = thirds.map((part, at) => saved(`part${at}`, at === 1 ? gzipSync(part) : part));
  const whole = await aggregateFile(saved("whole.csv", text), spec, options);
  expect(contents(await aggregateFile(paths, spec, options))).toEqual(contents(whole));
  const streamed = await aggregate(parseTableStream(cutEvery(bytes(text), 9000), options), spec);
  for (const table of [whole, aggregate(parseTable(text, options), spec), streamed])
    checkGroups(table, rows, VALUES[value].scale);
});
