// Small pieces of text. Each function writes at `out`, perhaps some bytes too many, and returns the end of its text.
import { STYLE_JSON } from "../../src/base/writers-abi";
import { DOT, MINUS, QUOTE, ZERO } from "../ascii";
import { Simd } from "../simd";

const ZEROS: u64 = 0x3030303030303030;
export const EIGHT_DIGITS: u64 = 100000000;

export class Put {
  /** Records a cell's text. */
  @inline static slice(slices: usize, row: i32, start: usize, end: usize): void {
    const slice = slices + (row << 3);
    store<u32>(slice, start);
    store<u32>(slice, end - start, 4);
  }

  @inline static byte(out: usize, byte: u32): usize {
    store<u8>(out, byte);
    return out + 1;
  }

  @inline static sign(out: usize, isNegative: bool): usize {
    store<u8>(out, MINUS);
    return out + usize(isNegative);
  }

  /** A quote in JSON, and nothing in CSV. */
  @inline static jsonQuote(out: usize, style: i32): usize {
    store<u8>(out, QUOTE);
    return out + (style & STYLE_JSON);
  }

  /** Two vectors at once, so that most text needs no loop. */
  @inline static text(out: usize, from: usize, length: i32): usize {
    const second = v128.load(from, 16);
    v128.store(out, v128.load(from));
    v128.store(out, second, 16);
    if (length > 32) Simd.copy(out + 32, from + 32, length - 32);
    return out + length;
  }

  /** The eight digits of a value below 10^8, one to a byte and the first lowest. Each step halves all groups at once. */
  @inline static digitsOf(value: u64): u64 {
    const high = (value * 109951163) >> 40;
    const fours = high | ((value - high * 10000) << 32);
    const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
    const twos = hundreds | ((fours - hundreds * 100) << 16);
    const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
    return tens | ((twos - tens * 10) << 8);
  }

  /** The last `count` of a value's eight digits. */
  @inline static padded(out: usize, value: u64, count: i32): usize {
    store<u64>(out, (Put.digitsOf(value) | ZEROS) >> u64(64 - (count << 3)));
    return out + count;
  }

  /** The first `count` of eight digits, without needless zeros in front. */
  @inline static leading(out: usize, digits: u64, count: i32): usize {
    const skipped = ctz(digits | (u64(1) << u64((count << 3) - 8))) & 56;
    store<u64>(out, (digits | ZEROS) >> skipped);
    return out + count - usize(skipped >> 3);
  }

  @inline static unsigned(out: usize, value: u64): usize {
    return value < EIGHT_DIGITS ? Put.leading(out, Put.digitsOf(value), 8) : putLong(out, value);
  }

  /** A value below 10^8 with 1 to 7 of its digits after the point. With `trims`, needless zeros are left off. */
  @inline static shortDecimal(out: usize, value: u64, scale: i32, trims: bool): usize {
    const digits = Put.digitsOf(value);
    const point = Put.leading(out, digits, 8 - scale);
    const fraction = (digits >> u64(64 - (scale << 3))) << 8;
    store<u64>(point, fraction | (ZEROS << 8) | DOT);
    return point + (trims ? usize((71 - clz(fraction)) >> 3) : usize(scale + 1));
  }
}

function putLong(out: usize, value: u64): usize {
  const high = value / EIGHT_DIGITS;
  const end = high < EIGHT_DIGITS ? Put.leading(out, Put.digitsOf(high), 8) : putLong(out, high);
  return Put.padded(end, value - high * EIGHT_DIGITS, 8);
}

/** Puts a point before the last `scale` of the up to 20 digits from `start` to `end`, with zeros if they are fewer. */
export function placePoint(start: usize, end: usize, scale: i32): usize {
  const count = i32(end - start);
  if (count > scale) {
    Put.text(end - scale + 1, end - scale, scale);
    store<u8>(end - scale, DOT);
    return end + 1;
  }
  const digits = start + 2 + scale - count;
  Put.text(digits, start, count);
  for (let at = start; at < digits; at++) store<u8>(at, ZERO);
  store<u8>(start, DOT, 1);
  return digits + count;
}

/** `value` × 10^-scale, with all `scale` digits after the point. */
export function putDecimal(out: usize, value: i64, scale: i32): usize {
  const start = Put.sign(out, value < 0);
  const magnitude = u64(abs(value));
  if (magnitude < EIGHT_DIGITS && u32(scale - 1) < 7) return Put.shortDecimal(start, magnitude, scale, false);
  const end = Put.unsigned(start, magnitude);
  return scale === 0 ? end : placePoint(start, end, scale);
}
