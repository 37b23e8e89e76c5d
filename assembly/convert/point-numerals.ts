// Numerals such as -12.5 and 6.02e23, four at a time.
import { RULE_DECIMAL_MARK } from "../../src/base/abi";
import { LOWER_E, MINUS, PLUS, ZERO } from "../ascii";
import { Rules } from "../memory";
import { Simd } from "../simd";
import { Block } from "./block";
import { Digits } from "./digits";
import { Lanes } from "./lanes";
import { EXPONENTS, FLAGS, FRACTIONAL, MANTISSAS, NEGATIVE, Numerals } from "./numerals";

/** Where each token ends once its exponent is cut off. */
const CUT_ENDS = memory.data(64 * 4, 16);

class Points {
  /** Closes the gap of the mark, by moving the digits before it one place to the right. */
  @inline static close(digits: v128, earlier: v128, kept: v128, quad: i32): v128 {
    const moved = v128.or(i32x4.shl(digits, 8), i32x4.shr_u(earlier, 24));
    return v128.bitselect(moved, digits, i8x16.gt_s(Lanes.distances(quad), kept));
  }

  /** With a second mark, the gap closed is the wrong one, and a mark is left to fail the test for digits. */
  @inline static four(befores: usize, ends: usize, at: i32, quads: i32, mark: v128, cut: bool, guard: bool): u32 {
    const zero = i32x4.splat(0);
    const heads = Lanes.heads(befores);
    const negative = Lanes.startsWith(heads, Lanes.all(MINUS));
    const count = i32x4.add(Lanes.lengths(befores, ends), negative);
    const counts = Lanes.spread(count);

    const a = Lanes.ending(ends, 0, 0);
    const b = Lanes.ending(ends, 1, 0);
    const c = Lanes.ending(ends, 2, 0);
    const d = Lanes.ending(ends, 3, 0);
    const backAb = Lanes.high32(a, b);
    const backCd = Lanes.high32(c, d);
    const raw0 = Lanes.digits(Lanes.high64(backAb, backCd), counts, 0);
    const raw1 = Lanes.digits(Lanes.low64(backAb, backCd), counts, 1);
    let found = i8x16.add(Lanes.find(raw0, mark, 0), Lanes.find(raw1, mark, 1));
    let raw2 = zero;
    let raw3 = zero;
    let raw4 = zero;
    let raw5 = zero;
    if (quads >= 3) {
      const frontAb = Lanes.low32(a, b);
      const frontCd = Lanes.low32(c, d);
      raw2 = Lanes.digits(Lanes.high64(frontAb, frontCd), counts, 2);
      found = i8x16.add(found, Lanes.find(raw2, mark, 2));
      if (quads >= 4) {
        raw3 = Lanes.digits(Lanes.low64(frontAb, frontCd), counts, 3);
        found = i8x16.add(found, Lanes.find(raw3, mark, 3));
      }
    }
    if (quads === 6) {
      const ab = Lanes.high32(Lanes.ending(ends, 0, 16), Lanes.ending(ends, 1, 16));
      const cd = Lanes.high32(Lanes.ending(ends, 2, 16), Lanes.ending(ends, 3, 16));
      raw4 = Lanes.digits(Lanes.high64(ab, cd), counts, 4);
      raw5 = Lanes.digits(Lanes.low64(ab, cd), counts, 5);
      found = i8x16.add(found, i8x16.add(Lanes.find(raw4, mark, 4), Lanes.find(raw5, mark, 5)));
    }

    // The digits after the mark stay in place: all of them (127) when there is none.
    const distance = Lanes.sumBytes(found);
    const hasMark = i32x4.gt_s(distance, zero);
    const kept = Lanes.spread(v128.and(i32x4.sub(distance, Lanes.all(1)), Lanes.all(127)));
    let bad = v128.or(Lanes.outside(count, quads * 4), i32x4.sub(i32x4.add(count, hasMark), Lanes.all(1)));

    const quad0 = Points.close(raw0, raw1, kept, 0);
    const quad1 = Points.close(raw1, raw2, kept, 1);
    const low = Lanes.octets(quad1, quad0);
    let largest = i8x16.max_u(quad0, quad1);
    let middle = zero;
    let top = zero;
    if (quads >= 3) {
      const quad2 = Points.close(raw2, raw3, kept, 2);
      largest = i8x16.max_u(largest, quad2);
      middle = Digits.quads(quad2);
      if (quads >= 4) {
        const quad3 = Points.close(raw3, raw4, kept, 3);
        largest = i8x16.max_u(largest, quad3);
        middle = Lanes.octets(quad3, quad2);
      }
    }
    if (quads === 6) {
      const quad4 = Points.close(raw4, raw5, kept, 4);
      largest = i8x16.max_u(largest, quad4);
      top = Digits.quads(quad4);
      bad = v128.or(bad, v128.or(Lanes.overflows64(top), i32x4.ne(Points.close(raw5, zero, kept, 5), zero)));
    }
    if (guard) {
      // Codes such as 007.5, and integers that a double might change, are for the grammar to judge.
      const whole = i32x4.sub(count, distance);
      const zeroFirst = Lanes.zeroFirst(heads, negative);
      bad = v128.or(bad, v128.and(zeroFirst, i32x4.gt_s(whole, Lanes.all(1))));
      bad = v128.or(bad, i32x4.gt_s(whole, Lanes.all(15)));
    }

    let flags = v128.or(v128.and(negative, Lanes.all(NEGATIVE)), v128.and(hasMark, Lanes.all(FRACTIONAL)));
    let exponent = i32x4.sub(i32x4.neg(distance), hasMark);
    if (cut) {
      flags = v128.or(flags, v128.load(at, FLAGS));
      exponent = i32x4.add(exponent, v128.load(at, EXPONENTS));
    }
    v128.store(at, flags, FLAGS);
    v128.store(at, exponent, EXPONENTS);
    v128.store(at << 1, Lanes.join64(low, middle, top, quads, false), MANTISSAS);
    v128.store(at << 1, Lanes.join64(low, middle, top, quads, true), MANTISSAS + 16);
    return i32x4.bitmask(v128.or(bad, Lanes.notDigits(largest)));
  }

  @inline static block(quads: i32, cut: bool, guard: bool): u64 {
    const befores = Block.befores;
    const ends = cut ? CUT_ENDS : Block.ends;
    const mark = Simd.repeat(Rules.get(RULE_DECIMAL_MARK) ^ ZERO);
    let declined: u64 = 0;
    let at = Block.lastGroup();
    do {
      declined = (declined << 4) | u64(Points.four(befores + at, ends + at, at, quads, mark, cut, guard));
      at -= 16;
    } while (at >= 0);
    return declined;
  }
}

function points2(cut: bool, guard: bool): u64 {
  return Points.block(2, cut, guard);
}
function points3(cut: bool, guard: bool): u64 {
  return Points.block(3, cut, guard);
}
function points4(cut: bool, guard: bool): u64 {
  return Points.block(4, cut, guard);
}
function points6(cut: bool, guard: bool): u64 {
  return Points.block(6, cut, guard);
}

/** Reads each exponent that fits a token's last four bytes, and cuts it off. Any other stays, and is declined. */
function cutExponents(): void {
  const fold = Simd.repeat(Numerals.exponentFold());
  const befores = Block.befores;
  const ends = Block.ends;
  for (let at = Block.lastGroup(); at >= 0; at -= 16) {
    const tails = Lanes.tails(ends + at);
    const distances = Lanes.distances(0);
    const isE = i8x16.eq(v128.or(tails, fold), Simd.repeat(LOWER_E));
    const distance = Lanes.sumBytes(v128.and(isE, distances));
    const afterE = v128.and(i32x4.shl(isE, 8), tails);
    const sign = Lanes.sumBytes(afterE);
    const negative = i32x4.eq(sign, Lanes.all(MINUS));
    const signed = v128.or(negative, i32x4.eq(sign, Lanes.all(PLUS)));
    const count = i32x4.add(i32x4.sub(distance, Lanes.all(1)), signed);
    const digits = Lanes.digits(tails, Lanes.spread(count), 0);
    const oneE = i32x4.eq(Lanes.sumBytes(v128.and(isE, Simd.repeat(1))), Lanes.all(1));
    const outsideToken = i32x4.sub(Lanes.lengths(befores + at, ends + at), distance);
    const bad = v128.or(v128.or(Lanes.outside(count, 3), Lanes.notDigits(digits)), outsideToken);
    const valid = v128.andnot(oneE, i32x4.shr_s(bad, 31));
    const power = i32x4.sub(v128.xor(Digits.quads(digits), negative), negative);
    v128.store(at, v128.and(power, valid), EXPONENTS);
    v128.store(at, v128.and(Lanes.all(FRACTIONAL), valid), FLAGS);
    v128.store(at, i32x4.sub(v128.load(ends + at), v128.and(distance, valid)), CUT_ENDS);
  }
}

/** Reads the block's numerals and returns a bit for each cell that it declines. */
export function readPointNumerals(exponents: bool, guard: bool): u64 {
  if (exponents) cutExponents();
  const longest = Block.longest;
  if (longest <= 8) return points2(exponents, guard);
  if (longest <= 12) return points3(exponents, guard);
  return longest <= 16 ? points4(exponents, guard) : points6(exponents, guard);
}
