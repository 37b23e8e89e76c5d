// Floats as JavaScript prints them, but for -0, which keeps its sign.
import { STYLE_JSON } from "../../src/base/writers-abi";
import { DOT, LOWER_E, MINUS, PLUS, ZERO } from "../ascii";
import { VALUES } from "../memory";
import { Simd } from "../simd";
import { EIGHT_DIGITS, Put, placePoint } from "./put";
import { Shortest, shortestOfDouble, shortestOfSingle } from "./shortest";

const NAN: u32 = 0x4e614e;
const INFINITY: u64 = 0x7974696e69666e49;

// A number is written without an exponent from 10^-6 up to 10^21.
const MOST_LEADING_ZEROS = 6;
const MOST_WHOLE_DIGITS = 21;

const POWERS_OF_TEN = memory.data<f64>([1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6]);

/** How many digits the number last given to `putDigits` has after its point, if written without an exponent. */
let lastDecimals = 0;

/** `digits` × 10^exponent, for up to 17 digits that are not all zeros. */
function putDigits(out: usize, digits: u64, exponent: i32): usize {
  const padded = Put.unsigned(out, digits);
  const zeros = clz(~(Simd.find(v128.load(padded - 16), Simd.repeat(ZERO)) << 16));
  let end = padded - zeros;
  const count = i32(end - out);
  const wholeDigits = i32(padded - out) + exponent;
  lastDecimals = count - wholeDigits;
  if (wholeDigits > -MOST_LEADING_ZEROS && wholeDigits <= MOST_WHOLE_DIGITS) {
    if (lastDecimals > 0) return placePoint(out, end, lastDecimals);
    v128.store(end, Simd.repeat(ZERO));
    v128.store(end, Simd.repeat(ZERO), 16);
    return out + wholeDigits;
  }
  if (count > 1) end = placePoint(out, end, count - 1);
  end = Put.byte(Put.byte(end, LOWER_E), wholeDigits > 0 ? PLUS : MINUS);
  return Put.unsigned(end, abs(wholeDigits - 1));
}

/** JSON has these only as strings. */
function putNonFinite(out: usize, value: f64, style: i32): usize {
  const isNan = abs(value) !== Infinity;
  const word = Put.sign(Put.jsonQuote(out, style), value < 0);
  store<u64>(word, isNan ? NAN : INFINITY);
  return Put.jsonQuote(word + (isNan ? 3 : 8), style);
}

function putFloat(out: usize, value: f64, isSingle: bool, style: i32): usize {
  if (!(abs(value) <= f64.MAX_VALUE)) return putNonFinite(out, value, style);
  const digits = isSingle
    ? shortestOfSingle(reinterpret<u32>(f32(abs(value))))
    : shortestOfDouble(reinterpret<u64>(abs(value)));
  return putDigits(Put.sign(out, value < 0), digits, Shortest.exponent);
}

/**
 * Most columns have a few decimals, and the same number of them. A short decimal that reads back as the float is its
 * shortest text, as no two decimals of 15 digits share a double, and no two of 6 digits a float32.
 */
function writeAll<T>(rows: i32, slices: usize, start: usize, style: i32): usize {
  const isSingle = sizeof<T>() === 4;
  const limit: f64 = isSingle ? 1e6 : f64(EIGHT_DIGITS);
  let decimals = 2;
  let factor: f64 = 100;
  let out = start;
  for (let row = 0; row < rows; row++) {
    const value = f64(load<T>(row << alignof<T>(), VALUES));
    const units = nearest(abs(value) * factor);
    const readBack = isSingle ? f64(f32(units) / f32(factor)) : units / factor;
    let end: usize;
    if (units < limit && readBack === abs(value)) {
      // Adding 2^52 leaves a whole number in the low bits.
      const whole = u64(u32(reinterpret<u64>(units + 4503599627370496.0)));
      end = Put.shortDecimal(Put.sign(out, reinterpret<i64>(value) < 0), whole, decimals, true);
      // Readers of JSON take -0 for an integer, which has no sign.
      if (reinterpret<i64>(value) === i64.MIN_VALUE && style & STYLE_JSON) end = Put.byte(Put.byte(end, DOT), ZERO);
    } else {
      end = putFloat(out, value, isSingle, style);
      if (lastDecimals <= MOST_LEADING_ZEROS) decimals = max(lastDecimals, 1);
      factor = load<f64>(decimals << 3, POWERS_OF_TEN);
    }
    Put.slice(slices, row, out, end);
    out = end;
  }
  return out;
}

export function writeFloats(rows: i32, slices: usize, out: usize, width: i32, style: i32): usize {
  return width === 4 ? writeAll<f32>(rows, slices, out, style) : writeAll<f64>(rows, slices, out, style);
}
