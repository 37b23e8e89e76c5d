import { expect, test } from "vitest";
import { aggregate, parseTable } from "../../dist/index.js";

test("a key that is text in only some tables of a stream gets a note, unless it is declared", async () => {
  async function* tables(types) {
    for (const text of ["k\n1.50\n", "k\n1.50\nx\n"]) yield parseTable(text, { header: true, types });
  }
  expect((await aggregate(tables(), { by: "k" })).notes.join()).toMatch(/key "k" is text in only some/);
  const declared = await aggregate(tables("string"), { by: "k" });
  expect([declared.column("rows").toArray(), declared.notes]).toEqual([[2, 1], []]);
});
