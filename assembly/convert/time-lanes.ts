// Checks the fields of a block of timestamps, and adds them up, four cells at a time.
import { MONTH_DAYS } from "./calendar";
import { Digits } from "./digits";
import { Lanes } from "./lanes";
import { FIELDS, Fields } from "./time-fields";
import { CLOCK, SECOND_VECTOR, SHORT_YEAR, TWELVE_HOURS } from "./time-templates";

/** For each cell of a block, the nanoseconds that its value leaves out. */
export const REMAINDERS = memory.data(64 * 4, 16);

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
/** The 2919 of that formula, plus 32 times the days from the last of February in -400 to the epoch. */
const MONTH_ORIGIN = memory.data<u32>([2919 + 32 * 865566]);
const DAY_SECONDS = memory.data<u32>([86400]);
/** Added to the days since the epoch, this makes them positive, and one more than a multiple of 7 on a Sunday. */
const WEEK_ORIGIN = memory.data<u32>([5 + 7 * 200000]);
/** Times this, which is 1/7 in 32 bits, only the multiples of 7 are at most a seventh of the range. */
const INVERSE_OF_SEVEN = memory.data<u32>([0xb6db6db7]);
const SEVENTH_OF_RANGE = memory.data<u32>([0x24924924]);
/** Within this many days of the epoch, nanoseconds fit 64 bits at any time in any zone. */
const SAFE_DAYS = 106749;

class Times {
  @inline static all(word: usize): v128 {
    return v128.load32_splat(word);
  }

  /** The lanes whose last byte has the bit `need`. */
  @inline static has(quad: v128, need: i32): v128 {
    return i32x4.shr_s(i32x4.shl(quad, 7 - ctz(need)), 31);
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

/** What came of the cells last added up, with a bit for each. */
export class Sums {
  static invalid: u64 = 0;
  /** Cells at the edge of what is valid, such as 24:00, which are left to the grammar. */
  static doubtful: u64 = 0;
  /** Cells that were rounded down to the unit. */
  static inexact: u64 = 0;
  /** The nanoseconds in the unit. */
  static divisor: u32 = 1;
}

let unitsPerSecond: u64 = 0;
// Multiplying by `reciprocal` and then shifting divides nanoseconds by the divisor.
let reciprocal: u32 = 0;
let shift = 0;

export function setTimeScale(scale: i32): void {
  unitsPerSecond = Digits.tenTo(scale);
  Sums.divisor = u32(Digits.tenTo(9 - scale));
  shift = 62 - i32(clz(Sums.divisor - 1));
  reciprocal = u32(((u64(1) << shift) - 1) / Sums.divisor) + 1;
}

/** Stores the values of the `count` cells in FIELDS, in whole groups of four. */
export function addUpFields(count: i32, out: usize): void {
  const needs = Fields.needs;
  const zero = i32x4.splat(0);
  const perSecond = i64x2.splat(unitsPerSecond);
  const mostDays = i32x4.splat(Sums.divisor === 1 ? SAFE_DAYS : 1 << 30);
  let invalid: u64 = 0;
  let doubtful: u64 = 0;
  let inexact: u64 = 0;
  for (let at = ((count - 1) & ~3) << 5; at >= 0; at -= 128) {
    let yearHalves = Digits.pairs(Times.quad(at, 0));
    const monthAndDay = Digits.pairs(Times.quad(at, 1));
    let clock = (needs & CLOCK) !== 0 ? Digits.pairs(Times.quad(at, 2)) : zero;
    const secondAndHalf = (needs & (CLOCK | SHORT_YEAR)) !== 0 ? Times.quad(at, 3) : zero;
    const second = v128.and(Digits.pairs(secondAndHalf), Times.all(LOW_HALF));
    // A lane of `bad` is negative for an invalid cell.
    let bad = zero;
    if ((needs & SHORT_YEAR) !== 0) {
      const century = i32x4.sub(Lanes.all(19), i32x4.gt_s(Lanes.all(69), i32x4.shr_u(yearHalves, 16)));
      yearHalves = v128.or(yearHalves, v128.and(century, Times.has(secondAndHalf, SHORT_YEAR)));
    }
    if ((needs & TWELVE_HOURS) !== 0) {
      const applies = Times.has(secondAndHalf, TWELVE_HOURS);
      const hour = v128.and(clock, Times.all(LOW_HALF));
      const half = v128.and(i32x4.shr_u(secondAndHalf, 16), Lanes.all(255));
      // A letter between A and P may begin the name of a zone, but none that is known.
      const isLetterBetween = v128.and(i32x4.gt_s(half, zero), i32x4.gt_s(Lanes.all(15), half));
      bad = v128.or(v128.or(i32x4.sub(hour, Lanes.all(1)), i32x4.sub(Lanes.all(12), hour)), isLetterBetween);
      bad = v128.and(bad, applies);
      const twelve = v128.and(v128.and(i32x4.eq(hour, Lanes.all(12)), applies), hour);
      clock = i32x4.add(i32x4.sub(clock, twelve), v128.and(half, Lanes.all(12)));
    }
    const month = v128.and(monthAndDay, Times.all(LOW_HALF));
    const day = i32x4.shr_u(monthAndDay, 16);

    // A year that ends in 00 is a leap year when its century divides by four.
    const lastTwo = i32x4.shr_u(yearHalves, 16);
    const fourth = v128.and(v128.bitselect(yearHalves, lastTwo, i32x4.eq(lastTwo, zero)), Lanes.all(3));
    const hasLeapDay = i32x4.eq(v128.or(fourth, v128.xor(month, Lanes.all(2))), zero);
    const monthDays = i32x4.sub(i8x16.swizzle(v128.load(MONTH_DAYS), month), hasLeapDay);
    bad = v128.or(bad, v128.or(i32x4.sub(day, Lanes.all(1)), i32x4.sub(monthDays, day)));
    let excess = v128.or(i16x8.sub_sat_u(clock, Times.all(LAST_CLOCK)), i16x8.sub_sat_u(second, Lanes.all(59)));

    // Years are counted from March, which puts the leap day last, and from -400, which keeps them positive.
    const early = i32x4.gt_s(Lanes.all(3), month);
    const year = i32x4.dot_i16x8_s(yearHalves, Times.all(YEAR_WEIGHTS));
    const years = i32x4.add(i32x4.add(year, Times.all(FOUR_CENTURIES)), early);
    const centuries = i32x4.shr_u(i32x4.dot_i16x8_s(years, Times.all(HUNDREDTH)), 19);
    const months = i32x4.add(month, v128.and(early, Lanes.all(12)));
    const toMonth = i32x4.sub(i32x4.dot_i16x8_s(months, Times.all(MONTH_SLOPE)), Times.all(MONTH_ORIGIN));
    let days = i32x4.shr_u(i32x4.dot_i16x8_s(years, Times.all(DAYS_IN_FOUR_YEARS)), 2);
    days = i32x4.add(i32x4.sub(days, centuries), i32x4.shr_u(centuries, 2));
    days = i32x4.add(days, i32x4.add(i32x4.shr_s(toMonth, 5), day));
    const spareDays = i32x4.sub(mostDays, i32x4.abs(days));
    bad = v128.or(bad, i32x4.add(spareDays, Lanes.all(5)));

    let seconds = i32x4.add(i32x4.dot_i16x8_s(clock, Times.all(CLOCK_SECONDS)), second);
    let lowUnits = zero;
    let highUnits = zero;
    if ((needs & SECOND_VECTOR) !== 0) {
      // The zone's sign, the weekday, the hours behind UTC, and the first digit of the fraction.
      const bytes = Times.quad(at, 4);
      const sign = v128.and(bytes, Lanes.all(255));
      const weekday = v128.and(i32x4.shr_u(bytes, 8), Lanes.all(255));
      const behind = v128.and(i32x4.shr_u(bytes, 16), Lanes.all(255));
      const weeks = i32x4.mul(i32x4.sub(i32x4.add(days, Times.all(WEEK_ORIGIN)), weekday), Times.all(INVERSE_OF_SEVEN));
      bad = v128.or(bad, v128.andnot(i32x4.gt_u(weeks, Times.all(SEVENTH_OF_RANGE)), i32x4.eq(weekday, zero)));

      const zone = Digits.pairs(Times.quad(at, 7));
      // A comma lies between the plus and the minus.
      excess = v128.or(excess, v128.or(i16x8.sub_sat_u(zone, Times.all(LAST_CLOCK)), v128.and(sign, Lanes.all(1))));
      const isEast = i32x4.eq(v128.or(sign, behind), zero);
      const offset = i32x4.dot_i16x8_s(v128.or(zone, behind), Times.all(CLOCK_SECONDS));
      seconds = i32x4.add(seconds, i32x4.sub(v128.xor(offset, isEast), isEast));

      const lastEight = Lanes.octets(Times.quad(at, 5), Times.quad(at, 6));
      const fraction = i32x4.add(Lanes.timesTenTo8(i32x4.shr_u(bytes, 24)), lastEight);
      lowUnits = i64x2.shr_u(i64x2.extmul_low_i32x4_u(fraction, i32x4.splat(reciprocal)), shift);
      highUnits = i64x2.shr_u(i64x2.extmul_high_i32x4_u(fraction, i32x4.splat(reciprocal)), shift);
      const units = v128.shuffle<u32>(lowUnits, highUnits, 0, 2, 4, 6);
      const remainder = i32x4.sub(fraction, i32x4.mul(units, i32x4.splat(Sums.divisor)));
      v128.store(at >> 3, remainder, REMAINDERS);
      inexact = (inexact << 4) | u64(i32x4.bitmask(i32x4.neg(remainder)));
    }
    invalid = (invalid << 4) | u64(i32x4.bitmask(bad));
    doubtful = (doubtful << 4) | u64(i32x4.bitmask(v128.or(spareDays, i32x4.neg(excess))));

    const low = i64x2.add(i64x2.extmul_low_i32x4_s(days, Times.all(DAY_SECONDS)), i64x2.extend_low_i32x4_s(seconds));
    const high = i64x2.add(i64x2.extmul_high_i32x4_s(days, Times.all(DAY_SECONDS)), i64x2.extend_high_i32x4_s(seconds));
    v128.store(out + (at >> 2), i64x2.add(i64x2.mul(low, perSecond), lowUnits));
    v128.store(out + (at >> 2), i64x2.add(i64x2.mul(high, perSecond), highUnits), 16);
  }
  Sums.invalid = invalid;
  Sums.doubtful = doubtful;
  Sums.inexact = inexact;
}
