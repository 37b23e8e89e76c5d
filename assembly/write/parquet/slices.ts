// Turns a batch's column into a slice, in place. parquet-abi.ts has the layout.
import { REFERENCE_BYTES } from "../../../src/base/parquet-abi";

function keepValid<T>(values: usize, rows: i32, nulls: usize): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    store<T>(values + count * sizeof<T>(), load<T>(values + row * sizeof<T>()));
    count += ~(i32(load<u8>(nulls + (row >> 3))) >> (row & 7)) & 1;
  }
  return count;
}

/** Adds the bitmap `failed` to `nulls`, closes the gaps of those rows in `values`, and returns how many are left. */
export function dropNulls(values: usize, rows: i32, width: i32, nulls: usize, failed: usize): i32 {
  for (let at = 0; at * 8 < rows; at += 4) store<u32>(nulls + at, load<u32>(nulls + at) | load<u32>(failed + at));
  if (width === 1) return keepValid<u8>(values, rows, nulls);
  if (width === 2) return keepValid<u16>(values, rows, nulls);
  if (width === 4) return keepValid<u32>(values, rows, nulls);
  return width === 8 ? keepValid<u64>(values, rows, nulls) : keepValid<v128>(values, rows, nulls);
}

/** Multiplies seconds by 1,000, and returns whether they all still fit. */
export function toMilliseconds(values: usize, count: i32): bool {
  const most = i64.MAX_VALUE / 1000;
  for (let at = values; at < values + (count << 3); at += 8) {
    const seconds = load<i64>(at);
    if (seconds > most || seconds < -most) return false;
    store<i64>(at, seconds * 1000);
  }
  return true;
}

/** Writes a reference for each of the packed strings that `offsets` bound. */
export function referToRows(values: usize, rows: i32, offsets: usize): void {
  const first = load<u32>(offsets);
  for (let row = 0; row < rows; row++) {
    const start = load<u32>(offsets + (row << 2));
    store<u32>(values + row * REFERENCE_BYTES, start - first);
    store<u32>(values + row * REFERENCE_BYTES, load<u32>(offsets + (row << 2), 4) - start, 4);
  }
}

/**
 * Numbers a category's codes anew in the order of their first use, as each thread has codes of its own. It lists the
 * old codes in `used`, and returns how many there are. `slots` has room for 2^`slotBits` words, more than are needed.
 */
export function renumberCodes(codes: usize, count: i32, slots: usize, slotBits: i32, used: usize): i32 {
  memory.fill(slots, 0, 4 << slotBits);
  let usedCount = 0;
  for (let at = codes; at < codes + (count << 2); at += 4) {
    const code = load<u32>(at);
    let probe = (code * 0x9e3779b1) >> (32 - slotBits);
    // A slot holds a new code plus one.
    let found = load<i32>(slots + (probe << 2));
    while (found !== 0 && load<u32>(used + ((found - 1) << 2)) !== code) {
      probe = (probe + 1) & ((1 << slotBits) - 1);
      found = load<i32>(slots + (probe << 2));
    }
    if (found === 0) {
      store<u32>(used + (usedCount << 2), code);
      found = ++usedCount;
      store<i32>(slots + (probe << 2), found);
    }
    store<i32>(at, found - 1);
  }
  return usedCount;
}

/** Replaces codes by references to their entries. A reference is the larger, so this goes from the last to the first. */
export function referToEntries(codes: usize, count: i32, offsets: usize): void {
  for (let index = count - 1; index >= 0; index--) {
    const entry = offsets + (load<u32>(codes + (index << 2)) << 2);
    store<u32>(codes + index * REFERENCE_BYTES, load<u32>(entry));
    store<u32>(codes + index * REFERENCE_BYTES, load<u32>(entry, 4) - load<u32>(entry), 4);
  }
}
