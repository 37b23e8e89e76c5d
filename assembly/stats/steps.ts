// The steps that add a window to groups: first its keys, which give each row a group, and then its measures. A table or
// a measure that lacks room reports how much it wants, and its handler makes that room.
import { HAS_LARGE } from "../../src/base/abi";
import * as abi from "../../src/base/stats-abi";
import * as steps from "../../src/base/steps-abi";
import { VALUES } from "../memory";
import { Region, Register, report, Window } from "../steps/machine";
import { addToBuckets, countSmallIntegers } from "./buckets";
import { addToGroups } from "./figures";
import { findKeys, findTexts } from "./key-table";
import { appendCells, startWithGroups } from "./keys";
import { addToOneGroup } from "./one-group";
import { widenValues } from "./slots";
import { flagTexts, isAllAscii } from "./texts";

const REGION_COUNT = 7;
/** The group of each row. */
const GROUP_IDS = memory.data(REGION_COUNT * steps.REGION_BYTES, 8);
const UNUSED_IDS = GROUP_IDS + steps.REGION_BYTES;
const LEFTOVERS = UNUSED_IDS + steps.REGION_BYTES;
/** Two pairs of regions, for keys and their bounds. Each cell that is added copies the keys from one to the other. */
const KEY_BUFFERS = LEFTOVERS + steps.REGION_BYTES;

/** The keys that are being written. */
class Keys {
  /** The address of their bounds; 0 before their first cell. */
  static bounds: usize = 0;
  static count: i32 = 0;
  /** No less than their length. */
  static bytes: i32 = 0;
  static side: usize = 0;

  /** Makes room in the other buffer, and returns the address for the keys. */
  static turn(addedBytes: i32): usize {
    Keys.side ^= 2 * steps.REGION_BYTES;
    Keys.bytes += addedBytes + Window.rows + 1;
    Keys.bounds = Region.reserve(KEY_BUFFERS + Keys.side + steps.REGION_BYTES, (Window.rows << 2) + 4);
    return Region.reserve(KEY_BUFFERS + Keys.side, Keys.bytes);
  }
}

/** Called for a whole step list. */
export function beginGrouping(): void {
  memory.fill(GROUP_IDS, 0, REGION_COUNT * steps.REGION_BYTES);
}

/** The address of the rows' groups, or 0 where there are no keys. */
export function groupIds(): usize {
  return Region.address(GROUP_IDS);
}

function expectEntries(table: usize, count: i32, keyBytes: i32): void {
  const hasRoom =
    load<i32>(table, abi.TABLE_COUNT) + count <= load<i32>(table, abi.TABLE_ROOM) &&
    load<i32>(table, abi.TABLE_KEY_BYTES) + keyBytes <= load<i32>(table, abi.TABLE_KEY_ROOM);
  if (!hasRoom) report(count, keyBytes);
}

/** Where a look-up puts the id of each key. */
function idsFor(areGroups: bool): usize {
  return Region.reserve(areGroups ? GROUP_IDS : UNUSED_IDS, Window.rows << 2);
}

/** Gives values of `from` bytes `to` bytes each. */
export function widenColumn(from: i32, to: i32, isSigned: bool, isFloat: bool): i32 {
  for (let width = from; width < to; width <<= 1) widenValues(Window.rows, width, isSigned, isFloat);
  return steps.NEXT_STEP;
}

/** With `startsWithGroup`, each key starts with the number of its row's group. */
export function beginKeys(startsWithGroup: bool): i32 {
  Keys.bounds = Keys.bytes = 0;
  if (!startsWithGroup) return steps.NEXT_STEP;
  const out = Keys.turn(Window.rows * abi.KEY_NUMBER_BYTES);
  startWithGroups(groupIds(), Window.rows, out, Keys.bounds);
  return steps.NEXT_STEP;
}

/**
 * Adds the column's cells, of 8 bytes or text, to the keys. `multiple` is the address of a 64-bit integer for `appendCells`.
 * It reports a window with values that are not in the kernel. The handler returns 0, or the address at which it has put
 * the end of each row's digits, and then the digits.
 */
export function addToKeys(kind: i32, multiple: usize, skipsGaps: bool): i32 {
  const rows = Window.rows;
  if (Window.has(abi.IS_LOOKED_UP)) return steps.NEXT_STEP;
  const isText = kind === abi.KIND_TEXT;
  const ends: usize = isText ? VALUES : Window.has(HAS_LARGE) ? report() : 0;
  const text: usize = isText ? Register.get(steps.STRINGS) : ends + (rows << 2);
  const earlier = Keys.bounds;
  const out = Keys.turn((ends === 0 ? 0 : load<i32>(ends + (rows << 2) - 4)) + rows * abi.KEY_NUMBER_BYTES);
  Keys.count = appendCells(
    earlier,
    kind,
    load<i64>(multiple),
    text,
    ends,
    rows,
    Window.hasGaps,
    skipsGaps,
    out,
    Keys.bounds,
  );
  return steps.NEXT_STEP;
}

export function lookUpKeys(table: usize, areGroups: bool): i32 {
  if (Window.has(abi.IS_LOOKED_UP)) return steps.NEXT_STEP;
  expectEntries(table, Keys.count, Keys.bytes);
  findKeys(table, Keys.bounds, Keys.count, idsFor(areGroups));
  return steps.NEXT_STEP;
}

/** Looks up a column of plain text as the scanner left it, in place of its converter and its keys. It may decline. */
export function lookUpTexts(table: usize, areGroups: bool): i32 {
  const end = Window.consumedEnd;
  expectEntries(table, Window.rows, i32(end - Window.text));
  if (!findTexts(table, Window.befores, Window.ends, Window.rows, idsFor(areGroups), i32(Window.text), i32(end)))
    return steps.NEXT_STEP;
  Register.set(steps.FLAGS, abi.IS_LOOKED_UP);
  return steps.NEXT_SECTION;
}

/** Finds the failed and missing cells of a text that is only counted, in place of its converter. It may decline. */
export function flagTextColumn(): i32 {
  if (Register.get(steps.IS_ASCII) === 0)
    Register.set(steps.IS_ASCII, isAllAscii(Window.text, Window.consumedEnd) ? 1 : -1);
  if (Register.get(steps.IS_ASCII) < 0) return steps.NEXT_STEP;
  const flags = flagTexts(Window.befores, Window.ends, Window.rows, Window.consumedEnd);
  Register.set(steps.FLAGS, flags);
  return flags < 0 ? steps.NEXT_STEP : steps.NEXT_SECTION;
}

/** Reports a table that has more keys than this, or more bytes of them. */
export function reportManyKeys(table: usize, count: i32, bytes: i32): i32 {
  const hasMany = load<i32>(table, abi.TABLE_COUNT) > count || load<i32>(table, abi.TABLE_KEY_BYTES) > bytes;
  return hasMany ? report() : steps.NEXT_STEP;
}

/** `divisor` is the address of a double. `smallCounts` is 0, or for whole numbers without keys the place to count them. */
export function countInBuckets(table: usize, kind: i32, divisor: usize, smallCounts: usize): i32 {
  if (smallCounts !== 0 && countSmallIntegers(smallCounts)) return steps.NEXT_STEP;
  expectEntries(table, Window.rows, 0);
  addToBuckets(table, kind, load<f64>(divisor), groupIds());
  return steps.NEXT_STEP;
}

/** Reports when the table has more groups than the measure has figures for. */
export function expectGroups(measure: usize, table: usize): i32 {
  const groups = load<i32>(table, abi.TABLE_COUNT);
  return groups > load<i32>(measure, abi.MEASURE_ROOM) ? report(groups) : steps.NEXT_STEP;
}

/** Uses up the column's values. It reports the address and the number of any leftovers. */
export function addToFigures(measure: usize, kind: i32, width: i32): i32 {
  const rows = Window.rows;
  const figures = load<u32>(measure, abi.MEASURE_FIGURES);
  const out = Region.reserve(LEFTOVERS, (rows + 2) * abi.LEFTOVER_BYTES);
  const leftovers =
    groupIds() === 0
      ? addToOneGroup(figures, kind, width, rows, Window.hasGaps, out)
      : addToGroups(figures, kind, groupIds(), rows, Window.hasGaps, out);
  return leftovers > 0 ? report(i32(out), leftovers) : steps.NEXT_STEP;
}
