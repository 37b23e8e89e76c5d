import { FOUND_MARKS, FOUND_THREE_DECIMALS } from "../../src/base/abi";
import { APOSTROPHE, COMMA, DOT, LOWER, LOWER_A, SPACE } from "../ascii";
import { Digits } from "../convert/digits";
import { Simd } from "../simd";

class Bytes {
  /** Sets the high bit of each digit, and of each byte outside ASCII, which may be part of one. */
  @inline static digitLike(at: usize): v128 {
    return v128.or(Digits.among(at), v128.load(at));
  }

  /** Marks the bytes with which no quoted number starts: letters, line ends and commas. */
  @inline static startNoNumber(bytes: v128): v128 {
    const letters = i8x16.lt_u(i8x16.sub(v128.or(bytes, Simd.repeat(LOWER)), Simd.repeat(LOWER_A)), Simd.repeat(26));
    return v128.or(letters, v128.or(i8x16.lt_u(bytes, Simd.repeat(SPACE)), i8x16.eq(bytes, Simd.repeat(COMMA))));
  }
}

/**
 * Returns FOUND_ flags. None means that no number in the text can have a decimal comma or groups.
 * `commaSign` is the byte without which a cell holds no comma: the comma, or the quote where commas delimit.
 */
export function mayHaveNumberMarks(text: usize, end: usize, commaSign: u32): i32 {
  const dot = Simd.repeat(DOT);
  let threeDecimals = i32x4.splat(0);
  for (let at = text; at < end; at += 16) {
    const bytes = v128.load(at);
    const afterDigit = Bytes.digitLike(at - 1);
    const threeDigits = v128.and(v128.and(Bytes.digitLike(at + 1), Bytes.digitLike(at + 2)), Bytes.digitLike(at + 3));
    const inGroups = v128.and(afterDigit, threeDigits);
    const dots = i8x16.eq(bytes, dot);
    const twoDots = v128.and(dots, i8x16.eq(v128.load(at, 4), dot));
    // The high bit of a byte outside ASCII counts too: it may end a no-break space.
    const groupMarks = v128.or(
      v128.or(bytes, twoDots),
      Simd.either(bytes, Simd.repeat(SPACE), Simd.repeat(APOSTROPHE)),
    );
    const apart = v128.andnot(Bytes.startNoNumber(v128.load(at, 1)), afterDigit);
    const commas = v128.andnot(i8x16.eq(bytes, Simd.repeat(commaSign)), apart);
    const found = v128.or(v128.and(groupMarks, inGroups), commas);
    if (i8x16.bitmask(Simd.head(found, min<i32>(end - at, 16))) !== 0) return FOUND_MARKS;
    threeDecimals = v128.or(threeDecimals, v128.andnot(v128.and(dots, inGroups), Digits.among(at + 4)));
  }
  return i8x16.bitmask(threeDecimals) !== 0 ? FOUND_THREE_DECIMALS : 0;
}
