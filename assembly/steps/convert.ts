// The steps that convert the current column, and report a window in which it shows something new.
import * as abi from "../../src/base/abi";
import * as steps from "../../src/base/steps-abi";
import { Ascii, DOT, ZERO } from "../ascii";
import { markBlankCells } from "../convert/blanks";
import { convertBooleans } from "../convert/booleans";
import { DigitRun } from "../convert/careful-numeral";
import { convertDurations } from "../convert/durations";
import { convertFloats } from "../convert/floats";
import { allExactAsDoubles, convertIntegers } from "../convert/integers";
import { convertCategories, convertStrings } from "../convert/text";
import { convertTimestamps } from "../convert/timestamps";
import { Dictionary } from "../dictionary";
import { FAILED, MISSING, RULES, VALUES } from "../memory";
import { Register, report, Window } from "./machine";

export function useRules(block: usize, length: i32): i32 {
  if (Register.get(steps.RULES_IN_USE) !== i32(block)) memory.copy(RULES, block, length);
  Register.set(steps.RULES_IN_USE, block);
  return steps.NEXT_STEP;
}

/** Returns the HAS_ flags, or DECLINED. The settings are those that steps-abi.ts lists for the converter. */
export function convertCells(converter: i32, first: i32, second: i32, third: i32): i32 {
  const befores = Window.befores;
  const ends = Window.ends;
  const rows = Window.rows;
  if (converter === steps.CONVERT_INTEGERS) return convertIntegers(befores, ends, rows, first, second, third);
  if (converter === steps.CONVERT_FLOATS) return convertFloats(befores, ends, rows, first, second);
  if (converter === steps.CONVERT_BOOLEANS) return convertBooleans(befores, ends, rows, first);
  if (converter === steps.CONVERT_TIMESTAMPS) return convertTimestamps(befores, ends, rows, first, second, third);
  if (converter === steps.CONVERT_DURATIONS) return convertDurations(befores, ends, rows, first);
  if (converter === steps.CONVERT_BLANKS) return markBlankCells(befores, ends, rows) || steps.DECLINED;
  if (converter === steps.CONVERT_STRINGS) {
    Register.set(steps.STRINGS, Register.get(steps.SCRATCH));
    return convertStrings(befores, ends, rows, Register.get(steps.SCRATCH));
  }
  const flags = convertCategories(befores, ends, rows, first);
  return Dictionary.field(first, abi.DICTIONARY_WANTED) === 0 ? flags : steps.DECLINED;
}

function hasValues(): bool {
  let gaps = 0;
  for (let at = 0; at << 3 < Window.rows; at += 8) gaps += i32(popcnt(load<u64>(at, FAILED) | load<u64>(at, MISSING)));
  return gaps < Window.rows;
}

function hasFractions(): bool {
  const rows = Window.rows;
  for (let row = 0; row < rows; row++) {
    const value = load<f64>(row << 3, VALUES);
    // Of an infinity or a NaN, this is NaN.
    if (value - floor(value) !== 0 && !Window.isGap(row)) return true;
  }
  return false;
}

function hasMarkers(): bool {
  for (let first = 0; first < Window.rows; first += 32) {
    for (let left = load<u32>(first >> 3, MISSING); left !== 0; left &= left - 1) {
      const slot = (first + ctz(left)) << 2;
      if (load<u32>(Window.ends + slot) > load<u32>(Window.befores + slot) + 1) return true;
    }
  }
  return false;
}

/** What the cells show about points between thousands. A sign or a currency before a number is passed over. */
function pointSigns(watch: i32): i32 {
  let found = 0;
  for (let slot = 0; slot < Window.rows << 2; slot += 4) {
    const end = load<u32>(Window.ends + slot);
    let start = load<u32>(Window.befores + slot) + 1;
    if (end <= start || Window.isGap(slot >> 2)) continue;
    while (start < end && !Ascii.isDigit(Ascii.at(start)) && Ascii.at(start) !== DOT) start++;
    const point = DigitRun.end(start, end);
    const hasPoint = point < end && Ascii.at(point) === DOT;
    const isGroup = point - start - 1 < 3 && Ascii.at(start) !== ZERO && DigitRun.end(point + 1, end) === point + 4;
    if (point - start > 3 || (hasPoint && !isGroup)) return steps.WATCH_UNGROUPED;
    if (!hasPoint) found |= point > start ? steps.WATCH_WHOLE : 0;
    else if (Ascii.at(point + 3) === ZERO || !(watch & steps.ONLY_ROUND_THOUSANDS)) found |= steps.WATCH_THOUSANDS;
  }
  return found & watch;
}

/** Which of these WATCH_ flags hold for the converted cells. */
export function findWatched(watch: i32): i32 {
  let found = watch & steps.WATCH_ALL;
  if (watch & steps.WATCH_VALUES && hasValues()) found |= steps.WATCH_VALUES;
  if (watch & steps.WATCH_FRACTIONS && hasFractions()) found |= steps.WATCH_FRACTIONS;
  if (watch & steps.WATCH_INEXACT && !allExactAsDoubles(Window.rows)) found |= steps.WATCH_INEXACT;
  if (watch & steps.WATCH_MARKERS && hasMarkers()) found |= steps.WATCH_MARKERS;
  if (watch & steps.WATCH_UNGROUPED) found |= pointSigns(watch);
  return found;
}

/** Reports what the converter returned if it has declined, or if any of the HAS_ or WATCH_ flags of `watch` holds. */
export function convertColumn(converter: i32, first: i32, second: i32, third: i32, watch: i32): i32 {
  const flags = convertCells(converter, first, second, third);
  Register.set(steps.FLAGS, flags);
  return flags === steps.DECLINED || (flags & watch) !== 0 || findWatched(watch) !== 0
    ? report(flags)
    : steps.NEXT_STEP;
}

/** Stands in for the spans and the converter of a column that the input does not have. */
export function markAllMissing(): i32 {
  const rows = Window.rows;
  for (let at = 0; at << 3 < rows; at += 8) {
    const left = rows - (at << 3);
    store<u64>(at, 0, FAILED);
    store<u64>(at, left < 64 ? (u64(1) << left) - 1 : u64.MAX_VALUE, MISSING);
  }
  // As the ends of strings, zeros say that there is no text.
  memory.fill(VALUES, 0, rows << 2);
  Register.set(steps.STRINGS, Register.get(steps.SCRATCH));
  Register.set(steps.FLAGS, abi.HAS_MISSING);
  return steps.NEXT_STEP;
}
