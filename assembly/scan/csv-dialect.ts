import { CSV_WHITESPACE } from "../../src/base/abi";
import { Ascii, TAB } from "../ascii";
import { Simd } from "../simd";

/** How the delimited text in the window is written. */
export class Dialect {
  /** The delimiter's first byte. The next member has all its bytes, the first lowest. */
  static delimiter: u32 = 0;
  static delimiterBytes: u64 = 0;
  static delimiterLength: i32 = 1;
  static quote: u32 = 0;
  static escape: u32 = 0;
  static comment: u32 = 0;
  static settings: i32 = 0;
  /** The number of fields in a row. */
  static width: i32 = 0;
  /** The distance from the text to its mirror, where a cell is written without its escapes. */
  static mirror: usize = 0;

  @inline static has(setting: i32): bool {
    return (Dialect.settings & setting) !== 0;
  }

  /** The first byte from `start` on that is not a blank, or `end`. */
  @inline static afterBlanks(start: usize, end: usize): usize {
    let at = start;
    while (at < end && Ascii.isBlank(Ascii.at(at))) at++;
    return at;
  }

  /** Where the blanks before `end` begin, or `start`. */
  @inline static beforeBlanks(start: usize, end: usize): usize {
    let at = end;
    while (at > start && Ascii.isBlank(Ascii.at(at - 1))) at--;
    return at;
  }

  @inline static isDelimiter(at: usize): bool {
    if (Ascii.at(at) === TAB && Dialect.has(CSV_WHITESPACE)) return true;
    return (load<u64>(at) ^ Dialect.delimiterBytes) << u64(64 - 8 * Dialect.delimiterLength) === 0;
  }

  /** Where the field starts that ends at an entry of the list of separators. */
  @inline static fieldStart(entry: usize): usize {
    const before = load<u32>(entry - 4);
    return Ascii.at(before) === Dialect.delimiter ? before + Dialect.delimiterLength : Ascii.separatorEnd(before) + 1;
  }

  /** The quote that closes the one at `opening`, or `end`. */
  static closingQuote(opening: usize, end: usize): usize {
    const quote = Simd.repeat(Dialect.quote);
    const mark = Dialect.escape < 128 ? Simd.repeat(Dialect.escape) : quote;
    let at = Simd.seek(opening + 1, end, quote, mark);
    while (at < end && (Ascii.at(at) !== Dialect.quote || (at + 1 < end && Ascii.at(at + 1) === Dialect.quote))) {
      at = Simd.seek(at + 2, end, quote, mark);
    }
    return at;
  }
}

export function setDialect(
  delimiter: u64,
  delimiterLength: i32,
  quote: u32,
  escapeMark: u32,
  comment: u32,
  settings: i32,
  width: i32,
): void {
  Dialect.delimiter = u32(delimiter) & 0xff;
  Dialect.delimiterBytes = delimiter;
  Dialect.delimiterLength = delimiterLength;
  Dialect.quote = quote;
  Dialect.escape = escapeMark;
  Dialect.comment = comment;
  Dialect.settings = settings;
  Dialect.width = width;
}
