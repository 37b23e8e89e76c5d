import { NO_BYTE, RESULT_CONSUMED, RESULT_LINES, RESULT_ROW_PER_LINE, RESULT_SAW } from "../../src/base/abi";
import { NEXT_STEP, ROWS, SPAN_BEFORES, SPAN_ENDS } from "../../src/base/steps-abi";
import { Ascii, CR, LF, SPACE, TAB } from "../ascii";
import { BEFORES, ENDS, POSITIONS, Result } from "../memory";
import { Simd } from "../simd";
import { Register, Window } from "../steps/machine";
import { POSITIONS_FULL, Positions } from "./positions";

/** Lists every LF and returns the end of the list, or 0 on meeting a CR. */
function findLineFeeds(text: usize, end: usize): usize {
  const lf = Simd.repeat(LF);
  const cr = Simd.repeat(CR);
  let out = POSITIONS;
  for (let at = text; at < end && out < POSITIONS_FULL; at += 64) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    if (Simd.any4(i8x16.eq(a, cr), i8x16.eq(b, cr), i8x16.eq(c, cr), i8x16.eq(d, cr))) return 0;
    out = Positions.append(out, at, Simd.find64(a, b, c, d, lf));
  }
  return out;
}

class Separators {
  @inline static among(at: usize, first: v128, second: v128): v128 {
    return v128.or(Simd.lineEnds(at), Simd.either(v128.load(at), first, second));
  }
}

/** Lists every line end, `first` and `second`, and returns the end of the list. */
function findSeparators(text: usize, end: usize, firstByte: u32, secondByte: u32): usize {
  const first = Simd.repeat(firstByte);
  const second = Simd.repeat(secondByte);
  let out = POSITIONS;
  for (let at = text; at < end && out < POSITIONS_FULL; at += 64) {
    const mask = Simd.bits64(
      Separators.among(at, first, second),
      Separators.among(at + 16, first, second),
      Separators.among(at + 32, first, second),
      Separators.among(at + 48, first, second),
    );
    out = Positions.append(out, at, mask);
  }
  return out;
}

/** Lists every line end in POSITIONS and returns the end of the list. */
export function findLineEnds(text: usize, end: usize): usize {
  const listEnd = findLineFeeds(text, end);
  return listEnd !== 0 ? listEnd : findSeparators(text, end, CR, CR);
}

/** Turns separator positions into spans, leaving out comment lines and, if asked, empty tokens. */
function cutTokens(text: usize, end: usize, listEnd: usize, dropEmpty: bool, comment: u32): i32 {
  let before = text - 1;
  let lines = 0;
  let out: usize = 0;
  let entry = POSITIONS;
  while (entry < listEnd) {
    if (Ascii.at(before + 1) === comment && comment !== u32(NO_BYTE) && Ascii.isLineEnd(Ascii.at(before))) {
      const lineEnd = Simd.seek(before + 1, end, Simd.repeat(LF), Simd.repeat(CR));
      if (lineEnd === end) break;
      while (entry < listEnd && load<u32>(entry) <= lineEnd) entry += 4;
      before = Ascii.separatorEnd(lineEnd);
      lines++;
      continue;
    }
    const position = load<u32>(entry);
    store<u32>(out, before, BEFORES);
    store<u32>(out, position, ENDS);
    out += (usize(!dropEmpty) | usize(position !== before + 1)) << 2;
    lines += i32(Ascii.isLineEnd(Ascii.at(position)));
    before = Ascii.separatorEnd(position);
    entry += 4;
  }
  Result.set(RESULT_CONSUMED, before + 1 - text);
  Result.set(RESULT_LINES, lines);
  Register.set(SPAN_BEFORES, BEFORES);
  Register.set(SPAN_ENDS, ENDS);
  return i32(out >> 2);
}

/** Cuts a token list into spans. The byte before `text` says whether it starts a line. */
function scanTokens(text: usize, end: usize, separator: u32, whitespace: bool, comment: u32): i32 {
  const linesOnly = !whitespace && separator === u32(NO_BYTE);
  const plain = linesOnly && comment === u32(NO_BYTE);
  Result.set(RESULT_ROW_PER_LINE, usize(plain));
  Result.set(RESULT_SAW, 0);

  let listEnd = plain ? findLineFeeds(text, end) : 0;
  if (listEnd !== 0) {
    const count = i32(listEnd - POSITIONS) >> 2;
    store<u32>(POSITIONS - 4, text - 1);
    Result.set(RESULT_CONSUMED, load<u32>(listEnd - 4) + 1 - text);
    Result.set(RESULT_LINES, count);
    Register.set(SPAN_BEFORES, POSITIONS - 4);
    Register.set(SPAN_ENDS, POSITIONS);
    return count;
  }
  const first = whitespace ? SPACE : linesOnly ? CR : separator;
  listEnd = findSeparators(text, end, first, whitespace ? TAB : first);
  return cutTokens(text, end, listEnd, whitespace, comment);
}

/** Where the spans of the window's tokens are. */
let tokenBefores: usize = 0;
let tokenEnds: usize = 0;

export function cutTokenList(separator: u32, whitespace: bool, comment: u32): i32 {
  Register.set(ROWS, scanTokens(Window.text, Window.end, separator, whitespace, comment));
  tokenBefores = Window.befores;
  tokenEnds = Window.ends;
  return NEXT_STEP;
}

export function useTokens(): i32 {
  Register.set(SPAN_BEFORES, tokenBefores);
  Register.set(SPAN_ENDS, tokenEnds);
  return NEXT_STEP;
}
