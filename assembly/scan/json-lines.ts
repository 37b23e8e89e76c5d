// A value counts only once the comma or brace after it is seen, so a line that is cut off never reads short.
// Damage to the structure fails the whole row, as it puts earlier values in doubt too: {"price":19,75}
import {
  EMPTY_TEXT,
  FAULT_DAMAGED,
  FAULT_SPOILT,
  MAX_DEPTH,
  SAW_TOO_DEEP,
  SAW_TOO_MANY_FIELDS,
} from "../../src/base/abi";
import { Ascii, CLOSE_BRACE, COLON, COMMA, DOT, LOWER, OPEN_BRACE, PLUS, QUOTE } from "../ascii";
import { BEFORES, ENDS } from "../memory";
import { JSON_ESCAPES, setEscapedCell } from "./escapes";
import { Json, NULL, skipContainer, skipEscapes } from "./json-values";
import { findKey, Keys, ROOT } from "./keys";
import { cutLines, Log } from "./log-rows";

const WHOLE: usize = 1;
const TOO_DEEP: usize = 0;

/** For each open object, the code of its parent's path and the address of its brace. */
const OPEN_OBJECTS = memory.data(MAX_DEPTH * 8, 8);

/** Returns WHOLE, TOO_DEEP, or the address of the first byte that does not fit. */
function scanLine(row: i32): usize {
  const start = Log.lineStart(row);
  let at = Json.skipBlanks(start);
  if (Ascii.at(at) !== OPEN_BRACE) return at;
  let previous = Keys.lineStart();
  let parent = ROOT;
  let depth = 1;
  const columnBytes = Log.columnBytes;

  // At the top of the loop, `at` is on the brace or comma before a key, or on a closing brace.
  while (true) {
    let key = Keys.after(previous);
    // Expected keys with plain strings and numbers have a loop without calls, which stays in registers.
    while (Keys.matches(key, at, parent)) {
      let value = at + Keys.length(key);
      let valueEnd = value;
      let next = value;
      if (Ascii.at(value) === QUOTE) {
        valueEnd = Json.stringStop(++value);
        if (Ascii.at(valueEnd) !== QUOTE) break;
        next = valueEnd + 1;
      } else if (Ascii.isDigit(Ascii.at(value))) next = valueEnd = Json.plainNumberEnd(value);
      const column = Keys.settledColumn(key);
      if (valueEnd === value || (Ascii.at(next) !== COMMA && Ascii.at(next) !== CLOSE_BRACE)) break;
      if (column >= 0) {
        const slot = usize(column) * columnBytes + (row << 2);
        if (load<u32>(slot, ENDS) !== start) break;
        store<u32>(slot, value - 1, BEFORES);
        store<u32>(slot, valueEnd, ENDS);
      } else if (column !== -1) break;
      at = next;
      previous = key;
      key = Keys.after(key);
    }
    if (depth === 1 && Ascii.at(at) === CLOSE_BRACE) break;
    if (!Keys.matches(key, at, parent)) {
      const mark = Ascii.at(at);
      const opening = Json.skipBlanks(at + 1);
      if (mark === OPEN_BRACE && Ascii.at(opening) === CLOSE_BRACE) {
        at = opening;
        continue;
      }
      if (mark === CLOSE_BRACE) {
        depth--;
        const brace = load<u32>(depth << 3, OPEN_OBJECTS + 4);
        const column = Keys.discovers ? -1 : Keys.statedColumn(parent);
        if (column >= 0) Log.setCell(row, column, brace, i32(at + 1 - brace));
        parent = load<i32>(depth << 3, OPEN_OBJECTS);
        at = opening;
        if (Ascii.at(at) !== COMMA && Ascii.at(at) !== CLOSE_BRACE) return at;
        continue;
      }
      if (Ascii.at(opening) !== QUOTE) return opening;
      const nameEnd = Json.skipString(opening);
      if (nameEnd === 0) return Json.fault;
      const colon = Json.skipBlanks(nameEnd);
      if (Ascii.at(colon) !== COLON) return colon;
      key = findKey(previous, parent, at, Json.skipBlanks(colon + 1), opening + 1, nameEnd - 1, JSON_ESCAPES);
    }
    previous = key;

    const value = Json.skipBlanks(at + Keys.length(key));
    const first = Ascii.at(value);
    let isEscaped = false;
    Json.isSpoilt = false;
    let valueEnd: usize;
    if (first === QUOTE) {
      const stop = Json.stringStop(value + 1);
      isEscaped = Ascii.at(stop) !== QUOTE;
      valueEnd = isEscaped ? skipEscapes(stop) : stop + 1;
    } else if ((first | LOWER) !== OPEN_BRACE) valueEnd = Json.skipScalar(value);
    else if (first === OPEN_BRACE && Keys.code(key) >= 0) {
      if (depth === MAX_DEPTH) return TOO_DEEP;
      store<i32>(depth << 3, parent, OPEN_OBJECTS);
      store<u32>(depth << 3, value, OPEN_OBJECTS + 4);
      depth++;
      parent = Keys.code(key);
      at = value;
      continue;
    } else valueEnd = skipContainer(value, depth);

    const column = Keys.column(key);
    at = valueEnd;
    if (at === 0 || Ascii.at(at) !== COMMA) {
      at = at === 0 ? Json.fault : Json.skipBlanks(at);
      if (valueEnd === 0 || (Ascii.at(at) !== COMMA && Ascii.at(at) !== CLOSE_BRACE)) {
        if (column >= 0) Log.setCell(row, column, value, FAULT_DAMAGED);
        return at;
      }
    }
    if (column < 0) continue;
    if (load<u32>(usize(column) * columnBytes + (row << 2), ENDS) !== start) Keys.noteLoss(key, value);
    const length = i32(valueEnd - value);
    if (Json.isSpoilt) Log.setCell(row, column, value, FAULT_SPOILT);
    else if (first !== QUOTE) Log.setCell(row, column, value, load<u32>(value) === NULL ? 0 : length);
    else if (isEscaped) setEscapedCell(row, column, value + 1, valueEnd - 1, JSON_ESCAPES);
    else Log.setCell(row, column, value + 1, length === 2 ? EMPTY_TEXT : length - 2);
  }
  at = Json.skipBlanks(at + 1);
  return at === Log.lineEnd(row) ? WHOLE : at;
}

export function scanJsonLines(text: usize, end: usize, keys: usize): i32 {
  Keys.use(keys);
  const rows = cutLines(text, end);
  for (let row = 0; row < rows; row++) {
    const outcome = scanLine(row);
    if (outcome === TOO_DEEP) return Log.stopBefore(row, text, SAW_TOO_DEEP);
    if (Keys.tooMany) return Log.stopBefore(row, text, SAW_TOO_MANY_FIELDS);
    if (outcome !== WHOLE) Keys.failLine(row, outcome !== Log.lineEnd(row));
  }
  return rows;
}

/**
 * Gives a column's unquoted numbers the decimal mark that its quoted ones have, so that one converter reads both.
 * They are copied to the mirror, where the punctuation after them leaves room. `mark` has its UTF-8 bytes.
 */
export function respellNumbers(befores: usize, ends: usize, rows: i32, text: usize, mark: u32): void {
  for (let slot: usize = 0; slot < usize(rows << 2); slot += 4) {
    let start = usize(load<u32>(befores + slot)) + 1;
    if (load<u32>(ends + slot) <= start) continue;
    if (start >= text + Log.mirror) start -= Log.mirror;
    const first = Ascii.at(start);
    if (Ascii.at(start - 1) === QUOTE || first < PLUS || first >= COLON) continue;
    let out = start + Log.mirror;
    store<u32>(befores + slot, out - 1);
    for (let at = start, end = Json.skipScalar(start); at < end; at++) {
      for (let bytes = Ascii.at(at) === DOT ? mark : Ascii.at(at); bytes !== 0; bytes >>= 8) store<u8>(out++, bytes);
    }
    store<u32>(ends + slot, out);
  }
}
