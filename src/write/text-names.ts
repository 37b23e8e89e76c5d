// The names of columns as JSON keys and as a CSV header. The kernel writes them, by the rules of any other text.
import { concatBytes, encodeUtf8 } from "../base/utf8.js";
import { ROW_GUARDED, SLICE_BYTES, STYLE_JSON, STYLE_ONE_COLUMN } from "../base/writers-abi.js";
import { packStrings } from "../input/token-list.js";
import type { Kernel } from "../kernel/kernel.js";
import { Lease } from "../kernel/lease.js";
import { WRITERS_PIECE } from "../kernel/writers-piece.js";

/** Each name as a cell, in a view of the kernel; and whether any got an apostrophe. */
function writeNames(
  kernel: Kernel,
  names: readonly string[],
  style: number,
): { cells: Uint8Array[]; isGuarded: boolean } {
  if (names.length === 0) return { cells: [], isGuarded: false };
  const { workspace } = kernel;
  const { bytes, offsets } = packStrings(names.map((name) => name.toWellFormed()));
  const text = workspace.put(bytes);
  const ends = workspace.put(new Uint8Array(Int32Array.from(offsets).buffer, 4));
  const [slices, marks] = [workspace.take(names.length * SLICE_BYTES), workspace.take(names.length)];
  kernel.piece(WRITERS_PIECE).writeStrings(names.length, slices, workspace.region(), text, ends, marks, style);
  const sliceWords = kernel.words.subarray(slices >> 2);
  return {
    cells: names.map((_, at) => kernel.view(sliceWords[2 * at], sliceWords[2 * at + 1])),
    isGuarded: kernel.view(marks, names.length).includes(ROW_GUARDED),
  };
}

/** For `a` and `b`, these are `"a":` and `,"b":`. */
export function keysOf(kernel: Kernel, names: readonly string[]): Uint8Array[] {
  const [comma, colon] = [",", ":"].map(encodeUtf8);
  return writeNames(kernel, names, STYLE_JSON).cells.map((cell, at) =>
    concatBytes(at > 0 ? [comma, cell, colon] : [cell, colon]),
  );
}

export function headerOf(names: readonly string[], style: number): { bytes: Uint8Array; guardedRows: number } {
  return new Lease().use((kernel) => {
    const [comma, lineEnd] = [",", "\r\n"].map(encodeUtf8);
    const { cells, isGuarded } = writeNames(kernel, names, names.length === 1 ? style | STYLE_ONE_COLUMN : style);
    const bytes = concatBytes(cells.flatMap((cell, at) => [cell, at < cells.length - 1 ? comma : lineEnd]));
    return { bytes, guardedRows: Number(isGuarded) };
  });
}
