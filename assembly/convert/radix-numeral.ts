// Integers in other bases, and in alphabets.
import { FLAG_HEXADECIMAL, FLAG_STRICT, NO_BYTE, RULE_DIGITS, RULE_RADIX } from "../../src/base/abi";
import { Ascii, HASH, LOWER, LOWER_X, MINUS, PLUS, ZERO } from "../ascii";
import { DEFERRED, RULES, Rules } from "../memory";
import { Simd } from "../simd";
import { Cells } from "./cells";
import { Nibbles } from "./hex-numerals";
import { Numerals, PADDED } from "./numerals";

const HIGH_BYTES_REVERSED = memory.data<u8>([15, 13, 11, 9, 7, 5, 3, 1, 0, 0, 0, 0, 0, 0, 0, 0], 16);

export class Hex {
  /** Reads up to 16 hexadecimal digits, after a sign and 0x; a `literal` must have 0x or #. */
  @inline static read(slot: i32, from: usize, end: usize, literal: bool): bool {
    const first = Ascii.at(from);
    const negative = u32(first === MINUS);
    let start = from + (negative | u32(first === PLUS));
    let flags = negative;
    if ((u32(load<u16>(start)) | (LOWER << 8)) === (ZERO | (LOWER_X << 8)) && !Rules.has(FLAG_STRICT)) start += 2;
    else if (!literal) flags |= (u32(Ascii.at(start) === ZERO) & u32(end - start > 1)) * PADDED;
    else if (Ascii.at(start) === HASH) start++;
    else return false;
    const count = i32(end - start);
    if (u32(count - 1) > 15) return false;

    const nibbles = Simd.tail(Nibbles.decode(v128.load(end - 16)), count);
    if (v128.any_true(i8x16.sub_sat_u(nibbles, Simd.repeat(15)))) return false;
    const packed = i8x16.swizzle(Nibbles.pairs(nibbles), v128.load(HIGH_BYTES_REVERSED));
    Numerals.set(slot, i64x2.extract_lane(packed, 0), 0, flags);
    return true;
  }
}

/** Reads the open cell into `slot` and returns true, or marks it as failed or deferred. */
export function readByDigitTable(index: i32, slot: i32): bool {
  const end = Cells.end;
  const first = Ascii.at(Cells.start);
  // An alphabet may use - and + as digits.
  const signed = (first === MINUS || first === PLUS) && Ascii.at(RULES + RULE_DIGITS + first) === u32(NO_BYTE);
  const start = Cells.start + u32(signed);
  const radix = u64(Rules.get(RULE_RADIX));
  const safe = u64.MAX_VALUE / radix;
  let value: u64 = 0;
  let at = start;
  for (; at < end; at++) {
    const digit = u64(Ascii.at(RULES + RULE_DIGITS + Ascii.at(at)));
    if (digit === u64(NO_BYTE)) break;
    const next = value * radix + digit;
    if (value > safe || next < digit || at - start > 1024) {
      Cells.mark(DEFERRED, index);
      return false;
    }
    value = next;
  }
  if (at !== end || at === start) {
    if (Rules.has(FLAG_HEXADECIMAL) && (Ascii.at(at) | LOWER) === LOWER_X) Cells.mark(DEFERRED, index);
    else Cells.reject(index, at);
    return false;
  }
  const padded = end - start > 1 && Ascii.at(start) === ZERO;
  Numerals.set(slot, value, 0, u32(signed && first === MINUS) | (padded ? PADDED : 0));
  return true;
}
