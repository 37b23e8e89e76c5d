// Which rows a build reads, and which of a release's rows it has lost. Rows count from 1.
import { bit } from "../support/helpers.js";

/** Ascending numbers as text, such as "1-3,7". */
export function toRanges(numbers) {
  const runs = [];
  for (const number of numbers) {
    if (runs.at(-1)?.last === number - 1) runs.at(-1).last = number;
    else runs.push({ first: number, last: number });
  }
  return runs.map(({ first, last }) => (first === last ? first : `${first}-${last}`)).join();
}

function fromRanges(text) {
  return (text.match(/[\d-]+/g) ?? []).flatMap((run) => {
    const [first, last = first] = run.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, at) => first + at);
  });
}

/** How many rows there are, and which have no failure. `failed` holds indexes. */
export function readingOf(length, failed) {
  const flagged = new Set(failed);
  const rows = Array.from({ length }, (_, index) => index + 1);
  return { length, unflagged: toRanges(rows.filter((row) => !flagged.has(row - 1))) };
}

/** Among true cells or names: one that a reader may flag or read in any way. */
export const ANY = Symbol("any");

function isTrueCell(column, index, truth) {
  if (truth === ANY) return true;
  if (column === undefined || bit(column.errors, index)) return false;
  const cell = column.get(index);
  // A text column keeps the marker for no value as it was written.
  if (truth === null) return cell === null || cell === "" || cell === "NA";
  if (truth instanceof Date) return column.type === "timestamp" && cell === BigInt(+truth) * perMillisecond(column);
  if (typeof cell === "bigint") return Number.isInteger(truth) && cell === BigInt(truth);
  return cell === truth;
}

const perMillisecond = ({ unit }) => ({ ms: 1n, us: 1000n, ns: 1_000_000n })[unit] ?? 0n;

/**
 * Whether a table has the true names, and which of the true rows it has. A row may be at any index, as a title or a
 * damaged row can move it, but each row of the table stands for one true row only: the first of several
 * that are alike.
 */
export function rightRowsOf({ names, columns, rowCount }, truth) {
  const unused = new Set(Array(rowCount).keys());
  const isAt = (index, cells) =>
    cells.every((cell, at) => isTrueCell(columns[at], index, cell)) &&
    // A delimiter at the end of every line may be read as one more column, which then holds nothing.
    columns.slice(cells.length).every((column) => isTrueCell(column, index, null));
  const right = [];
  for (const [position, cells] of truth.rows.entries()) {
    if (unused.delete([...unused].find((index) => isAt(index, cells)))) right.push(position + 1);
  }
  return { hasNames: truth.names.every((name, at) => name === ANY || name === names[at]), right: toRanges(right) };
}

function rowsOnlyIn(these, others) {
  const kept = new Set(fromRanges(others));
  const rows = fromRanges(these).filter((row) => !kept.has(row));
  return rows.length === 0 ? undefined : `${rows.length === 1 ? "row" : "rows"} ${toRanges(rows)}`;
}

/** The loss between two results of `rightRowsOf`, such as "the names and rows 1-3". A refusal loses everything. */
export function lossOfRightRows(released, now) {
  const names = released.hasNames && !now.hasNames ? "the names" : undefined;
  return [names, rowsOnlyIn(released.right ?? "", now.right ?? "")].filter(Boolean).join(" and ") || undefined;
}

function lossOfReading(released, now = { length: 0, unflagged: "" }) {
  if (released.length === now.length) return rowsOnlyIn(released.unflagged, now.unflagged);
  // The rows have moved, so they can only be counted. Flags are counted too, or a row gained would hide a row lost.
  const [before, after] = [released, now].map(({ unflagged }) => fromRanges(unflagged).length);
  const count = Math.max(before - after, now.length - after - (released.length - before));
  return count > 0 ? `${count} ${count === 1 ? "row" : "rows"}` : undefined;
}

/**
 * The loss between two results whose true rows are not known, such as "row 2" or "3 rows", over every `reading` in
 * them. Any row that the release did not flag may have been right, so each counts.
 */
export function lossOfUnflaggedRows(released, now) {
  if (typeof released !== "object" || released === null) return undefined;
  const losses = Object.entries(released).map(([key, part]) =>
    key === "reading" ? lossOfReading(part, now?.reading) : lossOfUnflaggedRows(part, now?.[key]),
  );
  return losses.filter(Boolean).join(" and ") || undefined;
}
