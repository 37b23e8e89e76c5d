import { EMPTY_TEXT, RULE_MARKER_COUNT } from "../../src/base/abi";
import { Dictionary, NOT_UTF8 } from "../dictionary";
import { FAILED, MISSING, Rules, VALUES } from "../memory";
import { Simd } from "../simd";
import { isUtf8 } from "../utf8";
import { beginCells, Cells, endCells } from "./cells";

class Text {
  /** The length of a cell's text; or -1, once the cell is marked as missing or failed. */
  @inline static length(index: i32, start: usize, end: usize, hasMarkers: bool): i32 {
    const length = i32(end - start);
    if (length > 0 && !(hasMarkers && Cells.isMarker(start, length))) return length;
    if (length === EMPTY_TEXT) return 0;
    Cells.mark(length < 0 ? FAILED : MISSING, index);
    return -1;
  }
}

/** Returns the end of the packed bytes. With `validates`, cells that are not UTF-8 fail and are left out. */
function pack(count: i32, packed: usize, validates: bool): usize {
  const befores = Cells.befores;
  const ends = Cells.ends;
  const hasMarkers = Rules.get(RULE_MARKER_COUNT) !== 0;
  const isPlain = !hasMarkers && !validates;
  let out = packed;
  for (let slot = 0; slot < count << 2; slot += 4) {
    const start = load<u32>(befores + slot) + 1;
    let length = i32(load<u32>(ends + slot) - start);
    // Two vectors at once, so that most cells need no loop.
    v128.store(out, v128.load(start));
    v128.store(out, v128.load(start, 16), 16);
    if (!isPlain || u32(length - 1) >= 32) {
      length = max(Text.length(slot >> 2, start, start + length, hasMarkers), 0);
      if (length > 32) Simd.copy(out + 32, start + 32, length - 32);
      if (validates && !isUtf8(start, length)) {
        Cells.mark(FAILED, slot >> 2);
        length = 0;
      }
    }
    out += length;
    store<u32>(slot, out - packed, VALUES);
  }
  return out;
}

/** Whether each packed cell is UTF-8: all of them together are, and none starts inside a character. */
function areUtf8(count: i32, packed: usize, end: usize): bool {
  v128.store(end, i32x4.splat(0));
  let seen = i32x4.splat(0);
  for (let at = packed; at < end; at += 16) seen = v128.or(seen, v128.load(at));
  if (i8x16.bitmask(seen) === 0) return true;
  for (let slot = 0; slot < count << 2; slot += 4) {
    if ((load<u8>(packed + load<u32>(slot, VALUES)) & 0xc0) === 0x80) return false;
  }
  return isUtf8(packed, i32(end - packed));
}

/** Packs the cells' bytes at `packed`. Each value is where its cell ends, counted from there. */
export function convertStrings(befores: usize, ends: usize, count: i32, packed: usize): i32 {
  beginCells(befores, ends, count);
  const end = pack(count, packed, false);
  if (!areUtf8(count, packed, end)) pack(count, packed, true);
  return endCells(count);
}

export function convertCategories(befores: usize, ends: usize, count: i32, dictionary: usize): i32 {
  beginCells(befores, ends, count);
  const hasMarkers = Rules.get(RULE_MARKER_COUNT) !== 0;
  for (let index = 0; index < count; index++) {
    const start = Cells.startOf(index);
    const length = Text.length(index, start, Cells.endOf(index), hasMarkers);
    if (length < 0) continue;
    const code = Dictionary.codeOf(dictionary, start, length, true);
    if (code === NOT_UTF8) Cells.mark(FAILED, index);
    store<i32>(index << 2, code, VALUES);
  }
  return endCells(count);
}
