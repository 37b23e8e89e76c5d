// Settles the cells that are plainly missing or plainly bad, so that dirty data never reaches the slow readers.
import { RULE_DECIMAL_MARK, RULE_GROUP_COUNT, RULE_GROUP_MARKS } from "../../src/base/abi";
import { Ascii, LOWER, LOWER_E, MINUS, PLUS, SPACE } from "../ascii";
import { FAILED, MISSING, Rules } from "../memory";
import { Block } from "./block";
import { Cells } from "./cells";
import { Digits } from "./digits";
import { Lanes } from "./lanes";

const SIGN: u32 = 1;
/** The class of a byte that may be padding, or part of a character that is. */
const EDGE: u32 = 2;
/** The class of a byte that may follow digits, or start NaN or Infinity. */
const CONTINUES: u32 = 4;

const CLASSES = memory.data(256);
for (let byte: u32 = 0; byte < 256; byte++) {
  const letter = byte | LOWER;
  const continues = byte > 127 || letter === LOWER_E || letter === 0x69 || letter === 0x6e;
  const classes = (byte === MINUS || byte === PLUS ? SIGN : 0) | (byte <= SPACE || byte > 127 ? EDGE : 0);
  store<u8>(byte, classes | (continues ? CONTINUES : 0), CLASSES);
}

/** The marker of up to four bytes that the column had last; of length 0 until there is one. */
let recentMarker: u32 = 0;
let recentLength = 0;
let expectsMissing = false;

export function beginTriage(): void {
  recentLength = 0;
  expectsMissing = false;
}

/** The cells that are empty or the recent marker. One by one, each would cost a mispredicted branch. */
function findUsualMissing(): u64 {
  const mask = i32x4.splat(u32((u64(1) << (recentLength << 3)) - 1));
  const marker = v128.and(i32x4.splat(recentMarker), mask);
  const markerLength = i32x4.splat(recentLength);
  const befores = Block.befores;
  const ends = Block.ends;
  let found: u64 = 0;
  for (let at = Block.lastGroup(); at >= 0; at -= 16) {
    const lengths = Lanes.lengths(befores + at, ends + at);
    const isMarker = v128.and(
      i32x4.eq(lengths, markerLength),
      i32x4.eq(v128.and(Lanes.heads(befores + at), mask), marker),
    );
    found = (found << 4) | u64(i32x4.bitmask(v128.or(isMarker, i32x4.eq(lengths, i32x4.splat(0)))));
  }
  return found;
}

/** In a column with many missing cells, marks most of them, and returns the other `wanted` ones. */
export function skipMissing(wanted: u64): u64 {
  if (!expectsMissing) return wanted;
  const missing = wanted & findUsualMissing();
  store<u64>(Block.base >> 3, load<u64>(Block.base >> 3, MISSING) | missing, MISSING);
  expectsMissing = popcnt(missing) >= 4;
  return wanted & ~missing;
}

/** Which of the `suspects` are empty or a marker. */
function findMissing(suspects: u64): u64 {
  let missing: u64 = 0;
  for (let left = suspects; left !== 0; left &= left - 1) {
    const slot = i32(ctz(left));
    const start = Block.startOf(slot);
    const length = i32(Block.endOf(slot) - start);
    if (length < 0 || (length > 0 && !Cells.isMarker(start, length))) continue;
    missing |= u64(1) << slot;
    if (u32(length - 1) < 4) {
      recentMarker = load<u32>(start);
      recentLength = length;
    }
  }
  if (popcnt(missing) >= 6) expectsMissing = true;
  return missing;
}

/** Returns the `wanted` cells that may still be numerals. */
export function triage(wanted: u64): u64 {
  const decimalMark = Rules.get(RULE_DECIMAL_MARK);
  const groupMark = Rules.get(RULE_GROUP_COUNT) !== 0 ? Rules.get(RULE_GROUP_MARKS) : decimalMark;
  const befores = Block.befores;
  const ends = Block.ends;
  let failed: u64 = 0;
  let suspects: u64 = 0;
  // A call in this loop would push its variables out of the registers.
  for (let left = wanted; left !== 0; left &= left - 1) {
    const slot = ctz(left);
    const start = load<u32>(befores + (i32(slot) << 2)) + 1;
    const length = i32(load<u32>(ends + (i32(slot) << 2)) - start);
    suspects |= u64(u32(length <= 0) | u32(Cells.mayBeMarker(start, length))) << slot;
    const first = u32(load<u8>(Ascii.at(start), CLASSES));
    const stop = i32(ctz(~(Digits.find(start) | (first & SIGN))));
    const last = u32(load<u8>(Ascii.at(start + length - 1), CLASSES));
    const byte = Ascii.at(start + stop);
    // An e cannot start a number, which takes care of "error".
    const continues = u32(load<u8>(byte, CLASSES)) & CONTINUES & -(u32(stop !== 0) | u32((byte | LOWER) !== LOWER_E));
    const doubts = ((first | last) & EDGE) | continues | u32(byte === decimalMark) | u32(byte === groupMark);
    failed |= u64(u32(doubts === 0) & u32(stop < length) & u32(stop < 16)) << slot;
  }
  const missing = suspects === 0 ? 0 : findMissing(suspects);
  const word = Block.base >> 3;
  store<u64>(word, load<u64>(word, FAILED) | (failed & ~missing), FAILED);
  store<u64>(word, load<u64>(word, MISSING) | missing, MISSING);
  return wanted & ~(failed | missing);
}
