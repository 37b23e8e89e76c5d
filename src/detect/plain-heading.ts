// The heading of most files: a line of names right above even rows. Recognising it spares them the search for titles,
// units and row names, whose code takes longer to compile than a small file takes to read.
import type { TableSettings } from "../formats/options.js";
import type { SampleRecord } from "./sample.js";

/** With fewer rows, `evidenceOn` doubts whether the numbers are numbers. */
const FEWEST_ROWS = 3;
/** It starts as no number, comment or padded word does, and has no mark of quoting, of a sentence or of a "key:". */
const NAME = /^[A-Za-z_][^"',:]*$/;

/** Years can be names themselves, so a column of them does not show that its rows are data. */
function hasValueIn({ fields, shapes }: SampleRecord, column: number): boolean {
  const value = Number(fields[column]);
  return shapes[column] === "number" && (value < 1800 || value >= 2200);
}

/**
 * Whether the first record is the header beyond doubt, and all others are rows. It holds only where `searchHeading`
 * would find just that: every row has a number in one column, so none of them can be a header or a row of units.
 */
export function hasPlainHeading(records: readonly SampleRecord[], { delimiter, header }: TableSettings): boolean {
  const [top, ...rows] = records;
  const width = top.fields.length;
  if ((header ?? true) !== true || delimiter === "whitespace" || width < 2 || rows.length < FEWEST_ROWS) return false;
  for (const { fields, followsBlankLine } of rows) if (fields.length !== width || followsBlankLine) return false;
  for (let column = 0; column < width; column++)
    if (top.shapes[column] !== "text" || !NAME.test(top.fields[column])) return false;
  for (let column = 0; column < width; column++) if (rows.every((row) => hasValueIn(row, column))) return true;
  return false;
}
