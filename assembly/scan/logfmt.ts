import { FAULT_DAMAGED, SAW_TOO_MANY_FIELDS } from "../../src/base/abi";
import { Ascii, EQUALS, QUOTE, SPACE, TAB } from "../ascii";
import { Simd } from "../simd";
import { isUtf8 } from "../utf8";
import { GO_ESCAPES, Quoted } from "./escapes";
import { findKey, Keys, ROOT } from "./keys";
import { cutLines, Log } from "./log-rows";

class Words {
  @inline static end(start: usize, lineEnd: usize): usize {
    return Simd.seek(start, lineEnd, Simd.repeat(SPACE), Simd.repeat(TAB));
  }

  /** The first byte that a key cannot have: an equals sign, a quote, a blank or a control character. */
  @inline static keyEnd(start: usize): usize {
    let at = start - 16;
    let stops: u32;
    do {
      at += 16;
      const bytes = v128.load(at);
      const marks = Simd.either(bytes, Simd.repeat(EQUALS), Simd.repeat(QUOTE));
      stops = i8x16.bitmask(v128.or(marks, i8x16.le_u(bytes, Simd.repeat(SPACE))));
    } while (stops === 0);
    return at + ctz(stops);
  }
}

/** Returns whether the line is whole: it has a pair, and closes its quotes. Words that are not pairs are passed over. */
function scanLine(row: i32): bool {
  const end = Log.lineEnd(row);
  let at = Log.lineStart(row);
  let previous = Keys.lineStart();
  let hasPairs = false;
  let followsBareValue = false;
  while (at < end) {
    let key = Keys.after(previous);
    if (!Keys.matches(key, at, ROOT)) {
      if (Ascii.isBlank(Ascii.at(at))) {
        at++;
        continue;
      }
      // Go's slog quotes a key that needs it: "the query"=x
      const quotes = usize(Ascii.at(at) === QUOTE);
      const stop = quotes ? Quoted.skip(at + 1, end) + 1 : Words.keyEnd(at);
      if (stop > end) return false;
      if (stop === at || Ascii.at(stop) !== EQUALS || !isUtf8(at, i32(stop - at))) {
        // It may be the rest of that value: msg=disk full
        if (followsBareValue && Keys.code(previous) >= 0) Keys.noteLoss(previous, at);
        at = Words.end(stop, end) + 1;
        continue;
      }
      key = findKey(previous, ROOT, at, stop + 1, at + quotes, stop - quotes, quotes ? GO_ESCAPES : 0);
    }
    previous = key;
    hasPairs = true;

    const value = at + Keys.length(key);
    const column = Keys.column(key);
    followsBareValue = Ascii.at(value) !== QUOTE;
    if (followsBareValue) {
      at = Words.end(value, end);
      if (column >= 0) Log.setCell(row, column, value, i32(at - value));
    } else {
      const closing = Quoted.skip(value + 1, end);
      at = closing + 1;
      if (closing === end || (at < end && !Ascii.isBlank(Ascii.at(at)))) {
        // Once a quote is out of place, there is no telling what is quoted in the rest of the line.
        if (column >= 0) Log.setCell(row, column, value, FAULT_DAMAGED);
        return false;
      }
      if (column >= 0) Quoted.setCell(row, column, value + 1, closing, GO_ESCAPES);
    }
    at++;
  }
  return hasPairs;
}

export function scanLogfmt(text: usize, end: usize, keys: usize): i32 {
  Keys.use(keys);
  const rows = cutLines(text, end);
  for (let row = 0; row < rows; row++) {
    if (!scanLine(row)) Keys.failLine(row, false);
    if (Keys.tooMany) return Log.stopBefore(row, text, SAW_TOO_MANY_FIELDS);
  }
  return rows;
}
