// Masks of delimited text, with a bit for each of a block's 64 bytes.
import { Simd } from "../simd";
import { Dialect } from "./csv-dialect";

const ODD_BITS: u64 = (u64(0xaaaaaaaa) << 32) | 0xaaaaaaaa;

export class Bits {
  /** Each bit becomes the parity of the bits up to it: quotes 0100010 give the stretch 0111100. */
  @inline static runningParity(bits: u64): u64 {
    let parity = bits ^ (bits << 1);
    parity ^= parity << 2;
    parity ^= parity << 4;
    parity ^= parity << 8;
    parity ^= parity << 16;
    return parity ^ (parity << 32);
  }

  /** The bytes that follow those of `mask`, given the mask of the block before. */
  @inline static after(mask: u64, earlier: u64): u64 {
    return (mask << 1) | (earlier >> 63);
  }

  /** Parity is right if each opening quote follows a separator or its twin, and each closing one precedes such. */
  @inline static odd(quotes: u64, quoted: u64, afterEdges: u64, edges: u64, afterClosing: u64): u64 {
    return (quotes & quoted & ~(afterEdges | afterClosing)) | (afterClosing & ~(edges | quotes));
  }

  /** Leaves out what lies past the end of the text. */
  @inline static within(mask: u64, block: usize, end: usize): u64 {
    return end - block < 64 ? mask & ((u64(1) << (end - block)) - 1) : mask;
  }

  /** The first, third and so on of each run of escape marks, as each of those takes the next byte. */
  @inline static escaping(marks: u64): u64 {
    // Adding a run's first bit clears the run, which tells those that start on an odd bit from the others.
    const oddRuns = marks & ~(marks + (marks & ~(marks << 1) & ODD_BITS));
    return (oddRuns & ODD_BITS) | (marks & ~oddRuns & ~ODD_BITS);
  }
}

/** Delimiters of several bytes. Where they overlap, as `::` does in `:::`, the first counts. */
export class LongDelimiters {
  /** The bytes of the next block that belong to this block's last delimiter. */
  static overhang: u64 = 0;

  /** A bit for the start of each delimiter, given a bit for each byte that equals its first. */
  @inline static find(block: usize, firstBytes: u64): u64 {
    const length = Dialect.delimiterLength;
    let starts = firstBytes & ~LongDelimiters.overhang;
    let covered: u64 = 0;
    for (let index = 1; index < length; index++) {
      const at = block + index;
      const byte = Simd.repeat(u32(Dialect.delimiterBytes >> (index << 3)) & 0xff);
      starts &= Simd.find64(v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48), byte);
    }
    for (let index = 1; index < length; index++) covered |= starts << index;
    const whole = (u64(1) << length) - 1;
    if ((starts & covered) !== 0) {
      let left = starts;
      for (starts = 0; left !== 0; left &= ~(whole << ctz(left))) starts |= left & (0 - left);
    }
    const last = starts >> (65 - length);
    LongDelimiters.overhang = last === 0 ? 0 : (u64(2) << ctz(last)) - 1;
    return starts;
  }
}
