// Numerals such as -1,234.50, 12,34,567 and 1 234,5, four at a time.
import { RULE_DECIMAL_MARK, RULE_GROUP_COUNT, RULE_GROUP_MARKS, RULE_GROUP_SIZE } from "../../src/kernel/abi";
import { Ascii, MINUS, ZERO } from "../ascii";
import { RULES, Rules } from "../memory";
import { Simd } from "../simd";
import { Block } from "./block";
import { groupMarkAt } from "./careful-numeral";
import { Cells } from "./cells";
import { Digits } from "./digits";
import { Lanes } from "./lanes";
import { EXPONENTS, FLAGS, FRACTIONAL, MANTISSAS, NEGATIVE } from "./numerals";

const WHOLE_ENDS = memory.data(16, 16);
const WHOLE_LENGTHS = memory.data(16, 16);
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
/** A bit for each length at which a whole part starts with a digit. */
let validLengths: u32 = 0;
/** A bit for each of the four whole parts in hand that does not fit the layout. */
let misfits: u32 = 0;

/** The address of the spelling of the group mark that the first cells use. */
function usualMark(count: i32): usize {
  if (Rules.get(RULE_GROUP_COUNT) > 1) {
    for (let index = 0; index < min(count, 64); index++) {
      const start = Cells.startOf(index);
      const end = min(Cells.endOf(index), start + 32);
      for (let at = start; at + 3 < end; at++) {
        if (Ascii.isDigit(Ascii.at(at)) && groupMarkAt(at + 1) !== 0) return at + 1;
      }
    }
  }
  return RULES + RULE_GROUP_MARKS;
}

export function layOutGroups(count: i32): void {
  const mark = usualMark(count);
  const markLength = i32(groupMarkAt(mark));
  memory.fill(CLOSE_GAPS, 255, 32);
  validLengths = 0;
  let groupEnd = 3;
  for (let place = 31, digits = 0; place > 0 && digits < MOST_DIGITS; place--) {
    store<u8>(place, ZERO, PATTERN);
    store<u8>(place, 9, RANGES);
    store<u8>((place & 16) + 15 - digits, place & 15, CLOSE_GAPS);
    validLengths |= 1 << (32 - place);
    if (++digits !== groupEnd) continue;
    groupEnd += Rules.get(RULE_GROUP_SIZE);
    for (let byte = markLength - 1; byte >= 0 && place > 0; byte--) {
      store<u8>(--place, Ascii.at(mark + byte), PATTERN);
      store<u8>(place, 0, RANGES);
    }
  }
}

class Groups {
  /** The `count` last bytes of one half of the layout, with each digit as its value and each right mark as 0. */
  @inline static half(end: usize, count: i32, offset: i32): v128 {
    return Simd.tail(v128.xor(v128.load(end - (32 - offset)), v128.load(PATTERN + offset)), count);
  }

  /** The whole part in `lane` as sixteen digits. */
  @inline static digits(lane: i32, isLong: bool): v128 {
    const end = load<u32>(WHOLE_ENDS + lane * 4);
    const length = load<i32>(WHOLE_LENGTHS + lane * 4);
    const back = Groups.half(end, length, 16);
    let excess = i8x16.sub_sat_u(back, v128.load(RANGES + 16));
    let digits = i8x16.swizzle(back, v128.load(CLOSE_GAPS + 16));
    if (isLong) {
      const front = Groups.half(end, length - 16, 0);
      excess = v128.or(excess, i8x16.sub_sat_u(front, v128.load(RANGES)));
      digits = v128.or(digits, i8x16.swizzle(front, v128.load(CLOSE_GAPS)));
    }
    misfits |= (u32(v128.any_true(excess)) | (~(validLengths >> length) & 1)) << lane;
    return digits;
  }

  /** The `upper` two lanes, or the lower, as 64-bit numbers. `high` is scaled already. */
  @inline static mantissas(high: v128, low: v128, scale: v128, fraction: v128, upper: bool): v128 {
    return i64x2.add(Lanes.join64(fraction, high, high, 3, upper), Lanes.multiply64(low, scale, upper));
  }
}

/** Reads up to fourteen digits in groups, and three after the decimal mark. Returns a bit for each that it declines. */
export function readGroupedNumerals(): u64 {
  const befores = Block.befores;
  const ends = Block.ends;
  const zero = i32x4.splat(0);
  const decimalMark = Simd.repeat(Rules.get(RULE_DECIMAL_MARK) ^ ZERO);
  let declined: u64 = 0;
  for (let at = Block.lastGroup(); at >= 0; at -= 16) {
    const heads = Lanes.heads(befores + at);
    const negative = Lanes.startsWith(heads, Lanes.all(MINUS));
    const length = i32x4.add(Lanes.lengths(befores + at, ends + at), negative);
    const tails = Lanes.digits(Lanes.tails(ends + at), Lanes.spread(length), 0);
    const distance = i32x4.min_s(Lanes.sumBytes(Lanes.find(tails, decimalMark, 0)), Lanes.all(4));
    const hasMark = i32x4.gt_s(distance, zero);
    const fractionCount = i32x4.add(distance, hasMark);
    const fraction = v128.andnot(tails, i8x16.gt_s(Lanes.distances(0), Lanes.spread(fractionCount)));
    v128.store(WHOLE_ENDS, i32x4.sub(v128.load(ends + at), distance));

    const count = i32x4.sub(length, distance);
    v128.store(WHOLE_LENGTHS, i32x4.min_u(count, Lanes.all(31)));
    const isLong = v128.any_true(i32x4.gt_s(count, Lanes.all(16)));
    misfits = 0;
    const ab = Digits.octets(Groups.digits(0, isLong), Groups.digits(1, isLong));
    const cd = Digits.octets(Groups.digits(2, isLong), Groups.digits(3, isLong));

    const isPadded = v128.and(Lanes.zeroFirst(heads, negative), i32x4.gt_s(count, Lanes.all(1)));
    const bad = v128.or(v128.or(Lanes.outside(count, 31), Lanes.notDigits(fraction)), isPadded);
    declined = (declined << 4) | u64(i32x4.bitmask(bad) | misfits);

    // (high × 10^8 + low) × scale + fraction, where every factor fits 32 bits.
    const scale = i8x16.swizzle(
      v128.load(FRACTION_SCALES),
      i32x4.add(v128.or(distance, i32x4.shl(distance, 8)), v128.load(SCALE_BYTES)),
    );
    const high = i32x4.mul(v128.shuffle<u32>(ab, cd, 0, 2, 4, 6), scale);
    const low = v128.shuffle<u32>(ab, cd, 1, 3, 5, 7);
    v128.store(at << 1, Groups.mantissas(high, low, scale, Digits.quads(fraction), false), MANTISSAS);
    v128.store(at << 1, Groups.mantissas(high, low, scale, Digits.quads(fraction), true), MANTISSAS + 16);
    v128.store(at, i32x4.neg(fractionCount), EXPONENTS);
    v128.store(at, v128.or(v128.and(negative, Lanes.all(NEGATIVE)), v128.and(hasMark, Lanes.all(FRACTIONAL))), FLAGS);
  }
  return declined;
}
