import { expect, test } from "vitest";
import { referenceRecords } from "./saved-tables/dialect.js";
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

test.each([
  ["right", "a,b\n1,2\n3,4\n"],
  ["silent", "a,b\n1,2\n3,5\n"],
  ["silent", "a,b\n1,2\n"],
  ["silent", "a,b\n1,2\n3,4\n5,6\n"],
  ["silent", "a,c\n1,2\n3,4\n"],
  ["flagged", "a,b\n1,2\n3,4,5\n"],
])("the judge says %s of %j", (outcome, text) => {
  const cell = (value) => ({ text: String(value), value });
  const rows = [[1, 2].map(cell), [3, 4].map(cell)];
  const file = { bytes: Buffer.from(text), names: ["a", "b"], rows, options: {}, damage: { row: 1 } };
  expect(outcomeOf(file).outcome).toBe(outcome);
});

test("the reference reading follows quotes, and marks those that are out of place", () => {
  expect(referenceRecords('1,"a,""b""\nc"\n2,9" pan\n3,"x"y\n4,"z', { delimiter: ",", quote: '"' })).toEqual([
    { fields: ["1", 'a,"b"\nc'], isMalformed: false },
    { fields: ["2", '9" pan'], isMalformed: false },
    { fields: ["3", "xy"], isMalformed: true },
    { fields: ["4", "z"], isMalformed: true },
  ]);
});
