// The decimal mark and grouping of a table's numbers: from the census to options and notes.

import type { Message } from "../../base/advice.js";
import { advice, option, say } from "../../base/advice.js";
import { declarationOf } from "../../formats/columns.js";
import type { DeclaredColumn, TableSettings } from "../../formats/options.js";
import { type Candidate, describeMarks, inColumns, noteOnPoints, PLAIN } from "../../values/marks.js";
import { type Census, type ColumnCensus, showsDecimalPoints } from "./census.js";
import { chooseMarks, type MarksChoice, pointSignsOf } from "./evidence.js";
import type { MarksPool } from "./pool.js";

export interface SettledMarks {
  /** The file's marks, and all of `types` if a column has marks of its own. */
  readonly options: TableSettings;
  readonly textColumns: string[];
  readonly pointSigns: Map<string, number>;
  readonly notes: Message[];
}

const namesOf = (columns: readonly ColumnCensus[]): string[] => columns.map(({ name }) => name);

function optionsOf({ file, own }: MarksChoice, table: TableSettings, names: readonly string[]): TableSettings {
  if (own.size === 0) return file.marks;
  const types = names.map((name, position): DeclaredColumn => declarationOf(table, name, position));
  for (const [{ position }, candidate] of own)
    types[position] = { ...types[position], ...(candidate === PLAIN ? { decimal: "." } : candidate.marks) };
  const declared = names.map((name, position) => [name, types[position]] as const);
  const isStated = (declaration: DeclaredColumn): boolean =>
    Object.values(declaration).some((value) => value !== undefined);
  return { ...file.marks, types: Object.fromEntries(declared.filter(([, declaration]) => isStated(declaration))) };
}

/** Names the marks that were found, and those of the columns in which a mark between thousands may be decimal. */
function noteOnMarks(subject: string, candidate: Candidate, doubtful: readonly string[]): Message {
  const read = say`${subject} read with ${describeMarks(candidate)}; set ${option("locale")}, or ${option("decimal")} and ${option("group")}, to override.`;
  if (doubtful.length === 0) return read;
  const mark = candidate.marks.group ?? ",";
  const types = Object.fromEntries(doubtful.map((name) => [name, { decimal: mark }]));
  const remedy = doubtful.length === 1 ? advice({ decimal: mark }, doubtful[0]) : advice({ types });
  return say`${read} ${inColumns(doubtful)}, "${mark}" could also be a decimal mark (1${mark}250 was read as 1250); if it is, set ${remedy}.`;
}

/** `column` is given where the advice must not change how the others are read. */
function noteOnAmbiguous(names: readonly string[], column?: string): Message {
  const [point, comma] = ["en-US", "de-DE"].map((locale) => advice({ locale }, column));
  const doubt =
    "the numbers are ambiguous: the file does not settle whether their marks are decimal or between thousands";
  return say`${inColumns(names)}, ${doubt}, so they stay text or, if declared, may be flagged; set ${point} if the point is decimal, or ${comma} if the comma is.`;
}

function notesOn(
  choice: MarksChoice,
  torn: readonly ColumnCensus[],
  wanted: (columns: readonly ColumnCensus[]) => string[],
): Message[] {
  const { file, own, maybeDecimal, isMixed } = choice;
  const notes =
    file === PLAIN ? [] : [noteOnMarks("Numbers were", file, wanted(maybeDecimal.filter((each) => !own.has(each))))];
  for (const [column, candidate] of own)
    for (const name of wanted([column]))
      notes.push(
        noteOnMarks(`${inColumns([name])} alone, numbers were`, candidate, maybeDecimal.includes(column) ? [name] : []),
      );
  const [asText, maybeGrouped, disputed] = [choice.asText, choice.maybeGrouped, torn].map(wanted);
  if (isMixed) notes.push(...asText.map((name) => noteOnAmbiguous([name], name)));
  else if (asText.length > 0) notes.push(noteOnAmbiguous(asText));
  if (maybeGrouped.length > 0) notes.push(noteOnPoints(maybeGrouped));
  const doubt = "a mark could be decimal or between thousands, and the other files disagree on that";
  if (disputed.length > 0)
    notes.push(say`${inColumns(disputed)}, ${doubt}; read this file by itself, and set ${option("locale")}.`);
  return notes;
}

/** `pool` has the evidence of all files, where this is one of several. */
export function settleMarks(
  census: Census,
  table: TableSettings,
  names: readonly string[],
  pool?: MarksPool,
): SettledMarks {
  const { choice: chosen, torn } = pool?.choose(census) ?? { choice: chooseMarks(census), torn: [] };
  // An amount or a percentage that the file leaves open is judged with its symbol, by full inference.
  const choice = { ...chosen, asText: chosen.asText.filter(({ hasAffixes }) => !hasAffixes) };
  const isAuto = ({ name, position }: ColumnCensus): boolean =>
    (declarationOf(table, name, position).type ?? "auto") === "auto";
  const isWanted = ({ name, position }: ColumnCensus): boolean =>
    table.columns?.some((wanted) => wanted === name || wanted === position) ?? true;
  const noted = new Set([...choice.asText, ...choice.maybeGrouped, ...choice.own.keys(), ...torn]);
  const open =
    choice.file === PLAIN && !showsDecimalPoints(census) ? census.columns.filter((each) => !noted.has(each)) : [];
  return {
    options: optionsOf(choice, table, names),
    textColumns: namesOf(choice.asText.filter(isAuto)),
    pointSigns: new Map(open.map((column) => [column.name, pointSignsOf(column, census)])),
    notes: notesOn(choice, torn, (columns) => namesOf(columns.filter(isWanted))),
  };
}
