// The PLAIN encoding, for values of the kind that `Column` has.
import { DECIMAL_BYTES, KIND_BOOL, KIND_DECIMAL, KIND_TEXT, REFERENCE_BYTES } from "../../../src/base/parquet-abi";
import { Simd } from "../../simd";
import { Column } from "./column";

export function plainSize(values: usize, count: i32): f64 {
  if (Column.kind === KIND_BOOL) return f64((count + 7) >> 3);
  if (Column.kind < KIND_TEXT) return f64(count) * (Column.kind === KIND_DECIMAL ? DECIMAL_BYTES : Column.width);
  let size = u64(count) << 2;
  for (let index = 0; index < count; index++) size += load<u32>(values + index * REFERENCE_BYTES, 4);
  return f64(size);
}

function putBooleans(out: usize, values: usize, count: i32): usize {
  for (let index = 0; index < count; index += 16) {
    const bytes = Simd.head(v128.load(values + index), min(count - index, 16));
    store<u16>(out + (index >> 3), i8x16.bitmask(i8x16.neg(bytes)));
  }
  return out + ((count + 7) >> 3);
}

/** A decimal is a big-endian integer of 128 bits. */
function putDecimals(out: usize, values: usize, count: i32): usize {
  for (let index = 0; index < count; index++) {
    const value = load<i64>(values + (index << 3));
    const wide = Column.hasReferences ? v128.load(u32(value)) : i64x2(value, value >> 63);
    v128.store(
      out + index * DECIMAL_BYTES,
      i8x16.shuffle(wide, wide, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0),
    );
  }
  return out + count * DECIMAL_BYTES;
}

function putTexts(out: usize, values: usize, count: i32): usize {
  let end = out;
  for (let at = values; at < values + count * REFERENCE_BYTES; at += REFERENCE_BYTES) {
    const length = load<i32>(at, 4);
    store<i32>(end, length);
    Simd.copy(end + 4, load<u32>(at), length);
    end += 4 + length;
  }
  return end;
}

/** Returns the end of what it wrote. */
export function putPlain(out: usize, values: usize, count: i32): usize {
  if (Column.kind === KIND_BOOL) return putBooleans(out, values, count);
  if (Column.kind === KIND_DECIMAL) return putDecimals(out, values, count);
  if (Column.kind >= KIND_TEXT) return putTexts(out, values, count);
  memory.copy(out, values, count * Column.width);
  return out + count * Column.width;
}
