// Keys to consecutive groups, by open addressing. A slot holds the number of a group plus one.
import * as abi from "../../src/base/groups-abi";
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

function entryOf(table: usize, group: i32): usize {
  return load<u32>(table, abi.TABLE_ENTRIES) + group * load<u32>(table, abi.TABLE_STRIDE);
}

function addGroup(table: usize, start: usize, length: i32): i32 {
  const group = load<i32>(table, abi.TABLE_COUNT);
  const used = load<u32>(table, abi.TABLE_KEY_BYTES);
  const entry = entryOf(table, group);
  Simd.copy(load<u32>(table, abi.TABLE_KEYS) + used, start, length);
  store<u32>(table, used + length, abi.TABLE_KEY_BYTES);
  store<i32>(table, group + 1, abi.TABLE_COUNT);
  store<u32>(entry, used, abi.GROUP_KEY_START);
  store<u32>(entry, length, abi.GROUP_KEY_LENGTH);
  store<i64>(entry, 0, abi.GROUP_ROWS);
  for (let at = entry + abi.GROUP_FIGURES, end = entryOf(table, group + 1); at < end; at += abi.FIGURES_BYTES) {
    store<i64>(at, i64.MAX_VALUE, abi.FIGURE_MIN);
    store<i64>(at, i64.MIN_VALUE, abi.FIGURE_MAX);
    v128.store(at, i64x2.splat(0), abi.FIGURE_SUM);
    v128.store(at, i64x2.splat(0), abi.FIGURE_MISSING);
  }
  return group;
}

/** The slot that has the key, or the empty one where it belongs. */
function slotOf(table: usize, start: usize, length: i32): usize {
  const slots = load<u32>(table, abi.TABLE_SLOTS);
  const shift = u64(load<u32>(table, abi.TABLE_SHIFT));
  const mask = u32(u64.MAX_VALUE >> shift);
  let probe = u32(hashOf(table, start, length) >> shift);
  for (; load<i32>(slots + (probe << 2)) !== 0; probe = (probe + 1) & mask) {
    const entry = entryOf(table, load<i32>(slots + (probe << 2)) - 1);
    const key = load<u32>(table, abi.TABLE_KEYS) + load<u32>(entry, abi.GROUP_KEY_START);
    if (load<i32>(entry, abi.GROUP_KEY_LENGTH) === length && Simd.sameBytes(key, start, length)) break;
  }
  return slots + (probe << 2);
}

/** Adds rows to a key's group, and returns its number. With `validates`, a new key that is not UTF-8 gives -1. */
function count(table: usize, start: usize, length: i32, rows: i64, validates: bool): i32 {
  const slot = slotOf(table, start, length);
  if (load<i32>(slot) === 0) {
    if (validates && !isUtf8(start, length)) return -1;
    store<i32>(slot, addGroup(table, start, length) + 1);
  }
  const group = load<i32>(slot) - 1;
  const entry = entryOf(table, group);
  store<i64>(entry, load<i64>(entry, abi.GROUP_ROWS) + rows, abi.GROUP_ROWS);
  return group;
}

/**
 * Goes on from the byte `from` of the spans for as long as each key is short and in its first slot, and returns where
 * it stopped. With no call in the loop, its variables stay in registers.
 */
function countKnown(table: usize, befores: usize, ends: usize, from: i32, end: i32, ids: usize, shift: i32): i32 {
  const slots = load<u32>(table, abi.TABLE_SLOTS);
  const hashShift = u64(load<u32>(table, abi.TABLE_SHIFT));
  const entries = load<u32>(table, abi.TABLE_ENTRIES);
  const stride = load<u32>(table, abi.TABLE_STRIDE);
  const keys = load<u32>(table, abi.TABLE_KEYS);
  let at = from;
  for (; at < end; at += 4) {
    const before = load<i32>(befores + at);
    const length = load<i32>(ends + at) - before - 1;
    if (u32(length - 1) >= u32(SHORT)) break;
    const front = Simd.head(v128.load(before + shift, 1), length);
    const back = Simd.head(v128.load(before + shift, 17), length - 16);
    const group = load<i32>(slots + (u32(Key.shortHash(table, front, back) >> hashShift) << 2)) - 1;
    if (group < 0) break;
    const entry = entries + group * stride;
    const key = keys + load<u32>(entry, abi.GROUP_KEY_START);
    const differs = v128.or(
      v128.xor(front, Simd.head(v128.load(key), length)),
      v128.xor(back, Simd.head(v128.load(key, 16), length - 16)),
    );
    if (v128.any_true(differs) || load<i32>(entry, abi.GROUP_KEY_LENGTH) !== length) break;
    store<i64>(entry, load<i64>(entry, abi.GROUP_ROWS) + 1, abi.GROUP_ROWS);
    store<i32>(ids + at, group);
  }
  return at;
}

export function findGroups(table: usize, befores: usize, ends: usize, rows: i32, ids: usize): void {
  const end = rows << 2;
  let at = countKnown(table, befores, ends, 0, end, ids, 0);
  for (; at < end; at = countKnown(table, befores, ends, at + 4, end, ids, 0)) {
    const start = load<u32>(befores + at) + 1;
    store<i32>(ids + at, count(table, start, load<u32>(ends + at) - start, 1, false));
  }
}

/** Whether each cell has text, and lies before `textEnd`. */
function arePlain(befores: usize, ends: usize, rows: i32, textEnd: i32): bool {
  let shortest = i32x4.splat(2);
  let last = i32x4.splat(0);
  let at = 0;
  for (; at + 16 <= rows << 2; at += 16) {
    shortest = i32x4.min_s(shortest, i32x4.sub(v128.load(ends + at), v128.load(befores + at)));
    last = i32x4.max_s(last, v128.load(ends + at));
  }
  for (; at < rows << 2; at += 4) {
    if (load<i32>(ends + at) - load<i32>(befores + at) < 2 || load<i32>(ends + at) > textEnd) return false;
  }
  return !v128.any_true(v128.or(i32x4.lt_s(shortest, i32x4.splat(2)), i32x4.gt_s(last, i32x4.splat(textEnd))));
}

/** For one key of text that no converter has seen. The groups that it adds before it gives up would be added anyway. */
export function findTextGroups(
  table: usize,
  befores: usize,
  ends: usize,
  rows: i32,
  ids: usize,
  shift: i32,
  textEnd: i32,
): bool {
  if (!arePlain(befores, ends, rows, textEnd)) return false;
  const end = rows << 2;
  const emptyRows = rowsWithoutKey(table);
  let at = countKnown(table, befores, ends, 0, end, ids, shift);
  for (; at < end; at = countKnown(table, befores, ends, at + 4, end, ids, shift)) {
    const start = load<u32>(befores + at) + 1;
    const group = count(table, start + shift, load<u32>(ends + at) - start, 1, true);
    if (group < 0) break;
    store<i32>(ids + at, group);
  }
  // A cell of one stray byte may have passed for the key of the missing or failed cells.
  if (at === end && rowsWithoutKey(table) === emptyRows) return true;
  for (at -= 4; at >= 0; at -= 4) {
    const entry = entryOf(table, load<i32>(ids + at));
    store<i64>(entry, load<i64>(entry, abi.GROUP_ROWS) - 1, abi.GROUP_ROWS);
  }
  return false;
}

const EMPTY_KEY = memory.data(SHORT);

function rowsWithoutKey(table: usize): i64 {
  let rows: i64 = 0;
  for (let mark = abi.KEY_FAILED; mark <= abi.KEY_MISSING; mark++) {
    store<u8>(EMPTY_KEY, mark);
    const group = load<i32>(slotOf(table, EMPTY_KEY, 1)) - 1;
    if (group >= 0) rows += load<i64>(entryOf(table, group), abi.GROUP_ROWS);
  }
  return rows;
}

/** Finds or adds the groups of another table's entries, and adds their rows. */
export function mergeGroups(table: usize, entries: usize, keys: usize, groups: i32, ids: usize): void {
  for (let group = 0; group < groups; group++) {
    const entry = entries + group * load<u32>(table, abi.TABLE_STRIDE);
    const start = keys + load<u32>(entry, abi.GROUP_KEY_START);
    const rows = load<i64>(entry, abi.GROUP_ROWS);
    store<i32>(ids + (group << 2), count(table, start, load<i32>(entry, abi.GROUP_KEY_LENGTH), rows, false));
  }
}

/** Enters all groups in slots that are empty. */
export function rehashGroups(table: usize): void {
  for (let group = 0; group < load<i32>(table, abi.TABLE_COUNT); group++) {
    const entry = entryOf(table, group);
    const start = load<u32>(table, abi.TABLE_KEYS) + load<u32>(entry, abi.GROUP_KEY_START);
    store<i32>(slotOf(table, start, load<i32>(entry, abi.GROUP_KEY_LENGTH)), group + 1);
  }
}
