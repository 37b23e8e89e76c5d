// What to tell the user about the number conventions that were chosen.
import { quote } from "../../../errors.js";
import type { ColumnCensus } from "./census.js";
import { type Candidate, describe, PLAIN } from "./conventions.js";
import type { Choice } from "./evidence.js";

const forColumn = ({ name }: ColumnCensus, option: string): string => `types: { ${quote(name)}: { ${option} } }`;

function maybeDecimalNote(column: ColumnCensus, { marks }: Candidate): string {
  const mark = marks.group ?? ",";
  const advice = `if it is a decimal mark, set ${forColumn(column, `decimal: "${mark}"`)}, or a locale there`;
  return `In column ${quote(column.name)}, "${mark}" was read as a mark between thousands (1${mark}250 is 1250); ${advice}.`;
}

function maybeGroupedNote(column: ColumnCensus): string {
  const advice = `if it is between thousands, set its locale, as in ${forColumn(column, 'locale: "de-DE"')}`;
  return `In column ${quote(column.name)}, "." was read as a decimal point (1.250 is 1.25); ${advice}.`;
}

function ambiguousNote({ name }: ColumnCensus): string {
  return `Column ${quote(name)} is ambiguous, and stays text unless declared: the file does not settle whether its marks are decimal or between thousands; set locale, or decimal and group.`;
}

/** Only columns that are wanted get notes of their own. */
export function notesOn(choice: Choice, isWanted: (column: ColumnCensus) => boolean): string[] {
  const { file, own, conflict } = choice;
  const override = "set locale, or decimal and group";
  const notes = file === PLAIN ? [] : [`Numbers were read with ${describe(file)}; ${override}, to override.`];
  if (conflict !== undefined) {
    const [withPoint, withComma] = conflict.map(({ name }) => quote(name));
    notes.push(
      `Column ${withPoint} has decimal points but column ${withComma} decimal commas; ${override}, for each in types.`,
    );
  }
  for (const [column, candidate] of own) {
    const marks = candidate === PLAIN ? "a decimal point" : describe(candidate);
    if (isWanted(column))
      notes.push(
        `Column ${quote(column.name)} alone was read with ${marks}; ${override}, for it in types to override.`,
      );
  }
  return [
    ...notes,
    ...choice.asText.filter(isWanted).map(ambiguousNote),
    ...choice.maybeDecimal.filter(isWanted).map((column) => maybeDecimalNote(column, own.get(column) ?? file)),
    ...choice.maybeGrouped.filter(isWanted).map(maybeGroupedNote),
  ];
}
