import { FAILED, HAS_MISSING, MISSING, VALUES } from "../base/abi.js";
import type { Field } from "./field.js";
import type { Cells } from "./sink.js";
import type { WindowView } from "./window-view.js";

/** Leaves in the kernel what a converter would for a window of empty cells. */
export function missingCells({ kernel, window: { rows } }: WindowView, field: Field, firstOffset: number): Cells {
  const { bytes, words, base } = kernel;
  const bitmapBytes = ((rows + 63) >> 6) * 8;
  bytes.fill(0, base + FAILED, base + FAILED + bitmapBytes);
  bytes
    .fill(0, base + MISSING, base + MISSING + bitmapBytes + 1)
    .fill(0xff, base + MISSING, base + MISSING + (rows >> 3));
  bytes[base + MISSING + (rows >> 3)] = (1 << (rows & 7)) - 1;
  words.fill(firstOffset, (base + VALUES) >> 2, ((base + VALUES) >> 2) + rows);
  return { field, flags: HAS_MISSING, largeValues: undefined, firstOffset };
}
