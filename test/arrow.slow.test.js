import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { expect, test } from "vitest";
import { folder, numlane } from "./support/files.js";

test("convert writes one schema, though the last row widens it", () => {
  const rows = Array.from({ length: 300_000 }, (_, row) => `${row},k${row >> 10},1\n`).join("");
  const args = ["convert", "-", "--to", "arrow", "-o", "wide.arrow", "--types", "key=category"];
  expect(numlane(args, `n,key,big\n${rows}0.5,last,1${"0".repeat(40)}\n`).status).toBe(0);
  const table = tableFromIPC(readFileSync(join(folder, "wide.arrow")));
  expect(table.batches.length).toBeGreaterThan(1);
  expect([7, 299_999, 300_000].map((row) => table.get(row).toArray())).toEqual([
    [7, "k0", "1"],
    [299_999, "k292", "1"],
    [0.5, "last", `1${"0".repeat(40)}`],
  ]);
});
