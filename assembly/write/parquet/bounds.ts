// The least and the greatest value of a chunk, in the order that Parquet defines for its type.
import {
  BOUNDS_KNOWN,
  BOUNDS_MAX_CUT,
  BOUNDS_MIN_CUT,
  KIND_BOOL,
  KIND_FLOAT,
  KIND_TEXT,
  KIND_UNSIGNED,
  MOST_BOUND_BYTES,
  REFERENCE_BYTES,
  SUMMARY_BOUNDS,
  SUMMARY_MAX,
  SUMMARY_MAX_LENGTH,
  SUMMARY_MIN,
  SUMMARY_MIN_LENGTH,
  SUMMARY_NANS,
} from "../../../src/base/parquet-abi";
import { Column } from "./column";
import { putPlain } from "./plain";

/** The two extremes, as `Column` has its values. */
const LEAST = memory.data(16, 16);
const GREATEST = memory.data(16, 16);

function findIntegers<T extends number>(values: usize, count: i32): void {
  let least = load<T>(values);
  let greatest = least;
  for (let index = 1; index < count; index++) {
    const value = load<T>(values + index * sizeof<T>());
    least = min<T>(least, value);
    greatest = max<T>(greatest, value);
  }
  store<T>(LEAST, least);
  store<T>(GREATEST, greatest);
}

function isNotANumber<T extends number>(value: T): bool {
  return !(abs<T>(value) >= 0);
}

/** Returns the number of NaNs in the whole column. The format wants a least zero as -0, and a greatest as +0. */
function findFloats<T extends number>(values: usize, count: i32): i32 {
  let least = load<T>(values);
  let greatest = least;
  let hasNaN = false;
  for (let index = 0; index < count; index++) {
    const value = load<T>(values + index * sizeof<T>());
    if (value < least) least = value;
    if (value > greatest) greatest = value;
    if (isNotANumber<T>(value)) hasNaN = true;
  }
  store<T>(LEAST, least === 0 ? -abs<T>(least) : least);
  store<T>(GREATEST, greatest === 0 ? abs<T>(greatest) : greatest);
  let nans = 0;
  for (let index = 0; hasNaN && index < Column.count; index++)
    nans += i32(isNotANumber<T>(load<T>(Column.values + index * sizeof<T>())));
  return nans;
}

class Order {
  /** Text is ordered by its unsigned bytes. */
  @inline static isTextBefore(one: u64, other: u64): bool {
    const shared = i32(min(one >> 32, other >> 32));
    let at = 0;
    let differing = 0;
    while (differing === 0 && at < shared) {
      differing = i8x16.bitmask(i8x16.ne(v128.load(u32(one) + at), v128.load(u32(other) + at)));
      at += ctz(differing | 0x10000);
    }
    return at < shared ? load<u8>(u32(one) + at) < load<u8>(u32(other) + at) : one >> 32 < other >> 32;
  }

  @inline static isDecimalBefore(one: usize, other: usize): bool {
    const isHighSame = load<i64>(one, 8) === load<i64>(other, 8);
    return isHighSame ? load<u64>(one) < load<u64>(other) : load<i64>(one, 8) < load<i64>(other, 8);
  }

  @inline static isBefore(one: u64, other: u64, isText: bool): bool {
    return isText ? Order.isTextBefore(one, other) : Order.isDecimalBefore(u32(one), u32(other));
  }
}

function findReferences(values: usize, count: i32): void {
  const isText = Column.kind >= KIND_TEXT;
  let least = load<u64>(values);
  let greatest = least;
  for (let index = 1; index < count; index++) {
    const value = load<u64>(values + index * REFERENCE_BYTES);
    if (Order.isBefore(value, least, isText)) least = value;
    else if (Order.isBefore(greatest, value, isText)) greatest = value;
  }
  store<u64>(LEAST, least);
  store<u64>(GREATEST, greatest);
}

function continuesCharacter(at: usize): bool {
  return (load<u8>(at) & 0xc0) === 0x80;
}

/** Copies as many whole characters of a text as a bound holds, and returns their length. */
function putPrefix(out: usize, reference: usize): i32 {
  const text = load<u32>(reference);
  let length = load<i32>(reference, 4);
  if (length > MOST_BOUND_BYTES) {
    length = MOST_BOUND_BYTES;
    while (length > 0 && continuesCharacter(text + length)) length--;
  }
  memory.copy(out, text, length);
  return length;
}

/**
 * Makes a prefix greater than all text that starts with it: "abc" becomes "abd". To stay UTF-8, it drops characters
 * whose last byte cannot grow. Returns the new length, or 0 when no character is left.
 */
function raisePrefix(prefix: usize, length: i32): i32 {
  let end = length;
  while (end > 0) {
    const last = load<u8>(prefix + end - 1);
    if (last !== 0x7f && last !== 0xbf) {
      store<u8>(prefix + end - 1, last + 1);
      break;
    }
    do end--;
    while (end > 0 && continuesCharacter(prefix + end));
  }
  return end;
}

function putTextBounds(summary: usize): void {
  const minLength = putPrefix(summary + SUMMARY_MIN, LEAST);
  let maxLength = putPrefix(summary + SUMMARY_MAX, GREATEST);
  let flags = BOUNDS_KNOWN | (minLength < load<i32>(LEAST, 4) ? BOUNDS_MIN_CUT : 0);
  if (maxLength < load<i32>(GREATEST, 4)) {
    maxLength = raisePrefix(summary + SUMMARY_MAX, maxLength);
    flags = maxLength === 0 ? 0 : flags | BOUNDS_MAX_CUT;
  }
  store<i32>(summary, flags, SUMMARY_BOUNDS);
  store<i32>(summary, minLength, SUMMARY_MIN_LENGTH);
  store<i32>(summary, maxLength, SUMMARY_MAX_LENGTH);
}

/** Enters the bounds of `Column` in a cleared summary. `values` are its own, or the fewer ones of its dictionary. */
export function putBounds(summary: usize, values: usize, count: i32): void {
  if (count === 0) return;
  const isNarrow = Column.width === 4;
  if (Column.hasReferences) findReferences(values, count);
  else if (Column.kind === KIND_BOOL) findIntegers<u8>(values, count);
  else if (Column.kind === KIND_UNSIGNED)
    isNarrow ? findIntegers<u32>(values, count) : findIntegers<u64>(values, count);
  else if (Column.kind !== KIND_FLOAT) isNarrow ? findIntegers<i32>(values, count) : findIntegers<i64>(values, count);
  else {
    const nans = isNarrow ? findFloats<f32>(values, count) : findFloats<f64>(values, count);
    store<i32>(summary, nans, SUMMARY_NANS);
    // Bounds must leave NaN out. Readers that sort it above all numbers would then skip rows that a filter keeps.
    if (nans > 0) return;
  }
  if (Column.kind >= KIND_TEXT) putTextBounds(summary);
  else {
    const length = putPlain(summary + SUMMARY_MIN, LEAST, 1) - (summary + SUMMARY_MIN);
    putPlain(summary + SUMMARY_MAX, GREATEST, 1);
    store<i32>(summary, BOUNDS_KNOWN, SUMMARY_BOUNDS);
    store<i32>(summary, length, SUMMARY_MIN_LENGTH);
    store<i32>(summary, length, SUMMARY_MAX_LENGTH);
  }
}
