// Which text a spreadsheet could run as a formula, if it stood in a CSV file as it is.
import { Ascii, CLOSE_PAREN, COMMA, DOLLAR, DOT, MINUS, OPEN_PAREN, PERCENT, PLUS, SPACE } from "../ascii";

/** The first UTF-8 byte of U+F000 to U+FFFF, among which are the full-width signs. */
export const FULL_WIDTH_LEAD: u32 = 0xef;

/** Unicode 17's category Sc beyond ASCII, as the first and last code point of each range. */
// biome-ignore format: a table
const CURRENCY_RANGES = memory.data<u32>([
  0xa2, 0xa5, 0x58f, 0x58f, 0x60b, 0x60b, 0x7fe, 0x7ff, 0x9f2, 0x9f3, 0x9fb, 0x9fb, 0xaf1, 0xaf1,
  0xbf9, 0xbf9, 0xe3f, 0xe3f, 0x17db, 0x17db, 0x20a0, 0x20c1, 0xa838, 0xa838, 0xfdfc, 0xfdfc, 0xfe69, 0xfe69,
  0xff04, 0xff04, 0xffe0, 0xffe1, 0xffe5, 0xffe6, 0x11fdd, 0x11fe0, 0x1e2ff, 0x1e2ff, 0x1ecb0, 0x1ecb0,
]);
const CURRENCY_RANGE_COUNT = 20;

/** A bit for each ASCII character of an amount or a telephone number, digits aside. All are below 64. */
// biome-ignore format: a table
const AMOUNT_MARKS: u64 =
  (u64(1) << SPACE) | (u64(1) << DOLLAR) | (u64(1) << PERCENT) | (u64(1) << OPEN_PAREN) |
  (u64(1) << CLOSE_PAREN) | (u64(1) << COMMA) | (u64(1) << MINUS) | (u64(1) << DOT);

function isCurrencySign(code: u32): bool {
  for (let range = 0; range < CURRENCY_RANGE_COUNT; range++) {
    const bounds = CURRENCY_RANGES + (range << 3);
    if (code <= load<u32>(bounds, 4)) return code >= load<u32>(bounds);
  }
  return false;
}

/** The code point of a character of two to four bytes. The text of a cell is valid UTF-8. */
function codePointAt(start: usize, length: u32): u32 {
  let code = Ascii.at(start) & (0x7f >> length);
  for (let at: u32 = 1; at < length; at++) code = (code << 6) | (Ascii.at(start + at) & 0x3f);
  return code;
}

/** Whether there are only digits, spaces, `.,%()-` and currency signs, which can neither call nor refer to anything. */
function isInert(from: usize, to: usize): bool {
  let at = from;
  while (at < to) {
    const byte = Ascii.at(at);
    if (byte < 0x80) {
      if (!Ascii.isDigit(byte) && (byte >= 64 || ((AMOUNT_MARKS >> u64(byte)) & 1) === 0)) return false;
      at++;
    } else {
      const length: u32 = byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
      if (!isCurrencySign(codePointAt(at, length))) return false;
      at += length;
    }
  }
  return true;
}

/** Decides for a cell whose first byte is one of `=+-@`, a tab, a line end or `FULL_WIDTH_LEAD`. */
export function isFormula(from: usize, to: usize): bool {
  const first = Ascii.at(from);
  if (first === PLUS || first === MINUS) return !isInert(from + 1, to);
  if (first !== FULL_WIDTH_LEAD) return true;
  // ＝, ＋, － and ＠, which spreadsheets in East Asian locales take for their ASCII twins.
  const code = codePointAt(from, 3);
  return code === 0xff1d || code === 0xff0b || code === 0xff0d || code === 0xff20;
}
