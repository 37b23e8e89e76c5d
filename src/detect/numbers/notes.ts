// What to tell the user about the number conventions that were chosen.

import type { Message } from "../../base/advice.js";
import { advice, OPTIONS_IN_TYPES, option, say } from "../../base/advice.js";
import { quote } from "../../base/errors.js";
import { type Candidate, describeMarks, PLAIN } from "../../values/marks.js";
import type { ColumnCensus } from "./census.js";
import type { MarksChoice } from "./evidence.js";

const setMarks = (): Message => say`set ${option("locale")}, or ${option("decimal")} and ${option("group")}`;

/** Names the columns, for a sentence whose advice is shown on the first. */
function inColumns(columns: readonly ColumnCensus[]): string {
  return `In ${columns.length === 1 ? "column" : "columns"} ${columns.map(({ name }) => quote(name)).join(", ")}`;
}

/** A sentence to follow the one that names the convention, or nothing. */
function maybeDecimalSentence(columns: readonly ColumnCensus[], { marks }: Candidate): Message {
  if (columns.length === 0) return "";
  const mark = marks.group ?? ",";
  const remedy = say`if it is decimal, say so as in ${advice({ decimal: mark }, columns[0].name)}`;
  return say` ${inColumns(columns)}, "${mark}" could also be a decimal mark (1${mark}250 was read as 1250); ${remedy}.`;
}

function maybeGroupedNotes(columns: readonly ColumnCensus[]): Message[] {
  if (columns.length === 0) return [];
  const remedy = say`if it is between thousands, set ${option("locale")} as in ${advice({ locale: "de-DE" }, columns[0].name)}`;
  return [say`${inColumns(columns)}, "." was read as a decimal point (1.250 is 1.25); ${remedy}.`];
}

function ambiguousNote({ name }: ColumnCensus): Message {
  return say`Column ${quote(name)} is ambiguous: the file does not settle whether its marks are decimal or between thousands, so it stays text or, if declared, such cells may be flagged; ${setMarks()}.`;
}

/** Only columns that are wanted get notes of their own. */
export function notesOn(choice: MarksChoice, isWanted: (column: ColumnCensus) => boolean): Message[] {
  const { file, own, conflict } = choice;
  const override = setMarks();
  const maybeDecimal = choice.maybeDecimal.filter(isWanted);
  const doubts = maybeDecimalSentence(
    maybeDecimal.filter((column) => !own.has(column)),
    file,
  );
  const notes =
    file === PLAIN ? [] : [say`Numbers were read with ${describeMarks(file)}; ${override}, to override.${doubts}`];
  if (conflict !== undefined) {
    const [withPoint, withComma] = conflict.map(({ name }) => quote(name));
    notes.push(
      say`Column ${withPoint} has decimal points but column ${withComma} decimal commas; ${override}, for each in ${OPTIONS_IN_TYPES}.`,
    );
  }
  for (const [column, candidate] of own) {
    const marks = candidate === PLAIN ? "a decimal point" : describeMarks(candidate);
    const doubt = maybeDecimalSentence(maybeDecimal.includes(column) ? [column] : [], candidate);
    if (isWanted(column))
      notes.push(
        say`Column ${quote(column.name)} alone was read with ${marks}; ${override}, for it in ${OPTIONS_IN_TYPES} to override.${doubt}`,
      );
  }
  return [
    ...notes,
    ...choice.asText.filter(isWanted).map(ambiguousNote),
    ...maybeGroupedNotes(choice.maybeGrouped.filter(isWanted)),
  ];
}

export function noteOnTornColumns(columns: readonly ColumnCensus[]): Message[] {
  if (columns.length === 0) return [];
  const doubt = "a mark could be decimal or between thousands, and the other files disagree on that";
  return [say`${inColumns(columns)}, ${doubt}; read this file by itself, and set ${option("locale")}.`];
}
