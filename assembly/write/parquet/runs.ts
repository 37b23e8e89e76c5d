// The RLE encoding, in which runs of one value alternate with bit-packed runs of whole groups of eight values.
// A run starts with a varint: twice its length, or twice its groups plus one.
import { putVarint } from "./varint";

/** A repeated value gets a run of its own if it would take this many bits when packed. Less would not pay for the heads. */
const LEAST_RUN_BITS = 64;

function putRepeated(out: usize, value: u32, length: i32, bits: i32): usize {
  const at = putVarint(out, u64(length) << 1);
  store<u16>(at, value);
  return at + ((bits + 7) >> 3);
}

/** Packs each eight 16-bit codes by joining neighbours: into four 32-bit lanes, two 64-bit lanes, and then one string. */
function putPacked(out: usize, codes: usize, groups: i32, bits: i32): usize {
  if (groups === 0) return out;
  let at = putVarint(out, (u64(groups) << 1) | 1);
  if (bits === 16) {
    memory.copy(at, codes, groups << 4);
    return at + (groups << 4);
  }
  const low16 = i32x4.splat(0xffff);
  const low32 = i64x2.splat(0xffffffff);
  for (let from = codes; from < codes + (groups << 4); from += 16) {
    const singles = v128.load(from);
    const pairs = v128.or(v128.and(singles, low16), i32x4.shl(i32x4.shr_u(singles, 16), bits));
    const fours = v128.or(v128.and(pairs, low32), i64x2.shl(i64x2.shr_u(pairs, 32), 2 * bits));
    const high = u64(i64x2.extract_lane(fours, 1));
    store<u64>(at, u64(i64x2.extract_lane(fours, 0)) | (high << (4 * bits)));
    store<u64>(at, high >> (64 - 4 * bits), 8);
    at += bits;
  }
  return at;
}

/** Encodes 16-bit codes of a dictionary, after a byte with their width. It overwrites the eight after the last. */
export function putCodes(out: usize, codes: usize, count: i32, bits: i32): usize {
  v128.store(codes + (count << 1), i64x2.splat(0));
  store<u8>(out, bits);
  let at = out + 1;
  let packedFrom = 0;
  let index = 0;
  while (index + 8 <= count) {
    const first = v128.load16_splat(codes + (index << 1));
    let end = index;
    let differing = 0;
    while (differing === 0 && end < count) {
      differing = i16x8.bitmask(i16x8.ne(v128.load(codes + (end << 1)), first));
      end += ctz(differing | 256);
    }
    const length = min(end, count) - index;
    if (length < 8 || length * bits < LEAST_RUN_BITS) {
      index += 8;
      continue;
    }
    at = putPacked(at, codes + (packedFrom << 1), (index - packedFrom) >> 3, bits);
    at = putRepeated(at, load<u16>(codes + (index << 1)), length, bits);
    index += length;
    packedFrom = index;
  }
  return putPacked(at, codes + (packedFrom << 1), (count - packedFrom + 7) >> 3, bits);
}

/** The bytes of a bitmap are packed groups already. A level is 1 for a value, so they only need inverting. */
function putPackedLevels(out: usize, nulls: usize, groups: i32): usize {
  if (groups === 0) return out;
  const at = putVarint(out, (u64(groups) << 1) | 1);
  for (let group = 0; group < groups; group++) store<u8>(at + group, ~load<u8>(nulls + group));
  return at + groups;
}

/** Encodes the definition levels, which say what rows have a value, after a word with their size. */
export function putLevels(out: usize, nulls: usize, rows: i32, valueCount: i32): usize {
  let at = out + 4;
  if (valueCount === rows || valueCount === 0) at = putRepeated(at, u32(valueCount > 0), rows, 1);
  else {
    const wholeBytes = rows >> 3;
    let packedFrom = 0;
    for (let index = 0; index < wholeBytes; ) {
      const byte = load<u8>(nulls + index);
      let end = index + 1;
      if (byte === 0 || byte === 255) while (end < wholeBytes && load<u8>(nulls + end) === byte) end++;
      if ((end - index) * 16 >= LEAST_RUN_BITS) {
        at = putPackedLevels(at, nulls + packedFrom, index - packedFrom);
        at = putRepeated(at, u32(byte === 0), (end - index) << 3, 1);
        packedFrom = end;
      }
      index = end;
    }
    at = putPackedLevels(at, nulls + packedFrom, ((rows + 7) >> 3) - packedFrom);
  }
  store<u32>(out, at - out - 4);
  return at;
}
