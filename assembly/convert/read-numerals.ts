// Chooses a reader for each cell: four at a time where it can, and slower ones only for what is declined.
import {
  FLAG_ACCOUNTING,
  FLAG_DEFER_REJECTS,
  FLAG_DIGIT_TABLE,
  FLAG_HEXADECIMAL,
  FLAG_LITERAL,
  FLAG_PERCENT,
  RULE_DECIMAL_MARK,
  RULE_GROUP_COUNT,
} from "../../src/base/abi";
import { Rules } from "../memory";
import { beginAmounts, readAmount, restoreSigns, stripAmounts } from "./amounts";
import { Block } from "./block";
import { readCarefully } from "./careful-numeral";
import { Cells } from "./cells";
import { layOutGroups, readGroupedNumerals } from "./grouped-numerals";
import { readHexNumerals } from "./hex-numerals";
import { readPointNumerals } from "./point-numerals";
import { Quick, readQuickly } from "./quick-numeral";
import { Hex, readByDigitTable } from "./radix-numeral";
import { beginTriage, triage } from "./triage";

function readDecimals(wanted: u64): u64 {
  const decimalMark = Rules.get(RULE_DECIMAL_MARK);
  const groupMark = Quick.groupMark();
  let declined: u64 = 0;
  for (let left = wanted; left !== 0; left &= left - 1) {
    const slot = i32(ctz(left));
    if (!Quick.read(slot, Block.startOf(slot), Block.endOf(slot), decimalMark, groupMark)) declined |= u64(1) << slot;
  }
  return declined;
}

function readHexadecimals(wanted: u64, literal: bool): u64 {
  let declined: u64 = 0;
  for (let left = wanted; left !== 0; left &= left - 1) {
    const slot = i32(ctz(left));
    if (!Hex.read(slot, Block.startOf(slot), Block.endOf(slot), literal)) declined |= u64(1) << slot;
  }
  return declined;
}

function readUnusual(wanted: u64): u64 {
  let read: u64 = 0;
  for (let left = wanted; left !== 0; left &= left - 1) {
    const slot = i32(ctz(left));
    const index = Block.base + slot;
    if (!Cells.open(index)) continue;
    const trimmed = Cells.start !== Block.startOf(slot) || Cells.end !== Block.endOf(slot);
    if (trimmed) Block.expectsPadding = true;
    const isNumeral = Rules.has(FLAG_DIGIT_TABLE)
      ? readByDigitTable(index, slot)
      : Rules.has(FLAG_ACCOUNTING | FLAG_PERCENT)
        ? readAmount(index, slot)
        : (trimmed && readQuickly(slot, Cells.start, Cells.end)) || readCarefully(index, slot);
    read |= u64(isNumeral) << slot;
  }
  return read;
}

/** Reads the `wanted` cells one by one. Returns a bit for each numeral; the rest are marked in the bitmaps. */
export function readOneByOne(wanted: u64): u64 {
  if (Rules.has(FLAG_PERCENT)) return readUnusual(wanted);
  const candidates = Rules.has(FLAG_DIGIT_TABLE | FLAG_DEFER_REJECTS) ? wanted : triage(wanted);
  let left = candidates;
  if (Rules.has(FLAG_HEXADECIMAL | FLAG_LITERAL)) left = readHexadecimals(left, Rules.has(FLAG_LITERAL));
  if (left !== 0 && !Rules.has(FLAG_DIGIT_TABLE)) left = readDecimals(left);
  return left === 0 ? candidates : (candidates & ~left) | readUnusual(left);
}

/** Fewer cells than this are cheaper to read one by one than by a pass over the whole block. */
const WORTH_A_PASS: u64 = 10;
/** After a pass that reads little, this many blocks go without. */
const REST_BLOCKS = 8;
let resting = 0;
let usesExponents = false;
let usesGroups = false;

export function beginLaneReading(count: i32): void {
  beginTriage();
  resting = 0;
  usesExponents = false;
  usesGroups = Rules.get(RULE_GROUP_COUNT) !== 0;
  if (usesGroups) layOutGroups(count);
  beginAmounts();
}

function lanePass(guard: bool): u64 {
  return usesGroups ? readGroupedNumerals() : readPointNumerals(usesExponents, guard);
}

/**
 * Reads what it can of the `wanted` cells four at a time, and returns a bit for each numeral. It keeps to the
 * pass that worked on the block before. With `guard`, it leaves codes such as 007 and very long integers.
 */
export function readInLanes(wanted: u64, guard: bool): u64 {
  if (popcnt(wanted) < WORTH_A_PASS) return 0;
  if (Rules.has(FLAG_HEXADECIMAL)) return wanted & ~readHexNumerals(guard);
  if (Rules.has(FLAG_DIGIT_TABLE) || Rules.get(RULE_DECIMAL_MARK) > 127 || --resting >= 0) return 0;
  return Rules.has(FLAG_ACCOUNTING | FLAG_PERCENT) ? readAmountsInLanes(wanted, guard) : readBareInLanes(wanted, guard);
}

function readAmountsInLanes(wanted: u64, guard: bool): u64 {
  const befores = Block.befores;
  const ends = Block.ends;
  const read = readBareInLanes(stripAmounts(wanted), guard);
  Block.befores = befores;
  Block.ends = ends;
  return read & ~restoreSigns();
}

function readBareInLanes(wanted: u64, guard: bool): u64 {
  let read = wanted & ~lanePass(guard);
  if (popcnt(wanted & ~read) >= WORTH_A_PASS && (usesGroups || !usesExponents)) {
    const usedGroups = usesGroups;
    const missed = popcnt(wanted & ~read);
    usesExponents = usesExponents || !usedGroups;
    usesGroups = false;
    read = wanted & ~lanePass(guard);
    usesGroups = usedGroups && popcnt(wanted & ~read) > missed;
  }
  if (popcnt(read) * 3 < popcnt(wanted)) resting = REST_BLOCKS;
  return read;
}
