import {
  ENTRY_BYTES,
  LONGEST_WORD,
  MODE_INFER_TYPE,
  RULE_DIGITS,
  RULE_ENTRIES,
  RULE_ENTRY_COUNT,
} from "../../src/base/abi";
import { Ascii, LOWER } from "../ascii";
import { RULES, Rules, VALUES } from "../memory";
import { Simd } from "../simd";
import { beginCells, Cells, endCells } from "./cells";

const TRUE_WORD: u64 = 0x65757274;
const FALSE_WORD: u64 = 0x65736c6166;

class Booleans {
  /** Stores the value and says whether there was one, without a branch on which it is. */
  @inline static read(index: i32, start: usize, length: u32): bool {
    const word = load<u64>(start) | 0x2020202020;
    const isTrue = u32(length === 4) & u32(word << 32 === TRUE_WORD << 32);
    const isFalse = u32(length === 5) & u32(word << 24 === FALSE_WORD << 24);
    store<u8>(index, isTrue, VALUES);
    return (isTrue | isFalse) !== 0;
  }

  /** As `read`, for the words that the rules list. It takes none whose value is above `largest`. */
  @inline static readWord(index: i32, start: usize, length: u32, largest: u32): bool {
    const bytes = v128.load(start);
    const isUpper = i8x16.lt_u(i8x16.sub(bytes, Simd.repeat(0x41)), Simd.repeat(26));
    const word = Simd.head(v128.or(bytes, v128.and(isUpper, Simd.repeat(LOWER))), min<u32>(length, LONGEST_WORD));
    const key = ((Ascii.at(start) | LOWER) + length * 32) & 255;
    const count = Rules.get(RULE_ENTRY_COUNT);
    for (let at = Ascii.at(RULES + RULE_DIGITS + key); at < count; at++) {
      const entry = RULES + Rules.get(RULE_ENTRIES) + at * ENTRY_BYTES;
      if (i32(ctz(~Simd.find(word, v128.load(entry)))) < LONGEST_WORD || Ascii.at(entry + LONGEST_WORD) !== length)
        continue;
      const value = Ascii.at(entry + LONGEST_WORD + 1);
      store<u8>(index, value & 1, VALUES);
      return value <= largest;
    }
    return false;
  }
}

/** In an inferred column, a word such as 1 is a number. */
function convertWords(count: i32, inferring: bool): void {
  const largest: u32 = inferring ? 1 : 3;
  for (let index = 0; index < count; index++) {
    const start = Cells.startOf(index);
    if (Booleans.readWord(index, start, Cells.endOf(index) - start, largest) || !Cells.open(index)) continue;
    if (!Booleans.readWord(index, Cells.start, Cells.end - Cells.start, largest)) Cells.reject(index, Cells.start);
  }
}

export function convertBooleans(befores: usize, ends: usize, count: i32, mode: i32): i32 {
  beginCells(befores, ends, count);
  if (Rules.get(RULE_ENTRY_COUNT) !== 0) {
    convertWords(count, (mode & MODE_INFER_TYPE) !== 0);
    return endCells(count);
  }
  for (let index = 0; index < count; index++) {
    const start = Cells.startOf(index);
    if (Booleans.read(index, start, Cells.endOf(index) - start) || !Cells.open(index)) continue;
    if (!Booleans.read(index, Cells.start, Cells.end - Cells.start)) Cells.reject(index, Cells.start);
  }
  return endCells(count);
}
