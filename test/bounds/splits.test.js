import { expect, test } from "vitest";
import { parseTable } from "../../dist/index.js";
import { planSplits, readTable } from "../../dist/node.js";
import { saved } from "../support/files.js";
import { tableOutcomes } from "../support/helpers.js";

const REQUEST = '192.0.2.1 - - [02/Jan/2026:00:00:00 +0000] "GET /a HTTP/1.1" 200';

test.each([
  ["a log whose last line is cut off", `${REQUEST} 17 "-" "curl/8"\n${REQUEST} 12`, {}, "bytes", [17n, "!syntax"]],
  ["sortable, with one column declared", "a,b\n127,133\n", { sortable: true, types: { a: "int8" } }, "b", [133]],
])("splits give the cells of the whole file for %s", async (_, text, options, name, cells) => {
  const path = saved("split.txt", text);
  expect(tableOutcomes(parseTable(text, options))[name]).toEqual(cells);
  for (const count of [1, 2, 3, 7]) {
    const splits = JSON.parse(JSON.stringify(await planSplits(path, count, options)));
    const parts = await Promise.all(splits.map((split) => readTable(path, split)));
    expect(
      parts.flatMap((part) => tableOutcomes(part)[name]),
      `${count} splits`,
    ).toEqual(cells);
  }
});
