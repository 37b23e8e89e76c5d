// Reads a saved file with no options, and classes the result against the table that was saved.
//
// A wrong reading counts as noted only if the advice of its notes, followed to the letter, leads to a right one. Another
// reading is accepted only where another table would have been saved as the very same bytes.
import { bit } from "../support/helpers.js";
import { ALTERED, BROKEN } from "./damage.js";
import { following, ParseError, readWithAdvice } from "./reading.js";

export const OUTCOMES = {
  right: "right",
  flagged: "flagged: the damaged row alone",
  spread: "flagged: sound rows too, with the damaged one",
  needless: "flagged: sound rows of an undamaged file",
  noted: "noted, and right once the advice is followed",
  valid: "a valid file of another reading, as when damage leaves a valid row",
  refused: "refused",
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

function hasNames(table, { names, isTrailed }) {
  // A delimiter at the end of every line may be read as one more column, if that holds nothing.
  const hasSpare = isTrailed && table.columns[names.length]?.toArray().every((cell) => cell === null);
  return (
    table.names.length === names.length + (hasSpare ? 1 : 0) &&
    names.every((name, at) => name === null || name === table.names[at])
  );
}

/**
 * `{ flagged }`, a count of rows, when every other row is as expected; else `{ fault }`.
 * Expected rows may be absent only where a flagged row stands for them.
 */
function compare(table, file, rows, isLoose) {
  const columns = table.columns.map((column) => column.toArray());
  const isAllFlagged = table.rowCount > 0 && table.errorCount === table.rowCount;
  if (!hasNames(table, file) && !isAllFlagged) return { fault: `names ${JSON.stringify(table.names)}` };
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
      ((delimiter !== "," || names.length === 1) &&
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
  // With nothing in a last column that has no name above it, each row looks as if it only ended in a delimiter.
  const isLastEmpty = file.rows.every((row, at) => at === damage?.row || row.at(-1).text === "");
  if ((file.hasRowNames || !file.hasHeader) && damage && isLastEmpty && names.length > 1) {
    const rows = file.rows.map((row) => row.slice(0, -1)).with(damage.row, ALTERED);
    if (!compare(table, { ...file, names: file.hasRowNames ? names.slice(1) : names.slice(0, -1) }, rows, true).fault)
      return true;
  }
  // A row that a stray delimiter has made as long as the header's line looks like one with a value under no name.
  if (file.fillsUnnamedColumn) {
    const rows = file.rows.map((row) => [...row, { text: "", isGap: true }]).with(damage.row, ALTERED);
    if (!compare(table, { ...file, names: [...names, null] }, rows, true).fault) return true;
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
  const isNamed = damage && table.errorCount > 0 && table.notes.some((note) => note.includes("is not a number"));
  if (isNamed && !compare(table, file, rows, true).fault) return { outcome: "spread", why: fault };
  return { outcome: "silent", why: fault };
}

/** A user follows at most so many notes, one after another. */
const MOST_STEPS = 4;

function tryReading(file, options) {
  try {
    const { table, advice } = readWithAdvice(file.bytes, options);
    return { ...verdictOf(table, file), table, advice, options };
  } catch (error) {
    // Advice on a column is refused once later advice has changed the names.
    const isRefusal = error instanceof ParseError || (error instanceof RangeError && options.types !== undefined);
    if (!isRefusal)
      throw new Error(`seed ${file.seed}, ${JSON.stringify(options)}: ${error.message}`, { cause: error });
    return { outcome: "refused", why: error.message, advice: [], options };
  }
}

/** Every reading that the advice leads to, the nearest first. */
function* advisedReadings(first, file) {
  const seen = new Set();
  let readings = [first];
  for (let step = 0; step < MOST_STEPS; step++) {
    const next = [];
    for (const { options, advice } of readings) {
      for (const advised of advice.map((each) => following(options, each))) {
        const key = JSON.stringify(Object.entries(advised).sort());
        if (seen.has(key)) continue;
        seen.add(key);
        next.push(tryReading(file, advised));
        yield next.at(-1);
      }
    }
    readings = next;
  }
}

/** `{ outcome, why, notes }`, where `outcome` is a key of `OUTCOMES`. */
export function outcomeOf(file) {
  const first = tryReading(file, {});
  const notes = first.table?.notes ?? [];
  let { outcome, why } = first;
  for (const then of why ? advisedReadings(first, file) : []) {
    if (!then.why) return { outcome: "noted", why, notes };
    // Advice may lead from a wrong table to one whose rows are right or flagged.
    if (outcome === "silent" && /spread|needless/.test(then.outcome) && hasNames(then.table, file))
      ({ outcome, why } = then);
  }
  return { outcome, why, notes };
}
