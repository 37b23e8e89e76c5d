import { CSV_PACKED } from "./binary.generated.js";
import type { Piece } from "./module.js";

/** What `assembly/pieces/csv.ts` exports. base/kernel-calls.ts has the order of the calls. */
export interface CsvExports {
  setDialect(
    delimiter: bigint,
    delimiterLength: number,
    quote: number,
    escapeMark: number,
    comment: number,
    settings: number,
    width: number,
  ): void;
  beginCsv(spareHabit: number, headerSpare: number, shiftedLines: number, headerLines: number): void;
  cutCsv(maxRecordBytes: number): number;
  reportCsvFindings(): number;
  useCsvColumn(column: number): number;
  /** Writes the fields, used fields, rows and filling rows of the run from this row on to VALUES. Returns the next row. */
  measureRun(row: number): number;
  /** Writes each shape (the READS_ and SHAPE_ flags) and its count to VALUES, and returns how many shapes there are. */
  countShapes(befores: number, ends: number, count: number): number;
  mayHaveNumberMarks(text: number, end: number, commaSign: number): number;
}

export const CSV_PIECE: Piece<CsvExports> = { name: "csv", packed: CSV_PACKED };
