// Works out the template of one cell from its shape alone: the lanes check the values. It knows the usual spellings of
// the grammar, and must accept no other.
import { ORDER_DMY, ORDER_MDY, ORDER_YMD } from "../../src/base/abi";
import {
  Ascii,
  CLOSE_PAREN,
  COLON,
  COMMA,
  DOT,
  LOWER,
  LOWER_A,
  MINUS,
  OPEN_BRACKET,
  OPEN_PAREN,
  PLUS,
  SLASH,
  SPACE,
  ZERO,
} from "../ascii";
import { CLEAR_ZONE_NAME, MONTH_NAME, Names, WEEKDAY_NAME, ZONE_NAME } from "./calendar";
import { Digits } from "./digits";
import {
  allow,
  allowName,
  DAY,
  HALF,
  HOUR,
  HOURS_BEHIND,
  MINUTE,
  MONTH,
  NANOSECONDS,
  NO_FIELD,
  need,
  SECOND,
  SHORT_YEAR,
  Templates,
  TWELVE_HOURS,
  WEEKDAY,
  YEAR,
  ZONE_HOURS,
  ZONE_MINUTES,
  ZONE_SIGN,
} from "./time-templates";

const UPPER_A: u32 = 65;
const UPPER_M: u32 = 77;
const UPPER_T: u32 = 84;
const UPPER_Z: u32 = 90;
const CLOSE_BRACKET: u32 = 93;
const LOWER_R: u32 = 114;
const LOWER_Y: u32 = 121;
/** How far z is above A. */
const LETTER_RANGE = 57;
// Text as the little-endian number of its bytes.
const AT_SPACE = 0x207461;
const GMT = 0x544d47;
const UTC = 0x435455;
const DOT_M_DOT = 0x2e6d2e;
const NARROW_SPACE = 0xaf80e2;

let at: usize = 0;
let end: usize = 0;
let isYearFirst = false;

/** Steps over `text`, of one to three bytes, if it is next. */
function take(text: u32): bool {
  const unused = clz(text) & 24;
  const next = at + 4 - (unused >> 3);
  if (next > end || (load<u32>(at) ^ text) << unused !== 0) return false;
  at = next;
  return true;
}

function takeSpaces(): bool {
  const start = at;
  while (take(SPACE) || take(NARROW_SPACE));
  return at > start;
}

function takeMark(): bool {
  return take(MINUS) || take(SLASH) || take(SPACE);
}

/** Steps over digits, and returns how many. */
function skipDigits(): i32 {
  const count = min(i32(ctz(~Digits.find(at))), i32(end - at));
  at += count;
  return count;
}

/** Steps over letters, and returns how many. */
function skipLetters(): i32 {
  const start = at;
  while (at < end && (Ascii.at(at) | LOWER) - LOWER_A < 26) at++;
  return i32(at - start);
}

function allowDigits(start: usize, count: i32, field: i32): void {
  allow(start, count, ZERO, 9, field);
}

/** One or two digits. */
function allowPair(start: usize, count: i32, field: i32): bool {
  if (u32(count - 1) > 1) return false;
  allowDigits(start, count, field + 2 - count);
  return true;
}

function allowYear(start: usize, count: i32): bool {
  if (count !== 2 && count !== 4) return false;
  if (count === 2) need(SHORT_YEAR);
  allowDigits(start, count, YEAR + 4 - count);
  return true;
}

function takePair(field: i32, fewest: i32): bool {
  const start = at;
  const count = skipDigits();
  return count >= fewest && allowPair(start, count, field);
}

function takeName(kind: u32, field: i32): bool {
  const start = at;
  const length = skipLetters();
  const recipe = Names.recipe(kind, length);
  // Only September and Wednesday have nine letters, and the last is not in the key.
  const endsWell = length < 9 || (length === 9 && Ascii.at(at - 1) === (kind === MONTH_NAME ? LOWER_R : LOWER_Y));
  if (length < 3 || !endsWell || Names.number(start, recipe) === 0) {
    at = start;
    return false;
  }
  allow(start, min(length, 8), UPPER_A, LETTER_RANGE, NO_FIELD);
  allowName(start, recipe, field);
  return true;
}

function takeMonthName(): bool {
  if (!takeName(MONTH_NAME, MONTH + 1)) return false;
  take(DOT);
  return true;
}

/** A date that is sure to fail, as for want of an order, gets a template without a day. */
function takeDate(): bool {
  if (takeName(WEEKDAY_NAME, WEEKDAY)) {
    take(COMMA);
    if (!takeSpaces()) return false;
  }
  isYearFirst = false;
  if (takeMonthName()) {
    if (!(takeSpaces() || takeMark()) || !takePair(DAY, 1)) return false;
    take(COMMA);
    if (!takeMark()) return false;
    const year = at;
    return allowYear(year, skipDigits());
  }
  const first = at;
  const firstCount = skipDigits();
  const mark = take(DOT | (SPACE << 8)) ? DOT | (SPACE << 8) : Ascii.at(at);
  const isDotted = (mark & 255) === DOT;
  if (mark < 256 && !takeMark() && !take(DOT)) return false;
  const isNamed = !isDotted && takeMonthName();
  const middle = at;
  const middleCount = skipDigits();
  if (isNamed) take(COMMA);
  if (isNamed ? middleCount !== 0 || !takeMark() : mark === SPACE || !take(mark)) return false;
  const last = at;
  const lastCount = skipDigits();
  if (!isNamed) take(DOT);

  let order = Templates.order;
  isYearFirst = firstCount > 2;
  if (isYearFirst) order = ORDER_YMD;
  else if (isNamed) order = order === ORDER_YMD && lastCount === 2 ? 0 : ORDER_DMY;
  else if (order === 0 && isDotted && lastCount === 4) order = ORDER_DMY;
  if (!isNamed && !allowPair(middle, middleCount, order === ORDER_MDY ? DAY : MONTH)) return false;
  if (order === ORDER_YMD) return allowYear(first, firstCount) && allowPair(last, lastCount, DAY);
  const field = order === 0 ? NO_FIELD : order === ORDER_MDY ? MONTH : DAY;
  return allowPair(first, firstCount, field) && allowYear(last, lastCount);
}

function takeFraction(): bool {
  if (!take(DOT) && !take(COMMA)) return true;
  const start = at;
  const count = skipDigits();
  if (u32(count - 1) > 8) return false;
  allowDigits(start, count, NANOSECONDS);
  return true;
}

function takeClock(): bool {
  if (!take(UPPER_T) && !take(UPPER_T | LOWER) && !((Digits.find(at - 4) & 15) === 15 && take(COLON))) {
    take(COMMA);
    if (!takeSpaces()) return false;
    take(AT_SPACE);
  }
  if (!takePair(HOUR, 1)) return false;
  const colon = Ascii.at(at) === DOT && !isYearFirst && Templates.order !== 0 ? DOT : COLON;
  const hasMinutes = take(colon);
  if (hasMinutes && (!takePair(MINUTE, 2) || (take(colon) && !(takePair(SECOND, 2) && takeFraction())))) return false;

  const clockEnd = at;
  if (!take(SPACE)) take(NARROW_SPACE);
  const half = at++;
  const lower = Ascii.at(half) & LOWER;
  const letter = Ascii.at(half) - lower - UPPER_A;
  if ((letter !== 0 && letter !== 15) || !(take(UPPER_M + lower) || take(DOT_M_DOT))) {
    at = clockEnd;
    return hasMinutes;
  }
  allow(half, 1, UPPER_A + lower, 15, HALF);
  need(TWELVE_HOURS);
  return true;
}

/** 20240229T123045.5 */
function takeCompact(): bool {
  const start = at;
  if (skipDigits() !== 8 || !take(UPPER_T)) return false;
  const count = skipDigits();
  if (count !== 4 && count !== 6) return false;
  allowDigits(start, 8, YEAR);
  allowDigits(start + 9, count, HOUR);
  isYearFirst = true;
  return count === 4 || takeFraction();
}

/** +01, +0100 or +01:00, and after GMT also +1. */
function takeOffset(followsName: bool): bool {
  const sign = at - 1;
  const count = skipDigits();
  allow(sign, 1, PLUS, 2, ZONE_SIGN);
  if (count === 4) allowDigits(sign + 1, 4, ZONE_HOURS);
  else if (!(count === 2 || followsName) || !allowPair(sign + 1, count, ZONE_HOURS)) return false;
  else if (take(COLON) && !takePair(ZONE_MINUTES, 2)) return false;
  if (Ascii.at(at + 1) === OPEN_PAREN || !take(SPACE)) return true;

  // Go adds the zone's name, or for want of one its offset again.
  const isNumber = take(PLUS) || take(MINUS);
  const start = at;
  const length = isNumber ? skipDigits() : skipLetters();
  if (isNumber) allowDigits(start, length, NO_FIELD);
  else allow(start, length, UPPER_A, 25, NO_FIELD);
  return isNumber ? length > 0 : u32(length - 3) < 3;
}

function takeZone(): bool {
  if (at === end) return true;
  take(SPACE);
  const isUniversal = take(GMT) || take(UTC);
  if (take(PLUS) || take(MINUS)) {
    if (!takeOffset(isUniversal)) return false;
  } else if (!isUniversal && !take(UPPER_Z) && !take(UPPER_Z | LOWER) && !take(UTC & 0xffff)) {
    if (!takeName(isYearFirst ? CLEAR_ZONE_NAME : ZONE_NAME, HOURS_BEHIND)) return false;
  }
  if (!take(SPACE | (OPEN_PAREN << 8))) return true;
  // (Eastern Standard Time) and (Eastern Daylight Time) share a template.
  do {
    const start = at;
    allow(start, skipLetters(), UPPER_A, LETTER_RANGE, NO_FIELD);
  } while (takeSpaces());
  return take(CLOSE_PAREN);
}

/** Fills in the draft from the content of its cell, and returns whether all of that is understood. */
export function draftSpelling(start: usize, stop: usize): bool {
  at = start;
  end = stop;
  if (Ascii.at(stop - 1) === CLOSE_BRACKET && take(OPEN_BRACKET)) end--;
  const isCompact = (Digits.find(at) & 255) === 255;
  return (isCompact ? takeCompact() : takeDate() && (at === end || takeClock())) && takeZone() && at === end;
}
