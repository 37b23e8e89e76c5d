// Lines that follow a pattern: each variable runs up to the literal text after it.
import {
  FAULT_DAMAGED,
  RESULT_SAW,
  SAW_DAMAGED_LINE,
  SAW_EXTRA_FIELDS,
  SEGMENT_CLOSER_LENGTH,
  SEGMENT_COLUMNS,
  SEGMENT_FLAGS,
  SEGMENT_HAS_SPACES,
  SEGMENT_INNER,
  SEGMENT_IS_ADDRESS,
  SEGMENT_IS_IDENT,
  SEGMENT_IS_LANDMARK,
  SEGMENT_IS_LIST,
  SEGMENT_IS_LOOSE,
  SEGMENT_IS_NUMBER,
  SEGMENT_IS_RAW,
  SEGMENT_IS_REQUEST,
  SEGMENT_IS_START,
  SEGMENT_IS_STATUS,
  SEGMENT_IS_TIME,
  SEGMENT_IS_USER,
  SEGMENT_LITERAL,
  SEGMENT_LITERAL_LENGTH,
  SEGMENT_MAY_BE_BRACED,
  SEGMENT_MAY_BE_QUOTED,
  SEGMENT_MAY_END,
} from "../../src/base/abi";
import { Ascii, BACKSLASH, DOT, QUOTE, SPACE } from "../ascii";
import { DigitRun } from "../convert/careful-numeral";
import { Result } from "../memory";
import { Simd } from "../simd";
import { cutLines, Log } from "./log-rows";
import {
  endOfValue,
  isPlainNumber,
  isShiftedUser,
  SEGMENT_BYTES,
  Segment,
  Shape,
  setEnclosed,
  setRequest,
  setText,
} from "./pattern-fields";

const ENCLOSED_FLAGS = SEGMENT_MAY_BE_QUOTED | SEGMENT_MAY_BE_BRACED;

/** Fails the cells of the segments from `first` to `last`. */
function failSegments(row: i32, first: usize, last: usize): void {
  Result.set(RESULT_SAW, Result.get(RESULT_SAW) | SAW_DAMAGED_LINE);
  for (let segment = first; segment <= last; segment += SEGMENT_BYTES) {
    for (let part = 0; part < 4; part++) {
      const column = Segment.get(segment, SEGMENT_COLUMNS + part);
      if (column >= 0) Log.setCell(row, column, Log.lineStart(row), FAULT_DAMAGED);
    }
  }
}

function hasLandmark(first: usize, last: usize): bool {
  for (let segment = first; segment <= last; segment += SEGMENT_BYTES)
    if (Segment.is(segment, SEGMENT_IS_LANDMARK)) return true;
  return false;
}

/** Whether the field before a list has taken the list's first value, as when that field is lost. */
function startsInList(segment: usize, at: usize): bool {
  return Segment.get(segment - SEGMENT_BYTES, SEGMENT_LITERAL_LENGTH) === 1 && Shape.joinsList(at - 1);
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
 * `pattern` holds the segment that the latest line came to, of those at which a line may end.
 */
function scanLine(row: i32, pattern: usize, last: usize, needed: usize, timed: bool, cutOff: bool): void {
  const end = Log.lineEnd(row);
  const first = pattern + SEGMENT_BYTES;
  let at = Log.lineStart(row);
  let isRecord = !timed;
  let ident = at;
  let unproven = first;
  let isOdd = false;
  let isLoose = false;
  let status: usize = 0;
  for (let segment = first; segment <= last; segment += SEGMENT_BYTES) {
    if (segment > needed && !isOdd) return;
    const flags = Segment.get(segment, SEGMENT_FLAGS);
    if ((flags & SEGMENT_IS_TIME) !== 0) {
      if (!Shape.startsLikeTime(at, end)) isOdd = isOdd || !isRecord;
      else if (!isOdd) {
        isRecord = true;
        unproven = segment;
      }
    }
    const isEnclosed = (flags & ENCLOSED_FLAGS) !== 0;
    let stop = at;
    if (isEnclosed) stop = setEnclosed(row, segment, at, end);
    else if ((flags & SEGMENT_IS_START) === 0) stop = endOfValue(segment, at, end, segment === last);
    if ((flags & SEGMENT_IS_USER) !== 0 && Ascii.at(stop) === SPACE && isShiftedUser(ident, at, stop)) {
      isRecord = false;
      break;
    }
    if ((flags & SEGMENT_IS_LIST) !== 0 && startsInList(segment, at)) break;
    if ((flags & SEGMENT_IS_NUMBER) !== 0) {
      isOdd = isOdd || !Shape.startsLikeNumber(at, stop);
      isLoose = isLoose || ((flags & SEGMENT_IS_LIST) === 0 && !isPlainNumber(at, stop));
    }
    isLoose = isLoose || (flags & SEGMENT_IS_LOOSE) !== 0;
    if (!isEnclosed && Segment.get(segment, SEGMENT_COLUMNS) >= 0) setText(row, segment, 0, at, stop);
    if ((flags & SEGMENT_IS_REQUEST) !== 0 && Segment.wantsParts(segment)) setRequest(row, segment, at, stop);

    const matched = Segment.matched(segment, stop);
    const goesOn = segment !== last && matched === Segment.get(segment, SEGMENT_LITERAL_LENGTH);
    if (goesOn) {
      if ((flags & SEGMENT_MAY_END) !== 0) store<u32>(pattern, segment + SEGMENT_BYTES);
      if ((flags & SEGMENT_IS_STATUS) !== 0 && stop === at + 3 && DigitRun.end(at, stop) === stop) status = segment;
      if ((flags & SEGMENT_IS_LANDMARK) !== 0 && !isOdd) {
        unproven = segment + SEGMENT_BYTES;
        isLoose = false;
      }
      ident = (flags & SEGMENT_IS_IDENT) !== 0 ? at : stop + matched;
      at = stop + matched;
      continue;
    }

    // A line that has lost a field ends early too, but has its landmarks, its line end, and no separator before that.
    const isCut = stop + matched === end && (cutOff || at === end || hasLandmark(segment, last));
    if (isCut && !isOdd && !isLoose) unproven = segment;
    // In `"GET /" 200 17 5 "-"`, the size is in doubt, but the status has its look and its place after a landmark.
    const endsPair = status === unproven && segment === status + SEGMENT_BYTES && stop + matched < end;
    if (endsPair && (flags & SEGMENT_IS_NUMBER) !== 0 && !isOdd) unproven = segment;
    const closer = Segment.get(segment, SEGMENT_CLOSER_LENGTH);
    if ((flags & SEGMENT_MAY_END) === 0 || matched < closer) break;
    const rest = stop + closer;
    if (rest === end) {
      if (segment !== last && (isOdd || at === end || (cutOff && load<u32>(pattern) > segment))) break;
      store<u32>(pattern, segment);
      return;
    }
    const isQuoted = Ascii.at(stop) === QUOTE;
    // A quote with more right after it is part of the value, and one further on belongs to a field of the pattern.
    if (isQuoted && Ascii.at(rest) > SPACE) break;
    const quoteFollows = Simd.seek(rest, end, Simd.repeat(QUOTE), Simd.repeat(QUOTE)) < end;
    if (segment !== last) {
      if (quoteFollows) break;
      store<u32>(pattern, segment + SEGMENT_BYTES);
    }
    if (isOdd || (isLoose && (!isQuoted || (quoteFollows && (flags & SEGMENT_IS_RAW) !== 0)))) break;
    if (passExtraFields(rest, end) || segment === last) return;
    unproven = segment + SEGMENT_BYTES;
    break;
  }
  failSegments(row, isRecord ? unproven : first, last);
}

const RARE_FLAGS = SEGMENT_IS_LIST | SEGMENT_MAY_END | SEGMENT_IS_START | SEGMENT_IS_ADDRESS;
const CHECKED_FLAGS = RARE_FLAGS | SEGMENT_IS_NUMBER | SEGMENT_IS_TIME | SEGMENT_IS_REQUEST;

/**
 * As `scanLine`, but faster, for a line in which each variable simply ends at the first byte of its literal. Returns
 * whether the line was of that kind.
 */
function scanUsualLine(row: i32, pattern: usize, last: usize, needed: usize, cutOff: bool): bool {
  const backslash = Simd.repeat(BACKSLASH);
  const end = Log.lineEnd(row);
  let at = Log.lineStart(row);
  for (let segment = pattern + SEGMENT_BYTES; segment <= needed; segment += SEGMENT_BYTES) {
    const literal = Segment.get(segment, SEGMENT_LITERAL);
    const length = Segment.get(segment, SEGMENT_LITERAL_LENGTH);
    const flags = Segment.get(segment, SEGMENT_FLAGS);
    const mark = v128.load_splat<u8>(literal);
    let stop = Simd.seek(at, end, mark, backslash);
    if ((flags & (SEGMENT_HAS_SPACES | ENCLOSED_FLAGS)) !== 0) {
      if ((flags & ENCLOSED_FLAGS) !== 0) stop = setEnclosed(row, segment, at, end);
      for (let left = Segment.get(segment, SEGMENT_INNER); left > 0 && Ascii.at(stop) === SPACE; left--)
        stop = Simd.seek(stop + 1, end, mark, backslash);
    }
    if (i32(ctz(~Simd.find(v128.load(stop), v128.load(literal)))) < length) {
      const mayEnd =
        stop === end && (flags & SEGMENT_MAY_END) !== 0 && Segment.get(segment, SEGMENT_CLOSER_LENGTH) === 0;
      if (!mayEnd || cutOff || at === end) return false;
      needed = segment;
    }
    if ((flags & CHECKED_FLAGS) !== 0) {
      if ((flags & SEGMENT_IS_NUMBER) !== 0) {
        if (!Shape.startsLikeNumber(at, stop)) return false;
      } else if ((flags & SEGMENT_IS_TIME) !== 0) {
        if (!Shape.startsLikeTime(at, end)) return false;
      } else if ((flags & SEGMENT_IS_REQUEST) !== 0 && Segment.wantsParts(segment)) setRequest(row, segment, at, stop);
      if ((flags & RARE_FLAGS) !== 0) {
        if ((flags & SEGMENT_IS_START) !== 0 && stop !== at) return false;
        // With a point before the first colon, it is no IPv6 address.
        if ((flags & SEGMENT_IS_ADDRESS) !== 0 && Simd.seek(at, stop, Simd.repeat(DOT), backslash) === stop)
          return false;
        if ((flags & SEGMENT_IS_LIST) !== 0 && (Shape.joinsList(stop) || startsInList(segment, at))) return false;
        if (segment === last) {
          const rest = stop + Segment.get(segment, SEGMENT_CLOSER_LENGTH);
          if (rest !== end) {
            if (Ascii.at(stop) !== QUOTE || (flags & SEGMENT_IS_RAW) !== 0 || Ascii.at(rest) > SPACE) return false;
            passExtraFields(rest, end);
          }
        } else if ((flags & SEGMENT_MAY_END) !== 0)
          store<u32>(pattern, stop === end ? segment : segment + SEGMENT_BYTES);
      }
    }
    const column = Segment.get(segment, SEGMENT_COLUMNS);
    if (column >= 0 && (flags & ENCLOSED_FLAGS) === 0) Log.setCell(row, column, at, i32(stop - at));
    at = stop + length;
  }
  return true;
}

/** `pattern` is a word of state, padded to the size of a segment, and then the segments. `cutOff`: no final line end. */
export function scanAccessLog(
  text: usize,
  end: usize,
  pattern: usize,
  segments: i32,
  neededSegments: i32,
  cutOff: bool,
): i32 {
  const rows = cutLines(text, end);
  const last = pattern + segments * SEGMENT_BYTES;
  let needed = pattern + max(neededSegments, 1) * SEGMENT_BYTES;
  let timed = false;
  let hasUsualLines = true;
  for (let segment = pattern + SEGMENT_BYTES; segment <= last; segment += SEGMENT_BYTES) {
    if (!timed && Segment.is(segment, SEGMENT_IS_TIME)) {
      timed = true;
      needed = max(needed, segment);
    }
    if (Ascii.at(Segment.get(segment, SEGMENT_LITERAL)) === BACKSLASH) hasUsualLines = false;
  }
  while (needed < last && !Segment.is(needed, SEGMENT_IS_LANDMARK)) needed += SEGMENT_BYTES;
  for (let row = 0; row < rows; row++) {
    const isCutOff = cutOff && Log.lineEnd(row) === end - 1;
    if (!hasUsualLines || !inline.always(scanUsualLine(row, pattern, last, needed, isCutOff)))
      scanLine(row, pattern, last, needed, timed, isCutOff);
  }
  return rows;
}
