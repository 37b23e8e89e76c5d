// Finds the missing and failed cells of a text column without copying its text, where that is easy.
import { EMPTY_TEXT, RULE_MARKER_COUNT } from "../../src/base/abi";
import { beginCells, Cells, endCells } from "../convert/cells";
import { FAILED, MISSING, Rules } from "../memory";

export function isAllAscii(start: usize, end: usize): bool {
  let seen = i32x4.splat(0);
  let at = start;
  for (; at + 64 <= end; at += 64) {
    const front = v128.or(v128.load(at), v128.load(at, 16));
    seen = v128.or(seen, v128.or(front, v128.or(v128.load(at, 32), v128.load(at, 48))));
  }
  let last: u32 = 0;
  for (; at < end; at++) last |= load<u8>(at);
  return i8x16.bitmask(seen) === 0 && last < 0x80;
}

/**
 * For a window that is ASCII up to `textEnd`. Returns the HAS_ flags, or -1 if the cells need a closer look: there
 * are missing markers, or a cell has been unescaped, which puts it after the text and may have made any bytes.
 */
export function flagTexts(befores: usize, ends: usize, count: i32, textEnd: usize): i32 {
  if (Rules.get(RULE_MARKER_COUNT) !== 0) return -1;
  beginCells(befores, ends, count);
  const one = i32x4.splat(1);
  const limit = i32x4.splat(i32(textEnd));
  for (let first = 0; first < count; first += 4) {
    const four = v128.load(ends + (first << 2));
    const hasText = i32x4.gt_s(i32x4.sub(four, v128.load(befores + (first << 2))), one);
    if (i32x4.all_true(v128.andnot(hasText, i32x4.gt_s(four, limit)))) continue;
    for (let index = first; index < min(first + 4, count); index++) {
      const length = i32(Cells.endOf(index) - Cells.startOf(index));
      if (length > 0) {
        if (Cells.endOf(index) > textEnd) return -1;
      } else if (length !== EMPTY_TEXT) Cells.mark(length < 0 ? FAILED : MISSING, index);
    }
  }
  return endCells(count);
}
