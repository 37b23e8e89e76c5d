import { ZERO } from "../ascii";
import { Simd } from "../simd";

/** 10 × 256 + 1: multiplying the byte pair (a, b) by it leaves 10a + b in the high byte. */
const PAIR_WEIGHTS = memory.data<u16>([2561, 2561, 2561, 2561, 2561, 2561, 2561, 2561], 16);
const QUAD_WEIGHTS = memory.data<u16>([100, 1, 100, 1, 100, 1, 100, 1], 16);
const OCTET_WEIGHTS = memory.data<u16>([10000, 1, 10000, 1, 10000, 1, 10000, 1], 16);

/** 10^n, and the largest integer that can be multiplied by it, for n up to 19. */
const POWERS_OF_TEN = memory.data(20 * 16, 16);
for (let n = 0, power: u64 = 1; n < 20; n++, power *= 10) {
  store<u64>(n << 4, power, POWERS_OF_TEN);
  store<u64>(n << 4, u64.MAX_VALUE / power, POWERS_OF_TEN + 8);
}

export class Digits {
  @inline static tenTo(n: i32): u64 {
    return load<u64>(n << 4, POWERS_OF_TEN);
  }

  @inline static fitsTimesTenTo(value: u64, n: i32): bool {
    return n < 20 && value <= load<u64>(n << 4, POWERS_OF_TEN + 8);
  }

  /** Digits become 0 to 9, and every other byte something larger. */
  @inline static decode(bytes: v128): v128 {
    return v128.xor(bytes, Simd.repeat(ZERO));
  }

  /** Marks the digits among the 16 bytes at `at`. */
  @inline static among(at: usize): v128 {
    return i8x16.le_u(Digits.decode(v128.load(at)), Simd.repeat(9));
  }

  /** A bit for each of the 16 bytes at `at` that is a digit. */
  @inline static find(at: usize): u32 {
    return i8x16.bitmask(Digits.among(at));
  }

  /** The `count` digits that end at `end`, with zeros in front. */
  @inline static ending(end: usize, count: i32): v128 {
    return Simd.tail(Digits.decode(v128.load(end - 16)), count);
  }

  /** Each two digits as one 16-bit lane. */
  @inline static pairs(digits: v128): v128 {
    return i16x8.shr_u(i16x8.mul(digits, v128.load(PAIR_WEIGHTS)), 8);
  }

  /** Each four digits as one 32-bit lane: 1 2 3 4 → 12 34 → 1234. */
  @inline static quads(digits: v128): v128 {
    return i32x4.dot_i16x8_s(Digits.pairs(digits), v128.load(QUAD_WEIGHTS));
  }

  /** Each eight digits of `first`, then of `second`, as one 32-bit lane. */
  @inline static octets(first: v128, second: v128): v128 {
    const quads = i16x8.narrow_i32x4_u(Digits.quads(first), Digits.quads(second));
    return i32x4.dot_i16x8_s(quads, v128.load(OCTET_WEIGHTS));
  }

  /** The sixteen-digit number in a pair of octets. */
  @inline static join(octets: u64): u64 {
    return u64(u32(octets)) * 100000000 + (octets >> 32);
  }
}
