// Files that have the same names and delimiter pool their evidence on number marks:
//
//   a.csv      b.csv      c.csv
//   1.200,50   1.200      1.5       a and c prove their own marks. Beside a alone, b has 1200; beside both, a note

import type { Candidate } from "../../values/marks.js";
import { type Census, type ColumnCensus, showsDecimalPoints } from "./census.js";
import { chooseMarks, isDoubtful, type MarksChoice, reads } from "./evidence.js";

const isComma = ({ marks }: Candidate): boolean => marks.decimal === ",";

function cellsRead({ columns }: Census, { file, own }: MarksChoice): number {
  const marksOf = (column: ColumnCensus): Candidate => own.get(column) ?? file;
  return columns.reduce((sum, column) => sum + reads(column, marksOf(column)), 0);
}

/** A choice for the pooled columns as one for a file's own, which may be in another order. */
function forColumnsOf({ columns }: Census, pooled: MarksChoice): MarksChoice {
  const byName = new Map(columns.map((column) => [column.name, column]));
  const ownOf = (list: readonly ColumnCensus[]): ColumnCensus[] => list.flatMap(({ name }) => byName.get(name) ?? []);
  return {
    ...pooled,
    own: new Map([...pooled.own].flatMap(([each, marks]) => ownOf([each]).map((column) => [column, marks] as const))),
    asText: ownOf(pooled.asText),
    maybeDecimal: ownOf(pooled.maybeDecimal),
    maybeGrouped: ownOf(pooled.maybeGrouped),
  };
}

export class MarksPool {
  /** By name. */
  private readonly columns = new Map<string, ColumnCensus>();
  private rows = 0;
  private someHavePoints = false;
  private someHaveCommas = false;

  constructor(private readonly delimiter: string | undefined) {}

  add(census: Census): void {
    for (const column of census.columns)
      this.columns.set(column.name, this.columns.get(column.name)?.joinedWith(column) ?? column);
    this.rows += census.rows;
    const { file, own } = chooseMarks(census);
    this.someHaveCommas ||= [file, ...own.values()].some(isComma);
    this.someHavePoints ||= !isComma(file) && showsDecimalPoints(census);
  }

  /** For one of the files. `torn` are its columns that read in two ways, where the other files disagree. */
  choose(census: Census): { choice: MarksChoice; torn: ColumnCensus[] } {
    const alone = chooseMarks(census);
    if (isComma(alone.file) || showsDecimalPoints(census)) return { choice: alone, torn: [] };
    if (this.someHavePoints && this.someHaveCommas) {
      const isTorn = (column: ColumnCensus): boolean => !alone.own.has(column) && column.count(isDoubtful) > 0;
      return { choice: alone, torn: census.columns.filter(isTorn) };
    }
    const all = { ...census, columns: [...this.columns.values()], rows: this.rows, delimiter: this.delimiter };
    const pooled = forColumnsOf(census, chooseMarks(all));
    // The mark between thousands may differ from that of the other files, as in 1 200 beside 1.200,50.
    const choice = cellsRead(census, pooled) >= cellsRead(census, alone) ? pooled : alone;
    // Between commas, one file's "1,5" is too weak a sign to change how another reads 1.200, but it is reason for doubt.
    const noted = new Set([...choice.asText, ...choice.maybeGrouped, ...choice.maybeDecimal]);
    const isTorn = (column: ColumnCensus): boolean =>
      !isComma(choice.own.get(column) ?? choice.file) && column.count(isDoubtful) > 0 && !noted.has(column);
    return { choice, torn: this.someHaveCommas ? census.columns.filter(isTorn) : [] };
  }
}
