// The slots of a window's VALUES: which have a value, and how to bring all types to few widths.
import { FAILED, MISSING, VALUES } from "../memory";

export class Slots {
  @inline static hasFailed(row: i32): bool {
    return ((load<u8>(row >> 3, FAILED) >> u8(row & 7)) & 1) !== 0;
  }

  /** From the bits of a double to a signed integer that sorts as the double does. */
  @inline static ordinalOf(bits: i64): i64 {
    return bits ^ ((bits >> 63) >>> 1);
  }
}

export function countBits(bitmap: usize, rows: i32): i32 {
  let count = 0;
  for (let row = 0; row < rows; row += 64) count += i32(popcnt(load<u64>(bitmap + (row >> 3))));
  return count;
}

/** Totals do not mind the order, so the last value moves into each gap. Values have 4 or 8 bytes. */
export function closeGaps(rows: i32, width: i32): void {
  let count = rows;
  for (let base = (rows - 1) & ~63; base >= 0; base -= 64) {
    let left = load<u64>(base >> 3, FAILED) | load<u64>(base >> 3, MISSING);
    while (left !== 0) {
      const bit = 63 - clz(left);
      left ^= u64(1) << bit;
      const row = base + i32(bit);
      count--;
      if (width === 8) store<u64>(row << 3, load<u64>(count << 3, VALUES), VALUES);
      else store<u32>(row << 2, load<u32>(count << 2, VALUES), VALUES);
    }
  }
}

/** Doubles the width of each value. It goes backwards, so as not to write over what it has yet to read. */
export function widenValues(rows: i32, width: i32, isSigned: bool, isFloat: bool): void {
  for (let at = (rows * width - 1) & ~7; at >= 0; at -= 8) {
    const narrow = v128.load64_zero(at, VALUES);
    let wide: v128;
    if (isFloat) wide = f64x2.promote_low_f32x4(narrow);
    else if (width === 4) wide = isSigned ? i64x2.extend_low_i32x4_s(narrow) : i64x2.extend_low_i32x4_u(narrow);
    else if (width === 2) wide = isSigned ? i32x4.extend_low_i16x8_s(narrow) : i32x4.extend_low_i16x8_u(narrow);
    else wide = isSigned ? i16x8.extend_low_i8x16_s(narrow) : i16x8.extend_low_i8x16_u(narrow);
    v128.store(at << 1, wide, VALUES);
  }
}
