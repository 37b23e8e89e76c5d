// The decimal mark and grouping of a table's numbers: count the cells that each convention reads, then weigh them.

import { FOUND_MARKS } from "../base/abi.js";
import type { Message } from "../base/advice.js";
import { columnOptions, declarationOf } from "../formats/columns.js";
import type { DeclaredColumn, TableSettings } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import { PLAIN } from "../values/marks.js";
import { statesConvention } from "../values/options/convention.js";
import { rulesFor } from "../values/options/rules.js";
import { ALL_MARKERS, affixOf } from "../values/spellings.js";
import { TYPES } from "../values/types.js";
import { ColumnCensus, findMarks } from "./numbers/census.js";
import type { Census } from "./numbers/evidence.js";
import { chooseMarks, type MarksChoice, showsDecimalPoints } from "./numbers/evidence.js";
import { noteOnTornColumns, notesOn } from "./numbers/notes.js";
import type { MarksPool } from "./numbers/pool.js";
import type { SampleRecord } from "./sample.js";
import { scanRows } from "./scan-head.js";

export interface DetectedConvention {
  /** The file's marks, and all of `types` if a column has marks of its own. */
  readonly options: Partial<TableSettings>;
  /** Undeclared columns that stay text, as their numbers are ambiguous. */
  readonly textColumns: string[];
  readonly notes: Message[];
  /** Absent where the cells were not counted. */
  readonly census?: Census;
}

/**
 * The numeric columns whose decimal and group marks no option states. Columns that are not wanted count too, as the
 * convention is that of the whole file.
 */
function openColumns(
  dialect: TableSettings,
  names: readonly string[],
  isNumeric: (position: number) => boolean,
  rows: readonly SampleRecord[],
): ColumnCensus[] {
  const isFull = dialect.infer === "full";
  const markers = isFull ? ALL_MARKERS : undefined;
  const usualRules = rulesFor("float64", { syntax: dialect.syntax, missing: dialect.missing ?? markers });
  return names.flatMap((name, position) => {
    const { type = "auto", ...own } = declarationOf(dialect, name, position);
    if (!(type === "auto" ? isNumeric(position) : /integer|float|decimal/.test(TYPES[type].kind))) return [];
    const { syntax = "lenient", radix = 10, alphabet, sortable, missing = markers } = columnOptions(dialect, own, type);
    const isFree = !statesConvention(own) && radix === 10 && alphabet === undefined && !sortable;
    if (!isFree || syntax === "strict" || syntax === "literal") return [];
    const isUsual = own.syntax === undefined && own.missing === undefined;
    const hasAffixes =
      isFull &&
      rows.some(({ fields }) => /[%(\p{Sc}\p{L}]/u.test(fields[position] ?? "") && affixOf(fields[position].trim()));
    return new ColumnCensus(
      name,
      position,
      isUsual ? usualRules : rulesFor("float64", { syntax, missing }),
      hasAffixes,
    );
  });
}

function optionsOf(
  { file, own }: MarksChoice,
  dialect: TableSettings,
  names: readonly string[],
): Partial<TableSettings> {
  if (own.size === 0) return file.marks;
  const types = names.map((name, position): DeclaredColumn => declarationOf(dialect, name, position));
  for (const [{ position }, candidate] of own) {
    types[position] = { ...types[position], ...(candidate === PLAIN ? { decimal: "." } : candidate.marks) };
  }
  const declared = names.map((name, position) => [name, types[position]] as const);
  const isStated = (declaration: DeclaredColumn): boolean =>
    Object.values(declaration).some((value) => value !== undefined);
  return { ...file.marks, types: Object.fromEntries(declared.filter(([, declaration]) => isStated(declaration))) };
}

/**
 * `isNumeric` tells whether a column's first cells are all empty, or look like numbers in some convention. One of
 * several files has `among`, with the evidence of all once that is known.
 */
export function detectConvention(
  body: Head,
  dialect: TableSettings,
  names: readonly string[],
  isNumeric: (position: number) => boolean,
  rows: readonly SampleRecord[],
  among?: { readonly pool: MarksPool | undefined },
): DetectedConvention {
  const found = findMarks(body, dialect);
  // Even plain numbers such as 0.5 can settle a doubt in another file.
  const columns = found === 0 && among === undefined ? [] : openColumns(dialect, names, isNumeric, rows);
  if (columns.length === 0) return { options: {}, textColumns: [], notes: [] };

  const sample = { columns, rows: 0, delimiter: dialect.delimiter };
  scanRows(body, dialect, names.length, (view) => {
    for (const column of columns) column.addWindow(view);
    sample.rows += view.window.rows;
    // Where only numbers such as 1.250 are in doubt, a few such as 0.5 settle it.
    return (found & FOUND_MARKS) !== 0 || !showsDecimalPoints(sample);
  });
  const { choice: chosen, torn } = among?.pool?.choose(sample) ?? { choice: chooseMarks(sample), torn: [] };
  // An amount or a percentage that the file leaves open is judged with its symbol, by full inference.
  const choice = { ...chosen, asText: chosen.asText.filter(({ hasAffixes }) => !hasAffixes) };
  const isAuto = ({ name, position }: ColumnCensus): boolean =>
    (declarationOf(dialect, name, position).type ?? "auto") === "auto";
  const isWanted = ({ name, position }: ColumnCensus): boolean =>
    dialect.columns?.some((wanted) => wanted === name || wanted === position) ?? true;
  return {
    options: optionsOf(choice, dialect, names),
    textColumns: choice.asText.filter(isAuto).map(({ name }) => name),
    notes: [...notesOn(choice, isWanted), ...noteOnTornColumns(torn.filter(isWanted))],
    census: sample,
  };
}
