// Plain integers of 20 to 38 digits, which are too large for 64 bits and fit 128.
import { Ascii, MINUS, ZERO } from "../ascii";
import { DEFERRED, VALUES } from "../memory";
import { Block } from "./block";
import { Cells, endCells } from "./cells";
import { Digits } from "./digits";
import { multiplyHigh } from "./eisel-lemire";

const TEN_TO_16: u64 = 10000000000000000;

/** How many digits the token has, or 0 if it is not such an integer. */
function longDigits(from: usize, end: usize): i32 {
  const start = from + u32(Ascii.at(from) === MINUS);
  const count = i32(end - start);
  if (u32(count - 20) > 18 || Ascii.at(start) === ZERO) return 0;
  const middle = Digits.among(min(start + 16, end - 16));
  return i8x16.all_true(v128.and(v128.and(Digits.among(start), middle), Digits.among(end - 16))) ? count : 0;
}

/** Defers the long integers among the block's `wanted` cells, and returns the other cells. */
export function deferLongIntegers(wanted: u64): u64 {
  let found: u64 = 0;
  for (let left = wanted; left !== 0; left &= left - 1) {
    const slot = i32(ctz(left));
    found |= u64(longDigits(Block.startOf(slot), Block.endOf(slot)) !== 0) << slot;
  }
  store<u64>(Block.base >> 3, load<u64>(Block.base >> 3, DEFERRED) | found, DEFERRED);
  return wanted & ~found;
}

/**
 * Settles the long integers that the last converter deferred. Each gets its low 64 bits in VALUES, and 16 bytes in
 * the list at `out`: its signed high 64 bits, and its row. A row of -1 ends the list. Returns the HAS_ flags.
 */
export function readLongIntegers(count: i32, out: usize): i32 {
  let entry = out;
  for (let base = 0; base < count; base += 64) {
    let deferred = load<u64>(base >> 3, DEFERRED);
    for (let left = deferred; left !== 0; left &= left - 1) {
      const index = base + i32(ctz(left));
      const end = Cells.endOf(index);
      const digits = longDigits(Cells.startOf(index), end);
      if (digits === 0) continue;
      let low: u64 = 0;
      let high: u64 = 0;
      for (let back = (digits - 1) & ~15; back >= 0; back -= 16) {
        const sixteen = Digits.ending(end - back, min(digits - back, 16));
        const part = Digits.join(i64x2.extract_lane(Digits.octets(sixteen, sixteen), 0));
        high = high * TEN_TO_16 + multiplyHigh(low, TEN_TO_16);
        low = low * TEN_TO_16 + part;
        high += u64(low < part);
      }
      const negative = Ascii.at(Cells.startOf(index)) === MINUS;
      store<u64>(index << 3, negative ? 0 - low : low, VALUES);
      store<u64>(entry, negative ? ~high + u64(low === 0) : high);
      store<i32>(entry, index, 8);
      entry += 16;
      deferred ^= left & (0 - left);
    }
    store<u64>(base >> 3, deferred, DEFERRED);
  }
  store<i32>(entry, -1, 8);
  return endCells(count);
}
