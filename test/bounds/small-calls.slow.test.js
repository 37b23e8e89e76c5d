import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, saved } from "../support/files.js";
import { inChild, MB } from "./child.js";

mkdirSync(join(folder, "tiny"));
const TEXT = `id,city,price\n${"1,Graz,19.75\n".repeat(22)}`;
const PATHS = Array.from({ length: 1000 }, (_, at) => saved(`tiny/${at}.csv`, TEXT));

test.each([
  [
    "a call for each",
    100,
    async ({ readTable, peak }, paths) => {
      let rows = 0;
      for (const path of paths) rows += (await readTable(path)).rowCount;
      return { rows, peak: peak() };
    },
  ],
  ["one table", 100, async ({ readTable, peak }, paths) => ({ rows: (await readTable(paths)).rowCount, peak: peak() })],
  [
    "one Parquet file",
    100,
    async ({ convertFile, peak }, paths) => ({ rows: (await convertFile(paths, "tiny.parquet")).rows, peak: peak() }),
  ],
])("1,000 tiny files, as %s, take under %i MB", (_, mostMB, job) => {
  const { rows, peak } = inChild(job, PATHS);
  expect(rows).toBe(22_000);
  expect(peak / MB).toBeLessThan(mostMB);
});
