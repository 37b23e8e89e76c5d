// Byte strings to consecutive codes, by open addressing. The wrapper owns the memory: when an entry does not
// fit, the dictionary says so in its header, and the wrapper makes room and repeats the call.
import {
  DICTIONARY_COUNT,
  DICTIONARY_HEAP,
  DICTIONARY_HEAP_BYTES,
  DICTIONARY_OFFSETS,
  DICTIONARY_SEED,
  DICTIONARY_SLOT_MASK,
  DICTIONARY_SLOTS,
  DICTIONARY_WANTED,
} from "../src/base/abi";
import { Simd } from "./simd";
import { isUtf8 } from "./utf8";

export const ABSENT = -1;
export const NOT_UTF8 = -2;

export class Dictionary {
  @inline static field(dictionary: usize, word: i32): u32 {
    return load<u32>(dictionary + (word << 2));
  }

  @inline static hash(dictionary: usize, start: usize, length: i32): u32 {
    let state = u64(Dictionary.field(dictionary, DICTIONARY_SEED)) + (u64(length) << 32);
    let at = 0;
    do {
      const bytes = Simd.head(v128.load(start + at), min(length - at, 16));
      state = (state ^ i64x2.extract_lane(bytes, 0)) * 0x9e3779b97f4a7c15;
      state = (state ^ (state >> 29) ^ i64x2.extract_lane(bytes, 1)) * 0xbf58476d1ce4e5b9;
      state ^= state >> 32;
      at += 16;
    } while (at < length);
    return u32((state * 0x9e3779b97f4a7c15) >> 32);
  }

  /** The code of a string. One that is new is added if `grow` allows; otherwise it is ABSENT. */
  @inline static codeOf(dictionary: usize, start: usize, length: i32, grow: bool): i32 {
    const hash = Dictionary.hash(dictionary, start, length);
    const slots = Dictionary.field(dictionary, DICTIONARY_SLOTS);
    const mask = Dictionary.field(dictionary, DICTIONARY_SLOT_MASK);
    // A slot holds a hash and a code plus one. Hashes only narrow the search; the bytes decide.
    let probe = hash & mask;
    let code = load<i32>(slots + (probe << 3), 4) - 1;
    while (code !== ABSENT) {
      if (load<u32>(slots + (probe << 3)) === hash && Dictionary.holds(dictionary, code, start, length)) return code;
      probe = (probe + 1) & mask;
      code = load<i32>(slots + (probe << 3), 4) - 1;
    }
    return grow ? add(dictionary, slots + (probe << 3), hash, start, length) : ABSENT;
  }

  @inline static holds(dictionary: usize, code: i32, start: usize, length: i32): bool {
    const offsets = Dictionary.field(dictionary, DICTIONARY_OFFSETS) + (code << 2);
    const offset = load<i32>(offsets);
    const stored = Dictionary.field(dictionary, DICTIONARY_HEAP) + offset;
    return load<i32>(offsets, 4) - offset === length && Simd.sameBytes(stored, start, length);
  }
}

function add(dictionary: usize, slot: usize, hash: u32, start: usize, length: i32): i32 {
  if (!isUtf8(start, length)) return NOT_UTF8;
  if (Dictionary.field(dictionary, DICTIONARY_WANTED) !== 0) return ABSENT;
  const code = Dictionary.field(dictionary, DICTIONARY_COUNT);
  const offsets = Dictionary.field(dictionary, DICTIONARY_OFFSETS) + (code << 2);
  const used = load<u32>(offsets);
  const wanted = used + length + 16;
  const crowded = code * 2 > Dictionary.field(dictionary, DICTIONARY_SLOT_MASK);
  if (crowded || wanted > Dictionary.field(dictionary, DICTIONARY_HEAP_BYTES)) {
    store<u32>(dictionary + (DICTIONARY_WANTED << 2), wanted);
    return ABSENT;
  }
  Simd.copy(Dictionary.field(dictionary, DICTIONARY_HEAP) + used, start, length);
  store<u32>(offsets, used + length, 4);
  store<u32>(slot, hash);
  store<u32>(slot, code + 1, 4);
  store<u32>(dictionary + (DICTIONARY_COUNT << 2), code + 1);
  return code;
}

export function dictionaryCode(dictionary: usize, start: usize, length: i32, grow: bool): i32 {
  return Dictionary.codeOf(dictionary, start, length, grow);
}

/** Moves the entries of an outgrown table into the empty one that the header now names. */
export function rehashDictionary(dictionary: usize, oldSlots: usize, oldSlotCount: i32): void {
  const slots = Dictionary.field(dictionary, DICTIONARY_SLOTS);
  const mask = Dictionary.field(dictionary, DICTIONARY_SLOT_MASK);
  for (let old = 0; old < oldSlotCount; old++) {
    const entry = load<u64>(oldSlots + (old << 3));
    if (entry === 0) continue;
    let probe = u32(entry) & mask;
    while (load<u64>(slots + (probe << 3)) !== 0) probe = (probe + 1) & mask;
    store<u64>(slots + (probe << 3), entry);
  }
}
