// Text as a JSON string or a CSV field. A special byte is one that may need an escape, or quotes around its cell.
import { ROW_GUARDED, STYLE_GUARDS_FORMULAS, STYLE_JSON, STYLE_ONE_COLUMN } from "../../src/base/writers-abi";
import {
  APOSTROPHE,
  Ascii,
  BACKSLASH,
  COMMA,
  CR,
  EQUALS,
  HASH,
  LF,
  LOWER_A,
  MINUS,
  PERCENT,
  PLUS,
  QUOTE,
  SPACE,
  TAB,
  ZERO,
} from "../ascii";
import { Simd } from "../simd";
import { FULL_WIDTH_LEAD, isFormula } from "./formulas";
import { Put } from "./put";

const SEMICOLON: u32 = 59;
const AT_SIGN: u32 = 64;
const BAR: u32 = 124;
const DELETE: u32 = 127;
/** "\u" */
const UNICODE_ESCAPE: u32 = 0x755c;
/** From backspace to carriage return, the letters of their escapes: "btn", none, "fr". */
const ESCAPE_LETTERS: u64 = 0x7266006e7462;

/** By a field's first byte: whether it needs quotes, and whether `isFormula` must look at it. */
const STARTS = memory.data(256);
const NEEDS_QUOTES = 1;
const IS_FORMULA = STYLE_GUARDS_FORMULAS;
// Readers that detect the dialect could take these for padding, a comment, a quote or a byte order mark.
store<u8>(STARTS + SPACE, NEEDS_QUOTES);
store<u8>(STARTS + HASH, NEEDS_QUOTES);
store<u8>(STARTS + PERCENT, NEEDS_QUOTES);
store<u8>(STARTS + APOSTROPHE, NEEDS_QUOTES);
store<u8>(STARTS + FULL_WIDTH_LEAD, NEEDS_QUOTES | IS_FORMULA);
store<u8>(STARTS + EQUALS, IS_FORMULA);
store<u8>(STARTS + PLUS, IS_FORMULA);
store<u8>(STARTS + MINUS, IS_FORMULA);
store<u8>(STARTS + AT_SIGN, IS_FORMULA);
store<u8>(STARTS + TAB, IS_FORMULA);
store<u8>(STARTS + CR, IS_FORMULA);
store<u8>(STARTS + LF, IS_FORMULA);

/** Each finds the special ones among 16 bytes. */
class Specials {
  /**
   * The special bytes of JSON. The last three tested are the lead bytes of the characters that `isUnprintable` names.
   */
  @inline static inJson(bytes: v128): u32 {
    const marks = Simd.either(bytes, Simd.repeat(QUOTE), Simd.repeat(BACKSLASH));
    const controls = v128.or(i8x16.lt_u(bytes, Simd.repeat(SPACE)), i8x16.eq(bytes, Simd.repeat(DELETE)));
    const leads = v128.or(Simd.either(bytes, Simd.repeat(0xc2), Simd.repeat(0xd8)), i8x16.eq(bytes, Simd.repeat(0xe2)));
    return i8x16.bitmask(v128.or(v128.or(marks, controls), leads));
  }

  /** The special bytes of CSV. Other common delimiters count too, so that no reader detects one of them. */
  @inline static inCsv(bytes: v128, style: i32): u32 {
    const marks = Simd.either(bytes, Simd.repeat(QUOTE), Simd.repeat(COMMA));
    const delimiters = Simd.either(bytes, Simd.repeat(SEMICOLON), Simd.repeat(BAR));
    const controls = i8x16.lt_u(bytes, Simd.repeat(SPACE + u32((style & STYLE_ONE_COLUMN) !== 0)));
    return i8x16.bitmask(v128.or(v128.or(marks, delimiters), controls));
  }
}

export function countSpecials(text: usize, length: i32, style: i32): i32 {
  let count = 0;
  for (let at = 0; at < length; at += 16) {
    const bytes = v128.load(text + at);
    const found = style & STYLE_JSON ? Specials.inJson(bytes) : Specials.inCsv(bytes, style);
    if (found !== 0) count += popcnt(found & ((1 << min(length - at, 16)) - 1));
  }
  return count;
}

/** Control characters, and those that reorder or break lines. */
function isUnprintable(code: u32): bool {
  return code < 0xa0 || code === 0x61c || code - 0x200e < 2 || code - 0x2028 < 7 || code - 0x2066 < 4;
}

function putUnicodeEscape(out: usize, code: u32): usize {
  store<u16>(out, UNICODE_ESCAPE);
  for (let place: u32 = 0; place < 4; place++) {
    const digit = (code >> (12 - 4 * place)) & 15;
    store<u8>(out + place, digit < 10 ? ZERO + digit : LOWER_A + digit - 10, 2);
  }
  return out + 6;
}

function putEscaped(start: usize, from: usize, end: usize): usize {
  let out = start;
  let at = from;
  while (at < end) {
    const bytes = v128.load(at);
    v128.store(out, bytes);
    const plain = min<u32>(ctz(Specials.inJson(bytes) | 0x10000), end - at);
    out += plain;
    at += plain;
    if (plain === 16 || at === end) continue;

    let code = Ascii.at(at);
    let letter = code === QUOTE || code === BACKSLASH ? code : 0;
    if (code - 8 < 6) letter = u32(ESCAPE_LETTERS >> u64((code - 8) << 3)) & 0xff;
    const length: usize = code < 0x80 ? 1 : code < 0xe0 ? 2 : 3;
    if (length > 1) code = ((code & 0x1f) << 6) | (Ascii.at(at + 1) & 0x3f);
    if (length > 2) code = (code << 6) | (Ascii.at(at + 2) & 0x3f);
    if (letter !== 0) out = Put.byte(Put.byte(out, BACKSLASH), letter);
    else out = isUnprintable(code) ? putUnicodeEscape(out, code) : Put.text(out, at, length);
    at += length;
  }
  return out;
}

function putWithQuotesDoubled(start: usize, from: usize, end: usize): usize {
  let out = start;
  let at = from;
  while (at < end) {
    const quote = Simd.seek(at, end, Simd.repeat(QUOTE), Simd.repeat(QUOTE));
    out = Put.text(out, at, quote - at);
    if (quote < end) out = Put.byte(Put.byte(out, QUOTE), QUOTE);
    at = quote + 1;
  }
  return out;
}

function writeStrings(rows: i32, slices: usize, start: usize, text: usize, ends: usize, isPlain: bool): usize {
  let out = start;
  let from = text;
  for (let row = 0; row < rows; row++) {
    const to = text + load<u32>(ends + (row << 2));
    let end = Put.byte(out, QUOTE);
    end = Put.byte(isPlain ? Put.text(end, from, to - from) : putEscaped(end, from, to), QUOTE);
    Put.slice(slices, row, out, end);
    out = end;
    from = to;
  }
  return out;
}

export function writeTexts(
  rows: i32,
  slices: usize,
  start: usize,
  text: usize,
  ends: usize,
  specials: i32,
  marks: usize,
  style: i32,
): usize {
  if (style & STYLE_JSON) return writeStrings(rows, slices, start, text, ends, specials === 0);
  const concerns = NEEDS_QUOTES | (style & IS_FORMULA);
  let out = start;
  let from = text;
  for (let row = 0; row < rows; row++) {
    const to = text + load<u32>(ends + (row << 2));
    const length = i32(to - from);
    let concern = length === 0 ? NEEDS_QUOTES : i32(Ascii.at(STARTS + Ascii.at(from))) & concerns;
    if (concern & IS_FORMULA && !isFormula(from, to)) concern &= NEEDS_QUOTES;
    let end: usize;
    if (concern === 0 && Ascii.at(to - 1) !== SPACE && (specials === 0 || countSpecials(from, length, style) === 0)) {
      end = Put.text(out, from, length);
    } else {
      end = Put.byte(out, QUOTE);
      if (concern & IS_FORMULA) {
        end = Put.byte(end, APOSTROPHE);
        store<u8>(marks + row, load<u8>(marks + row) | ROW_GUARDED);
      }
      end = Put.byte(putWithQuotesDoubled(end, from, to), QUOTE);
    }
    Put.slice(slices, row, out, end);
    out = end;
    from = to;
  }
  return out;
}
