// Lines of delimited text that are known by their text, as those that repeat the header.
import { Ascii } from "../ascii";
import { Simd } from "../simd";

const BYTE_ORDER_MARK: u32 = 0xbfbbef;
/** The last four bytes of up to four header lines, and after them a mask of the bytes that count. */
const TAILS = memory.data(32, 16);

/**
 * Whether the line between two line ends is in a list. There each line is a word with its length and then its bytes, and
 * a length of 0 ends the list.
 */
export function isListedLine(lines: usize, before: usize, end: usize): bool {
  let start = Ascii.separatorEnd(before) + 1;
  if ((load<u32>(start) & 0xffffff) === BYTE_ORDER_MARK) start += 3;
  for (let line = lines; load<u32>(line) !== 0; line += 4 + load<u32>(line)) {
    if (load<u32>(line) === end - start && Simd.sameBytes(line + 4, start, i32(end - start))) return true;
  }
  return false;
}

export class Headers {
  static lines: usize = 0;

  static use(lines: usize): void {
    Headers.lines = lines;
    v128.store(TAILS, i32x4.splat(1));
    v128.store(TAILS, i32x4.splat(0), 16);
    let lane: usize = 0;
    for (let line = lines; load<u32>(line) !== 0; line += 4 + load<u32>(line)) {
      const length = load<u32>(line);
      // With more lines than lanes, the last lane lets every row through.
      const mask = lane === 16 ? 0 : u32(-1) << (32 - 8 * min<u32>(length, 4));
      lane = min<usize>(lane, 12);
      store<u32>(lane, load<u32>(line + length) & mask, TAILS);
      store<u32>(lane, mask, TAILS + 16);
      lane += 4;
    }
  }

  /** A quick test of whether the line that ends at `end` may be a header line, by its last four bytes. */
  @inline static mayEndAt(end: usize): bool {
    return v128.any_true(i32x4.eq(v128.and(v128.load_splat<u32>(end - 4), v128.load(TAILS, 16)), v128.load(TAILS)));
  }
}
