// A numeral is a token read as mantissa × 10^exponent, not yet fitted to a type. The readers fill one for each
// slot of the block, and the integer and float converters take it from there.
import { FLAG_LITERAL } from "../../src/base/abi";
import { LOWER } from "../ascii";
import { Rules } from "../memory";

export const NEGATIVE: u32 = 1;
/** Written with a decimal mark or an exponent. */
export const FRACTIONAL: u32 = 2;
/** Written with a leading zero, as codes are. */
export const PADDED: u32 = 4;
/** The mantissa lost digits that are not all zero. */
export const TRUNCATED: u32 = 8;
export const NOT_A_NUMBER: u32 = 16;
export const INFINITE: u32 = 32;
/** The mantissa lost digits, if only zeros, so the exponent does not say how many were written. */
export const SHORTENED: u32 = 64;

export const MANTISSAS = memory.data(64 * 8, 16);
export const EXPONENTS = memory.data(64 * 4, 16);
export const FLAGS = memory.data(64 * 4, 16);
/** For a TRUNCATED numeral, two doubles in units of its mantissa: the digits that were lost, and the last one's place. */
export const TAILS = memory.data(64 * 16, 16);

export class Numerals {
  /** The bits that make an e of each letter that can start an exponent: E, and in a literal Fortran's D too. */
  @inline static exponentFold(): u32 {
    return LOWER | u32(Rules.has(FLAG_LITERAL));
  }

  @inline static set(slot: i32, mantissa: u64, exponent: i32, flags: u32): void {
    store<u64>(slot << 3, mantissa, MANTISSAS);
    store<i32>(slot << 2, exponent, EXPONENTS);
    store<u32>(slot << 2, flags, FLAGS);
  }

  @inline static addFlags(slot: i32, flags: u32): void {
    store<u32>(slot << 2, Numerals.flags(slot) | flags, FLAGS);
  }

  @inline static mantissa(slot: i32): u64 {
    return load<u64>(slot << 3, MANTISSAS);
  }

  @inline static exponent(slot: i32): i32 {
    return load<i32>(slot << 2, EXPONENTS);
  }

  @inline static flags(slot: i32): u32 {
    return load<u32>(slot << 2, FLAGS);
  }
}
