// Reads the usual spellings, such as -1,234.56 and 6.02e23, from a bit mask of the digits instead of byte by byte.
import { NO_BYTE, RULE_DECIMAL_MARK, RULE_GROUP_COUNT, RULE_GROUP_MARKS, RULE_GROUP_SIZE } from "../../src/base/abi";
import { Ascii, LOWER_E, MINUS, PLUS, ZERO } from "../ascii";
import { Rules } from "../memory";
import { Simd } from "../simd";
import { Digits } from "./digits";
import { FRACTIONAL, Numerals, PADDED } from "./numerals";

// For groups of two and of three: a shuffle that closes the gaps in the 16 bytes that end with the whole part,
// and a mask of where the marks belong in them.
// biome-ignore format: a row for each group size
const CLOSE_GAPS = memory.data<u8>([
  16, 16, 16, 16, 16, 1, 2, 4, 5, 7, 8, 10, 11, 13, 14, 15,
  16, 16, 16, 16, 1, 2, 3, 5, 6, 7, 9, 10, 11, 13, 14, 15,
], 16);
const MARK_PLACES = memory.data<u32>([0b0001001001001001, 0b0001000100010001]);

export class Quick {
  /** The first spelling of the group mark, which is used when it is one ASCII byte. */
  @inline static groupMark(): u32 {
    return Rules.get(RULE_GROUP_COUNT) !== 0 ? Rules.get(RULE_GROUP_MARKS) : NO_BYTE;
  }

  /** Fills `slot` and returns true, or returns false for any token that it does not know to be a numeral. */
  @inline static read(slot: i32, from: usize, end: usize, decimalMark: u32, groupMark: u32): bool {
    const first = Ascii.at(from);
    const negative = u32(first === MINUS);
    const start = from + (negative | u32(first === PLUS));
    const length = u32(end - start);
    if (length - 1 > 30) return false;

    // "12.5e3" → bits 2 and 4, and 6 for the end.
    let stops = ~(Digits.find(start) | (Digits.find(start + 16) << 16)) | (1 << length);
    const leadingZero = Ascii.at(start) === ZERO;
    let marks: u32 = 0;
    if (groupMark < 128) {
      marks = Simd.find(v128.load(start), Simd.repeat(groupMark)) & ((1 << length) - 1);
      stops &= ~marks;
    }
    const whole = ctz(stops);
    if (whole > 16) return false;
    let wholeDigits = Digits.ending(start + whole, whole);
    if (marks !== 0) {
      const layout = Rules.get(RULE_GROUP_SIZE) - 2;
      if (marks !== load<u32>(layout << 2, MARK_PLACES) >> (16 - whole) || (marks & 1) !== 0 || leadingZero) {
        return false;
      }
      wholeDigits = i8x16.swizzle(wholeDigits, v128.load(layout << 4, CLOSE_GAPS));
    }

    const hasMark = u32(Ascii.at(start + whole) === decimalMark) & u32(whole < length);
    const digitsEnd = ctz(stops & (stops - hasMark));
    const fraction = digitsEnd - whole - hasMark;
    if (whole + fraction === 0) return false;

    let flags = negative | (hasMark * FRACTIONAL) | ((u32(leadingZero) & u32(whole > 1)) * PADDED);
    let exponent = -i32(fraction);
    if (digitsEnd !== length) {
      if ((Ascii.at(start + digitsEnd) | Numerals.exponentFold()) !== LOWER_E) return false;
      const sign = Ascii.at(start + digitsEnd + 1);
      const powerStart = digitsEnd + 1 + (u32(sign === MINUS) | u32(sign === PLUS));
      const count = length - powerStart;
      if (count - 1 > 3 || ctz(stops >> powerStart) !== count) return false;
      const power = i32x4.extract_lane(Digits.quads(Digits.ending(end, count)), 3);
      exponent += select<i32>(-power, power, sign === MINUS);
      flags |= FRACTIONAL;
    }

    const octets = Digits.octets(wholeDigits, Digits.ending(start + digitsEnd, fraction));
    const wholeValue = Digits.join(i64x2.extract_lane(octets, 0));
    let mantissa = Digits.join(i64x2.extract_lane(octets, 1));
    // Only a fraction over 16 digits needs this, but printed doubles fall on both sides of 16 at random.
    if (whole + fraction > 13) {
      const lead = Digits.ending(start + digitsEnd - 16, i32(fraction) - 16);
      const leadValue = Digits.join(i64x2.extract_lane(Digits.octets(lead, lead), 0));
      if (whole + fraction > 19 && (wholeValue !== 0 || leadValue > 999)) return false;
      mantissa += leadValue * 10000000000000000;
    }
    Numerals.set(slot, mantissa + wholeValue * Digits.tenTo(min<u32>(fraction, 19)), exponent, flags);
    return true;
  }
}

export function readQuickly(slot: i32, start: usize, end: usize): bool {
  return Quick.read(slot, start, end, Rules.get(RULE_DECIMAL_MARK), Quick.groupMark());
}
