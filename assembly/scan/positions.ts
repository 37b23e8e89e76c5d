import { MAX_CELLS } from "../../src/base/abi";
import { POSITIONS } from "../memory";
import { Simd } from "../simd";

/** A scanner stops once it has written this far, as one more block could pass MAX_CELLS. */
export const POSITIONS_FULL: usize = POSITIONS + (MAX_CELLS - 64) * 4;

/** For each byte, the indexes of its set bits as eight words: 0b00100101 gives 0, 2, 5. */
const SET_BITS = memory.data(256 * 32, 16);
for (let byte = 0; byte < 256; byte++) {
  let out = SET_BITS + byte * 32;
  for (let bits = byte; bits !== 0; bits &= bits - 1) {
    store<u32>(out, ctz(bits));
    out += 4;
  }
}
const EIGHTS = memory.data<u32>([8, 8, 8, 8], 16);

export class Positions {
  /**
   * Appends `block` plus the index of each set bit, and returns the new end of the list. It writes more than it
   * keeps, because a loop that stops at the exact count would be mispredicted on most blocks.
   */
  @inline static append(out: usize, block: usize, mask: u64): usize {
    const count = usize(popcnt(mask));
    if (count <= 8) {
      const rest = Positions.four(out, block, mask);
      if (count > 4) Positions.four(out + 16, block, rest);
    } else {
      // Without two separators in a row, a byte has at most four bits set.
      if ((mask & (mask >> 1)) === 0) Positions.byTable(out, block, mask, false);
      else Positions.byTable(out, block, mask, true);
    }
    return out + (count << 2);
  }

  @inline private static four(out: usize, block: usize, mask: u64): u64 {
    const second = mask & (mask - 1);
    const third = second & (second - 1);
    const fourth = third & (third - 1);
    store<u32>(out, block + usize(ctz(mask)));
    store<u32>(out, block + usize(ctz(second)), 4);
    store<u32>(out, block + usize(ctz(third)), 8);
    store<u32>(out, block + usize(ctz(fourth)), 12);
    return fourth & (fourth - 1);
  }

  @inline private static byTable(start: usize, block: usize, mask: u64, crowded: bool): void {
    const step = v128.load(EIGHTS);
    const double = i32x4.add(step, step);
    let base = i32x4.splat(i32(block));
    let out = Positions.sixteen(start, base, step, u32(mask), crowded);
    base = i32x4.add(base, double);
    out = Positions.sixteen(out, base, step, u32(mask >> 16), crowded);
    base = i32x4.add(base, double);
    out = Positions.sixteen(out, base, step, u32(mask >> 32), crowded);
    Positions.sixteen(out, i32x4.add(base, double), step, u32(mask >> 48), crowded);
  }

  @inline private static sixteen(out: usize, base: v128, step: v128, mask: u32, crowded: bool): usize {
    const next = Positions.eight(out, base, (mask << 5) & 0x1fe0, crowded);
    return Positions.eight(next, i32x4.add(base, step), (mask >> 3) & 0x1fe0, crowded);
  }

  @inline private static eight(out: usize, base: v128, entry: u32, crowded: bool): usize {
    v128.store(out, i32x4.add(base, v128.load(entry, SET_BITS)));
    if (crowded) v128.store(out, i32x4.add(base, v128.load(entry, SET_BITS + 16)), 16);
    return out + (popcnt(entry) << 2);
  }
}

/** Counts the line ends in [from, to). */
export function countLines(from: usize, to: usize): i32 {
  let lines = 0;
  for (let at = from; at < to; at += 16) {
    lines += popcnt(i8x16.bitmask(Simd.head(Simd.lineEnds(at), min<i32>(to - at, 16))));
  }
  return lines;
}
