// The DELTA_BINARY_PACKED encoding: the first value, and then blocks of differences between neighbours. A block has
// its least difference, and each of its miniblocks packs what the differences have above that in as few bits as it can.
// All arithmetic wraps around in the width of the values, as it does in readers.
import { putVarint, putZigzag } from "./varint";

const BLOCK = 128;
const MINIBLOCK = 32;
const MINIBLOCKS = BLOCK / MINIBLOCK;

const DIFFERENCES = memory.data(BLOCK * 8, 16);

/** The most that `count` values can take beyond their plain size: the heads, and a padded last miniblock. */
export function mostDeltaOverhead(count: i32): i32 {
  return (count >> 3) + 8 * MINIBLOCK + 64;
}

/** Packs a miniblock of 64-bit numbers that have `bits` bits each. */
function putMiniblock(out: usize, numbers: usize, bits: i32): usize {
  let at = out;
  let pending: u64 = 0;
  let pendingBits = 0;
  for (let from = numbers; from < numbers + MINIBLOCK * 8; from += 8) {
    const number = load<u64>(from);
    pending |= number << pendingBits;
    store<u64>(at, pending);
    pendingBits += bits;
    const isFull = pendingBits >= 64;
    pendingBits &= 63;
    // Two shifts, as one by 64 would shift by nothing.
    pending = select<u64>((number >> 1) >> (bits - pendingBits - 1), pending, isFull);
    at += usize(isFull) << 3;
  }
  store<u64>(at, pending);
  return out + (bits * MINIBLOCK) / 8;
}

/** `T` is i32 or i64, and there is at least one value. Returns the end of what it wrote. */
export function putDeltas<T extends number>(out: usize, values: usize, count: i32): usize {
  let at = putVarint(putVarint(putVarint(out, BLOCK), MINIBLOCKS), count);
  at = putZigzag(at, i64(load<T>(values)));
  for (let first = 1; first < count; first += BLOCK) {
    const length = min(count - first, BLOCK);
    let least = i64.MAX_VALUE;
    for (let index = 0; index < length; index++) {
      const before = values + (first + index - 1) * sizeof<T>();
      const wrapped: T = load<T>(before, sizeof<T>()) - load<T>(before);
      const difference = i64(wrapped);
      store<i64>(DIFFERENCES + (index << 3), difference);
      least = min(least, difference);
    }
    for (let index = length; index % MINIBLOCK !== 0; index++) store<i64>(DIFFERENCES + (index << 3), least);

    const widths = putZigzag(at, least);
    store<u32>(widths, 0);
    at = widths + MINIBLOCKS;
    for (let miniblock = 0; miniblock * MINIBLOCK < length; miniblock++) {
      const numbers = DIFFERENCES + miniblock * MINIBLOCK * 8;
      let union = i64x2.splat(0);
      for (let pair = numbers; pair < numbers + MINIBLOCK * 8; pair += 16) {
        const above = i64x2.sub(v128.load(pair), i64x2.splat(least));
        v128.store(pair, above);
        union = v128.or(union, above);
      }
      const bits = 64 - i32(clz(i64x2.extract_lane(union, 0) | i64x2.extract_lane(union, 1)));
      store<u8>(widths + miniblock, bits);
      if (bits > 0) at = putMiniblock(at, numbers, bits);
    }
  }
  return at;
}
