// Reads a saved file with no options, and classes the result against the table that was saved.
import { isDeepStrictEqual } from "node:util";
import { ParseError, parseTable } from "../../dist/index.js";
import { bit } from "../support/helpers.js";
import { ALTERED, BROKEN } from "./damage.js";

export const OUTCOMES = {
  right: "right",
  flagged: "flagged: the damaged row alone",
  spread: "flagged: sound rows too, with the damaged one",
  needless: "flagged: sound rows of an undamaged file",
  noted: "noted, and right with the option that the note names",
  valid: "a valid file of another reading, as when damage leaves a valid row",
  refused: "refused",
  noisy: "NOTE ON A CLEAN FILE",
  silent: "SILENT",
};

/** `isLoose` lets a number stay text, as it must once damage has put a stray cell in its column. */
function isSameCell(found, { text, value, isGap }, { isPadded }, isLoose) {
  if (found === null) return isGap === true;
  if (typeof found === "string")
    return (isPadded ? found.trim() : found) === text && (isLoose || typeof value !== "number");
  // Text such as 1,2 is a number to any reader when its column has nothing else.
  if (value === undefined && /^\d+,\d+$/.test(text)) return found === Number(text.replace(",", "."));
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

/**
 * The rows with 4.651 as a decimal, where nothing in the sound rows tells that it is 4651: no other number has local
 * marks, and no whole number shares its column, or a column of another year. Between commas, even that is no sign.
 */
function withDecimalPoints(rows, { delimiter, damage, names }) {
  const isDoubtful = (cell) => cell.isLocal && /^-?\d+\.\d{3}$/.test(cell.text);
  const sound = rows.filter((row, at) => Array.isArray(row) && at !== damage?.row);
  const areAlike = (a, b) => a === b || [a, b].every((at) => /^\d{4}$/.test(names[at]));
  const isSign = (cell, at) =>
    !isDoubtful(cell) &&
    (cell.isLocal ||
      (delimiter !== "," &&
        !cell.isGap &&
        sound.some((row) => row.some((other, column) => areAlike(at, column) && isDoubtful(other)))));
  if (sound.some((row) => row.some(isSign))) return rows;
  const asDecimal = (cell) => (isDoubtful(cell) ? { ...cell, value: Number(cell.text) } : cell);
  return rows.map((row) => (Array.isArray(row) ? row.map(asDecimal) : row));
}

/** Whether the table is right for another file, which has the same bytes. */
function isOtherReading(table, file) {
  const { readings = [], repeat, names, damage } = file;
  if (file.titleAsName && table.names[0] !== names[0]) {
    const moved = readings.map((rows) => [...file.titleAsName.map((text) => [{ text }]), ...rows]);
    return isOtherReading(table, { ...file, names: table.names.slice(0, 1), readings: moved, repeat: false });
  }
  // With row names and nothing in the last column, each row looks as if it only ended in a delimiter.
  if (file.hasRowNames && damage && file.rows.every((row, at) => at === damage.row || row.at(-1).text === "")) {
    const rows = file.rows.map((row) => row.slice(0, -1)).with(damage.row, ALTERED);
    if (!compare(table, { ...file, names: names.slice(1) }, rows, true).fault) return true;
  }
  return readings.some((rows, at) => {
    const whole = repeat ? rows.toSpliced(repeat, 0, [{ text: names[0] }]) : rows;
    return [rows, whole, withDecimalPoints(whole, file)].some((each) => !compare(table, file, each, at > 0).fault);
  });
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
  if (isOtherReading(table, file)) return { outcome: "valid" };
  // A first row that sets a wrong width fails all the others.
  if (damage?.row === 0 && table.errorCount >= Math.max(table.rowCount - 1, 2))
    return { outcome: "spread", why: fault };
  // The other cells of a flagged row stand, and a note names one that makes text of its column.
  const isNamed = damage && table.errorCount > 0 && notesOf(table).some((note) => note.includes("is not a number"));
  if (isNamed && !compare(table, file, rows, true).fault) return { outcome: "spread", why: fault };
  return { outcome: "silent", why: fault };
}

const notesOf = (table) => [...new Set([...table.notes, ...table.columns.flatMap((column) => column.notes)])];

/** The true values of the options that notes advise, as in "set header" or "skipFooter: 1". */
function advised(notes, file) {
  const isAdvised = (name) => new RegExp(`\\b([Ss]et|[Tt]ry|[Ss]tate|[Uu]se)\\b.*\\b${name}\\b|\\b${name}: `);
  const names = Object.keys(file.options).filter((name) => notes.some((note) => isAdvised(name).test(note)));
  const asksForNames = notes.some((note) =>
    /(a row name|could be right|row of units|at the end|named "row");( if so,)? set header( to|:)/.test(note),
  );
  return Object.assign({}, ...names.map((name) => file.options[name]), asksForNames && file.listedNames);
}

/** Follows the notes, and those that then appear. The verdict under the last advice, if there was any. */
function verdictWithAdvice(firstNotes, file) {
  let [notes, options, verdict] = [firstNotes, {}, undefined];
  const seen = [];
  while (verdict === undefined || verdict.why) {
    seen.push(...notes);
    const more = advised(seen, file);
    if (isDeepStrictEqual(more, options)) break;
    options = more;
    try {
      const table = parseTable(file.bytes, options);
      [notes, verdict] = [notesOf(table), verdictOf(table, file)];
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      verdict = { outcome: "refused", why: error.message };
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
  if (then.outcome !== "silent") return { ...then, notes };
  return { outcome: "silent", why: `${verdict.why}; with ${JSON.stringify(then.options)}: ${then.why}`, notes };
}
