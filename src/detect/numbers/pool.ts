// Files that have the same names and delimiter pool their evidence on number marks:
//
//   a.csv      b.csv      c.csv
//   1.200,50   1.200      1.5       a and c prove their own marks. Beside a alone, b has 1200; beside both, a note

import type { ColumnCensus } from "./census.js";
import type { Census, MarksChoice } from "./evidence.js";
import { chooseMarks, isDoubtful, reads, showsDecimalPoints } from "./evidence.js";

/** The decimal mark that a file's own cells prove, if any. */
function provenMark(sample: Census, { file }: MarksChoice): string | undefined {
  if (file.marks.decimal === ",") return ",";
  return showsDecimalPoints(sample) ? "." : undefined;
}

function cellsRead({ columns }: Census, { file, own }: MarksChoice): number {
  const ownByPosition = new Map([...own].map(([{ position }, candidate]) => [position, candidate]));
  return columns.reduce((sum, column) => sum + reads(column, ownByPosition.get(column.position) ?? file), 0);
}

export class MarksPool {
  /** By position. */
  private readonly columns: ColumnCensus[] = [];
  private rows = 0;
  private readonly provenMarks = new Set<string | undefined>();

  add(sample: Census): void {
    for (const column of sample.columns)
      this.columns[column.position] = this.columns[column.position]?.joinedWith(column) ?? column;
    this.rows += sample.rows;
    this.provenMarks.add(provenMark(sample, chooseMarks(sample)));
  }

  /** For one of the files. `torn` are its columns that read in two ways, where the other files disagree. */
  choose(sample: Census): { choice: MarksChoice; torn: ColumnCensus[] } {
    const own = chooseMarks(sample);
    if (provenMark(sample, own) !== undefined) return { choice: own, torn: [] };
    if (this.provenMarks.has(".") && this.provenMarks.has(","))
      return { choice: own, torn: sample.columns.filter((column) => column.count(isDoubtful) > 0) };
    const pooled = chooseMarks({ ...sample, columns: this.columns.flat(), rows: this.rows });
    // The mark between thousands may differ from that of the other files, as in 1 200 beside 1.200,50.
    return { choice: cellsRead(sample, pooled) >= cellsRead(sample, own) ? pooled : own, torn: [] };
  }
}
