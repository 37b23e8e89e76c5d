import { describe, expect, test } from "vitest";
import { parse, parseStream, parseTable } from "../../src/index.ts";

const auto = (cells) => parse(cells.join("\n"), "auto");
const doubles = Array.from({ length: 500 }, (_, at) => Math.sin(at + 1) * 10 ** ((at % 61) - 50));

describe("where float64 may lose digits,", () => {
  test.each(["12345678901234567.89", "1e-400", "1.2345e-323", "0.1234567890123456789", "1.00000000000000000000001"])(
    "%s gets a note, alone or among others",
    (cell) => {
      for (const others of [["1.5"], Array(200).fill("0.12345678901234567")]) {
        const column = auto([...others, cell, cell, ...others]);
        expect([column.type, column.get(others.length)]).toEqual(["float64", Number(cell)]);
        expect(column.notes).toEqual([expect.stringMatching(`"${cell}" on line ${others.length + 1};.*bigdecimal`)]);
      }
    },
  );

  test.each([17, 18, 19, 20, 21, 25, 40])("doubles printed to %i digits get no note", (digits) => {
    const printed = doubles.map((value) => value.toPrecision(digits));
    expect(auto([...printed, "5e-324", "0.100000000000000000000", "0.0"]).notes).toEqual([]);
  });

  test.each([18, 19, 20, 21, 25, 40])("a wrong digit in place %i gets a note", (digits) => {
    for (const value of doubles.slice(0, 100)) {
      const cell = value.toExponential(digits - 1).replace(/\d(?=e)/, (last) => (last < 5 ? "7" : "2"));
      expect(auto([...Array(20).fill("1.000000000000000056e-01"), cell]).notes, cell).toHaveLength(1);
    }
  });

  test("a stream gives the note once", async () => {
    const chunks = ["1.5\n", "1e-400\n", "1e-500\n"].map((text) => new TextEncoder().encode(text));
    const notes = [];
    for await (const batch of parseStream(ReadableStream.from(chunks), "auto")) notes.push(...batch.notes);
    expect(notes).toEqual([expect.stringContaining('"1e-400" on line 2')]);
  });
});

describe.each([1, 40_000])("among long ids that end in .0, beside %i small ones,", (count) => {
  const small = Array(count).fill("5.0");
  test.each(["1234567890123456789", "9007199254740993", "123456789012345678901234567"])("%s is exact", (id) => {
    expect(
      auto([...small, `${id}.0`])
        .toArray()
        .slice(-2),
    ).toEqual([5n, BigInt(id)]);
    expect(
      auto([`${id}.0`, ...small])
        .toArray()
        .slice(0, 2),
    ).toEqual([BigInt(id), 5n]);
  });

  test("a fraction keeps the column float64, with a note", () => {
    const id = "1234567890123456789.0";
    for (const cells of [
      [id, ...small, "0.5"],
      ["0.5", ...small, id],
    ]) {
      const column = auto(cells);
      expect(column.toArray()).toEqual(cells.map(Number));
      expect(column.notes).toEqual([expect.stringContaining(id)]);
    }
  });

  test("whole doubles stay float64", () => {
    const column = auto([...small, "1e23", "9007199254740992.0", "100000000000000000000000.0"]);
    expect([column.type, column.notes]).toEqual(["float64", []]);
  });
});

describe("advice for a column that became text", () => {
  const notesOf = (cells) => parseTable(`k;v\n${cells.map((cell) => `x;${cell}`).join("\n")}`).notes.join();
  test.each(["16a", "12d", "#5", "2024_01", "12-"])("does not make a number of the label %s", (label) => {
    expect(notesOf(["12", "13", label, "17"])).toMatch(/is text(?!.*(?:radix|syntax))/);
  });

  test("names an option that suits the whole column", () => {
    expect(notesOf(["12", "0x1f", "17"])).toMatch(/set types: \{ "v": \{ syntax: "literal" \} \}/);
    expect(notesOf(["12", "$5", "17"])).toMatch(/accounting/);
    expect(notesOf(["12", "13", "$5", "soon"])).not.toMatch(/accounting/);
  });
});
