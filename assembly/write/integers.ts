// Integers, decimals and booleans as text.
import { VALUES } from "../memory";
import { Put, putDecimal } from "./put";

const TRUE: u64 = 0x65757274;
const FALSE: u64 = 0x65736c6166;

function writeAll<T>(rows: i32, slices: usize, start: usize): usize {
  let out = start;
  for (let row = 0; row < rows; row++) {
    const value = i64(load<T>(row << alignof<T>(), VALUES));
    const isNegative = isSigned<T>() && value < 0;
    const magnitude = u64(isSigned<T>() ? abs(value) : value);
    const end = Put.unsigned(Put.sign(out, isNegative), magnitude);
    Put.slice(slices, row, out, end);
    out = end;
  }
  return out;
}

export function writeIntegers(rows: i32, slices: usize, out: usize, width: i32, signed: bool): usize {
  if (width === 1) return signed ? writeAll<i8>(rows, slices, out) : writeAll<u8>(rows, slices, out);
  if (width === 2) return signed ? writeAll<i16>(rows, slices, out) : writeAll<u16>(rows, slices, out);
  if (width === 4) return signed ? writeAll<i32>(rows, slices, out) : writeAll<u32>(rows, slices, out);
  return signed ? writeAll<i64>(rows, slices, out) : writeAll<u64>(rows, slices, out);
}

export function writeDecimals(rows: i32, slices: usize, start: usize, scale: i32): usize {
  let out = start;
  for (let row = 0; row < rows; row++) {
    const end = inline.always(putDecimal(out, load<i64>(row << 3, VALUES), scale));
    Put.slice(slices, row, out, end);
    out = end;
  }
  return out;
}

/** Writes "true" and "false" once, and points each cell's slice at one of them. */
export function writeBooleans(rows: i32, slices: usize, out: usize): usize {
  store<u64>(out, FALSE);
  store<u64>(out, TRUE, 8);
  for (let row = 0; row < rows; row++) {
    const value = usize(load<u8>(row, VALUES) !== 0);
    const word = out + (value << 3);
    Put.slice(slices, row, word, word + 5 - value);
  }
  return out + 16;
}
