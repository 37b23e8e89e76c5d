// Files that have the same names and delimiter pool their evidence on number marks:
//
//   a.csv      b.csv      c.csv
//   1.200,50   1.200      1.5       a and c prove their own marks. Beside a alone, b has 1200; beside both, a note

import type { Candidate } from "../../values/marks.js";
import type { ColumnCensus } from "./census.js";
import type { Census, MarksChoice } from "./evidence.js";
import { chooseMarks, isDoubtful, reads, showsDecimalPoints } from "./evidence.js";

const isComma = ({ marks }: Candidate): boolean => marks.decimal === ",";
const provesPoints = (census: Census): boolean => census.rows > 0 && showsDecimalPoints(census);

function cellsRead({ columns }: Census, { file, own }: MarksChoice): number {
  const ownByPosition = new Map([...own].map(([{ position }, candidate]) => [position, candidate]));
  return columns.reduce((sum, column) => sum + reads(column, ownByPosition.get(column.position) ?? file), 0);
}

export class MarksPool {
  /** By position. */
  private readonly columns: ColumnCensus[] = [];
  private rows = 0;
  private someHavePoints = false;
  private someHaveCommas = false;

  add(census: Census): void {
    for (const column of census.columns)
      this.columns[column.position] = this.columns[column.position]?.joinedWith(column) ?? column;
    this.rows += census.rows;
    const { file, own } = chooseMarks(census);
    this.someHaveCommas ||= [file, ...own.values()].some(isComma);
    this.someHavePoints ||= !isComma(file) && provesPoints(census);
  }

  /** For one of the files. `torn` are its columns that read in two ways, where the other files disagree. */
  choose(census: Census): { choice: MarksChoice; torn: ColumnCensus[] } {
    const alone = chooseMarks(census);
    if (isComma(alone.file) || provesPoints(census)) return { choice: alone, torn: [] };
    if (this.someHavePoints && this.someHaveCommas) {
      const isTorn = (column: ColumnCensus): boolean => !alone.own.has(column) && column.count(isDoubtful) > 0;
      return { choice: alone, torn: census.columns.filter(isTorn) };
    }
    const pooled = chooseMarks({ ...census, columns: this.columns.flat(), rows: this.rows });
    // The mark between thousands may differ from that of the other files, as in 1 200 beside 1.200,50.
    return { choice: cellsRead(census, pooled) >= cellsRead(census, alone) ? pooled : alone, torn: [] };
  }
}
