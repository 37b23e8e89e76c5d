// Gives keys consecutive ids, by open addressing, and counts the rows of each. A slot holds an id plus one.
import * as abi from "../../src/base/stats-abi";
import { Simd } from "../simd";
import { isUtf8 } from "../utf8";

/** Keys up to this length are hashed and compared without a branch. */
const SHORT = 32;

class Key {
  @inline static mix(state: u64, bytes: v128): u64 {
    const half = (state ^ i64x2.extract_lane(bytes, 0)) * 0x9e3779b97f4a7c15;
    return (half ^ (half >> 32) ^ i64x2.extract_lane(bytes, 1)) * 0xbf58476d1ce4e5b9;
  }

  /** Of the first SHORT bytes, with zeros after the key's end: each pair of bytes has a random factor of its own. */
  @inline static shortHash(table: usize, front: v128, back: v128): u64 {
    const sums = i32x4.add(
      i32x4.dot_i16x8_s(front, v128.load(table, abi.TABLE_SEEDS)),
      i32x4.dot_i16x8_s(back, v128.load(table, abi.TABLE_SEEDS + 16)),
    );
    return u64(i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1)) * 0x9e3779b97f4a7c15;
  }
}

function hashOf(table: usize, start: usize, length: i32): u64 {
  const kept = min(length, SHORT);
  let state = Key.shortHash(table, Simd.head(v128.load(start), kept), Simd.head(v128.load(start, 16), kept - 16));
  for (let at = SHORT; at < length; at += 16)
    state = Key.mix(rotl(state, 32), Simd.head(v128.load(start + at), min(length - at, 16)));
  return state;
}

function entryOf(table: usize, id: i32): usize {
  return load<u32>(table, abi.TABLE_ENTRIES) + id * abi.ENTRY_BYTES;
}

function addEntry(table: usize, start: usize, length: i32): i32 {
  const id = load<i32>(table, abi.TABLE_COUNT);
  const used = load<u32>(table, abi.TABLE_KEY_BYTES);
  const entry = entryOf(table, id);
  Simd.copy(load<u32>(table, abi.TABLE_KEYS) + used, start, length);
  store<u32>(table, used + length, abi.TABLE_KEY_BYTES);
  store<i32>(table, id + 1, abi.TABLE_COUNT);
  store<u32>(entry, used, abi.ENTRY_KEY_START);
  store<u32>(entry, length, abi.ENTRY_KEY_LENGTH);
  store<i64>(entry, 0, abi.ENTRY_ROWS);
  return id;
}

/** The slot that has the key, or the empty one where it belongs. */
function slotOf(table: usize, start: usize, length: i32): usize {
  const slots = load<u32>(table, abi.TABLE_SLOTS);
  const shift = u64(load<u32>(table, abi.TABLE_SHIFT));
  const mask = u32(u64.MAX_VALUE >> shift);
  let probe = u32(hashOf(table, start, length) >> shift);
  for (; load<i32>(slots + (probe << 2)) !== 0; probe = (probe + 1) & mask) {
    const entry = entryOf(table, load<i32>(slots + (probe << 2)) - 1);
    const key = load<u32>(table, abi.TABLE_KEYS) + load<u32>(entry, abi.ENTRY_KEY_START);
    if (load<i32>(entry, abi.ENTRY_KEY_LENGTH) === length && Simd.sameBytes(key, start, length)) break;
  }
  return slots + (probe << 2);
}

/** Adds rows to a key's entry, and returns its id. With `validates`, a new key that is not UTF-8 gives -1. */
function count(table: usize, start: usize, length: i32, rows: i64, validates: bool): i32 {
  const slot = slotOf(table, start, length);
  if (load<i32>(slot) === 0) {
    if (validates && !isUtf8(start, length)) return -1;
    store<i32>(slot, addEntry(table, start, length) + 1);
  }
  const id = load<i32>(slot) - 1;
  const entry = entryOf(table, id);
  store<i64>(entry, load<i64>(entry, abi.ENTRY_ROWS) + rows, abi.ENTRY_ROWS);
  return id;
}

/**
 * Goes on from the byte `from` of the spans for as long as each key is short and in its first slot, and returns where
 * it stopped. With no call in the loop, its variables stay in registers.
 */
function countKnown(table: usize, befores: usize, ends: usize, from: i32, end: i32, ids: usize): i32 {
  const slots = load<u32>(table, abi.TABLE_SLOTS);
  const hashShift = u64(load<u32>(table, abi.TABLE_SHIFT));
  const entries = load<u32>(table, abi.TABLE_ENTRIES);
  const keys = load<u32>(table, abi.TABLE_KEYS);
  let at = from;
  for (; at < end; at += 4) {
    const before = load<i32>(befores + at);
    const length = load<i32>(ends + at) - before - 1;
    if (u32(length - 1) >= u32(SHORT)) break;
    const front = Simd.head(v128.load(before, 1), length);
    const back = Simd.head(v128.load(before, 17), length - 16);
    const id = load<i32>(slots + (u32(Key.shortHash(table, front, back) >> hashShift) << 2)) - 1;
    if (id < 0) break;
    const entry = entries + id * abi.ENTRY_BYTES;
    const key = keys + load<u32>(entry, abi.ENTRY_KEY_START);
    const differs = v128.or(
      v128.xor(front, Simd.head(v128.load(key), length)),
      v128.xor(back, Simd.head(v128.load(key, 16), length - 16)),
    );
    if (v128.any_true(differs) || load<i32>(entry, abi.ENTRY_KEY_LENGTH) !== length) break;
    store<i64>(entry, load<i64>(entry, abi.ENTRY_ROWS) + 1, abi.ENTRY_ROWS);
    store<i32>(ids + at, id);
  }
  return at;
}

export function findKeys(table: usize, befores: usize, keyCount: i32, ids: usize): void {
  const ends = befores + 4;
  const end = keyCount << 2;
  let at = countKnown(table, befores, ends, 0, end, ids);
  for (; at < end; at = countKnown(table, befores, ends, at + 4, end, ids)) {
    const start = load<u32>(befores + at) + 1;
    store<i32>(ids + at, count(table, start, load<u32>(ends + at) - start, 1, false));
  }
}

/** Whether each cell has text, and lies in the window: after `textStart` and before `textEnd`. */
function arePlain(befores: usize, ends: usize, rows: i32, textStart: i32, textEnd: i32): bool {
  let shortest = i32x4.splat(2);
  let first = i32x4.splat(textEnd);
  let last = i32x4.splat(0);
  let at = 0;
  for (; at + 16 <= rows << 2; at += 16) {
    const stops = v128.load(ends + at);
    shortest = i32x4.min_s(shortest, i32x4.sub(stops, v128.load(befores + at)));
    first = i32x4.min_s(first, stops);
    last = i32x4.max_s(last, stops);
  }
  for (; at < rows << 2; at += 4) {
    const end = load<i32>(ends + at);
    if (end - load<i32>(befores + at) < 2 || end < textStart || end > textEnd) return false;
  }
  const isOutside = v128.or(i32x4.lt_s(first, i32x4.splat(textStart)), i32x4.gt_s(last, i32x4.splat(textEnd)));
  return !v128.any_true(v128.or(i32x4.lt_s(shortest, i32x4.splat(2)), isOutside));
}

/** For keys of one text cell that no converter has seen. Those that it adds before it gives up would be added anyway. */
export function findTexts(
  table: usize,
  befores: usize,
  ends: usize,
  rows: i32,
  ids: usize,
  textStart: i32,
  textEnd: i32,
): bool {
  if (!arePlain(befores, ends, rows, textStart, textEnd)) return false;
  const end = rows << 2;
  const emptyRows = rowsWithoutKey(table);
  let at = countKnown(table, befores, ends, 0, end, ids);
  for (; at < end; at = countKnown(table, befores, ends, at + 4, end, ids)) {
    const start = load<u32>(befores + at) + 1;
    const id = count(table, start, load<u32>(ends + at) - start, 1, true);
    if (id < 0) break;
    store<i32>(ids + at, id);
  }
  // A cell of one stray byte may have passed for the key of the missing or failed cells.
  if (at === end && rowsWithoutKey(table) === emptyRows) return true;
  for (at -= 4; at >= 0; at -= 4) {
    const entry = entryOf(table, load<i32>(ids + at));
    store<i64>(entry, load<i64>(entry, abi.ENTRY_ROWS) - 1, abi.ENTRY_ROWS);
  }
  return false;
}

const EMPTY_KEY = memory.data(SHORT);

function rowsWithoutKey(table: usize): i64 {
  let rows: i64 = 0;
  for (let mark = abi.KEY_FAILED; mark <= abi.KEY_MISSING; mark++) {
    store<u8>(EMPTY_KEY, mark);
    const id = load<i32>(slotOf(table, EMPTY_KEY, 1)) - 1;
    if (id >= 0) rows += load<i64>(entryOf(table, id), abi.ENTRY_ROWS);
  }
  return rows;
}

/**
 * Finds or adds the keys of another table, and adds their rows. With `groupIds`, each key starts with the number of a
 * group, which is replaced by the one that the group has here.
 */
export function mergeKeys(table: usize, entries: usize, keys: usize, keyCount: i32, groupIds: usize, ids: usize): void {
  for (let id = 0; id < keyCount; id++) {
    const entry = entries + id * abi.ENTRY_BYTES;
    const start = keys + load<u32>(entry, abi.ENTRY_KEY_START);
    const rows = load<i64>(entry, abi.ENTRY_ROWS);
    if (groupIds !== 0) store<u32>(start, load<u32>(groupIds + (load<u32>(start, 1) << 2)), 1);
    store<i32>(ids + (id << 2), count(table, start, load<i32>(entry, abi.ENTRY_KEY_LENGTH), rows, false));
  }
}

/** Enters all keys in the slots anew. */
export function rehashKeys(table: usize): void {
  memory.fill(load<u32>(table, abi.TABLE_SLOTS), 0, 4 << (64 - load<i32>(table, abi.TABLE_SHIFT)));
  for (let id = 0; id < load<i32>(table, abi.TABLE_COUNT); id++) {
    const entry = entryOf(table, id);
    const start = load<u32>(table, abi.TABLE_KEYS) + load<u32>(entry, abi.ENTRY_KEY_START);
    store<i32>(slotOf(table, start, load<i32>(entry, abi.ENTRY_KEY_LENGTH)), id + 1);
  }
}
