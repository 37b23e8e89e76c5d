// What it means for tables, batches and parts to agree with the whole.
import { deepStrictEqual as same } from "node:assert";
import { bit, wholeProblems } from "../support/helpers.js";
import { assertSameCells } from "./harness.js";

const DEFAULT_MAX_PROBLEMS = 100;

const traitsOf = ({ type, scale, unit }) => ({ type, scale, unit });
const isText = ({ type }) => type === "string" || type === "category";
const cellAt = (column, row) => (bit(column.errors, row) ? "!failed" : column.get(row));
const rowsOf = (length, item) => Array.from({ length }, (_, row) => item(row));

export function assertSameTable(actual, whole) {
  const outline = ({ names, rowCount, errorCount, problems }) => ({ names, rowCount, errorCount, problems });
  same(outline(actual), outline(whole));
  same(actual.errors, whole.errors, "the table's error bitmaps differ");
  for (const [index, name] of whole.names.entries()) {
    const [column, expected] = [actual.columns[index], whole.columns[index]];
    const details = (each) => {
      const { errorCount, missingCount, dictionary, problems } = each;
      return { name, ...traitsOf(each), errorCount, missingCount, dictionary, problems };
    };
    same(details(column), details(expected));
    for (const part of ["values", "errors", "validity"])
      same(column[part], expected[part], `${part} of ${name} differ`);
  }
}

/** `column` is the rows of `whole` from `start` on, in the same type. */
function assertSameRows(column, whole, start, name) {
  const check = (what, read) =>
    assertSameCells(
      rowsOf(column.length, (row) => read(column, row)),
      rowsOf(column.length, (row) => read(whole, start + row)),
      () => `${what} of ${name}, from row ${start}`,
    );
  check("cells", cellAt);
  if (!isText(whole)) check("slots", ({ values }, row) => values[row]);
}

/**
 * A batch from before its column widened has the same numbers, but cannot know what they would be as text. Nor can
 * it know that numbers will follow a key's `""`, beside which that is missing.
 */
function assertNarrowerRows(column, whole, start, name) {
  if (isText(whole)) return;
  const numbers = (source, first) =>
    rowsOf(column.length, (row) => {
      const cell = cellAt(source, first + row);
      if (cell === "") return null;
      return cell === null || cell === "!failed" ? cell : Number(cell) + 0;
    });
  assertSameCells(numbers(column, 0), numbers(whole, start), () => `${name} as ${column.type}, from row ${start}`);
}

const total = (pieces, field) => pieces.reduce((sum, piece) => sum + piece[field], 0);

/** For each name, the row at which the first batch with a value or a failure in that column starts. */
function firstSightings(batches, whole) {
  const shows = (batch, name) => batch.names.includes(name) && batch.column(name).missingCount < batch.rowCount;
  return new Map(whole.names.map((name) => [name, batches.find((batch) => shows(batch, name))?.start ?? Infinity]));
}

/** A stream cannot flag a key on a damaged line before it has seen that key, unless `columns` names it. */
export function assertBatchesAgree(batches, whole, { options, isKeyed }) {
  const sightings = firstSightings(batches, whole);
  const isUnseen = (name, row) => isKeyed && options.columns === undefined && row < sightings.get(name);
  let start = 0;
  for (const batch of batches) {
    same(batch.start, start);
    for (const [index, name] of whole.names.entries()) {
      const expected = whole.columns[index];
      if (isUnseen(name, start)) {
        if (!isText(expected) || !batch.names.includes(name)) {
          same(
            rowsOf(batch.rowCount, (row) => expected.get(start + row)),
            Array(batch.rowCount).fill(null),
          );
        }
        continue;
      }
      const column = batch.column(name);
      const isSettled = column.type === expected.type && column.scale === expected.scale;
      (isSettled ? assertSameRows : assertNarrowerRows)(column, expected, start, name);
    }
    start += batch.rowCount;
  }
  same(start, whole.rowCount);

  const fails = (row) => whole.names.some((name, at) => bit(whole.columns[at].errors, row) && !isUnseen(name, row));
  if (isKeyed) same(total(batches, "errorCount"), rowsOf(whole.rowCount, fails).filter(Boolean).length);
  else same(total(batches, "errorCount"), whole.errorCount);
  const problems = whole.problems.filter(({ column, index }) => !isUnseen(column, index));
  const isCutShort = whole.problems.length === (options.maxProblems ?? DEFAULT_MAX_PROBLEMS);
  // A stray in a batch from before its column widened is described by the narrower type.
  const untyped = (problem) =>
    options.infer === "full" ? { ...problem, message: problem.message.replace(/valid \w+/, "") } : problem;
  same(
    wholeProblems(batches)
      .slice(0, isCutShort ? problems.length : Infinity)
      .map(untyped),
    problems.map(untyped),
  );

  if (whole.rowCount === 0) return;
  const outline = ({ names, columns }) => columns.map((each, at) => [names[at], traitsOf(each), each.dictionary]);
  same(outline(batches.at(-1)), outline(whole));
}

/** Each part has the whole's names and types, and numbers its own categories. */
export function assertPartsAgree(parts, whole, { options }) {
  let start = 0;
  const placed = parts.map((part) => {
    same([part.names, part.columns.map(traitsOf)], [whole.names, whole.columns.map(traitsOf)]);
    for (const [index, name] of whole.names.entries())
      assertSameRows(part.columns[index], whole.columns[index], start, name);
    start += part.rowCount;
    return { ...part, start: start - part.rowCount };
  });
  same([start, total(parts, "errorCount")], [whole.rowCount, whole.errorCount]);
  same(wholeProblems(placed).slice(0, options.maxProblems ?? DEFAULT_MAX_PROBLEMS), whole.problems);
}
