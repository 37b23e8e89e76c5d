// Lines that follow a pattern: each variable runs up to the literal text after it.
import {
  FAULT_DAMAGED,
  RESULT_SAW,
  SAW_DAMAGED_LINE,
  SAW_EXTRA_FIELDS,
  STEP_CLOSER_LENGTH,
  STEP_COLUMNS,
  STEP_FLAGS,
  STEP_HAS_SPACES,
  STEP_INNER,
  STEP_IS_ADDRESS,
  STEP_IS_IDENT,
  STEP_IS_LANDMARK,
  STEP_IS_LIST,
  STEP_IS_LOOSE,
  STEP_IS_NUMBER,
  STEP_IS_RAW,
  STEP_IS_REQUEST,
  STEP_IS_START,
  STEP_IS_TIME,
  STEP_IS_USER,
  STEP_LITERAL,
  STEP_LITERAL_LENGTH,
  STEP_MAY_BE_BRACED,
  STEP_MAY_BE_QUOTED,
  STEP_MAY_END,
} from "../../src/base/abi";
import { Ascii, BACKSLASH, DOT, QUOTE, SPACE } from "../ascii";
import { Result } from "../memory";
import { Simd } from "../simd";
import { cutLines, Log } from "./log-rows";
import {
  endOfValue,
  isPlainNumber,
  isShiftedUser,
  Shape,
  STEP_BYTES,
  Step,
  setEnclosed,
  setRequest,
  setText,
} from "./pattern-fields";

const ENCLOSED_STEPS = STEP_MAY_BE_QUOTED | STEP_MAY_BE_BRACED;

/** Fails the cells of the steps from `first` to `last`. */
function failSteps(row: i32, first: usize, last: usize): void {
  Result.set(RESULT_SAW, Result.get(RESULT_SAW) | SAW_DAMAGED_LINE);
  for (let step = first; step <= last; step += STEP_BYTES) {
    for (let part = 0; part < 4; part++) {
      const column = Step.get(step, STEP_COLUMNS + part);
      if (column >= 0) Log.setCell(row, column, Log.lineStart(row), FAULT_DAMAGED);
    }
  }
}

function hasLandmark(first: usize, last: usize): bool {
  for (let step = first; step <= last; step += STEP_BYTES) if (Step.is(step, STEP_IS_LANDMARK)) return true;
  return false;
}

/** Whether the field before a list has taken the list's first value, as when that field is lost. */
function startsInList(step: usize, at: usize): bool {
  return Step.get(step - STEP_BYTES, STEP_LITERAL_LENGTH) === 1 && Shape.joinsList(at - 1);
}

/** Notes that the line goes on at `at` with more than blanks. */
function passExtraFields(at: usize, end: usize): bool {
  while (at < end && Ascii.isBlank(Ascii.at(at))) at++;
  if (at < end) Result.set(RESULT_SAW, Result.get(RESULT_SAW) | SAW_EXTRA_FIELDS);
  return at < end;
}

/**
 * A cell stands once a landmark after it is found, or the end of the line in its place. A number or a time that does
 * not look like one may be a shifted field, so that only the end of the line will do.
 * `pattern` holds the step that the latest line came to, of those at which a line may end.
 */
function scanLine(row: i32, pattern: usize, last: usize, needed: usize, timed: bool, cutOff: bool): void {
  const end = Log.lineEnd(row);
  const first = pattern + STEP_BYTES;
  let at = Log.lineStart(row);
  let isRecord = !timed;
  let ident = at;
  let unproven = first;
  let isOdd = false;
  let isLoose = false;
  for (let step = first; step <= last; step += STEP_BYTES) {
    if (step > needed && !isOdd) return;
    const flags = Step.get(step, STEP_FLAGS);
    if ((flags & STEP_IS_TIME) !== 0) {
      if (!Shape.startsLikeTime(at, end)) isOdd = isOdd || !isRecord;
      else if (!isOdd) {
        isRecord = true;
        unproven = step;
      }
    }
    const isEnclosed = (flags & ENCLOSED_STEPS) !== 0;
    let stop = at;
    if (isEnclosed) stop = setEnclosed(row, step, at, end);
    else if ((flags & STEP_IS_START) === 0) stop = endOfValue(step, at, end, step === last);
    if ((flags & STEP_IS_USER) !== 0 && Ascii.at(stop) === SPACE && isShiftedUser(ident, at, stop)) {
      isRecord = false;
      break;
    }
    if ((flags & STEP_IS_LIST) !== 0 && startsInList(step, at)) break;
    if ((flags & STEP_IS_NUMBER) !== 0) {
      isOdd = isOdd || !Shape.startsLikeNumber(at, stop);
      isLoose = isLoose || ((flags & STEP_IS_LIST) === 0 && !isPlainNumber(at, stop));
    }
    isLoose = isLoose || (flags & STEP_IS_LOOSE) !== 0;
    if (!isEnclosed && Step.get(step, STEP_COLUMNS) >= 0) setText(row, step, 0, at, stop);
    if ((flags & STEP_IS_REQUEST) !== 0 && Step.wantsParts(step)) setRequest(row, step, at, stop);

    const matched = Step.matched(step, stop);
    const goesOn = step !== last && matched === Step.get(step, STEP_LITERAL_LENGTH);
    if (goesOn) {
      if ((flags & STEP_MAY_END) !== 0) store<u32>(pattern, step + STEP_BYTES);
      if ((flags & STEP_IS_LANDMARK) !== 0 && !isOdd) {
        unproven = step + STEP_BYTES;
        isLoose = false;
      }
      ident = (flags & STEP_IS_IDENT) !== 0 ? at : stop + matched;
      at = stop + matched;
      continue;
    }

    // A line that has lost a field ends early too, but has its landmarks, its line end, and no separator before that.
    const isCut = stop + matched === end && (cutOff || at === end || hasLandmark(step, last));
    if (isCut && !isOdd && !isLoose) unproven = step;
    const closer = Step.get(step, STEP_CLOSER_LENGTH);
    if ((flags & STEP_MAY_END) === 0 || matched < closer) break;
    const rest = stop + closer;
    if (rest === end) {
      if (step !== last && (isOdd || at === end || (cutOff && load<u32>(pattern) > step))) break;
      store<u32>(pattern, step);
      return;
    }
    const isQuoted = Ascii.at(stop) === QUOTE;
    // A quote with more right after it is part of the value, and one further on belongs to a field of the pattern.
    if (isQuoted && Ascii.at(rest) > SPACE) break;
    const quoteFollows = Simd.seek(rest, end, Simd.repeat(QUOTE), Simd.repeat(QUOTE)) < end;
    if (step !== last) {
      if (quoteFollows) break;
      store<u32>(pattern, step + STEP_BYTES);
    }
    if (isOdd || (isLoose && (!isQuoted || (quoteFollows && (flags & STEP_IS_RAW) !== 0)))) break;
    if (passExtraFields(rest, end) || step === last) return;
    unproven = step + STEP_BYTES;
    break;
  }
  failSteps(row, isRecord ? unproven : first, last);
}

const RARE_STEPS = STEP_IS_LIST | STEP_MAY_END | STEP_IS_START | STEP_IS_ADDRESS;
const CHECKED_STEPS = RARE_STEPS | STEP_IS_NUMBER | STEP_IS_TIME | STEP_IS_REQUEST;

/**
 * As `scanLine`, but faster, for a line in which each variable simply ends at the first byte of its literal. Returns
 * whether the line was of that kind.
 */
function scanUsualLine(row: i32, pattern: usize, last: usize, needed: usize, cutOff: bool): bool {
  const backslash = Simd.repeat(BACKSLASH);
  const end = Log.lineEnd(row);
  let at = Log.lineStart(row);
  for (let step = pattern + STEP_BYTES; step <= needed; step += STEP_BYTES) {
    const literal = Step.get(step, STEP_LITERAL);
    const length = Step.get(step, STEP_LITERAL_LENGTH);
    const flags = Step.get(step, STEP_FLAGS);
    const mark = v128.load_splat<u8>(literal);
    let stop = Simd.seek(at, end, mark, backslash);
    if ((flags & (STEP_HAS_SPACES | ENCLOSED_STEPS)) !== 0) {
      if ((flags & ENCLOSED_STEPS) !== 0) stop = setEnclosed(row, step, at, end);
      for (let left = Step.get(step, STEP_INNER); left > 0 && Ascii.at(stop) === SPACE; left--)
        stop = Simd.seek(stop + 1, end, mark, backslash);
    }
    if (i32(ctz(~Simd.find(v128.load(stop), v128.load(literal)))) < length) {
      const mayEnd = stop === end && (flags & STEP_MAY_END) !== 0 && Step.get(step, STEP_CLOSER_LENGTH) === 0;
      if (!mayEnd || cutOff || at === end) return false;
      needed = step;
    }
    if ((flags & CHECKED_STEPS) !== 0) {
      if ((flags & STEP_IS_NUMBER) !== 0) {
        if (!Shape.startsLikeNumber(at, stop)) return false;
      } else if ((flags & STEP_IS_TIME) !== 0) {
        if (!Shape.startsLikeTime(at, end)) return false;
      } else if ((flags & STEP_IS_REQUEST) !== 0 && Step.wantsParts(step)) setRequest(row, step, at, stop);
      if ((flags & RARE_STEPS) !== 0) {
        if ((flags & STEP_IS_START) !== 0 && stop !== at) return false;
        // With a point before the first colon, it is no IPv6 address.
        if ((flags & STEP_IS_ADDRESS) !== 0 && Simd.seek(at, stop, Simd.repeat(DOT), backslash) === stop) return false;
        if ((flags & STEP_IS_LIST) !== 0 && (Shape.joinsList(stop) || startsInList(step, at))) return false;
        if (step === last) {
          const rest = stop + Step.get(step, STEP_CLOSER_LENGTH);
          if (rest !== end) {
            if (Ascii.at(stop) !== QUOTE || (flags & STEP_IS_RAW) !== 0 || Ascii.at(rest) > SPACE) return false;
            passExtraFields(rest, end);
          }
        } else if ((flags & STEP_MAY_END) !== 0) store<u32>(pattern, stop === end ? step : step + STEP_BYTES);
      }
    }
    const column = Step.get(step, STEP_COLUMNS);
    if (column >= 0 && (flags & ENCLOSED_STEPS) === 0) Log.setCell(row, column, at, i32(stop - at));
    at = stop + length;
  }
  return true;
}

/** `pattern` is a word of state, padded to the size of a step, and then the steps. `cutOff`: no final line end. */
export function scanAccessLog(
  text: usize,
  end: usize,
  pattern: usize,
  steps: i32,
  neededSteps: i32,
  cutOff: bool,
): i32 {
  const rows = cutLines(text, end);
  const last = pattern + steps * STEP_BYTES;
  let needed = pattern + max(neededSteps, 1) * STEP_BYTES;
  let timed = false;
  let hasUsualLines = true;
  for (let step = pattern + STEP_BYTES; step <= last; step += STEP_BYTES) {
    if (!timed && Step.is(step, STEP_IS_TIME)) {
      timed = true;
      needed = max(needed, step);
    }
    if (Ascii.at(Step.get(step, STEP_LITERAL)) === BACKSLASH) hasUsualLines = false;
  }
  while (needed < last && !Step.is(needed, STEP_IS_LANDMARK)) needed += STEP_BYTES;
  for (let row = 0; row < rows; row++) {
    const isCutOff = cutOff && Log.lineEnd(row) === end - 1;
    if (!hasUsualLines || !inline.always(scanUsualLine(row, pattern, last, needed, isCutOff)))
      scanLine(row, pattern, last, needed, timed, isCutOff);
  }
  return rows;
}
