// The usual forms of timestamp. Others that the grammar knows are deferred to it.
// This careful reader takes one cell at a time, and teaches each spelling to the templates, which read the rest.
import { ROUND_EXACT, RULE_ROUNDING } from "../../src/kernel/abi";
import { Ascii, COLON, COMMA, DOT, LOWER, MINUS, OPEN_BRACKET, PLUS, SLASH, SPACE, ZERO } from "../ascii";
import { DEFERRED, FAILED, Rules, VALUES } from "../memory";
import { Calendar } from "./calendar";
import { beginCells, Cells, endCells } from "./cells";
import { Digits } from "./digits";
import { roundsUp } from "./rounding";
import { readByTemplates } from "./time-lanes";
import {
  DAY,
  forgetTemplates,
  HOUR,
  Lesson,
  MINUTE,
  MONTH,
  SECOND,
  Templates,
  YEAR,
  ZONE_HOURS,
  ZONE_MINUTES,
} from "./time-templates";

const READ = 0;
const INVALID = 1;
const UNUSUAL = 2;

const LOWER_T: u32 = 116;
const LOWER_Z: u32 = 122;
/** Beyond this many seconds, nanoseconds may not fit 64 bits. */
const SAFE_SECONDS: i64 = 9223372035;

let seconds: i64 = 0;
let nanoseconds: u32 = 0;

/** The two digits at `at`, which are the given field of a template. */
function readField(field: i32, at: usize): u32 {
  Lesson.digits(field, at, 2);
  return Ascii.at(at) * 10 + Ascii.at(at + 1) - ZERO * 11;
}

/** Reads what may follow the seconds: a fraction and a zone. */
function readFractionAndZone(start: usize, end: usize): i32 {
  let at = start;
  if (at < end && (Ascii.at(at) === DOT || Ascii.at(at) === COMMA)) {
    const count = min(i32(ctz(~Digits.find(++at))), i32(end - at));
    if (count === 0 || count > 9) return UNUSUAL;
    Lesson.fraction(at, count);
    at += count;
    const digits = Digits.ending(at, count);
    nanoseconds = u32(Digits.join(i64x2.extract_lane(Digits.octets(digits, digits), 0)) * Digits.tenTo(9 - count));
  }
  if (at + 1 < end && Ascii.at(at) === SPACE) at++;
  const length = end - at;
  const sign = Ascii.at(at);
  if (length === 0 || (length === 1 && (sign | LOWER) === LOWER_Z)) return READ;
  if (length === 3 && load<u32>(at) << 8 === 0x43545500) return READ;

  const digits = Digits.find(at) & ((1 << min<u32>(length, 8)) - 1);
  const hasMinutes =
    length === 5 ? digits === 0b11110 : length === 6 && digits === 0b110110 && Ascii.at(at + 3) === COLON;
  if ((sign !== PLUS && sign !== MINUS) || !(hasMinutes || (length === 3 && digits === 0b110))) return UNUSUAL;
  const hours = readField(ZONE_HOURS, at + 1);
  const minutes = hasMinutes ? readField(ZONE_MINUTES, end - 2) : 0;
  if (hours > 23 || minutes > 59) return INVALID;
  Lesson.zoneSign(at);
  const offset = i64(hours * 3600 + minutes * 60);
  seconds += sign === MINUS ? offset : -offset;
  return READ;
}

/** Reads the time of day, with or without seconds, and adds it to `seconds`. */
function readClock(start: usize, end: usize, needsSeconds: bool): i32 {
  const digits = Digits.find(start);
  if (start + 5 > end || (digits & 0b11111) !== 0b11011 || Ascii.at(start + 2) !== COLON) return INVALID;
  const hasSeconds = start + 8 <= end && (digits & 0b11000000) === 0b11000000 && Ascii.at(start + 5) === COLON;
  if (!hasSeconds && (needsSeconds || start + 5 !== end)) return UNUSUAL;
  const hour = readField(HOUR, start);
  const minute = readField(MINUTE, start + 3);
  const second = hasSeconds ? readField(SECOND, start + 6) : 0;
  if (hour > 23 || minute > 59 || second > 59) return hour === 24 ? UNUSUAL : INVALID;
  seconds += hour * 3600 + minute * 60 + second;
  return hasSeconds ? readFractionAndZone(start + 8, end) : READ;
}

function readTimestamp(start: usize, end: usize): i32 {
  const length = end - start;
  if (length < 10) return INVALID;
  const digits = Digits.find(start);
  const isIso = (digits & 0x3ff) === 0b1101101111 && Ascii.at(start + 4) === MINUS && Ascii.at(start + 7) === MINUS;
  if (!isIso) {
    const hasSlashes = Ascii.at(start + 2) === SLASH && Ascii.at(start + 6) === SLASH;
    if (length < 20 || (digits & 0x7ff) !== 0b11110000011 || !hasSlashes || Ascii.at(start + 11) !== COLON) {
      const first = Ascii.at(start);
      const isCompact = (digits & 0xff) === 0xff && (Ascii.at(start + 8) | LOWER) === LOWER_T;
      return isCompact || first === OPEN_BRACKET || first === PLUS || first === MINUS ? UNUSUAL : INVALID;
    }
  }
  const yearAt = isIso ? start : start + 7;
  const year = readField(YEAR, yearAt) * 100 + readField(YEAR + 2, yearAt + 2);
  const month = isIso ? readField(MONTH, start + 5) : Calendar.month(start + 3);
  if (!isIso) Lesson.monthName(start + 3);
  const day = readField(DAY, isIso ? start + 8 : start);
  if (!Calendar.exists(year, month, day)) return INVALID;
  seconds = i64(Calendar.daysSinceEpoch(year, month, day)) * 86400;
  nanoseconds = 0;
  if (!isIso) return readClock(start + 12, end, true);
  if (length === 10) return READ;
  const between = Ascii.at(start + 10);
  return between === SPACE || (between | LOWER) === LOWER_T ? readClock(start + 11, end, false) : INVALID;
}

/** Stores or marks one cell, and returns whether it is spelled as a timestamp. */
function convertCarefully(index: i32, scale: i32): bool {
  const outcome = readTimestamp(Cells.start, Cells.end);
  if (outcome !== READ) Cells.mark(DEFERRED, index);
  else if (scale === 9 && abs(seconds) > SAFE_SECONDS)
    Cells.mark(abs(seconds) > SAFE_SECONDS + 2 ? FAILED : DEFERRED, index);
  else {
    const divisor = u32(Digits.tenTo(9 - scale));
    let value = seconds * i64(Digits.tenTo(scale)) + nanoseconds / divisor;
    const remainder = nanoseconds % divisor;
    if (remainder !== 0) {
      if (i32(Rules.get(RULE_ROUNDING)) === ROUND_EXACT) Cells.mark(FAILED, index);
      else if (value >= 0) value += i64(roundsUp(value, remainder, divisor, false));
      else value += 1 - i64(roundsUp(~value, divisor - remainder, divisor, true));
    }
    store<i64>(index << 3, value, VALUES);
  }
  return outcome === READ;
}

/** With fewer cells than this left in a block, a new template waits for the next one. */
const WORTH_A_PASS: u64 = 8;
/** A template is replaced when most of a block is declined, but only once in this many cells. */
const CELLS_BETWEEN_CHANGES = 512;

export function convertTimestamps(befores: usize, ends: usize, count: i32, scale: i32): i32 {
  beginCells(befores, ends, count);
  forgetTemplates(scale);
  let nextChange = 0;
  for (let base = 0, next = 0; base < count; base = next) {
    next = min(base + 64, count);
    let left = u64.MAX_VALUE >> (64 - (next - base));
    if (Templates.lengths !== 0) left &= readByTemplates(base, next - base);
    for (; left !== 0; left &= left - 1) {
      const index = base + i32(ctz(left));
      if (!Cells.open(index)) continue;
      Lesson.begin(Cells.startOf(index), Cells.endOf(index), index >= nextChange && popcnt(left) > 48);
      if (!convertCarefully(index, scale) || !Lesson.isOpen) continue;
      Lesson.keep();
      nextChange = index + CELLS_BETWEEN_CHANGES;
      if (popcnt(left) < WORTH_A_PASS) continue;
      next = index + 1;
      break;
    }
  }
  return endCells(count);
}
