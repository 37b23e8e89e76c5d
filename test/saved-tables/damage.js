// Damage to one row, and what a plain reading makes of the file after it.
import { referenceRecords } from "./dialect.js";
import { weighted } from "./known-table.js";

export const DAMAGES = ["delimiter added", "delimiter lost", "quote added", "quote lost"];

/** Changes one piece of a row. False when the row has nothing of the kind to lose. */
export function damagePieces(random, pieces, kind, { delimiter, quote }) {
  const fits = (piece, at) => {
    if (kind === "delimiter lost") return at % 2 === 1;
    const isQuoted = quote !== null && piece.startsWith(quote);
    return at % 2 === 0 && (kind === "quote added" || isQuoted === (kind === "quote lost"));
  };
  const places = [...pieces.keys()].filter((at) => fits(pieces[at], at));
  if (places.length === 0 && kind !== "delimiter added") return false;
  const at = places.length > 0 ? random.pick(places) : pieces.length - 1;
  const piece = pieces[at];
  if (kind === "delimiter lost") pieces[at] = "";
  else if (kind === "quote lost") pieces[at] = random.pick([piece.slice(1), piece.slice(0, -1)]);
  else {
    const inside = places.length > 0 ? random.between(0, piece.length) : 0;
    const cut = weighted(random, [kind === "quote added" ? 3 : 1, 0], [1, piece.length], [2, inside]);
    pieces[at] = piece.slice(0, cut) + (kind === "quote added" ? (quote ?? '"') : delimiter) + piece.slice(cut);
  }
  return true;
}

/** Stand-ins among expected rows: one that must be flagged, and one that damage left valid, with any cells. */
export const BROKEN = Symbol.for("broken");
export const ALTERED = Symbol.for("altered");

/**
 * The rows under each plain reading in which damage left a valid record or a blank line. `lines` have no header.
 * A quote or a delimiter that only the damaged row uses is text to any reader, so readings without it count too.
 */
export function readingsAfterDamage(rows, lines, saved, mayTie) {
  const dialect = lines.join().includes("\\") ? saved : { ...saved, escape: null };
  const quotes = dialect.quote === "'" ? ["'", '"', null] : [dialect.quote];
  const delimiters = rows[0].length === 1 ? [dialect.delimiter, "\0"] : [dialect.delimiter];
  const dialects = quotes.flatMap((quote) =>
    delimiters.map((delimiter) => ({ ...dialect, quote, delimiter, isAligned: delimiter === " " })),
  );
  const changesOneRow = (found) => rows.filter((row) => !found.includes(row)).length <= 1;
  const readings = dialects
    .map((each) => rowsAfterDamage(rows, lines, each))
    .filter((found, at) => found && (at === 0 || changesOneRow(found)));
  // Of two rows that both end in a delimiter, the longer could as well have one too many.
  const isTie = mayTie && dialect.trailing !== null;
  const reversed = isTie && rowsAfterDamage(rows.slice(0, 2), lines.slice(0, 2), { ...dialect, trailing: null });
  return reversed ? [...readings, reversed] : readings;
}

/** The last line of a cell that has lost a quote can be a row in itself, under a broken one. */
export function readingOfPieces(rows, row, line, dialect) {
  const [last] = referenceRecords(line.slice(line.lastIndexOf("\n") + 1), dialect);
  const isRow = line.includes("\n") && !last?.isMalformed && last?.fields.length === rows[0].length;
  return isRow ? [rows.toSpliced(row, 1, BROKEN, ALTERED)] : [];
}

function rowsAfterDamage(rows, lines, dialect) {
  const width = rows[0].length;
  const records = referenceRecords(lines.join(dialect.end), dialect);
  // An extra empty field is excused where the last column is never empty.
  const excusesAny = width === 1 || records.every(({ fields }) => fields[width - 1] !== "");
  const isValid = (record) => {
    const { fields, isMalformed } = record;
    if (isMalformed) return false;
    if (dialect.spareCounts !== undefined && fields.length >= width && fields.slice(width).every((field) => !field)) {
      // Where a spreadsheet varies its trailing delimiters, any row may have as many as the header or as a neighbour.
      const at = records.indexOf(record);
      const isLikeNeighbour = [at - 1, at + 1].some((other) => records[other]?.fields.length === fields.length);
      return excusesAny || isLikeNeighbour || fields.length <= width + dialect.spareCounts[0];
    }
    if (fields.length === width) return dialect.trailing !== "all" || fields[width - 1] !== "";
    const isExcused = excusesAny || (dialect.trailing !== null && fields.length === width + 1);
    return fields.length > width && isExcused && fields.slice(width).every((field) => field === "");
  };
  const isSame = (record, row) => isValid(record) && row.every(({ text }, at) => text === record.fields[at]);
  const most = Math.min(rows.length, records.length);
  let [before, after] = [0, 0];
  while (before < most && isSame(records[before], rows[before])) before++;
  while (before + after < most && isSame(records.at(-1 - after), rows.at(-1 - after))) after++;
  const changed = records.slice(before, records.length - after).map((record) => (isValid(record) ? ALTERED : BROKEN));
  if (changed.length > 0 && !changed.includes(ALTERED)) return undefined;
  return [...rows.slice(0, before), ...changed, ...rows.slice(rows.length - after)];
}

export function randomRow(random, count) {
  return weighted(random, [1, 0], [1, count - 1], [3, random.between(0, count - 1)]);
}
