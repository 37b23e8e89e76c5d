export const TAB: u32 = 9;
export const LF: u32 = 10;
export const CR: u32 = 13;
export const CRLF: u32 = 0x0a0d;
export const SPACE: u32 = 32;
export const QUOTE: u32 = 34;
export const HASH: u32 = 35;
export const DOLLAR: u32 = 36;
export const PERCENT: u32 = 37;
export const APOSTROPHE: u32 = 39;
export const OPEN_PAREN: u32 = 40;
export const CLOSE_PAREN: u32 = 41;
export const PLUS: u32 = 43;
export const COMMA: u32 = 44;
export const MINUS: u32 = 45;
export const DOT: u32 = 46;
export const SLASH: u32 = 47;
export const ZERO: u32 = 48;
export const COLON: u32 = 58;
export const EQUALS: u32 = 61;
export const OPEN_BRACKET: u32 = 91;
export const BACKSLASH: u32 = 92;
export const LOWER_A: u32 = 97;
export const LOWER_E: u32 = 101;
export const LOWER_X: u32 = 120;
export const OPEN_BRACE: u32 = 123;
export const CLOSE_BRACE: u32 = 125;
/** Or-ing this into a letter makes it lower case. */
export const LOWER: u32 = 0x20;

export class Ascii {
  @inline static at(address: usize): u32 {
    return u32(load<u8>(address));
  }

  @inline static isDigit(byte: u32): bool {
    return byte - ZERO < 10;
  }

  @inline static isLineEnd(byte: u32): bool {
    return bool(u32(byte === LF) | u32(byte === CR));
  }

  @inline static isBlank(byte: u32): bool {
    return bool(u32(byte === SPACE) | u32(byte === TAB));
  }

  @inline static isWhitespace(byte: u32): bool {
    return bool(u32(byte === SPACE) | u32(byte - TAB < 5));
  }

  /** The last byte of the separator at `position`: the next one, when it is the CR of a CRLF. */
  @inline static separatorEnd(position: usize): usize {
    return position + usize(u32(load<u16>(position)) === CRLF);
  }
}
