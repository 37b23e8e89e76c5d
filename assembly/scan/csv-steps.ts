// The steps that scan a window of delimited text. `setDialect` and `beginCsv` have been called for the whole list.
import * as abi from "../../src/base/abi";
import * as steps from "../../src/base/steps-abi";
import { BEFORES, ENDS, Result } from "../memory";
import { Register, report, Window } from "../steps/machine";
import { gatherColumn } from "./csv-cells";
import { Dialect } from "./csv-dialect";
import { Headers } from "./csv-headers";
import { scanCsv } from "./csv-rows";
import { Spare } from "./csv-widths";

/** Whether the last scan has learnt how many spare fields the rows have. */
let hasLearnt = false;

/** The arguments are for `Spare` and `Headers`. What `Spare` learns holds for the later windows. */
export function beginCsv(spareHabit: i32, headerSpare: i32, shiftedLines: usize, headerLines: usize): void {
  Spare.habit = spareHabit;
  Spare.ofHeader = headerSpare;
  Spare.shiftedLines = shiftedLines;
  Headers.use(headerLines);
}

export function cutCsv(maxRecordBytes: i32): i32 {
  const habit = Spare.habit;
  const isOverlong = i32(Window.end - Window.text) > maxRecordBytes;
  const mostRows = min(Register.get(steps.MOST_ROWS), abi.MAX_CELLS);
  Dialect.mirror = Register.get(steps.MIRROR);
  Register.set(steps.ROWS, scanCsv(Window.text, Window.end, Register.get(steps.IS_LAST) !== 0, isOverlong, mostRows));
  hasLearnt = Spare.habit !== habit;
  return steps.NEXT_STEP;
}

/**
 * Reports a window that has something to remark on, or has shown something about spare fields: how many there are, and
 * the first row whose last column is empty. Each is NO_ROW if this window has not shown it.
 */
export function reportCsvFindings(): i32 {
  const places =
    Result.get(abi.RESULT_REPEATED_HEADER) |
    Result.get(abi.RESULT_ROWS_IN_CELL) |
    Result.get(abi.RESULT_UNOPENED_QUOTE);
  if (places === 0 && !hasLearnt && Spare.emptyLastRow === abi.NO_ROW) return steps.NEXT_STEP;
  return report(hasLearnt ? Spare.habit : abi.NO_ROW, Spare.emptyLastRow);
}

export function useCsvColumn(column: i32): i32 {
  gatherColumn(column, Window.rows);
  Register.set(steps.SPAN_BEFORES, BEFORES);
  Register.set(steps.SPAN_ENDS, ENDS);
  return steps.NEXT_STEP;
}
