// Numerals such as -1,234.50, 12,34,567 and 1 234,5, four at a time.
import { RULE_DECIMAL_MARK, RULE_GROUP_COUNT, RULE_GROUP_MARKS, RULE_GROUP_SIZE } from "../../src/base/abi";
import { Ascii, MINUS, ZERO } from "../ascii";
import { RULES, Rules } from "../memory";
import { Simd } from "../simd";
import { Block } from "./block";
import { groupMarkAt } from "./careful-numeral";
import { Cells } from "./cells";
import { Digits } from "./digits";
import { Lanes } from "./lanes";
import { EXPONENTS, FLAGS, FRACTIONAL, MANTISSAS, NEGATIVE } from "./numerals";

// What the first pass leaves of each cell for the second.
const WHOLE_ENDS = memory.data(64 * 4, 16);
const WHOLE_LENGTHS = memory.data(64 * 4, 16);
const FRACTIONS = memory.data(64 * 4, 16);
const SCALES = memory.data(64 * 4, 16);

/** Looked up by the length of a fraction with its mark: 10 to the power of its digits, in low and high bytes. */
const FRACTION_SCALES = memory.data<u8>([1, 1, 10, 100, 0xe8, 0, 0, 0, 0, 0, 0, 0, 3, 0, 0, 0], 16);
const SCALE_BYTES = memory.data<u32>([0x07070800, 0x07070800, 0x07070800, 0x07070800], 16);

/** With three more after the decimal mark, every product below fits its lane. */
const MOST_DIGITS = 14;

// The layout of the 32 bytes that end with a whole part, which is the same for every length.
/** A zero where a digit belongs, and the bytes of the marks. */
const PATTERN = memory.data(32, 16);
/** 9 for a digit, and 0 for a mark. */
const RANGES = memory.data(32, 16);
/** For each half, a shuffle that moves its digits to their places among sixteen. */
const CLOSE_GAPS = memory.data(32, 16);
/** 1 for each length at which a whole part starts with a digit. */
const VALID_LENGTHS = memory.data(32, 16);

/** The address of the spelling of the group mark that the first cells use. */
function usualMark(count: i32): usize {
  if (Rules.get(RULE_GROUP_COUNT) > 1) {
    for (let index = 0; index < min(count, 64); index++) {
      const start = Cells.startOf(index);
      const end = min(Cells.endOf(index), start + 32);
      for (let at = start; at + 3 < end; at++) {
        // The space in 5 CHF is no group mark.
        const length = Ascii.isDigit(Ascii.at(at)) ? groupMarkAt(at + 1) : 0;
        if (length !== 0 && Ascii.isDigit(Ascii.at(at + 1 + length))) return at + 1;
      }
    }
  }
  return RULES + RULE_GROUP_MARKS;
}

export function layOutGroups(count: i32): void {
  const mark = usualMark(count);
  const markLength = i32(groupMarkAt(mark));
  memory.fill(CLOSE_GAPS, 255, 32);
  memory.fill(VALID_LENGTHS, 0, 32);
  let groupEnd = 3;
  for (let place = 31, digits = 0; place > 0 && digits < MOST_DIGITS; place--) {
    store<u8>(place, ZERO, PATTERN);
    store<u8>(place, 9, RANGES);
    store<u8>((place & 16) + 15 - digits, place & 15, CLOSE_GAPS);
    store<u8>(32 - place, 1, VALID_LENGTHS);
    if (++digits !== groupEnd) continue;
    groupEnd += Rules.get(RULE_GROUP_SIZE);
    for (let byte = markLength - 1; byte >= 0 && place > 0; byte--) {
      store<u8>(--place, Ascii.at(mark + byte), PATTERN);
      store<u8>(place, 0, RANGES);
    }
  }
}

class Groups {
  /** One half of the layout for the cell at `at`, with each digit as its value and each right mark as 0. */
  @inline static half(at: i32, offset: i32): v128 {
    const bytes = v128.load(load<u32>(at, WHOLE_ENDS) - (32 - offset));
    return Simd.tail(v128.xor(bytes, v128.load(PATTERN + offset)), load<i32>(at, WHOLE_LENGTHS) + (offset - 16));
  }

  @inline static excess(half: v128, offset: i32): v128 {
    return i8x16.sub_sat_u(half, v128.load(RANGES + offset));
  }

  @inline static close(half: v128, offset: i32): v128 {
    return i8x16.swizzle(half, v128.load(CLOSE_GAPS + offset));
  }

  /** Stores the mantissas, and returns a bit for each whole part that does not fit the layout. */
  @inline static joinAll(isLong: bool): u64 {
    let fitting: u64 = 0;
    for (let at = Block.lastGroup(); at >= 0; at -= 16) {
      let a = Groups.half(at, 16);
      let b = Groups.half(at + 4, 16);
      let c = Groups.half(at + 8, 16);
      let d = Groups.half(at + 12, 16);
      let excessAb = i16x8.narrow_i32x4_s(Groups.excess(a, 16), Groups.excess(b, 16));
      let excessCd = i16x8.narrow_i32x4_s(Groups.excess(c, 16), Groups.excess(d, 16));
      a = Groups.close(a, 16);
      b = Groups.close(b, 16);
      c = Groups.close(c, 16);
      d = Groups.close(d, 16);
      if (isLong) {
        const frontA = Groups.half(at, 0);
        const frontB = Groups.half(at + 4, 0);
        const frontC = Groups.half(at + 8, 0);
        const frontD = Groups.half(at + 12, 0);
        excessAb = v128.or(excessAb, i16x8.narrow_i32x4_s(Groups.excess(frontA, 0), Groups.excess(frontB, 0)));
        excessCd = v128.or(excessCd, i16x8.narrow_i32x4_s(Groups.excess(frontC, 0), Groups.excess(frontD, 0)));
        a = v128.or(a, Groups.close(frontA, 0));
        b = v128.or(b, Groups.close(frontB, 0));
        c = v128.or(c, Groups.close(frontC, 0));
        d = v128.or(d, Groups.close(frontD, 0));
      }
      // Narrowing with saturation keeps what is not zero, and leaves each cell one lane.
      const fits = i32x4.eq(i8x16.narrow_i16x8_s(excessAb, excessCd), i32x4.splat(0));
      fitting = (fitting << 4) | u64(i32x4.bitmask(fits));

      // (high × 10^8 + low) × scale + fraction, where every factor fits 32 bits.
      const ab = Digits.octets(a, b);
      const cd = Digits.octets(c, d);
      const scale = v128.load(at, SCALES);
      const high = i32x4.mul(v128.shuffle<u32>(ab, cd, 0, 2, 4, 6), scale);
      const low = v128.shuffle<u32>(ab, cd, 1, 3, 5, 7);
      const fraction = v128.load(at, FRACTIONS);
      v128.store(
        at << 1,
        i64x2.add(Lanes.join64(fraction, high, high, 3, false), Lanes.multiply64(low, scale, false)),
        MANTISSAS,
      );
      v128.store(
        at << 1,
        i64x2.add(Lanes.join64(fraction, high, high, 3, true), Lanes.multiply64(low, scale, true)),
        MANTISSAS + 16,
      );
    }
    return ~fitting;
  }
}

/** Reads up to fourteen digits in groups, and three after the decimal mark. Returns a bit for each that it declines. */
export function readGroupedNumerals(): u64 {
  const befores = Block.befores;
  const ends = Block.ends;
  const zero = i32x4.splat(0);
  const decimalMark = Simd.repeat(Rules.get(RULE_DECIMAL_MARK) ^ ZERO);
  let longest = zero;
  let declined: u64 = 0;
  for (let at = Block.lastGroup(); at >= 0; at -= 16) {
    const heads = Lanes.heads(befores + at);
    const negative = Lanes.startsWith(heads, Lanes.all(MINUS));
    let count = i32x4.add(Lanes.lengths(befores + at, ends + at), negative);
    let end = v128.load(ends + at);
    let flags = v128.and(negative, Lanes.all(NEGATIVE));
    let exponent = zero;
    let fraction = zero;
    let scale = Lanes.all(1);
    let bad = zero;
    const lastFour = Lanes.tails(ends + at);
    if (v128.any_true(i8x16.eq(Digits.decode(lastFour), decimalMark))) {
      const tails = Lanes.digits(lastFour, Lanes.spread(count), 0);
      const distance = i32x4.min_s(Lanes.sumBytes(Lanes.find(tails, decimalMark, 0)), Lanes.all(4));
      const hasMark = i32x4.gt_s(distance, zero);
      const fractionCount = i32x4.add(distance, hasMark);
      const digits = v128.andnot(tails, i8x16.gt_s(Lanes.distances(0), Lanes.spread(fractionCount)));
      const scaleBytes = i32x4.add(v128.or(distance, i32x4.shl(distance, 8)), v128.load(SCALE_BYTES));
      scale = i8x16.swizzle(v128.load(FRACTION_SCALES), scaleBytes);
      fraction = Digits.quads(digits);
      bad = Lanes.notDigits(digits);
      exponent = i32x4.neg(fractionCount);
      flags = v128.or(flags, v128.and(hasMark, Lanes.all(FRACTIONAL)));
      count = i32x4.sub(count, distance);
      end = i32x4.sub(end, distance);
    }
    // Polish and Spanish leave four digits ungrouped. The last of them joins the fraction, and three fit the layout.
    const hasFour = i32x4.eq(count, Lanes.all(4));
    if (v128.any_true(hasFour)) {
      v128.store(at, end, WHOLE_ENDS);
      const last = v128.and(i32x4.shr_u(Digits.decode(Lanes.tails(WHOLE_ENDS + at)), 24), hasFour);
      bad = v128.or(bad, Lanes.notDigits(last));
      fraction = i32x4.add(fraction, i32x4.mul(last, scale));
      scale = v128.bitselect(i32x4.mul(scale, Lanes.all(10)), scale, hasFour);
      count = i32x4.add(count, hasFour);
      end = i32x4.add(end, hasFour);
    }
    const length = i32x4.min_u(count, Lanes.all(32));
    const isValid = v128.or(
      i8x16.swizzle(v128.load(VALID_LENGTHS), length),
      i8x16.swizzle(v128.load(VALID_LENGTHS + 16), i8x16.sub(length, Simd.repeat(16))),
    );
    const isPadded = v128.and(Lanes.zeroFirst(heads, negative), i32x4.gt_s(count, Lanes.all(1)));
    declined = (declined << 4) | u64(i32x4.bitmask(v128.or(v128.or(bad, isPadded), i32x4.eq(isValid, zero))));
    longest = i32x4.max_u(longest, v128.and(length, Lanes.all(31)));
    v128.store(at, end, WHOLE_ENDS);
    v128.store(at, length, WHOLE_LENGTHS);
    v128.store(at, fraction, FRACTIONS);
    v128.store(at, scale, SCALES);
    v128.store(at, exponent, EXPONENTS);
    v128.store(at, flags, FLAGS);
  }
  return declined | (v128.any_true(i32x4.gt_s(longest, Lanes.all(16))) ? Groups.joinAll(true) : Groups.joinAll(false));
}
