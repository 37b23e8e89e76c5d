// From a key as it is written to its column. Lines of a log mostly have the same keys in the same order, so each
// key remembers the one that followed it last time. One vector comparison confirms that guess, and the scanner
// moves on by a length that it already knows, with no search and no hash.
import {
  DICTIONARY_HEAP,
  DICTIONARY_OFFSETS,
  KEYS_CACHE,
  KEYS_CACHE_ENTRIES,
  KEYS_CODES,
  KEYS_COLUMN_COUNT,
  KEYS_COLUMNS,
  KEYS_DICTIONARY,
  KEYS_DISCOVERS,
  KEYS_LOSS,
  KEYS_PATH,
  MAX_KEYS,
  MAX_PATH_BYTES,
  MAX_PATHS,
} from "../../src/base/abi";
import { DOT } from "../ascii";
import { ABSENT, Dictionary, dictionaryCode, NOT_UTF8 } from "../dictionary";
import { Simd } from "../simd";
import { resolveEscapes } from "./escapes";
import { Log } from "./log-rows";

// A cache entry holds the key's text up to the start of its value, and then these words.
const LONGEST_CACHED = 32;
const LENGTH = 32;
/** A bit for each byte of the text. */
const MASK = 36;
const PARENT = 40;
const CODE = 44;
const NEXT = 48;
/** The key's column, -1 when it has none, or UNSETTLED. */
const COLUMN = 52;
const UNSETTLED = -2;
const ENTRY_BYTES = 64;

/** The parent of a key at the top level. */
export const ROOT = -3;

export class Keys {
  static block: usize = 0;
  static discovers: bool = false;
  /** Set when a line has more keys than may be discovered. */
  static tooMany: bool = false;

  static use(block: usize): void {
    Keys.block = block;
    Keys.discovers = load<i32>(block, KEYS_DISCOVERS) !== 0;
    Keys.tooMany = false;
    store<u32>(block, 0, KEYS_LOSS);
    // Entries that match nothing: one that precedes each line's first key, and one for keys too long to cache.
    for (let entry = Keys.lineStart(); entry <= Keys.lineStart() + ENTRY_BYTES; entry += ENTRY_BYTES) {
      store<i32>(entry, NOT_UTF8, PARENT);
      if (Keys.after(entry) === 0) store<u32>(entry, entry, NEXT);
    }
  }

  /** Keeps the window's first place where a part of a key's value is not read, for a note. */
  static noteLoss(entry: usize, at: usize): void {
    if (load<u32>(Keys.block, KEYS_LOSS) !== 0) return;
    store<u32>(Keys.block, at, KEYS_LOSS);
    store<i32>(Keys.block, Keys.code(entry), KEYS_LOSS + 4);
  }

  /** Fails a line's cells, and forgets any loss that was noted on it, as a flagged line needs no note. */
  static failLine(row: i32, allCells: bool): void {
    Log.failCells(row, allCells);
    if (load<u32>(Keys.block, KEYS_LOSS) >= Log.lineStart(row)) store<u32>(Keys.block, 0, KEYS_LOSS);
  }

  @inline static lineStart(): usize {
    return Keys.block + KEYS_CACHE;
  }

  /** The key that is expected after `entry`. */
  @inline static after(entry: usize): usize {
    return load<u32>(entry, NEXT);
  }

  @inline static matches(entry: usize, at: usize, parent: i32): bool {
    let same = Simd.find(v128.load(at), v128.load(entry));
    const mask = load<u32>(entry, MASK);
    if (mask > 0xffff) same |= Simd.find(v128.load(at, 16), v128.load(entry, 16)) << 16;
    return ((~same & mask) | (load<i32>(entry, PARENT) ^ parent)) === 0;
  }

  @inline static length(entry: usize): usize {
    return load<u32>(entry, LENGTH);
  }

  /** The code of the key's path, or a negative number for one that is not wanted. */
  @inline static code(entry: usize): i32 {
    return load<i32>(entry, CODE);
  }

  /** The column that a path was asked for in, or -1. */
  @inline static statedColumn(code: i32): i32 {
    return i32(load<u16>(Keys.block + (code << 1), KEYS_COLUMNS)) - 1;
  }

  /** The column for a key that has a value, or -1. A new column is filled when the window is scanned again. */
  @inline static column(entry: usize): i32 {
    const column = Keys.settledColumn(entry);
    return column === UNSETTLED ? settleColumn(entry) : column;
  }

  /** As `column`, but below -1 for a key that has yet to be looked up. */
  @inline static settledColumn(entry: usize): i32 {
    return load<i32>(entry, COLUMN);
  }
}

function settleColumn(entry: usize): i32 {
  const column = Keys.statedColumn(Keys.code(entry));
  if (column < 0) addColumn(Keys.code(entry));
  if (u32(column) >= u32(Log.columns)) return -1;
  store<i32>(entry, column, COLUMN);
  return column;
}

function addColumn(code: i32): void {
  const count = load<i32>(Keys.block, KEYS_COLUMN_COUNT);
  if (count === MAX_KEYS) {
    Keys.tooMany = true;
    return;
  }
  store<i32>(Keys.block + (count << 2), code, KEYS_CODES);
  store<u16>(Keys.block + (code << 1), count + 1, KEYS_COLUMNS);
  store<i32>(Keys.block, count + 1, KEYS_COLUMN_COUNT);
}

function codeOfPath(parent: i32, start: usize, end: usize, escapes: i32): i32 {
  const dictionary = load<u32>(Keys.block, KEYS_DICTIONARY);
  const path = Keys.block + KEYS_PATH;
  const offsets = Dictionary.field(dictionary, DICTIONARY_OFFSETS) + (parent << 2);
  const prefix = parent === ROOT ? 0 : load<i32>(offsets, 4) - load<i32>(offsets) + 1;
  let length = i32(end - start);
  if (prefix + length > MAX_PATH_BYTES) {
    Keys.tooMany = Keys.discovers;
    return ABSENT;
  }
  if (parent !== ROOT) {
    Simd.copy(path, Dictionary.field(dictionary, DICTIONARY_HEAP) + load<u32>(offsets), prefix);
    store<u8>(path + prefix - 1, DOT);
  }
  if (escapes !== 0) length = resolveEscapes(path + prefix, start, end, escapes);
  else Simd.copy(path + prefix, start, length);
  const code = dictionaryCode(dictionary, path, prefix + length, Keys.discovers);
  if (code < MAX_PATHS) return code;
  Keys.tooMany = true;
  return ABSENT;
}

/**
 * The entry for a key that was not the expected one. [at, value) is all its text, and [start, end) its name, which
 * is taken as written when `escapes` is 0.
 */
export function findKey(
  previous: usize,
  parent: i32,
  at: usize,
  value: usize,
  start: usize,
  end: usize,
  escapes: i32,
): usize {
  const length = i32(value - at);
  const spare = Keys.lineStart() + ENTRY_BYTES;
  let entry = spare;
  if (length <= LONGEST_CACHED) {
    const hash = Dictionary.hash(load<u32>(Keys.block, KEYS_DICTIONARY), at, length) + parent * 61;
    entry += ((hash & (KEYS_CACHE_ENTRIES - 1)) + 1) * ENTRY_BYTES;
  }
  if (entry === spare || i32(Keys.length(entry)) !== length || !Keys.matches(entry, at, parent)) {
    const code = codeOfPath(parent, start, end, escapes);
    // While keys are discovered, one is absent only until the wrapper has made room for it.
    if (code === ABSENT && Keys.discovers) entry = spare;
    store<i32>(entry, length, LENGTH);
    store<i32>(entry, code, CODE);
    store<i32>(entry, code >= 0 && (Keys.discovers || Keys.statedColumn(code) >= 0) ? UNSETTLED : -1, COLUMN);
    if (entry === spare) return spare;
    store<u32>(entry, spare, NEXT);
    Simd.copy(entry, at, LONGEST_CACHED);
    store<u32>(entry, u32.MAX_VALUE >> (32 - length), MASK);
    store<i32>(entry, parent, PARENT);
  }
  store<u32>(previous, entry, NEXT);
  return entry;
}
