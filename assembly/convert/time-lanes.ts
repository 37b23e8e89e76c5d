// Timestamps by their templates: each cell is checked and shuffled into fields, and the fields are added up four
// cells at a time.
import { VALUES } from "../memory";
import { Calendar, MONTH_DAYS } from "./calendar";
import { Cells } from "./cells";
import { Digits } from "./digits";
import { Lanes } from "./lanes";
import { LOWEST, MONTH, MONTH_NAME, RANGES, SHUFFLES, Templates } from "./time-templates";

/** The two vectors of fields of each cell in a block. */
const FIELDS = memory.data(64 * 32, 16);

// Each of these is one word, which is loaded into all lanes.
const LOW_HALF = memory.data<u32>([0xffff]);
const LAST_CLOCK = memory.data<u16>([23, 59]);
const CLOCK_SECONDS = memory.data<u16>([3600, 60]);
const YEAR_WEIGHTS = memory.data<u16>([100, 1]);
const FOUR_CENTURIES = memory.data<u32>([400]);
const DAYS_IN_FOUR_YEARS = memory.data<u32>([1461]);
/** 2^19 / 100 */
const HUNDREDTH = memory.data<u32>([5243]);
/** (979 × month - 2919) / 32 days pass from 1 March to the first of a month, with January as 13. */
const MONTH_SLOPE = memory.data<u32>([979]);
/** That 2919, and 32 times the days from the last of February in -400 to the epoch. */
const MONTH_ORIGIN = memory.data<u32>([2919 + 32 * 865566]);
const DAY_SECONDS = memory.data<u32>([86400]);
/** Within this many days of the epoch, nanoseconds fit 64 bits at any time in any zone. */
const SAFE_DAYS = 106749;

class Times {
  @inline static all(word: usize): v128 {
    return v128.load32_splat(word);
  }

  /** One of a cell's vectors, less the lowest bytes that its template allows. */
  @inline static part(start: usize, template: usize, part: i32): v128 {
    return i8x16.sub(v128.load(start + part * 16), v128.load(template + part * 16, LOWEST));
  }

  @inline static excess(bytes: v128, template: usize, part: i32): v128 {
    return i8x16.sub_sat_u(bytes, v128.load(template + part * 16, RANGES));
  }

  @inline static pick(bytes: v128, template: usize, part: i32, vector: i32): v128 {
    return i8x16.swizzle(bytes, v128.load(template + (part * 32 + vector * 16), SHUFFLES));
  }

  /** Stores the first vector of a cell's fields. `name` is its template's MONTH_NAME. */
  @inline static keep(at: i32, fields: v128, start: usize, name: u32): void {
    v128.store(at << 3, fields, FIELDS);
    if (name !== 0) store<u8>(at << 3, Calendar.month(start + name - 1), FIELDS + MONTH + 1);
  }

  /** The given four bytes of the fields of the four cells at `at`, a cell in each lane. */
  @inline static quad(at: usize, quad: i32): v128 {
    const first = at + (quad >> 2) * 16;
    const a = v128.load(first, FIELDS);
    const b = v128.load(first, FIELDS + 32);
    const c = v128.load(first, FIELDS + 64);
    const d = v128.load(first, FIELDS + 96);
    const ab = (quad & 2) === 0 ? Lanes.low32(a, b) : Lanes.high32(a, b);
    const cd = (quad & 2) === 0 ? Lanes.low32(c, d) : Lanes.high32(c, d);
    return (quad & 1) === 0 ? Lanes.low64(ab, cd) : Lanes.high64(ab, cd);
  }
}

/** Fills FIELDS, and returns a bit for each cell that does not match its template. */
function gatherAny(befores: usize, ends: usize, count: i32): u64 {
  let declined: u64 = 0;
  for (let at = (count - 1) << 2; at >= 0; at -= 4) {
    const start = load<u32>(befores + at) + 1;
    const template = Templates.of(load<u32>(ends + at) - start);
    const a = Times.part(start, template, 0);
    const b = Times.part(start, template, 1);
    let excess = v128.or(Times.excess(a, template, 0), Times.excess(b, template, 1));
    let fields = v128.or(Times.pick(a, template, 0, 0), Times.pick(b, template, 1, 0));
    let extras = v128.or(Times.pick(a, template, 0, 1), Times.pick(b, template, 1, 1));
    if (Templates.lengths >> 33 !== 0) {
      const c = Times.part(start, template, 2);
      excess = v128.or(excess, Times.excess(c, template, 2));
      fields = v128.or(fields, Times.pick(c, template, 2, 0));
      extras = v128.or(extras, Times.pick(c, template, 2, 1));
    }
    Times.keep(at, fields, start, load<u32>(template, MONTH_NAME));
    v128.store(at << 3, extras, FIELDS + 16);
    declined = (declined << 1) | u64(v128.any_true(excess));
  }
  return declined;
}

/** As gatherAny, for a column with one template of up to 32 bytes, which can stay in registers. */
function gatherAlike(befores: usize, ends: usize, count: i32, length: u32): u64 {
  const template = Templates.of(length);
  const lowestA = v128.load(template, LOWEST);
  const lowestB = v128.load(template, LOWEST + 16);
  const rangesA = v128.load(template, RANGES);
  const rangesB = v128.load(template, RANGES + 16);
  const fieldsA = v128.load(template, SHUFFLES);
  const fieldsB = v128.load(template, SHUFFLES + 32);
  const name = load<u32>(template, MONTH_NAME);
  const hasExtras = Templates.haveExtras;
  let declined: u64 = 0;
  for (let at = (count - 1) << 2; at >= 0; at -= 4) {
    const start = load<u32>(befores + at) + 1;
    const a = i8x16.sub(v128.load(start), lowestA);
    const b = i8x16.sub(v128.load(start, 16), lowestB);
    Times.keep(at, v128.or(i8x16.swizzle(a, fieldsA), i8x16.swizzle(b, fieldsB)), start, name);
    if (hasExtras)
      v128.store(at << 3, v128.or(Times.pick(a, template, 0, 1), Times.pick(b, template, 1, 1)), FIELDS + 16);
    const excess = v128.or(i8x16.sub_sat_u(a, rangesA), i8x16.sub_sat_u(b, rangesB));
    if (v128.any_true(excess) || load<u32>(ends + at) - start !== length) declined |= u64(1) << (at >> 2);
  }
  return declined;
}

/** Stores the values of up to 64 cells from `base` on, and returns a bit for each that it declines. */
export function readByTemplates(base: i32, count: i32): u64 {
  const befores = Cells.befores + (base << 2);
  const ends = Cells.ends + (base << 2);
  const shortest = u32(ctz(Templates.lengths));
  const areAlike = popcnt(Templates.lengths) === 1 && shortest <= 32;
  const unmatched = areAlike ? gatherAlike(befores, ends, count, shortest) : gatherAny(befores, ends, count);
  const zero = i32x4.splat(0);
  const perSecond = i64x2.splat(Digits.tenTo(Templates.scale));
  const mostDays = i32x4.splat(Templates.scale === 9 ? SAFE_DAYS : i32.MAX_VALUE);
  const out = VALUES + (base << 3);
  let invalid: u64 = 0;
  for (let at = ((count - 1) & ~3) << 5; at >= 0; at -= 128) {
    const yearHalves = Digits.pairs(Times.quad(at, 0));
    const monthAndDay = Digits.pairs(Times.quad(at, 1));
    const clock = Digits.pairs(Times.quad(at, 2));
    const second = Digits.pairs(Times.quad(at, 3));
    const month = v128.and(monthAndDay, Times.all(LOW_HALF));
    const day = i32x4.shr_u(monthAndDay, 16);

    // A year that ends in 00 is a leap year when its century divides by four.
    const lastTwo = i32x4.shr_u(yearHalves, 16);
    const fourth = v128.and(v128.bitselect(yearHalves, lastTwo, i32x4.eq(lastTwo, zero)), Lanes.all(3));
    const hasLeapDay = i32x4.eq(v128.or(fourth, v128.xor(month, Lanes.all(2))), zero);
    const monthDays = i32x4.sub(i8x16.swizzle(v128.load(MONTH_DAYS), month), hasLeapDay);
    let bad = v128.or(i32x4.sub(day, Lanes.all(1)), i32x4.sub(monthDays, day));
    let excess = v128.or(i16x8.sub_sat_u(clock, Times.all(LAST_CLOCK)), i16x8.sub_sat_u(second, Lanes.all(59)));

    // As in Calendar.daysSinceEpoch.
    const early = i32x4.gt_s(Lanes.all(3), month);
    const year = i32x4.dot_i16x8_s(yearHalves, Times.all(YEAR_WEIGHTS));
    const years = i32x4.add(i32x4.add(year, Times.all(FOUR_CENTURIES)), early);
    const centuries = i32x4.shr_u(i32x4.dot_i16x8_s(years, Times.all(HUNDREDTH)), 19);
    const months = i32x4.add(month, v128.and(early, Lanes.all(12)));
    const toMonth = i32x4.sub(i32x4.dot_i16x8_s(months, Times.all(MONTH_SLOPE)), Times.all(MONTH_ORIGIN));
    let days = i32x4.shr_u(i32x4.dot_i16x8_s(years, Times.all(DAYS_IN_FOUR_YEARS)), 2);
    days = i32x4.add(i32x4.sub(days, centuries), i32x4.shr_u(centuries, 2));
    days = i32x4.add(days, i32x4.add(i32x4.shr_s(toMonth, 5), day));
    bad = v128.or(bad, i32x4.sub(mostDays, i32x4.abs(days)));

    let seconds = i32x4.add(i32x4.dot_i16x8_s(clock, Times.all(CLOCK_SECONDS)), second);
    let fraction = zero;
    if (Templates.haveExtras) {
      const signAndDigit = Times.quad(at, 4);
      const sign = v128.and(signAndDigit, Lanes.all(255));
      const zone = Digits.pairs(Times.quad(at, 7));
      // A comma lies between the plus and the minus.
      excess = v128.or(excess, v128.or(i16x8.sub_sat_u(zone, Times.all(LAST_CLOCK)), v128.and(sign, Lanes.all(1))));
      const isEast = i32x4.eq(sign, zero);
      const offset = i32x4.dot_i16x8_s(zone, Times.all(CLOCK_SECONDS));
      seconds = i32x4.add(seconds, i32x4.sub(v128.xor(offset, isEast), isEast));
      const lastEight = Lanes.octets(Times.quad(at, 5), Times.quad(at, 6));
      fraction = i32x4.add(Lanes.timesTenTo8(i32x4.shr_u(signAndDigit, 24)), lastEight);
    }
    invalid = (invalid << 4) | u64(i32x4.bitmask(v128.or(bad, i32x4.neg(excess))));

    const low = i64x2.add(i64x2.extmul_low_i32x4_s(days, Times.all(DAY_SECONDS)), i64x2.extend_low_i32x4_s(seconds));
    const high = i64x2.add(i64x2.extmul_high_i32x4_s(days, Times.all(DAY_SECONDS)), i64x2.extend_high_i32x4_s(seconds));
    v128.store(out + (at >> 2), i64x2.add(i64x2.mul(low, perSecond), Lanes.low32(fraction, zero)));
    v128.store(out + (at >> 2), i64x2.add(i64x2.mul(high, perSecond), Lanes.high32(fraction, zero)), 16);
  }
  return unmatched | invalid;
}
