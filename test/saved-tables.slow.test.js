import { expect, test } from "vitest";
import { outcomeOf } from "./saved-tables/outcome.js";
import { savedFile } from "./saved-tables/saved-file.js";

const FILES = 3000;

test("no saved table is silently misread, and no clean one gets a note", () => {
  const seeds = { right: [], flagged: [], noted: [], silent: [], noisy: [] };
  for (let seed = 1; seed <= FILES; seed++) seeds[outcomeOf(savedFile(seed)).outcome]?.push(seed);
  const hint = "node scripts/saved-tables.js --only SEED shows a file";
  expect({ silent: seeds.silent, noisy: seeds.noisy }, hint).toEqual({ silent: [], noisy: [] });
  // Refusing or flagging everything would not be silent either.
  expect(seeds.right.length + seeds.flagged.length + seeds.noted.length).toBeGreaterThan(FILES * 0.7);
});
