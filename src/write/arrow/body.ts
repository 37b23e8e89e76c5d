// Collected columns as the body of an Arrow message.

import { type Bits, bitCount, emptyBitmap } from "../../base/bitmap.js";
import { copyBytes } from "../../base/utf8.js";
import { byteView } from "../../column/stores.js";
import type { Collected } from "../../decode/column-collector.js";
import { packStrings } from "../../input/token-list.js";
import { type NumberArray, type PackedStrings, TYPES } from "../../values/types.js";
import { roundUp } from "./flatbuffer.js";
import type { BodyLayout } from "./messages.js";

export const NO_BITS: Bits = { count: 0, words: undefined };
const NO_BYTES = new Uint8Array(0);

export const isSet = ({ words }: Bits, row: number): boolean => (((words?.[row >>> 5] ?? 0) >>> row) & 1) !== 0;

/** The rows that are set in any of the bitmaps, in fresh memory. */
export function unionOf(bitmaps: readonly Bits[], length: number): Bits {
  if (bitmaps.every(({ count }) => count === 0)) return NO_BITS;
  const union = new Int32Array((length + 31) >>> 5);
  for (const { words = [] } of bitmaps) {
    for (let at = 0, end = Math.min(words.length, union.length); at < end; at++) union[at] |= words[at];
  }
  return { count: union.reduce((count, word) => count + bitCount(word), 0), words: union };
}

export const nullsOf = ({ failed, missing, length }: Collected): Bits => unionOf([failed, missing], length);

export function packedStrings(texts: readonly (string | null)[]): PackedStrings {
  const { bytes, offsets } = packStrings(texts);
  return { bytes: bytes.slice(0, offsets[texts.length]), offsets: Int32Array.from(offsets) };
}

/** A bit for each byte of 0 or 1. */
export function packBooleans(values: Uint8Array, length: number): Uint8Array {
  const bits = emptyBitmap(length);
  for (let row = 0; row < length; row++) bits[row >>> 3] |= values[row] << (row & 7);
  return bits;
}

/** Integers as the 128-bit ones of an Arrow decimal. */
export function widenTo128(values: BigInt64Array | readonly bigint[], length: number): Uint32Array {
  const words = new Uint32Array(length * 4);
  if (values instanceof BigInt64Array) {
    const narrow = new Int32Array(values.buffer, values.byteOffset, length * 2);
    for (let row = 0; row < length; row++) {
      const high = narrow[row * 2 + 1];
      words[row * 4] = narrow[row * 2];
      words[row * 4 + 1] = high;
      words[row * 4 + 2] = words[row * 4 + 3] = high >> 31;
    }
    return words;
  }
  const halves = new BigInt64Array(words.buffer);
  for (let row = 0; row < length; row++) {
    halves[row * 2] = values[row];
    halves[row * 2 + 1] = values[row] >> 64n;
  }
  return words;
}

function validityOf({ words }: Bits, length: number): Uint8Array {
  if (words === undefined) return NO_BYTES;
  const valid = words.map((word) => ~word);
  if (length & 31) valid[length >>> 5] &= ~(-1 << length);
  return new Uint8Array(valid.buffer, 0, (length + 7) >>> 3);
}

function valueBuffers({ type, values, length }: Pick<Collected, "type" | "values" | "length">): Uint8Array[] {
  if (type === "string") return [byteView((values as PackedStrings).offsets), (values as PackedStrings).bytes];
  if (type === "bool") return [packBooleans(values as Uint8Array, length)];
  const isDecimal = TYPES[type].kind === "decimal" || type === "bigint";
  return [byteView(isDecimal ? widenTo128(values as bigint[], length) : (values as NumberArray))];
}

export interface Body extends BodyLayout {
  readonly bytes: Uint8Array;
  /** The categories. Their values are views of `bytes`, so that they can still be given other codes. */
  readonly collected: Collected[];
}

/** `allocate` gives memory that is aligned to 8 bytes, and may hold anything. */
export function bodyOf(
  columns: readonly Collected[],
  allocate: (size: number) => Uint8Array = (size) => new Uint8Array(size),
): Body {
  const rows = columns[0]?.length ?? 0;
  const nulls = columns.map(nullsOf);
  const sources = columns.map((column, index) => [validityOf(nulls[index], rows), ...valueBuffers(column)]);
  const size = sources.flat().reduce((sum, { length }) => sum + roundUp(length, 8), 0);
  const bytes = allocate(size);
  const buffers: number[] = [];
  const collected: Collected[] = [];
  let end = 0;
  for (const [index, column] of columns.entries()) {
    let start = end;
    for (const source of sources[index]) {
      start = end;
      end += roundUp(source.length, 8);
      copyBytes(source, bytes, start);
      bytes.fill(0, start + source.length, end);
      buffers.push(start, source.length);
    }
    if (column.entries === undefined) continue;
    const values = new Int32Array(bytes.buffer, bytes.byteOffset + start, rows);
    collected.push({ ...column, values, failed: NO_BITS, missing: nulls[index] });
  }
  return { rows, size, nullCounts: nulls.map(({ count }) => count), buffers, bytes, collected };
}
