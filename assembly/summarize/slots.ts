// Makes VALUES a run of 32-bit integers, 64-bit integers or doubles without gaps, so that few loops serve all types.
import { FAILED, MISSING, VALUES } from "../memory";

/** A summary does not mind the order, so the last value moves into each gap. Returns how many values there are. */
export function dropEmptySlots(rows: i32, bytes: i32): i32 {
  let count = rows;
  for (let base = (rows - 1) & ~63; base >= 0; base -= 64) {
    let left = load<u64>(base >> 3, FAILED) | load<u64>(base >> 3, MISSING);
    while (left !== 0) {
      const bit = 63 - clz(left);
      left ^= u64(1) << bit;
      const row = base + i32(bit);
      count--;
      if (bytes === 8) store<u64>(row << 3, load<u64>(count << 3, VALUES), VALUES);
      else if (bytes === 4) store<u32>(row << 2, load<u32>(count << 2, VALUES), VALUES);
      else if (bytes === 2) store<u16>(row << 1, load<u16>(count << 1, VALUES), VALUES);
      else store<u8>(row, load<u8>(count, VALUES), VALUES);
    }
  }
  return count;
}

/** Doubles the width of each value. It goes backwards, so as not to write over what it has yet to read. */
export function widenValues(count: i32, bytes: i32, isSigned: bool, isFloat: bool): void {
  for (let at = (count * bytes - 1) & ~7; at >= 0; at -= 8) {
    const narrow = v128.load64_zero(at, VALUES);
    let wide: v128;
    if (isFloat) wide = f64x2.promote_low_f32x4(narrow);
    else if (bytes === 4) wide = i64x2.extend_low_i32x4_u(narrow);
    else if (bytes === 2) wide = isSigned ? i32x4.extend_low_i16x8_s(narrow) : i32x4.extend_low_i16x8_u(narrow);
    else wide = isSigned ? i16x8.extend_low_i8x16_s(narrow) : i16x8.extend_low_i8x16_u(narrow);
    v128.store(at << 1, wide, VALUES);
  }
}
