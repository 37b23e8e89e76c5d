// The steps that scan a window of a log. `beginLog` has been called for the whole list.
import * as abi from "../../src/base/abi";
import * as steps from "../../src/base/steps-abi";
import { Dictionary } from "../dictionary";
import { BEFORES, ENDS, Result } from "../memory";
import { Register, report, Window } from "../steps/machine";
import { scanAccessLog } from "./access-log";
import { respellNumbers, scanJsonLines } from "./json-lines";
import { beginLines, Log } from "./log-rows";
import { scanLogfmt } from "./logfmt";
import { scanW3c } from "./w3c";

export function cutAccessLog(columns: i32, pattern: usize, segments: i32, needed: i32): i32 {
  beginLines(columns);
  const isCutOff = Register.get(steps.IS_UNTERMINATED) !== 0;
  Register.set(steps.ROWS, scanAccessLog(Window.text, Window.end, pattern, segments, needed, isCutOff));
  return steps.NEXT_STEP;
}

/** For JSON Lines or logfmt. It reports new keys and a full dictionary, and then scans the window again. */
export function cutKeyedLog(keys: usize, isJson: bool): i32 {
  while (true) {
    const columns = load<i32>(keys, abi.KEYS_COLUMN_COUNT);
    beginLines(max(columns, 1));
    const text = Window.text;
    Register.set(steps.ROWS, isJson ? scanJsonLines(text, Window.end, keys) : scanLogfmt(text, Window.end, keys));
    const isFull = Dictionary.field(load<u32>(keys, abi.KEYS_DICTIONARY), abi.DICTIONARY_WANTED) !== 0;
    if (!isFull && load<i32>(keys, abi.KEYS_COLUMN_COUNT) === columns) return steps.NEXT_STEP;
    report();
  }
}

/** Reports a window in which a key has lost text. */
export function reportLoss(keys: usize): i32 {
  return load<u32>(keys, abi.KEYS_LOSS) !== 0 ? report() : steps.NEXT_STEP;
}

/** `fieldColumns` has a word for each of the line's fields: its column, or -1. */
export function cutW3c(columns: i32, fieldColumns: usize, fields: i32, date: i32, time: i32): i32 {
  beginLines(columns);
  Register.set(steps.ROWS, scanW3c(Window.text, Window.end, fieldColumns, fields, date, time));
  return steps.NEXT_STEP;
}

/** Reports a window that has lines which are not rows. */
export function reportOtherLines(): i32 {
  return i32(Result.get(abi.RESULT_LINES)) !== Window.rows ? report() : steps.NEXT_STEP;
}

export function useLogColumn(column: i32): i32 {
  Register.set(steps.SPAN_BEFORES, BEFORES + column * Log.columnBytes);
  Register.set(steps.SPAN_ENDS, ENDS + column * Log.columnBytes);
  return steps.NEXT_STEP;
}

/** Gives the JSON numbers of the current column another decimal mark: those of one row, or with -1 of all. */
export function respellColumn(mark: u32, row: i32): i32 {
  const slot = max(row, 0) << 2;
  respellNumbers(Window.befores + slot, Window.ends + slot, row < 0 ? Window.rows : 1, Window.text, mark);
  return steps.NEXT_STEP;
}
