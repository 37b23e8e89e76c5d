// A template is the spelling of a timestamp that the careful reader has accepted: which bytes may vary, and which
// field each belongs to. A column has at most one for each length of cell, so a cell finds its own without a search.
//
//   2024-01-05 13:45:10.25+01:00      the cell
//   0000-00-00 00:00:00.00+00:00      the lowest byte at each place
//   9999 99 99 99 99 99 99299 99      how far above that a byte may be
import { PLUS, ZERO } from "../ascii";

// The fields of a timestamp, as offsets into two vectors that hold a digit in each byte.
export const YEAR = 0;
export const MONTH = 4;
export const DAY = 6;
export const HOUR = 8;
export const MINUTE = 10;
export const SECOND = 12;
/** 0 for a plus, and 2 for a minus. */
const ZONE_SIGN = 16;
/** The fraction is counted in the column's unit, and its digits end here. */
const FRACTION_END = 28;
export const ZONE_HOURS = 28;
export const ZONE_MINUTES = 30;

/** Three vectors. */
const LONGEST: u32 = 48;

// The parts of a template, as offsets.
export const LOWEST = 0;
export const RANGES = 48;
/** For each vector of a cell, 32 bytes that shuffle it into the fields. */
export const SHUFFLES = 96;
/** A word: one more than the place of a month's name, or 0. */
export const MONTH_NAME = 192;
const TEMPLATE_BYTES = 208;

/** One for each length, and one for all longer cells. An unused one is all zeros, which reads no valid month. */
const TEMPLATES = memory.data((LONGEST + 2) * TEMPLATE_BYTES, 16);
const DRAFT = memory.data(TEMPLATE_BYTES, 16);

export class Templates {
  /** A bit for each length that has a template. */
  static lengths: u64 = 0;
  /** Whether any has a fraction or a zone, the fields of the second vector. */
  static haveExtras: bool = false;
  static scale: i32 = 0;

  @inline static of(length: u32): usize {
    return TEMPLATES + min<u32>(length, LONGEST + 1) * TEMPLATE_BYTES;
  }
}

/** Begins a column whose unit has `scale` digits after the second. */
export function forgetTemplates(scale: i32): void {
  for (let left = Templates.lengths; left !== 0; left &= left - 1) {
    memory.fill(Templates.of(u32(ctz(left))), 0, TEMPLATE_BYTES);
  }
  Templates.lengths = 0;
  Templates.haveExtras = false;
  Templates.scale = scale;
}

/** What the careful reader tells of the cell that it is reading. Any byte that it does not name must stay as it is. */
export class Lesson {
  static isOpen: bool = false;
  static start: usize = 0;
  static length: u32 = 0;

  /** Opens a lesson if cells of this length have no template, or if it `replaces` theirs. */
  @inline static begin(start: usize, end: usize, replaces: bool): void {
    const length = u32(end - start);
    Lesson.isOpen = length <= LONGEST && (replaces || ((Templates.lengths >> length) & 1) === 0);
    if (Lesson.isOpen) beginDraft(start, length);
  }

  @inline static digits(field: i32, at: usize, count: i32): void {
    if (Lesson.isOpen) allow(at, count, ZERO, 9, field);
  }

  /** Digits finer than the unit must be zeros, as any others need rounding. */
  static fraction(at: usize, count: i32): void {
    if (!Lesson.isOpen) return;
    allow(at, count, ZERO, 0, NO_FIELD);
    allow(at, min(count, Templates.scale), ZERO, 9, FRACTION_END - Templates.scale);
  }

  @inline static zoneSign(at: usize): void {
    if (Lesson.isOpen) allow(at, 1, PLUS, 2, ZONE_SIGN);
  }

  /** The three letters of a month. */
  static monthName(at: usize): void {
    if (!Lesson.isOpen) return;
    allow(at, 3, 0, 255, NO_FIELD);
    store<u32>(DRAFT + MONTH_NAME, at - Lesson.start + 1);
  }

  /** Makes the open lesson the template of its length. */
  static keep(): void {
    memory.copy(Templates.of(Lesson.length), DRAFT, TEMPLATE_BYTES);
    Templates.lengths |= u64(1) << Lesson.length;
  }
}

const NO_FIELD = -1;

function beginDraft(start: usize, length: u32): void {
  Lesson.start = start;
  Lesson.length = length;
  memory.copy(DRAFT + LOWEST, start, LONGEST);
  memory.fill(DRAFT + RANGES, 255, MONTH_NAME - RANGES);
  memory.fill(DRAFT + RANGES, 0, length);
  store<u32>(DRAFT + MONTH_NAME, 0);
}

/** Lets `count` bytes be from `lowest` to `range` above it, and sends them to `field`. */
function allow(at: usize, count: i32, lowest: u32, range: u32, field: i32): void {
  for (let index = 0; index < count; index++) {
    const place = i32(at - Lesson.start) + index;
    store<u8>(place, lowest, DRAFT + LOWEST);
    store<u8>(place, range, DRAFT + RANGES);
    if (field !== NO_FIELD) store<u8>((place >> 4) * 32 + field + index, place & 15, DRAFT + SHUFFLES);
  }
  if (field >= ZONE_SIGN) Templates.haveExtras = true;
}
