// Numbers are converted in blocks of 64 cells, so that a set of cells is one 64-bit mask.
import { FLAG_TRIM } from "../../src/base/abi";
import { Ascii, MINUS, SPACE } from "../ascii";
import { Rules } from "../memory";
import { Simd } from "../simd";
import { Cells } from "./cells";
import { Lanes } from "./lanes";

const TRIMMED_BEFORES = memory.data(64 * 4, 16);
const TRIMMED_ENDS = memory.data(64 * 4, 16);

export class Block {
  /** The index of the block's first cell. */
  static base: i32 = 0;
  static count: i32 = 0;
  /** The block's spans, without their padding when the column is known to have some. */
  static befores: usize = 0;
  static ends: usize = 0;
  static expectsPadding: bool = false;

  // What the last survey of the cells' lengths and padding found. These only choose among loops, each of which declines
  // what it cannot read.
  static longest: i32 = 0;
  static hasMinus: bool = false;
  static needsSurvey: bool = false;

  @inline static startOf(slot: i32): usize {
    return load<u32>(Block.befores + (slot << 2)) + 1;
  }

  @inline static endOf(slot: i32): usize {
    return load<u32>(Block.ends + (slot << 2));
  }

  /** The byte offset, in the span arrays, of the last group of four. */
  @inline static lastGroup(): i32 {
    return ((Block.count - 1) & ~3) << 2;
  }

  /** Moves to the block at `base`, and returns a bit for each of its cells. */
  @inline static enter(base: i32, total: i32): u64 {
    Block.base = base;
    Block.count = min(total - base, 64);
    Block.befores = Cells.befores + (base << 2);
    Block.ends = Cells.ends + (base << 2);
    if (Block.expectsPadding) trimSpaces();
    if (Block.needsSurvey || (base & 2047) === 0) survey();
    return u64.MAX_VALUE >> (64 - Block.count);
  }
}

export function beginBlocks(count: i32): void {
  // The last group of four may reach past the end, so it is given addresses that can be read.
  const readable = i32x4.splat(i32(Cells.endOf(count - 1)));
  v128.store(Cells.befores + (count << 2), readable);
  v128.store(Cells.ends + (count << 2), readable);
  const padded = Ascii.at(Cells.startOf(0)) === SPACE || Ascii.at(Cells.endOf(0) - 1) === SPACE;
  Block.expectsPadding = padded && Rules.has(FLAG_TRIM);
  Block.hasMinus = false;
}

function trimSpaces(): void {
  const space = Simd.repeat(SPACE);
  const befores = Block.befores;
  const ends = Block.ends;
  let trimmed = 0;
  for (let at = Block.lastGroup() + 12; at >= 0; at -= 4) {
    const before = load<u32>(befores + at);
    const end = load<u32>(ends + at);
    const length = max(i32(end - before) - 1, 0);
    const leading = min<i32>(ctz(~Simd.find(v128.load(before, 1), space)), length);
    const trailing = min<i32>(clz(~(Simd.find(v128.load(end - 16), space) << 16)), length - leading);
    store<u32>(at, before + leading, TRIMMED_BEFORES);
    store<u32>(at, end - trailing, TRIMMED_ENDS);
    trimmed |= leading | trailing;
  }
  Block.befores = TRIMMED_BEFORES;
  Block.ends = TRIMMED_ENDS;
  Block.expectsPadding = trimmed !== 0;
}

function survey(): void {
  const befores = Block.befores;
  const ends = Block.ends;
  let longest = i32x4.splat(0);
  let anyMinus = longest;
  for (let at = Block.lastGroup(); at >= 0; at -= 16) {
    const negative = Lanes.startsWith(Lanes.heads(befores + at), Lanes.all(MINUS));
    longest = i32x4.max_s(longest, i32x4.add(Lanes.lengths(befores + at, ends + at), negative));
    anyMinus = v128.or(anyMinus, negative);
  }
  longest = i32x4.max_s(longest, v128.shuffle<u32>(longest, longest, 2, 3, 0, 1));
  const length = max(i32x4.extract_lane(longest, 0), i32x4.extract_lane(longest, 1));
  Block.longest = Block.needsSurvey && Block.base !== 0 ? max(Block.longest, length) : length;
  Block.hasMinus = Block.hasMinus || v128.any_true(anyMinus);
  Block.needsSurvey = false;
}
