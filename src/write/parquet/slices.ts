// Copies collected columns into the kernel as slices, whose layout is in parquet-abi.ts.
import type { Bits } from "../../base/bitmap.js";
import * as abi from "../../base/parquet-abi.js";
import { copyBytes } from "../../base/utf8.js";
import { byteView } from "../../column/stores.js";
import type { Collected } from "../../decode/column-collector.js";
import { packStrings } from "../../input/token-list.js";
import type { Block } from "../../kernel/block.js";
import type { NumberArray, PackedStrings } from "../../values/types.js";
import { widenTo128 } from "../arrow/body.js";
import { isInSeconds, STORAGE } from "./schema.js";
import type { Space } from "./space.js";

const NO_TEXT = new Uint8Array(0);
const CODE_BYTES = 4;

const inWholeWords = (bytes: number): number => (bytes + 3) & ~3;

/** Lays slices one after the other in its block. */
export class SliceWriter {
  readonly block: Block;
  /** How much of the block is used. Set it to 0 to drop the slices. */
  length = 0;
  /** A column with a time that 64 bits cannot hold in milliseconds. */
  overflowing: string | undefined;
  private readonly scratch: Block;

  constructor(private readonly space: Space) {
    this.block = space.block();
    this.scratch = space.block();
  }

  private putBits({ words }: Bits, from: number, size: number, address: number): void {
    const { kernel } = this.space;
    kernel.bytes.fill(0, address, address + size);
    if (words !== undefined) kernel.words.set(words.subarray(from >> 5, (from >> 5) + (size >> 2)), address >> 2);
  }

  /** Writes a value for each row, null or not, and returns the text that they refer to. */
  private putValues({ type, values }: Collected, from: number, to: number, address: number): Uint8Array {
    const { kernel, call } = this.space;
    if (type === "string") {
      const { bytes, offsets } = values as PackedStrings;
      const copy = this.scratch.reserve(4 * (to - from + 1));
      kernel.words.set(offsets.subarray(from, to + 1), copy >> 2);
      call.referToRows(address, to - from, copy);
      return bytes.subarray(offsets[from], offsets[to]);
    }
    const numbers = Array.isArray(values)
      ? widenTo128(values.slice(from, to), to - from)
      : (values as NumberArray).subarray(from, to);
    copyBytes(byteView(numbers), kernel.bytes, address);
    return NO_TEXT;
  }

  /** Turns a category's codes into references, and returns the text of the entries that they use. */
  private spellOut(entries: readonly string[], codes: number, count: number): Uint8Array {
    const { kernel, call } = this.space;
    const mostUsed = Math.min(count, entries.length);
    const slotBits = 33 - Math.clz32(mostUsed);
    const used = this.scratch.reserve(4 * (mostUsed + 1 + 2 ** slotBits));
    const usedCount = call.renumberCodes(codes, count, used + 4 * mostUsed, slotBits, used);
    const usedCodes = kernel.words.subarray(used >> 2, (used >> 2) + usedCount);
    const { bytes, offsets } = packStrings(Array.from(usedCodes, (code) => entries[code]));
    kernel.words.set(offsets, used >> 2);
    call.referToEntries(codes, count, used);
    return bytes.subarray(0, offsets[usedCount]);
  }

  /** Adds the rows from `from`, which is a multiple of 32, up to `to`. */
  add(column: Collected, from: number, to: number): void {
    const { block, length: start } = this;
    const { kernel, call } = this.space;
    const { type, missing, failed, entries } = column;
    const { width } = STORAGE[type];
    const rows = to - from;
    const bitmapBytes = missing.count + failed.count > 0 ? inWholeWords((rows + 7) >> 3) : 0;
    const valuesStart = start + abi.SLICE_HEADER_BYTES + bitmapBytes;
    const values = block.reserve(valuesStart + rows * width, start) + valuesStart;
    let text = this.putValues(column, from, to, values);

    let count = rows;
    if (bitmapBytes > 0) {
      const failures = this.scratch.reserve(bitmapBytes);
      this.putBits(missing, from, bitmapBytes, values - bitmapBytes);
      this.putBits(failed, from, bitmapBytes, failures);
      count = call.dropNulls(values, rows, entries === undefined ? width : CODE_BYTES, values - bitmapBytes, failures);
    }
    if (entries !== undefined) text = this.spellOut(entries, values, count);
    if (isInSeconds(column) && !call.toMilliseconds(values, count)) this.overflowing ??= column.name;

    const textStart = valuesStart + count * width;
    this.length = inWholeWords(textStart + text.length);
    const address = block.reserve(this.length, textStart);
    if (text.length > 0) copyBytes(text, kernel.bytes, address + textStart);
    const { words } = kernel;
    words[(address + start + abi.SLICE_SIZE) >> 2] = this.length - start;
    words[(address + start + abi.SLICE_ROWS) >> 2] = rows;
    words[(address + start + abi.SLICE_VALUE_COUNT) >> 2] = count;
    words[(address + start + abi.SLICE_BITMAP_BYTES) >> 2] = bitmapBytes;
  }
}
