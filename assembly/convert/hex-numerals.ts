// Numerals such as 1f and 0xFF00, four at a time.
import { FLAG_STRICT } from "../../src/base/abi";
import { LOWER, LOWER_A, LOWER_X, ZERO } from "../ascii";
import { Rules } from "../memory";
import { Simd } from "../simd";
import { Block } from "./block";
import { Digits } from "./digits";
import { Lanes } from "./lanes";
import { EXPONENTS, FLAGS, MANTISSAS } from "./numerals";

/** 16 × 256 + 1: multiplying the byte pair (a, b) by it leaves 16a + b in the high byte. */
const NIBBLE_WEIGHTS = memory.data<u16>([4097, 4097, 4097, 4097, 4097, 4097, 4097, 4097], 16);
const BYTE_WEIGHTS = memory.data<u16>([256, 1, 256, 1, 256, 1, 256, 1], 16);

export class Nibbles {
  /** Hexadecimal digits become 0 to 15, and every other byte something larger. */
  @inline static decode(bytes: v128): v128 {
    const digit = Digits.decode(bytes);
    const letter = i8x16.sub(v128.or(bytes, Simd.repeat(LOWER)), Simd.repeat(LOWER_A));
    return v128.bitselect(digit, i8x16.add_sat_u(letter, Simd.repeat(10)), i8x16.le_u(digit, Simd.repeat(9)));
  }

  /** Joins each two digits, in the high byte of their 16 bits. */
  @inline static pairs(nibbles: v128): v128 {
    return i16x8.mul(nibbles, v128.load(NIBBLE_WEIGHTS));
  }

  @inline static ofQuad(bytes: v128, counts: v128, quad: i32): v128 {
    return v128.andnot(Nibbles.decode(bytes), i8x16.gt_s(Lanes.distances(quad), counts));
  }

  @inline static quads(nibbles: v128): v128 {
    return i32x4.dot_i16x8_s(i16x8.shr_u(Nibbles.pairs(nibbles), 8), v128.load(BYTE_WEIGHTS));
  }

  @inline static octets(high: v128, low: v128): v128 {
    return v128.or(i32x4.shl(Nibbles.quads(high), 16), Nibbles.quads(low));
  }
}

/** Reads up to 16 digits without a sign. Returns a bit for each cell that it declines; with `guard`, 007 is one. */
export function readHexNumerals(guard: bool): u64 {
  const befores = Block.befores;
  const ends = Block.ends;
  const zero = i32x4.splat(0);
  const prefix = i32x4.splat(Rules.has(FLAG_STRICT) ? -1 : ZERO | (LOWER_X << 8));
  let declined: u64 = 0;
  for (let at = Block.lastGroup(); at >= 0; at -= 16) {
    const heads = Lanes.heads(befores + at);
    const firstTwo = i32x4.shr_u(i32x4.shl(heads, 16), 16);
    const prefixed = i32x4.eq(v128.or(firstTwo, i32x4.shl(Lanes.all(LOWER), 8)), prefix);
    const count = i32x4.add(Lanes.lengths(befores + at, ends + at), i32x4.add(prefixed, prefixed));
    const counts = Lanes.spread(count);
    const a = Lanes.ending(ends + at, 0, 0);
    const b = Lanes.ending(ends + at, 1, 0);
    const c = Lanes.ending(ends + at, 2, 0);
    const d = Lanes.ending(ends + at, 3, 0);
    const quad0 = Nibbles.ofQuad(Lanes.high64(Lanes.high32(a, b), Lanes.high32(c, d)), counts, 0);
    const quad1 = Nibbles.ofQuad(Lanes.low64(Lanes.high32(a, b), Lanes.high32(c, d)), counts, 1);
    const low = Nibbles.octets(quad1, quad0);
    let largest = i8x16.max_u(quad0, quad1);
    let high = zero;
    if (v128.any_true(i32x4.gt_s(count, Lanes.all(8)))) {
      const quad2 = Nibbles.ofQuad(Lanes.high64(Lanes.low32(a, b), Lanes.low32(c, d)), counts, 2);
      const quad3 = Nibbles.ofQuad(Lanes.low64(Lanes.low32(a, b), Lanes.low32(c, d)), counts, 3);
      high = Nibbles.octets(quad3, quad2);
      largest = i8x16.max_u(largest, i8x16.max_u(quad2, quad3));
    }

    let bad = v128.or(Lanes.outside(count, 16), i32x4.ne(i8x16.sub_sat_u(largest, Simd.repeat(15)), zero));
    if (guard) bad = v128.or(bad, v128.andnot(Lanes.startsWith(heads, Lanes.all(ZERO)), prefixed));
    declined = (declined << 4) | u64(i32x4.bitmask(bad));
    v128.store(at << 1, Lanes.low32(low, high), MANTISSAS);
    v128.store(at << 1, Lanes.high32(low, high), MANTISSAS + 16);
    v128.store(at, zero, EXPONENTS);
    v128.store(at, zero, FLAGS);
  }
  return declined;
}
