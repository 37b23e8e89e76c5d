import { EMPTY_TEXT, HAS_FAILED, HAS_MISSING } from "../../src/base/abi";
import { FAILED, MISSING } from "../memory";
import { beginCells } from "./cells";
import { Lanes } from "./lanes";

/**
 * Stands in for a converter when every cell is empty or has a fault, which reads alike in any type. Returns the
 * HAS_ flags, or 0 on meeting a cell with text.
 */
export function markBlankCells(befores: usize, ends: usize, count: i32): i32 {
  beginCells(befores, ends, count);
  let flags = 0;
  for (let index = 0; index < count; index += 4) {
    const lengths = Lanes.lengths(befores + (index << 2), ends + (index << 2));
    const wanted = (1 << min(count - index, 4)) - 1;
    const empty = i32x4.bitmask(i32x4.eq(lengths, i32x4.splat(0))) & wanted;
    const faulty = i32x4.bitmask(i32x4.lt_s(lengths, i32x4.splat(EMPTY_TEXT))) & wanted;
    if ((empty | faulty) !== wanted) return 0;
    store<u8>(index >> 3, load<u8>(index >> 3, MISSING) | (empty << (index & 4)), MISSING);
    store<u8>(index >> 3, load<u8>(index >> 3, FAILED) | (faulty << (index & 4)), FAILED);
    flags |= (empty !== 0 ? HAS_MISSING : 0) | (faulty !== 0 ? HAS_FAILED : 0);
  }
  return flags;
}
