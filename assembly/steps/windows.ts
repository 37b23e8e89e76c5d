// The steps that move from window to window through the input that has been loaded, and those that find spans. A window
// is scanned where it lies. Scanners read whole blocks, so the bytes after it are covered up until it is done.
import * as abi from "../../src/base/abi";
import * as steps from "../../src/base/steps-abi";
import { Ascii, CR, LF } from "../ascii";
import { BEFORES, ENDS, Result } from "../memory";
import { Simd } from "../simd";
import { Region, Register, report, Window } from "./machine";

/** With fewer rows than this, the steps for each column cost more than its cells do. */
const WINDOW_ROWS = 384;
const COVER_BYTES: i32 = 96;
const COVERED_BYTES = memory.data(COVER_BYTES, 16);

function cover(at: usize): void {
  Register.set(steps.COVERED, at);
  for (let offset = 0; offset < COVER_BYTES; offset += 16) {
    v128.store(COVERED_BYTES + offset, v128.load(at + offset));
    v128.store(at + offset, Simd.repeat(abi.NO_BYTE));
  }
}

function uncover(): void {
  const at = usize(Register.get(steps.COVERED));
  if (at !== 0) Simd.copy(at, COVERED_BYTES, COVER_BYTES);
  Register.set(steps.COVERED, 0);
}

function bytesLeft(): i32 {
  return Register.get(steps.INPUT_END) - Register.get(steps.TEXT);
}

/**
 * Chooses the next window, and reports how many bytes it wants when too few are loaded. `separator` is a byte that ends
 * a record as a line end does.
 */
export function beginWindow(maxRecordBytes: i32, separator: u32): i32 {
  uncover();
  if (Register.get(steps.ROWS_DONE) >= Register.get(steps.ROWS_ALLOWED)) return steps.STOP;
  const forced = Register.get(steps.FORCED_SIZE);
  const size = forced !== 0 ? forced : min(Register.get(steps.WINDOW_SIZE), maxRecordBytes + 1);
  if (bytesLeft() <= size && Register.get(steps.INPUT_STATE) === steps.INPUT_HAS_MORE) report(size + 1);
  const left = bytesLeft();
  if (left === 0) return steps.STOP;

  const text = Window.text;
  const isFinal = Register.get(steps.INPUT_STATE) === steps.INPUT_IS_FINAL;
  let end = text + min(size, left);
  // A CR and its LF must be seen together.
  if (Ascii.at(end - 1) === CR) end += size < left ? usize(Ascii.at(end) === LF) : usize(isFinal) - 1;
  const isLast = isFinal && end === text + left;
  const lastByte = Ascii.at(end - 1);
  const isUnterminated = isLast && !Ascii.isLineEnd(lastByte) && (lastByte !== separator || separator >= 128);
  store<u8>(text - 1, Register.get(steps.STARTS_LINE) !== 0 ? LF : abi.NO_BYTE);
  cover(end);
  if (isUnterminated) store<u8>(end++, LF);
  Register.set(steps.TEXT_END, end);
  Register.set(steps.IS_LAST, usize(isLast || forced !== 0));
  Register.set(steps.IS_UNTERMINATED, usize(isUnterminated));
  const rowsLeft = Register.get(steps.ROWS_ALLOWED) - Register.get(steps.ROWS_DONE);
  Register.set(steps.MOST_ROWS, min(rowsLeft, Register.get(steps.ROWS_PER_WINDOW)));
  Register.set(steps.FORCED_SIZE, 0);
  Register.set(steps.IS_ASCII, 0);
  return steps.NEXT_STEP;
}

/** After the scan. A window without a whole record is tried again larger, or reported with its length if it may not be. */
export function acceptWindow(maxRecordBytes: i32): i32 {
  const length = Register.get(steps.COVERED) - Register.get(steps.TEXT);
  const consumed = min<i32>(Result.get(abi.RESULT_CONSUMED), length);
  if (consumed > 0) {
    Result.set(abi.RESULT_CONSUMED, consumed);
    const wanted = min<i64>((i64(consumed) * WINDOW_ROWS) / max(Window.rows, 1), steps.WINDOW_CAPACITY);
    Register.set(steps.WINDOW_SIZE, max(i32(wanted), steps.WINDOW_BYTES));
    return steps.NEXT_STEP;
  }
  if (length > maxRecordBytes || Result.get(abi.RESULT_SAW) & (abi.SAW_TOO_MANY_FIELDS | abi.SAW_TOO_DEEP))
    report(length);
  const size = min(Register.get(steps.WINDOW_SIZE), maxRecordBytes + 1);
  if (size >= bytesLeft()) return steps.STOP;
  Register.set(steps.WINDOW_SIZE, size << 2);
  return steps.FIRST_SECTION;
}

export function skipEmptyWindow(): i32 {
  return Window.rows === 0 ? steps.LAST_SECTION : steps.NEXT_STEP;
}

/** Moves past the window. */
export function endWindow(): i32 {
  if (Register.get(steps.REPORTS_END) !== 0) report();
  const end = Window.consumedEnd;
  Register.add(steps.ROWS_DONE, Window.rows);
  Register.add(steps.BYTES_DONE, Result.get(abi.RESULT_CONSUMED));
  Register.add(steps.LINES_DONE, Result.get(abi.RESULT_LINES));
  Register.set(steps.SAW, Register.get(steps.SAW) | Result.get(abi.RESULT_SAW));
  Register.set(steps.STARTS_LINE, usize(Ascii.isLineEnd(Ascii.at(end - 1))));
  Register.set(steps.TEXT, end);
  return Register.get(steps.ROWS_DONE) >= Register.get(steps.ROWS_TO_FILL) ? steps.STOP : steps.FIRST_SECTION;
}

/** Makes these the current column's spans. */
export function useSpans(befores: usize, ends: usize): i32 {
  Register.set(steps.SPAN_BEFORES, befores);
  Register.set(steps.SPAN_ENDS, ends);
  return steps.NEXT_STEP;
}

/**
 * Gives each row the same text, with spans that are kept in `region`. While the word at `lacksKeys` is set, the log has
 * no other column in which a damaged line could fail, so it fails here.
 */
export function useRepeatedText(region: usize, start: usize, length: i32, lacksKeys: usize): i32 {
  // Converters may write a few spans past the last.
  const arrayBytes = usize(Window.rows << 2) + 64;
  const befores = Region.reserve(region, 2 * arrayBytes);
  const ends = befores + arrayBytes;
  const takesFaults = load<u32>(lacksKeys) !== 0 && (Result.get(abi.RESULT_SAW) & abi.SAW_DAMAGED_LINE) !== 0;
  for (let slot: usize = 0; slot < usize(Window.rows << 2); slot += 4) {
    const isFault = takesFaults && load<u32>(slot, ENDS) <= load<u32>(slot, BEFORES);
    store<u32>(befores + slot, isFault ? load<u32>(slot, BEFORES) : start - 1);
    store<u32>(ends + slot, isFault ? load<u32>(slot, ENDS) : start + length);
  }
  return useSpans(befores, ends);
}
