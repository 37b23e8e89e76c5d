import { expect, test } from "vitest";
import { outcomeOf } from "./saved-tables/outcome.js";
import { savedFile } from "./saved-tables/saved-file.js";

const FILES = 3000;

test("no saved table is silently misread, and few clean ones get a note", () => {
  const files = Array.from({ length: FILES }, (_, at) => savedFile(at + 1));
  const results = files.map((file) => ({ seed: file.seed, isClean: file.isClean, ...outcomeOf(file) }));
  const seedsOf = (...outcomes) => results.filter(({ outcome }) => outcomes.includes(outcome)).map(({ seed }) => seed);
  expect(seedsOf("silent"), "node scripts/saved-tables.js --only SEED shows a file").toEqual([]);
  const clean = results.filter(({ isClean }) => isClean);
  expect(clean.filter(({ notes }) => notes.length > 0).length).toBeLessThan(clean.length * 0.02);
  // Refusing or flagging everything would not be silent either.
  expect(seedsOf("right", "flagged", "noted").length).toBeGreaterThan(FILES * 0.9);
});
