// The steps that collect columns. The rows of many windows gather in a column's stage, so that JavaScript has few and
// large pieces to copy out.
import { HAS_FAILED, HAS_LARGE, HAS_MISSING } from "../../src/base/abi";
import * as abi from "../../src/base/steps-abi";
import { fillEmptySlots } from "../convert/fill";
import { FAILED, MISSING, VALUES } from "../memory";
import { Region, Register, report, Window } from "./machine";

/** The bytes of text that all stages have taken since `endStaging` last reported. */
let stagedText = 0;
let stagedRows = 0;

/** Puts a bitmap of the window at the bit `at` of a region. `covered` is the word that counts the region's rows. */
function appendBits(region: usize, covered: usize, source: usize, at: i32): void {
  const rows = Window.rows;
  const used = ((load<i32>(covered) + 63) >> 6) << 3;
  const size = (((at + rows) >> 6) + 2) << 3;
  const start = Region.reserve(region, size, used);
  memory.fill(start + used, 0, size - used);
  const shift = u64(at & 63);
  for (let from = 0, to = start + ((at >> 6) << 3); from << 3 < rows; from += 8, to += 8) {
    const word = load<u64>(source + from);
    store<u64>(to, load<u64>(to) | (word << shift));
    store<u64>(to, (word >> 1) >> (63 - shift), 8);
  }
  store<i32>(covered, at + rows);
}

/** Stages the bitmaps, and returns the place for the values. `expectedRows` spares the stage its growing. */
function addRows(stage: usize, width: i32, expectedRows: i32): usize {
  const at = load<i32>(stage, abi.STAGE_ROWS);
  const rows = at + Window.rows;
  if (Window.has(HAS_FAILED)) appendBits(stage + abi.STAGE_FAILED, stage + abi.STAGE_FAILED_ROWS, FAILED, at);
  if (Window.has(HAS_MISSING)) appendBits(stage + abi.STAGE_MISSING, stage + abi.STAGE_MISSING_ROWS, MISSING, at);
  store<i32>(stage, rows, abi.STAGE_ROWS);
  return Region.reserve(stage + abi.STAGE_VALUES, max(rows, expectedRows) * width, at * width) + at * width;
}

/** An empty slot gets the bits of the fill. It reports a window with values that are not in the kernel. */
export function stageValues(stage: usize, width: i32, expectedRows: i32, fillLow: u32, fillHigh: u32): i32 {
  if (Window.hasGaps) fillEmptySlots(Window.rows, width, (u64(fillHigh) << 32) | fillLow);
  memory.copy(addRows(stage, width, expectedRows), VALUES, Window.rows * width);
  return Window.has(HAS_LARGE) ? report() : abi.NEXT_STEP;
}

export function stageStrings(stage: usize, expectedRows: i32): i32 {
  const slots = Window.rows << 2;
  const used = load<i32>(stage, abi.STAGE_TEXT_BYTES);
  const length = load<i32>(slots - 4, VALUES);
  const text = Region.reserve(stage + abi.STAGE_TEXT, used + length, used);
  memory.copy(text + used, Register.get(abi.STRINGS), length);
  store<i32>(stage, used + length, abi.STAGE_TEXT_BYTES);
  stagedText += length;
  const ends = addRows(stage, 4, expectedRows);
  const shift = i32x4.splat(load<i32>(stage, abi.STAGE_FIRST_OFFSET) + used);
  for (let slot = 0; slot < slots; slot += 16) v128.store(ends + slot, i32x4.add(v128.load(slot, VALUES), shift));
  return abi.NEXT_STEP;
}

export function beginStaging(): void {
  stagedRows = stagedText = 0;
}

/** After a window's columns: reports when the stages have so many rows, or so much text. */
export function endStaging(mostRows: i32, mostText: i32): i32 {
  stagedRows += Window.rows;
  if (stagedRows < mostRows && stagedText < mostText) return abi.NEXT_STEP;
  beginStaging();
  return report();
}
