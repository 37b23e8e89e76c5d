import { expect, test } from "vitest";
import { referenceRecords } from "./saved-tables/dialect.js";
import { outcomeOf } from "./saved-tables/outcome.js";

test.each([
  ["right", "a,b\n1,2\n3,4\n"],
  ["silent", "a,b\n1,2\n3,5\n"],
  ["silent", "a,b\n1,2\n"],
  ["silent", "a,b\n1,2\n3,4\n5,6\n"],
  ["silent", "a,c\n1,2\n3,4\n"],
  ["flagged", "a,b\n1,2\n3,4,5\n"],
])("the judge of saved tables gives the outcome %j to %j", (outcome, text) => {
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
