// Backslash escapes, as JSON, Go, nginx and Apache write them.
import { EMPTY_TEXT } from "../../src/base/abi";
import { Ascii, BACKSLASH, LOWER, LOWER_A, LOWER_X, QUOTE, SLASH, ZERO } from "../ascii";
import { Simd } from "../simd";
import { isUtf8 } from "../utf8";
import { Log } from "./log-rows";

// Whose escapes a text has. Those of web servers are 0.
export const JSON_ESCAPES = 1;
export const GO_ESCAPES = 2;

const UPPER_U: u32 = 85;
const LOWER_U: u32 = 117;
const LOWER_V: u32 = 118;

/** The number that `count` hexadecimal digits spell, or -1. */
function hexadecimal(from: usize, count: usize, end: usize): i32 {
  if (from + count > end) return -1;
  let value: u32 = 0;
  for (let at = from; at < from + count; at++) {
    const byte = Ascii.at(at);
    const letter = (byte | LOWER) - LOWER_A;
    if (!Ascii.isDigit(byte) && letter > 5) return -1;
    value = (value << 4) | (Ascii.isDigit(byte) ? byte - ZERO : letter + 10);
  }
  return value;
}

/** The byte for a one-letter escape, or -1. */
function escapedByte(letter: u32, escapes: i32): i32 {
  const json = escapes === JSON_ESCAPES;
  if (letter === LOWER_A && escapes === GO_ESCAPES) return 7;
  if (letter === QUOTE || letter === BACKSLASH || (json && letter === SLASH)) return letter;
  if (letter === LOWER_V && !json) return 11;
  return letter === 110 ? 10 : letter === 116 ? 9 : letter === 114 ? 13 : letter === 98 ? 8 : letter === 102 ? 12 : -1;
}

/** Whether the backslash at `at` starts an escape of JSON, or the \x22 that nginx writes in its place. */
export function isJsonEscape(at: usize): bool {
  const letter = Ascii.at(at + 1);
  const digits: usize = letter === LOWER_U ? 4 : letter === LOWER_X ? 2 : 0;
  return (digits === 0 ? escapedByte(letter, JSON_ESCAPES) : hexadecimal(at + 2, digits, at + 6)) >= 0;
}

function writeCodePoint(out: usize, code: u32): usize {
  const followers: u32 = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  store<u8>(out, followers === 0 ? code : (0xff80 >> followers) | (code >> (6 * followers)));
  for (let at: u32 = 1; at <= followers; at++) store<u8>(out + at, 0x80 | ((code >> (6 * (followers - at))) & 0x3f));
  return out + followers + 1;
}

/** Writes [start, end) to `to` without its escapes, and returns the length. An unknown one stays as it is. */
export function resolveEscapes(to: usize, start: usize, end: usize, escapes: i32): i32 {
  let out = to;
  let at = start;
  while (at < end) {
    let byte = i32(Ascii.at(at++));
    if (u32(byte) === BACKSLASH && at < end) {
      const letter = Ascii.at(at);
      const digits: usize = letter === LOWER_U ? 4 : letter === UPPER_U && escapes === GO_ESCAPES ? 8 : 0;
      let code = digits === 0 ? -1 : hexadecimal(at + 1, digits, end);
      if (u32(code) <= 0x10ffff) {
        at += digits + 1;
        const pairs = code >> 10 === 0x36 && u32(load<u16>(at)) === (BACKSLASH | (LOWER_U << 8));
        const low = pairs ? hexadecimal(at + 2, 4, end) : -1;
        if (low >> 10 === 0x37) {
          code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
          at += 6;
        }
        out = writeCodePoint(out, code);
        continue;
      }
      const isHex = letter === LOWER_X;
      const resolved = isHex ? hexadecimal(at + 1, 2, end) : escapedByte(letter, escapes);
      if (resolved >= 0) {
        byte = resolved;
        at += isHex ? 3 : 1;
      }
    }
    store<u8>(out++, byte);
  }
  return i32(out - to);
}

/** Outside JSON, escapes of bytes that are not text stay as they are written, so that the cell can be read. */
export function setEscapedCell(row: i32, column: i32, start: usize, end: usize, escapes: i32): void {
  const twin = start + Log.mirror;
  const length = resolveEscapes(twin, start, end, escapes);
  if (escapes === JSON_ESCAPES || isUtf8(twin, length)) Log.setCell(row, column, twin, length);
  else Log.setCell(row, column, start, i32(end - start));
}

export class Quoted {
  /** Whether the string last skipped has an escape. */
  static escaped: bool = false;

  /** The closing quote of the string whose text starts at `start`, or `end`. */
  @inline static skip(start: usize, end: usize): usize {
    const quote = Simd.repeat(QUOTE);
    const backslash = Simd.repeat(BACKSLASH);
    let at = Simd.seek(start, end, quote, backslash);
    Quoted.escaped = false;
    while (Ascii.at(at) === BACKSLASH) {
      Quoted.escaped = true;
      at = Simd.seek(at + 2, end, quote, backslash);
    }
    return at;
  }

  /** Sets a cell to the string last skipped. */
  @inline static setCell(row: i32, column: i32, start: usize, end: usize, escapes: i32): void {
    if (Quoted.escaped) setEscapedCell(row, column, start, end, escapes);
    else Log.setCell(row, column, start, start === end ? EMPTY_TEXT : i32(end - start));
  }
}
