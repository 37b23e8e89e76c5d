// Keys: cells in a row, as bytes. One kind of table holds the keys of groups, and the distinct values of a column.

import * as abi from "../base/stats-abi.js";
import { concatBytes, decodeUtf8, encodeUtf8 } from "../base/utf8.js";
import type { Allocator } from "../column/stores.js";
import { cellOf } from "../values/grammar/token.js";
import { TYPES } from "../values/types.js";
import { kernelKindOf } from "./cells.js";
import { countAt, HashTable, type Region, type Space, viewOf } from "./space.js";
import { placesOf, type Typed, type Value, widenValue } from "./totals.js";

/** With a few hundred keys, nearly each has its first slot to itself. */
export const SPARSE_SLOTS = 1 << 15;

/** A table of keys as plain data. */
export interface KeysData {
  readonly entries: Uint8Array;
  readonly keys: Uint8Array;
}

export const keyCountOf = ({ entries }: KeysData): number => entries.length / abi.ENTRY_BYTES;

/** Gives keys consecutive ids, and counts the rows of each. */
export class KeyTable extends HashTable {
  private readonly keys: Region;

  constructor(space: Space, leastSlots: number) {
    super(space, abi.ENTRY_BYTES, leastSlots);
    this.keys = space.region();
  }

  get keyBytes(): number {
    return this.space.get(this.address + abi.TABLE_KEY_BYTES);
  }

  protected rehash(): void {
    this.space.call.rehashKeys(this.address);
  }

  override clear(): void {
    super.clear();
    this.space.set(this.address + abi.TABLE_KEY_BYTES, 0);
  }

  /** Makes room for so many more keys, with so many bytes. It is also the handler of the steps that add keys. */
  readonly expectKeys = (count: number, bytes: number): undefined => {
    const { space, address, keys, keyBytes } = this;
    space.set(address + abi.TABLE_KEYS, keys.reserve(keyBytes + bytes, keyBytes));
    space.set(address + abi.TABLE_KEY_ROOM, keys.size);
    this.expect(count);
  };

  /** Adds rows to the key that has no cells, which is that of the only group. */
  addRows(rows: number): void {
    const { space, address } = this;
    const at = this.entries.reserve(abi.ENTRY_BYTES) + abi.ENTRY_ROWS;
    const total = rows + (this.count === 0 ? 0 : (space.get(at) >>> 0) + space.get(at + 4) * 2 ** 32);
    space.set(address + abi.TABLE_COUNT, 1);
    space.set(at, total);
    space.set(at + 4, total / 2 ** 32);
  }

  /**
   * Writes the ids that the keys have here at `ids`. `groupIds` is for keys that start with the number of a group in the
   * other table: it has their numbers here.
   */
  merge(other: KeysData, ids: number, groupIds = 0): void {
    const { space } = this;
    const count = keyCountOf(other);
    this.expectKeys(count, other.keys.length);
    const [entries, keys] = [space.otherEntries.put(other.entries), space.otherKeys.put(other.keys)];
    space.call.mergeKeys(this.address, entries, keys, count, groupIds, ids);
  }

  data(allocator: Allocator | undefined): KeysData {
    return {
      entries: this.entries.read(this.count * abi.ENTRY_BYTES, allocator),
      keys: this.keys.read(this.keyBytes, allocator),
    };
  }
}

export const FAILED_CELL = Symbol();
/** A value as a column stores it, or text; `null` is missing. */
export type StoredCell = Value | string | null | typeof FAILED_CELL;

export class KeyReader {
  readonly keys: Uint8Array;
  /** The bounds in `keys` of the cell that `seek` has found. */
  start = 0;
  end = 0;
  private readonly entries: DataView;
  private readonly numbers: DataView;

  constructor({ entries, keys }: KeysData) {
    this.keys = keys;
    this.entries = viewOf(entries);
    this.numbers = viewOf(keys);
  }

  rows(id: number): number {
    return countAt(this.entries, id * abi.ENTRY_BYTES + abi.ENTRY_ROWS);
  }

  keyStart(id: number): number {
    return this.entries.getUint32(id * abi.ENTRY_BYTES + abi.ENTRY_KEY_START, true);
  }

  keyEnd(id: number): number {
    return this.keyStart(id) + this.entries.getUint32(id * abi.ENTRY_BYTES + abi.ENTRY_KEY_LENGTH, true);
  }

  /** Finds a key's cell. Returns its KEY_ mark, or something less than those for text. */
  seek(id: number, column: number): number {
    const { keys } = this;
    const keyEnd = this.keyEnd(id);
    let end = this.keyStart(id) - 1;
    for (let passed = 0; passed <= column; passed++) {
      this.start = ++end;
      if (end < keyEnd && keys[end] === abi.KEY_NUMBER) end += abi.KEY_NUMBER_BYTES;
      else while (end < keyEnd && keys[end] !== abi.KEY_SEPARATOR) end++;
    }
    this.end = end;
    return end === this.start ? 0 : keys[this.start];
  }

  /** The first cell of a key that starts with the number of a group. */
  groupOf(id: number): number {
    return this.numbers.getUint32(this.keyStart(id) + 1, true);
  }

  cell(id: number, column: number, { type }: Typed): StoredCell {
    const mark = this.seek(id, column);
    const { numbers, start } = this;
    const { kind } = TYPES[type];
    if (mark >= abi.KEY_FAILED) return mark === abi.KEY_FAILED ? FAILED_CELL : null;
    if (mark !== abi.KEY_NUMBER) {
      const text = decodeUtf8(this.keys, start, this.end);
      return kind === "text" ? text : BigInt(text);
    }
    if (kind === "float") return numbers.getFloat64(start + 1, true);
    return type === "uint64" ? numbers.getBigUint64(start + 1, true) : numbers.getBigInt64(start + 1, true);
  }
}

/** Whether a value has the same bytes in a key, and the same figures, in both types. */
export const storesAlike = (a: Typed, b: Typed): boolean =>
  kernelKindOf(a.type) === kernelKindOf(b.type) && placesOf(a) === placesOf(b);

const numberCell = new Uint8Array(abi.KEY_NUMBER_BYTES).fill(abi.KEY_NUMBER);
const numberCellView = viewOf(numberCell);

/** The bytes that the kernel writes for a number in a wider type. They are good until the next call. */
function widenedBytes(value: Value, from: Typed, to: Typed): Uint8Array {
  if (TYPES[to.type].kind === "text") {
    const { big, text } = TYPES[from.type];
    return encodeUtf8(text(cellOf(big ? value : Number(value), from.type, from.scale), from.scale));
  }
  const wide = widenValue(value, from, to);
  if (typeof wide === "number") numberCellView.setFloat64(1, wide, true);
  else if (to.type === "uint64" || BigInt.asIntN(64, wide) === wide) numberCellView.setBigInt64(1, wide, true);
  else return encodeUtf8(String(wide));
  return numberCell;
}

/** The keys with one of their columns in a wider type. Two of them may be the same afterwards, until they are merged. */
export function widenKeys(data: KeysData, column: number, from: Typed, to: Typed): KeysData {
  const reader = new KeyReader(data);
  const entries = data.entries.slice();
  const places = viewOf(entries);
  let keys: Uint8Array = new Uint8Array(data.keys.length);
  let used = 0;
  const put = (bytes: Uint8Array): void => {
    if (used + bytes.length > keys.length) keys = concatBytes([keys, new Uint8Array(used + bytes.length)]);
    keys.set(bytes, used);
    used += bytes.length;
  };
  for (let id = 0; id < keyCountOf(data); id++) {
    const start = used;
    const cell = reader.cell(id, column, from);
    const isNumber = typeof cell === "number" || typeof cell === "bigint";
    put(data.keys.subarray(reader.keyStart(id), isNumber ? reader.start : reader.end));
    if (isNumber) put(widenedBytes(cell, from, to));
    if (reader.end < reader.keyEnd(id)) put(data.keys.subarray(reader.end, reader.keyEnd(id)));
    places.setUint32(id * abi.ENTRY_BYTES + abi.ENTRY_KEY_START, start, true);
    places.setUint32(id * abi.ENTRY_BYTES + abi.ENTRY_KEY_LENGTH, used - start, true);
  }
  return { entries, keys: keys.subarray(0, used) };
}
