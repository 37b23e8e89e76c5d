// Snappy's raw format: the length, and then literals and copies of earlier bytes. The low two bits of a tag say which.
import { Simd } from "../../simd";
import { putVarint } from "./varint";

const LITERAL = 0;
/** 4 to 11 bytes, from less than 2,048 back. */
const SHORT_COPY = 1;
/** 1 to 64 bytes, from less than 65,536 back. */
const LONG_COPY = 2;
/** A literal's tag holds a length below this, or says in how many bytes the length follows. */
const LEAST_LONG_LITERAL = 60;

const MOST_TABLE_BITS = 14;
/** After each 2^this searches in vain, the step grows by a byte, so that noise is passed over quickly. */
const PATIENCE_BITS = 5;
/** With longer steps, what follows some noise would hardly be searched. */
const LONGEST_STEP = 128;

class Snappy {
  @inline static putLiteral(out: usize, from: usize, length: i32): usize {
    let at = out + 1;
    if (length <= LEAST_LONG_LITERAL) store<u8>(out, LITERAL | ((length - 1) << 2));
    else {
      const lengthBytes = (39 - clz(length - 1)) >> 3;
      store<u8>(out, LITERAL | ((LEAST_LONG_LITERAL - 1 + lengthBytes) << 2));
      store<u32>(at, length - 1);
      at += lengthBytes;
    }
    Simd.copy(at, from, length);
    return at + length;
  }

  @inline static putCopy(out: usize, distance: u32, length: u32): usize {
    let at = out;
    let left = length;
    for (; left > 64; left -= 64) {
      store<u32>(at, LONG_COPY | (63 << 2) | (distance << 8));
      at += 3;
    }
    const isShort = u32(left - 4 < 8) & u32(distance < 2048);
    const short = SHORT_COPY | ((left - 4) << 2) | ((distance >> 8) << 5);
    store<u32>(at, select<u32>(short, LONG_COPY | ((left - 1) << 2), isShort) | (distance << 8));
    return at + 3 - isShort;
  }

  /** Where the bytes from `from` on stop being the same as those `distance` before. */
  @inline static matchEnd(from: usize, distance: u32, end: usize): usize {
    let at = from;
    let differing = 0;
    while (differing === 0 && at < end) {
      differing = i8x16.bitmask(i8x16.ne(v128.load(at), v128.load(at - distance)));
      at += ctz(differing | 0x10000);
    }
    return min(at, end);
  }
}

/** Writes at least one byte as Snappy, without a search for repeats. */
export function putUncompressed(out: usize, input: usize, length: i32): usize {
  return Snappy.putLiteral(putVarint(out, length), input, length);
}

/**
 * Returns the end of what it wrote, which is at most a sixth longer than the input, plus 32 bytes. `table` is room for
 * 32 KB. For each hash of four bytes it keeps the low 16 bits of their last position, which is all that a copy can reach.
 */
export function compress(out: usize, input: usize, length: i32, table: usize): usize {
  const tableBits = min(33 - clz(length), MOST_TABLE_BITS);
  memory.fill(table, 0, 2 << tableBits);
  const end = input + length;
  let to = putVarint(out, length);
  let literalFrom = input;
  let searches = 1 << PATIENCE_BITS;
  for (let at = input + 1; at + 4 <= end; ) {
    const word = load<u32>(at);
    const slot = table + (((word * 0x9e3779b1) >> (32 - tableBits)) << 1);
    const distance = u32(at - input - load<u16>(slot)) & 0xffff;
    store<u16>(slot, at - input);
    if (load<u32>(at - distance) !== word || distance === 0) {
      at += min(searches++ >> PATIENCE_BITS, LONGEST_STEP);
      continue;
    }
    if (at > literalFrom) to = Snappy.putLiteral(to, literalFrom, i32(at - literalFrom));
    literalFrom = Snappy.matchEnd(at + 4, distance, end);
    to = Snappy.putCopy(to, distance, u32(literalFrom - at));
    at = literalFrom;
    searches = 1 << PATIENCE_BITS;
  }
  return end > literalFrom ? Snappy.putLiteral(to, literalFrom, i32(end - literalFrom)) : to;
}
