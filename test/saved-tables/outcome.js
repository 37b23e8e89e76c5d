// Reads a saved file with no options, and classes the result against the table that was saved.
import { ParseError, parseTable } from "../../dist/index.js";
import { bit } from "../support/helpers.js";
import { ALTERED, BROKEN } from "./damage.js";

export const OUTCOMES = {
  right: "right",
  flagged: "flagged: the damaged row alone",
  spread: "flagged: sound rows too, with the damaged one",
  needless: "flagged: sound rows of an undamaged file",
  noted: "noted, and right with the option that the note names",
  valid: "damage that leaves a valid row",
  refused: "refused",
  noisy: "NOTE ON A CLEAN FILE",
  silent: "SILENT",
};

/** `isLoose` lets a number stay text, as it must once damage has put a stray cell in its column. */
function isSameCell(found, { text, value, isGap }, { isPadded }, isLoose) {
  if (found === null) return isGap === true;
  if (typeof found === "string")
    return (isPadded ? found.trim() : found) === text && (isLoose || typeof value !== "number");
  return (typeof found === "bigint" ? Number(found) : found) === value;
}

/**
 * `{ flagged }`, a count of rows, when every other row is as expected; else `{ fault }`.
 * Expected rows may be absent only where a flagged row stands for them.
 */
function compare(table, file, rows, isLoose) {
  const { names } = file;
  const columns = table.columns.map((column) => column.toArray());
  // A delimiter at the end of every line may be read as one more column, if that holds nothing.
  const hasSpare = file.isTrailed && columns[names.length]?.every((cell) => cell === null);
  const hasNames =
    table.names.length === names.length + (hasSpare ? 1 : 0) &&
    names.every((name, at) => name === null || name === table.names[at]);
  const isAllFlagged = table.rowCount > 0 && table.errorCount === table.rowCount;
  if (!hasNames && !isAllFlagged) return { fault: `names ${JSON.stringify(table.names)}` };
  const wrongCell = (row, cells) => cells.findIndex((cell, at) => !isSameCell(columns[at][row], cell, file, isLoose));
  const fits = (row, cells) => cells === ALTERED || (Array.isArray(cells) && wrongCell(row, cells) < 0);
  // Every count of expected rows that the rows so far could stand for.
  let places = [0];
  for (let row = 0; row < table.rowCount; row++) {
    const [first] = places;
    if (bit(table.errors, row)) places = Array.from({ length: rows.length + 1 - first }, (_, at) => first + at);
    else places = places.filter((place) => fits(row, rows[place])).map((place) => place + 1);
    if (places.length > 0) continue;
    const near = rows[Math.max(first, Math.min(row, rows.length - 1))];
    const at = Array.isArray(near) ? wrongCell(row, near) : -1;
    if (at < 0) return { fault: `row ${row} is not flagged` };
    const found = columns[at][row];
    const shown = typeof found === "string" ? JSON.stringify(found) : found;
    return { fault: `row ${row}, column ${at}: ${shown} for ${near[at].value ?? JSON.stringify(near[at].text)}` };
  }
  if (!places.includes(rows.length)) return { fault: `${table.rowCount} rows for ${rows.length}` };
  return { flagged: table.errorCount, kept: table.rowCount - table.errorCount };
}

function verdictOf(table, file) {
  const { rows, damage } = file;
  const { fault, flagged, kept } = compare(table, file, rows, false);
  if (!fault) {
    if (flagged === 0) return { outcome: "right" };
    const why = `${kept} of ${rows.length} rows kept: ${table.problems[0]?.message}`;
    if (!damage) return { outcome: "needless", why };
    const isAlone = kept >= rows.length - 1 && !compare(table, file, rows.with(damage.row, BROKEN), false).fault;
    return isAlone ? { outcome: "flagged" } : { outcome: "spread", why };
  }
  if (damage?.plainRows && !compare(table, file, damage.plainRows, true).fault) return { outcome: "valid" };
  return { outcome: "silent", why: fault };
}

const notesOf = (table) => [...new Set([...table.notes, ...table.columns.flatMap((column) => column.notes)])];

/** The true values of the options that notes advise, as in "set header" or "skipFooter: 1". */
function advised(notes, file) {
  const isAdvised = (name) => new RegExp(`\\b([Ss]et|[Tt]ry|[Ss]tate|[Uu]se)\\b.*\\b${name}\\b|\\b${name}: `);
  const names = Object.keys(file.options).filter((name) => notes.some((note) => isAdvised(name).test(note)));
  return Object.assign({}, ...names.map((name) => file.options[name]));
}

/** Follows the notes, and those that then appear. The verdict under the last advice, if there was any. */
function verdictWithAdvice(firstNotes, file) {
  let [notes, options, verdict] = [firstNotes, {}, undefined];
  while (verdict === undefined || verdict.why) {
    const more = { ...options, ...advised(notes, file) };
    if (Object.keys(more).length === Object.keys(options).length) break;
    options = more;
    try {
      const table = parseTable(file.bytes, options);
      [notes, verdict] = [notesOf(table), verdictOf(table, file)];
    } catch (error) {
      verdict = { outcome: "silent", why: error.message };
    }
  }
  return verdict && { ...verdict, options };
}

/** `{ outcome, why, notes }`, where `outcome` is a key of `OUTCOMES`. */
export function outcomeOf(file) {
  let table;
  try {
    table = parseTable(file.bytes);
  } catch (error) {
    if (error instanceof ParseError) return { outcome: "refused", why: error.message, notes: [] };
    throw new Error(`seed ${file.seed}: ${error.message}`, { cause: error });
  }
  const notes = notesOf(table);
  const verdict = verdictOf(table, file);
  if (file.isClean && notes.length > 0 && verdict.outcome !== "silent") return { outcome: "noisy", why: "", notes };
  const then = verdict.why && verdictWithAdvice(notes, file);
  if (!then) return { ...verdict, notes };
  if (!then.why) return { outcome: file.isClean ? "noisy" : "noted", why: verdict.why, notes };
  if (verdict.outcome !== "silent") return { ...verdict, notes };
  if (then.outcome === "spread") return { ...then, notes };
  return { outcome: "silent", why: `${verdict.why}; with ${JSON.stringify(then.options)}: ${then.why}`, notes };
}
