// Builds the dictionary of `Column`: its distinct values in the order of first use, and a 16-bit code for each value.
// Floats are told apart by their bits, so that -0 and every NaN read back as they were.
import { KIND_CATEGORY } from "../../../src/base/parquet-abi";
import { Simd } from "../../simd";
import { Column } from "./column";

/** A slot has 16 bits, for a code plus one. */
const MOST_ENTRIES = 0xffff;
const MOST_SLOT_BITS = 17;
export const SLOTS_BYTES = 2 << MOST_SLOT_BITS;
/** Fewer values than this say too little about the rest. */
const LEAST_SAMPLE = 1024;

export class Distinct {
  /** Random, so that no crafted file can pile its values on one slot. The result does not depend on it. */
  static seed: u64 = 0;
  static slots: usize = 0;
  static entries: usize = 0;
  static codes: usize = 0;
  static count: i32 = 0;

  @inline static mix(bits: u64): u64 {
    const product = bits * 0xbf58476d1ce4e5b9;
    return product ^ (product >> 29);
  }

  @inline static hashText(reference: u64, seed: u64): u64 {
    const length = i32(reference >> 32);
    let state = seed + u64(length);
    let at = 0;
    do {
      const bytes = Simd.head(v128.load(u32(reference) + at), min(length - at, 16));
      state = Distinct.mix(Distinct.mix(state ^ i64x2.extract_lane(bytes, 0)) ^ i64x2.extract_lane(bytes, 1));
      at += 16;
    } while (at < length);
    return state;
  }

  @inline static sameText(one: u64, other: u64): bool {
    return one >> 32 === other >> 32 && Simd.sameBytes(u32(one), u32(other), i32(one >> 32));
  }
}

/**
 * Gives codes to the values from `first` up to `last`, or returns false once there are over `most` entries.
 * `T` is u32 or u64 for numbers. For references it is i64, so that the compiler makes a loop of their own.
 */
function addValues<T extends number>(first: i32, last: i32, slotBits: i32, most: i32): bool {
  const values = Column.values;
  const slots = Distinct.slots;
  const entries = Distinct.entries;
  const codes = Distinct.codes;
  const seed = Distinct.seed;
  let count = Distinct.count;
  for (let index = first; index < last; index++) {
    const value = load<T>(values + index * sizeof<T>());
    const mixed = isSigned<T>() ? Distinct.hashText(u64(value), seed) : Distinct.mix(u64(value) ^ seed);
    let probe = u32((mixed * 0x9e3779b97f4a7c15) >> (64 - slotBits));
    let code = i32(load<u16>(slots + (probe << 1))) - 1;
    while (code >= 0) {
      const entry = load<T>(entries + code * sizeof<T>());
      if (isSigned<T>() ? Distinct.sameText(u64(entry), u64(value)) : entry === value) break;
      probe = (probe + 1) & ((1 << slotBits) - 1);
      code = i32(load<u16>(slots + (probe << 1))) - 1;
    }
    if (code < 0) {
      if (count === most) return false;
      code = count++;
      store<T>(entries + code * sizeof<T>(), value);
      store<u16>(slots + (probe << 1), count);
    }
    store<u16>(codes + (index << 1), code);
  }
  Distinct.count = count;
  return true;
}

function addRange(first: i32, last: i32, slotBits: i32, most: i32): bool {
  if (Column.hasReferences) return addValues<i64>(first, last, slotBits, most);
  return Column.width === 4 ? addValues<u32>(first, last, slotBits, most) : addValues<u64>(first, last, slotBits, most);
}

/** Fills `Distinct`, or returns false as soon as it is clear that too few values repeat. */
export function findDistinct(): bool {
  const count = Column.count;
  const isWanted = Column.kind === KIND_CATEGORY;
  const most = min(isWanted ? count : count - (count >> 2), MOST_ENTRIES);
  const slotBits = min(34 - clz(count), MOST_SLOT_BITS);
  memory.fill(Distinct.slots, 0, 2 << slotBits);
  Distinct.count = 0;
  // If the first eighth is nine tenths distinct, values drawn evenly from one set would be half distinct in all.
  const sample = isWanted || count < 2 * LEAST_SAMPLE ? 0 : max(count >> 3, LEAST_SAMPLE);
  return addRange(0, sample, slotBits, min(sample - sample / 10, most)) && addRange(sample, count, slotBits, most);
}
