// Counts a column's cells by the number conventions that read them, all conventions in one pass.
import {
  FLAG_ACCOUNTING,
  READS_ANY,
  READS_ANY_COMMA,
  READS_ANY_POINT,
  READS_COMMA_APOSTROPHE,
  READS_COMMA_POINT,
  READS_COMMA_SPACE,
  READS_INDIAN,
  READS_POINT_APOSTROPHE,
  READS_POINT_COMMA,
  READS_POINT_SPACE,
  SHAPE_COUNT,
  SHAPE_PAIR,
  SHAPE_UNGROUPED,
  SHAPE_ZERO_ENDED,
} from "../../src/base/abi";
import {
  APOSTROPHE,
  Ascii,
  CLOSE_PAREN,
  COMMA,
  DOLLAR,
  DOT,
  LOWER,
  LOWER_E,
  MINUS,
  OPEN_PAREN,
  PLUS,
  SPACE,
  ZERO,
} from "../ascii";
import { DEFERRED, MISSING, Rules, VALUES } from "../memory";
import { DigitRun } from "./careful-numeral";
import { beginCells, Cells, endCells } from "./cells";
import { Digits } from "./digits";

// Characters outside ASCII, as little-endian words.
const NO_BREAK_SPACE: u32 = 0xa0c2;
const NARROW_SPACE: u32 = 0xaf80e2;
const CURLY_APOSTROPHE: u32 = 0x9980e2;
const MINUS_SIGN: u32 = 0x9288e2;

/** The shape of a cell that only the grammar can judge. */
const UNUSUAL = -1;
const COUNTS = memory.data(SHAPE_COUNT * 4, 4);

/** The length in bytes of the mark that `markAt` found last. */
let markLength: u32 = 0;

/** The ASCII spelling of the group mark at `at`, or 0. */
function markAt(at: usize): u32 {
  const word = load<u32>(at) & 0xffffff;
  const byte = word & 0xff;
  markLength = byte < 128 ? 1 : byte === 0xc2 ? 2 : 3;
  if (byte === DOT || byte === COMMA || byte === SPACE || byte === APOSTROPHE) return byte;
  if ((word & 0xffff) === NO_BREAK_SPACE || word === NARROW_SPACE) return SPACE;
  return word === CURLY_APOSTROPHE ? APOSTROPHE : 0;
}

/** The conventions under which the rest of a cell, after its whole part, is a fraction and an exponent. */
function readersOfRest(from: usize, end: usize): i32 {
  let at = from;
  let readers = READS_ANY;
  if (at < end && (Ascii.at(at) === DOT || Ascii.at(at) === COMMA)) {
    readers = Ascii.at(at) === DOT ? READS_ANY_POINT : READS_ANY_COMMA;
    at = DigitRun.end(at + 1, end);
  }
  if (at + 1 < end && (Ascii.at(at) | LOWER) === LOWER_E) {
    const power = at + 1 + u32(Ascii.at(at + 1) === MINUS || Ascii.at(at + 1) === PLUS);
    if (power < end) at = DigitRun.end(power, end);
  }
  return at === end ? readers : 0;
}

/** The conventions under which groups follow the `lead` digits that end at `from`. */
function readersOfGroups(from: usize, lead: u32, end: usize): i32 {
  const mark = markAt(from);
  let inThrees = true;
  let inTwos = lead <= 2;
  let digits: u32 = 0;
  let at = from;
  while (mark !== 0 && at < end && markAt(at) === mark) {
    if (at !== from) inTwos = inTwos && digits === 2;
    const runEnd = DigitRun.end(at + markLength, end);
    digits = runEnd - at - markLength;
    inThrees = inThrees && digits === 3;
    at = runEnd;
  }
  if (digits !== 3) return 0;
  let readers = mark === COMMA ? READS_POINT_COMMA : READS_COMMA_POINT;
  if (mark === SPACE) readers = READS_POINT_SPACE | READS_COMMA_SPACE;
  if (mark === APOSTROPHE) readers = READS_POINT_APOSTROPHE | READS_COMMA_APOSTROPHE;
  return ((inThrees ? readers : 0) | (inTwos && mark === COMMA ? READS_INDIAN : 0)) & readersOfRest(at, end);
}

/** Whether a cell that reads as four groups between points is an IPv4 address too, as 10.150.162.137 is. */
function isAddress(start: usize, leadEnd: usize, end: usize): bool {
  if (end - leadEnd !== 12 || Ascii.at(leadEnd) !== DOT || Ascii.at(end - 4) !== DOT) return false;
  // With their first digit highest, groups of three digits compare as their numbers do.
  for (let group = leadEnd - start === 3 ? start : leadEnd + 1; group < end; group += 4)
    if (bswap(load<u32>(group)) >> 8 > 0x323535) return false;
  return true;
}

function isAmountSign(byte: u32): bool {
  return (
    byte > 127 || byte === DOLLAR || byte === OPEN_PAREN || byte === CLOSE_PAREN || byte === MINUS || byte === SPACE
  );
}

function shapeOf(from: usize, to: usize): i32 {
  let start = from;
  let end = to;
  if (Rules.has(FLAG_ACCOUNTING)) {
    while (start < end && isAmountSign(Ascii.at(start))) start++;
    while (start < end && isAmountSign(Ascii.at(end - 1))) end--;
  }
  if (Ascii.at(start) === MINUS || Ascii.at(start) === PLUS) start++;
  else if ((load<u32>(start) & 0xffffff) === MINUS_SIGN) start += 3;

  const leadEnd = DigitRun.end(start, end);
  const lead = u32(leadEnd - start);
  if (lead === 0 && (leadEnd + 1 >= end || !Ascii.isDigit(Ascii.at(leadEnd + 1)))) {
    const letter = Ascii.at(start) | LOWER;
    const mayBeWord = (letter === 0x69 || letter === 0x6e) && (end - start === 3 || end - start === 8);
    return mayBeWord || Ascii.at(from) > 127 || Ascii.at(start) > 127 ? UNUSUAL : 0;
  }
  let shape = readersOfRest(leadEnd, end);
  if (shape === READS_ANY) return lead > 3 ? shape | SHAPE_UNGROUPED : shape;
  if (lead - 1 < 3 && Ascii.at(start) !== ZERO) shape |= readersOfGroups(leadEnd, lead, end);
  if (isAddress(start, leadEnd, end)) return 0;
  if (shape === 0) return Ascii.at(end - 1) > 127 ? UNUSUAL : 0;
  if (end - leadEnd === 4 && Ascii.at(end - 1) === ZERO) shape |= SHAPE_ZERO_ENDED;
  return shape === READS_ANY_COMMA && lead <= 2 && end - leadEnd === 2 ? shape | SHAPE_PAIR : shape;
}

/**
 * Returns how many shapes the filled cells have, and writes each with its count to VALUES. Cells that only the
 * grammar can judge are deferred.
 */
export function countShapes(befores: usize, ends: usize, count: i32): i32 {
  beginCells(befores, ends, count);
  // This sets the MISSING bit of cells with a numeric marker, such as -99.
  endCells(count);
  let shapes = 0;
  for (let index = 0; index < count; index++) {
    if (((load<u8>(index >> 3, MISSING) >> (index & 7)) & 1) !== 0) continue;
    const start = Cells.startOf(index);
    const length = Cells.endOf(index) - start;
    let shape = length > 3 ? READS_ANY | SHAPE_UNGROUPED : READS_ANY;
    if (length - 1 >= ctz(~Digits.find(start))) {
      if (!Cells.open(index)) continue;
      shape = shapeOf(Cells.start, Cells.end);
      // Only the grammar knows whether letters are a currency.
      if (shape === 0 && Rules.has(FLAG_ACCOUNTING)) shape = UNUSUAL;
    }
    if (shape === UNUSUAL) {
      Cells.mark(DEFERRED, index);
      continue;
    }
    const seen = load<i32>(shape << 2, COUNTS);
    if (seen === 0) store<i32>(shapes++ << 3, shape, VALUES);
    store<i32>(shape << 2, seen + 1, COUNTS);
  }
  for (let at = 0; at < shapes << 3; at += 8) {
    const entry = load<i32>(at, VALUES) << 2;
    store<i32>(at, load<i32>(entry, COUNTS), VALUES + 4);
    store<i32>(entry, 0, COUNTS);
  }
  return shapes;
}
