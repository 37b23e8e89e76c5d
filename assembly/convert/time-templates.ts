// A template is one spelling of a timestamp: which bytes may vary, and which field each belongs to. A cell finds its
// template by a hash of its length and of where its punctuation is, so 1/12/2024 and 11/2/2024 each have their own.
//
//   2024-01-05 13:45:10.25+01:00      the cell
//   0000-00-00 00:00:00.00+00:00      the lowest byte at each place
//   9999 99 99 99 99 99 99299 99      how far above that a byte may be
import { TIME_TEMPLATES, TIME_TEMPLATES_BYTES } from "../../src/base/abi";
import { SLASH } from "../ascii";
import { BASE } from "../memory";
import { Simd } from "../simd";

// The fields of a timestamp, as offsets into two vectors that hold a digit in each byte.
export const YEAR = 0;
export const MONTH = 4;
export const DAY = 6;
export const HOUR = 8;
export const MINUTE = 10;
export const SECOND = 12;
/** 0 for AM, and 15 for PM. */
export const HALF = 14;
/** 0 for a plus, and 2 for a minus. */
export const ZONE_SIGN = 16;
export const WEEKDAY = 17;
export const HOURS_BEHIND = 18;
export const NANOSECONDS = 19;
export const ZONE_HOURS = 28;
export const ZONE_MINUTES = 30;
export const NO_FIELD = -64;

// What a template needs beyond the usual work.
export const TWELVE_HOURS = 1;
export const SHORT_YEAR = 2;
export const SECOND_VECTOR = 4;
export const OVER_32_BYTES = 8;
export const OVER_48_BYTES = 16;
export const OVER_16_BYTES = 32;
export const CLOCK = 64;

/** The longest cell that can have a template: five vectors. */
export const LONGEST: u32 = 80;

// The parts of a template, as offsets.
export const KEY = 0;
/** A vector to add to the first one of fields: its last byte has the needs. */
export const CONSTANTS = 16;
export const NEEDS = 31;
/** For each of up to three names, its recipe, and a byte each for its place and its field. Zeros end the list. */
export const NAMES = 32;
export const LOWEST = 64;
export const RANGES = 144;
/** For each vector of a cell, 32 bytes that shuffle it into the fields. */
export const SHUFFLES = 224;
const TEMPLATE_BYTES = 384;

/**
 * The templates. The first stays all zeros, which is no cell's key. Templates outlast a window, and columns share them.
 */
const TEMPLATES = BASE + TIME_TEMPLATES;
const SLOT_BITS = 12;
/** For each hash, the number of a template. */
const SLOTS = memory.data(1 << SLOT_BITS);
const DRAFT = memory.data(TEMPLATE_BYTES, 16);
let used: u32 = 0;

export class Templates {
  /** The column's ORDER_ of day, month and year. */
  static order: u32 = 0;
  /** All that a template depends on besides its cell, as a number from 1 to 15. */
  static settings: u32 = 0;
  static spread: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;

  @inline static key(start: usize, length: u32): u64 {
    const first = i8x16.bitmask(i8x16.gt_s(v128.load(start), Simd.repeat(SLASH)));
    const second = i8x16.bitmask(i8x16.gt_s(v128.load(start, 16), Simd.repeat(SLASH)));
    const shape = u32(first | (second << 16)) << (32 - min<u32>(length, 32));
    return (u64(length * 16 + Templates.settings) << 32) | shape;
  }

  @inline static slot(key: u64): usize {
    return SLOTS + usize((key * Templates.spread) >> (64 - SLOT_BITS));
  }

  /** The only template that may have this key. */
  @inline static of(key: u64): usize {
    return TEMPLATES + u32(load<u8>(Templates.slot(key))) * TEMPLATE_BYTES;
  }
}

let cellStart: usize = 0;
let nextName: usize = 0;

/** Begins the template of a cell. Any byte of it that is not then named must stay as it is. */
export function beginDraft(start: usize, length: u32): void {
  cellStart = start;
  nextName = DRAFT + NAMES;
  memory.fill(DRAFT, 0, LOWEST);
  memory.copy(DRAFT + LOWEST, start, LONGEST);
  memory.fill(DRAFT + RANGES, 255, TEMPLATE_BYTES - RANGES);
  memory.fill(DRAFT + RANGES, 0, length);
  store<u64>(DRAFT + KEY, Templates.key(start, length));
  need((length > 16 ? OVER_16_BYTES : 0) | (length > 32 ? OVER_32_BYTES : 0) | (length > 48 ? OVER_48_BYTES : 0));
}

export function need(needs: u32): void {
  store<u8>(DRAFT + NEEDS, load<u8>(DRAFT + NEEDS) | needs);
}

/** Lets `count` bytes be from `lowest` to `range` above it, and sends them to `field`. */
export function allow(at: usize, count: i32, lowest: u32, range: u32, field: i32): void {
  for (let index = 0; index < count; index++) {
    const place = i32(at - cellStart) + index;
    store<u8>(place, lowest, DRAFT + LOWEST);
    store<u8>(place, range, DRAFT + RANGES);
    if (field >= 0) store<u8>((place >> 4) * 32 + field + index, place & 15, DRAFT + SHUFFLES);
  }
  if (field >= HOUR) need(field >= ZONE_SIGN ? SECOND_VECTOR : CLOCK);
}

/** Sends the number of the name at `at` to `field`. */
export function allowName(at: usize, recipe: u32, field: i32): void {
  store<u32>(nextName, recipe);
  store<u16>(nextName, (at - cellStart) | (field << 8), 4);
  nextName += 8;
  if (field >= ZONE_SIGN) need(SECOND_VECTOR);
}

export function keepDraft(): void {
  const key = load<u64>(DRAFT + KEY);
  if (load<u64>(Templates.of(key), KEY) !== key) {
    // Two spellings that share a slot soon use up the templates, and then get another hash.
    if (++used === TIME_TEMPLATES_BYTES / TEMPLATE_BYTES) {
      memory.fill(SLOTS, 0, 1 << SLOT_BITS);
      Templates.spread *= 0x2545f491;
      used = 1;
    }
    store<u8>(Templates.slot(key), used);
  }
  memory.copy(Templates.of(key), DRAFT, TEMPLATE_BYTES);
}
