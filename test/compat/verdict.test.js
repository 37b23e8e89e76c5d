import { describe, expect, test } from "vitest";
import { csvRecords } from "./outcome.js";
import { ANY, readingOf, rightRowsOf } from "./rows.js";
import { faultsOf, readList, reportOn } from "./verdict.js";

const listed = (corrections = "", open = "") => ({
  corrections: readList(corrections, "corrections.txt"),
  open: readList(open, "open.txt"),
});
const faults = (one, released, now, ...lists) => faultsOf(one, released, now, listed(...lists)).faults.join("; ");
const CORRECTED = "[1] a case: It was wrong.";
const losing = (rows) => `[1] a case (loses ${rows}): It was wrong.`;
const REFUSED = { throws: "ParseError" };

describe("a result", () => {
  test("must differ exactly when it is listed", () => {
    expect(faults({}, { cells: [1] }, { cells: [1] })).toBe("");
    expect(faults({}, { cells: [1] }, { cells: [2] })).toBe("differs at result.cells.0: was 1, is 2");
    expect(faults({}, { cells: [1] }, { cells: [2] }, CORRECTED)).toBe("");
    expect(faults({}, { cells: [1] }, { cells: [1] }, CORRECTED)).toMatch("reads as in the release");
  });

  test("can gain a key only if it may grow, and can never lose a key or gain an item", () => {
    const mayGrow = true;
    expect(faults({}, [{ a: 1 }], [{ a: 1, b: 2 }])).toMatch("result.0.b");
    expect(faults({ mayGrow }, [{ a: 1 }], [{ a: 1, b: 2 }])).toBe("");
    expect(faults({ mayGrow }, [{ a: 1 }], [{ b: 2 }])).toMatch("result.0.a");
    expect(faults({ mayGrow }, [1], [1, 2])).toMatch("was [1], is [1,2]");
  });
});

describe("a corrected case", () => {
  const read = (length, ...failed) => ({ reading: readingOf(length, failed) });

  test.each([
    ["flags a row", read(3), read(3, 1), "row 2"],
    ["flags other rows", read(4, 0), read(4, 2, 3), "rows 3-4"],
    ["skips rows", read(3), read(1), "2 rows"],
    ["gains a row and flags one", read(3), read(4, 0), "1 row"],
    ["is refused", read(3, 0), REFUSED, "2 rows"],
    ["flags a row in one of its parts", { stored: read(2) }, { stored: read(2, 0) }, "row 1"],
  ])("that %s fails unless its line says so", (_, released, now, rows) => {
    expect(faults({}, released, now, CORRECTED)).toBe(`reads less: it loses ${rows}`);
    expect(faults({}, released, now, losing(rows))).toBe("");
    expect(faults({}, released, now, losing("row 9"))).toMatch(`as losing row 9, but loses ${rows}`);
  });

  test("may read more", () => {
    expect(faults({}, read(3, 1), read(3), CORRECTED)).toBe("");
    expect(faults({}, read(2, 1), read(4, 1), CORRECTED)).toBe("");
    expect(faults({}, REFUSED, read(3, 1), CORRECTED)).toBe("");
  });
});

describe("a case with true rows", () => {
  const known = { hasTrueRows: true };
  const right = (rows, hasNames = true) => ({ hasNames, right: rows });

  test("may gain right rows, but not lose any, nor its names", () => {
    expect(faults(known, right("2", false), right("1-3"))).toBe("");
    expect(faults(known, right("1-3"), right("1,3-4"))).toBe("reads less: it loses row 2");
    expect(faults(known, right("1"), right("1", false))).toBe("reads less: it loses the names");
    expect(faults(known, right("1-2,9"), REFUSED)).toBe("reads less: it loses the names and rows 1-2,9");
  });

  test("is excused only by a line that says what it loses", () => {
    expect(faults(known, right("1-2"), right("1"), losing("row 2"))).toBe("");
    expect(faults(known, right("1-2"), right("1"), CORRECTED)).toMatch(/without what it loses; reads less/);
  });

  test("that is open fails once it loses more, or reads again", () => {
    expect(faults(known, right("1-2"), right("1"), "", losing("row 2"))).toBe("");
    expect(faults(known, right("1-2"), right(""), "", losing("row 2"))).toMatch("but loses rows 1-2");
    expect(faults(known, right("1-2"), right("1-2"), "", losing("row 2"))).toMatch(/open.txt .* reads again/);
  });
});

describe("the right rows of a table", () => {
  const FAILED = Symbol("failed");
  const column = (cells, kind) => ({
    ...kind,
    get: (index) => (cells[index] === FAILED ? null : cells[index]),
    errors: Uint8Array.of(cells.reduce((bits, cell, index) => (cell === FAILED ? bits | (1 << index) : bits), 0)),
  });
  const judge = (rows, ...columns) =>
    rightRowsOf({ names: ["a", "b"], columns, rowCount: 3 }, { names: ["a", ANY], rows }).right;

  test("have the true values, wherever they are", () => {
    expect(judge([[1], [2], [3]], column([0, 1n, 2]))).toBe("1-2");
    expect(judge([[1], [2], [3]], column([1, "2", 3.5]))).toBe("1");
    expect(judge([[1], [1], [1]], column([1, 1, 0]))).toBe("1-2");
  });

  test("have no flagged cell and no further value, except where any cell will do", () => {
    expect(judge([[null], [null]], column([FAILED, null, 1]))).toBe("1");
    expect(judge([[1], [2], [3]], column([1, 2, 3]), column([null, 5, FAILED]))).toBe("1");
    expect(judge([[3, ANY]], column([1, 2, 3]), column([null, 5, FAILED]))).toBe("1");
  });

  test("have the true instant, in any unit", () => {
    const rows = [[new Date(5)], [new Date(6)]];
    expect(judge(rows, column([5000n, 6n, null], { type: "timestamp", unit: "us" }))).toBe("1");
    expect(judge(rows, column([5n, 6n, null], { type: "duration", unit: "ms" }))).toBe("");
  });

  test("do not depend on its names, which are judged apart", () => {
    const table = { names: ["column1"], columns: [column([1])], rowCount: 1 };
    expect(rightRowsOf(table, { names: ["a"], rows: [[1]] })).toEqual({ hasNames: false, right: "1" });
  });
});

test("a line of a list needs its releases and its sentence", () => {
  expect(readList("# help\n\n[1 2] a case (loses rows 1,3): It lost (this): a row.\n", "list")).toEqual([
    { release: 1, name: "a case", loss: "rows 1,3", file: "list" },
    { release: 2, name: "a case", loss: "rows 1,3", file: "list" },
  ]);
  expect(() => readList("[1] a case\n", "list")).toThrow("What was wrong");
  expect(() => readList("a case: It was wrong.\n", "list")).toThrow("[1 2]");
});

test("a report has the line that would list the case, for just the releases that it fails against", () => {
  const one = { name: "a case", input: "1,2" };
  const against = (release, released) => ({ release, released, now: 2, listed: listed() });
  expect(reportOn(one, [against(1, 2), against(2, 2)])).toBeUndefined();
  expect(reportOn(one, [against(1, 2), against(2, 1)])).toMatch(/"1,2"\n.*\n.*\n {2}to list +\[2\] a case: /);
  expect(reportOn(one, [against(1, 1), against(2, 1)])).toMatch(/to list +\[1 2\] a case: /);
});

test("the plain reading of CSV follows quotes, and tells empty text from no value", () => {
  expect(csvRecords('a,"b,""c""\nd"\r\n,""\n')).toEqual([
    ["a", 'b,"c"\nd'],
    [null, ""],
  ]);
});
