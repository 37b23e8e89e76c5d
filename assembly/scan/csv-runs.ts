// Runs of neighbouring rows that have as many fields, from which detection learns what follows the last column.
import { Ascii } from "../ascii";
import { ROW_FIRSTS, ROW_WIDTHS, VALUES } from "../memory";
import { Window } from "../steps/machine";
import { Dialect } from "./csv-dialect";
import { Found } from "./csv-separators";
import { countFields, usedFields } from "./csv-widths";

/** Whether text follows the closing quote of a field, as when the delimiter between two is lost. */
function hasBrokenQuote(first: usize, last: usize): bool {
  for (let entry = first; entry <= last; entry += 4) {
    const start = Dialect.fieldStart(entry);
    const end = load<u32>(entry);
    if (Ascii.at(start) === Dialect.quote && Dialect.afterBlanks(Dialect.closingQuote(start, end) + 1, end) !== end)
      return true;
  }
  return false;
}

/**
 * Measures the run that starts at `from` among the window's rows, and returns the row after it. Writes four words to
 * VALUES: the number of fields, the most that a row uses, the rows, and how many of them fill the last column. A short or
 * broken row is a run of no fields.
 */
export function measureRun(from: i32): i32 {
  const width = Dialect.width;
  let runFields = 0;
  let runUsed = 0;
  let filling = 0;
  let row = from;
  for (; row < Window.rows; row++) {
    const first = load<u32>(row << 2, ROW_FIRSTS);
    let fields = 0;
    if (load<i32>(row << 2, ROW_WIDTHS) >= width) {
      let last = first + ((width - 1) << 2);
      while (!Ascii.isLineEnd(Ascii.at(load<u32>(last)))) last += 4;
      if (!Found.oddQuotes || !hasBrokenQuote(first, last)) fields = countFields(first, last);
    }
    const used = usedFields(first, fields, width - 1);
    if (row > from && (fields !== runFields || used > width !== runUsed > width)) break;
    runFields = fields;
    runUsed = max(runUsed, used);
    filling += i32(used >= width);
  }
  v128.store(VALUES, i32x4(runFields, runUsed, row - from, filling));
  return row;
}
