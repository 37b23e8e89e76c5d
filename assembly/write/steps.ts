// The steps that write a window as lines of text. Each column's cells are written into a region of its own, with a
// slice for each cell, and the slices are then joined row by row.
import { HAS_LARGE } from "../../src/base/abi";
import { NEXT_STEP, REGION_BYTES, STRINGS } from "../../src/base/steps-abi";
import * as abi from "../../src/base/writers-abi";
import { fillEmptySlots } from "../convert/fill";
import { FAILED, VALUES } from "../memory";
import { Region, Register, report, Window } from "../steps/machine";
import { writeFloats } from "./floats";
import { writeBooleans, writeDecimals, writeIntegers } from "./integers";
import { joinRows, writeNulls } from "./rows";
import { countSpecials, writeTexts } from "./texts";
import { writeDurations, writeTimestamps } from "./times";

/** A control character grows by five bytes, to \u0000. */
const MOST_ESCAPE_BYTES = 5;
/** Two quotes and an apostrophe. */
const MOST_QUOTE_BYTES = 3;
/** The longest text of a cell that points at a shared word: "false". */
const MOST_WORD_BYTES = 5;
/** Lines are handed over once there is this much of them. Rows are joined in runs with as much text beside their cells. */
const LINES_BYTES = 1 << 18;

const SLICES = memory.data(3 * REGION_BYTES, 8);
const MARKS = SLICES + REGION_BYTES;
const LINES = MARKS + REGION_BYTES;

let style = 0;
let dropsFailedRows = false;
/** No less than the length of the window's cells so far. */
let cellBytes: usize = 0;
let linesBytes: usize = 0;

/** Called for a whole step list. */
export function beginWriting(newStyle: i32, dropsRows: bool): void {
  style = newStyle;
  dropsFailedRows = dropsRows;
  linesBytes = 0;
  memory.fill(SLICES, 0, 3 * REGION_BYTES);
}

/** Before a window's columns. */
export function beginCellTexts(columns: i32): i32 {
  const rows = Window.rows;
  style = (style & ~abi.STYLE_ONE_COLUMN) | (columns === 1 ? abi.STYLE_ONE_COLUMN : 0);
  cellBytes = 0;
  Region.reserve(SLICES, rows * columns * abi.SLICE_BYTES);
  memory.fill(Region.reserve(MARKS, rows), 0, rows);
  return NEXT_STEP;
}

function slicesOf(column: i32): usize {
  return Region.address(SLICES) + column * Window.rows * abi.SLICE_BYTES;
}

function endColumn(slices: usize, length: usize): i32 {
  cellBytes += length + Window.rows * MOST_WORD_BYTES;
  if (Window.hasGaps) writeNulls(Window.rows, slices, Region.address(MARKS), dropsFailedRows, style);
  return NEXT_STEP;
}

/**
 * `writer` is one of the WRITE_ values. It reports the slices of a window with values that are not in the kernel; the
 * handler writes those, and returns their length.
 */
export function writeValueColumn(column: i32, region: usize, writer: i32, width: i32, scale: i32): i32 {
  const rows = Window.rows;
  const slices = slicesOf(column);
  // An arbitrary value would be slow to write.
  if (Window.hasGaps) fillEmptySlots(rows, width, 0);
  const out = Region.reserve(region, rows * (abi.MOST_VALUE_BYTES + scale));
  let end: usize;
  if (writer === abi.WRITE_FLOATS) end = writeFloats(rows, slices, out, width, style);
  else if (writer === abi.WRITE_DECIMALS) end = writeDecimals(rows, slices, out, scale);
  else if (writer === abi.WRITE_BOOLEANS) end = writeBooleans(rows, slices, out);
  else if (writer === abi.WRITE_TIMESTAMPS) end = writeTimestamps(rows, slices, out, scale, style);
  else if (writer === abi.WRITE_DURATIONS) end = writeDurations(rows, slices, out, scale, style);
  else end = writeIntegers(rows, slices, out, width, writer === abi.WRITE_SIGNED);
  return endColumn(slices, end - out + (Window.has(HAS_LARGE) ? report(i32(slices)) : 0));
}

/** Writes packed strings, whose `ends` count from `text`, into a region. Returns their length. */
export function writeStrings(
  rows: i32,
  slices: usize,
  region: usize,
  text: usize,
  ends: usize,
  marks: usize,
  textStyle: i32,
): usize {
  const length = load<i32>(ends + (rows << 2) - 4);
  const specials = countSpecials(text, length, textStyle);
  const growth = textStyle & abi.STYLE_JSON ? MOST_ESCAPE_BYTES : 1;
  const out = Region.reserve(region, length + specials * growth + rows * MOST_QUOTE_BYTES);
  return writeTexts(rows, slices, out, text, ends, specials, marks, textStyle) - out;
}

export function writeStringColumn(column: i32, region: usize): i32 {
  const slices = slicesOf(column);
  const marks = Region.address(MARKS);
  return endColumn(slices, writeStrings(Window.rows, slices, region, Register.get(STRINGS), VALUES, marks, style));
}

/** In a window without columns, leaves out the rows that have failed. */
export function dropFailedRows(): i32 {
  for (let row = 0; row < Window.rows; row++)
    if ((load<u8>(row >> 3, FAILED) >> u8(row & 7)) & 1) store<u8>(Region.address(MARKS) + row, abi.ROW_DROPPED);
  return NEXT_STEP;
}

/** Returns the length of the lines that have not been handed over. They are at `linesAddress`, and then forgotten. */
export function takeLines(): usize {
  const length = linesBytes;
  linesBytes = 0;
  return length;
}

export function linesAddress(): usize {
  return Region.address(LINES);
}

/**
 * After a window's columns. `keys` has a slice for each, with the text before its cells, and `frameBytes` is the most
 * that a line has beside its cells. The rows are counted at `counts`. It reports when there are lines enough to take.
 */
export function writeLines(columns: i32, keys: usize, frameBytes: i32, counts: usize): i32 {
  const rows = Window.rows;
  const runRows = min(LINES_BYTES / frameBytes + 1, rows);
  for (let first = 0; first < rows; first += runRows) {
    const start = Region.reserve(LINES, LINES_BYTES + cellBytes + runRows * frameBytes, linesBytes);
    const last = min(first + runRows, rows);
    const slices = Region.address(SLICES);
    const marks = Region.address(MARKS);
    linesBytes = joinRows(first, last, rows, columns, slices, keys, marks, start + linesBytes, style, counts) - start;
    if (linesBytes >= usize(LINES_BYTES)) report();
  }
  return NEXT_STEP;
}
