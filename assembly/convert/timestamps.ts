// Timestamps. A block of cells is read by the templates known so far; a cell that matches none gets one made for it.
// Rare spellings, and values at the edge of what is valid, are deferred to the grammar.
import { FLAG_TRIM, MODE_SIGNED, ROUND_EXACT, RULE_ROUNDING } from "../../src/base/abi";
import { Ascii } from "../ascii";
import { DEFERRED, FAILED, MISSING, Rules, VALUES } from "../memory";
import { beginCells, Cells, endCells } from "./cells";
import { convertIntegers, MODE_OFTEN_PLAIN } from "./integers";
import { roundsUp } from "./rounding";
import { gatherAlike, gatherAny } from "./time-fields";
import { addUpFields, REMAINDERS, Sums, setTimeScale } from "./time-lanes";
import { draftSpelling } from "./time-spellings";
import { beginDraft, keepDraft, LONGEST, Templates } from "./time-templates";

/**
 * Where the value of a single cell goes. The lanes store four values, which in VALUES would overwrite the cell's
 * neighbours.
 */
const SINGLE = memory.data(32, 16);

/** Rounds or marks those of the `matched` cells from `base` on that the lanes could not finish. */
function settle(base: i32, matched: u64): void {
  for (let left = matched & (Sums.invalid | Sums.doubtful | Sums.inexact); left !== 0; left &= left - 1) {
    const slot = ctz(left);
    const index = base + i32(slot);
    if ((Sums.invalid >> slot) & 1) Cells.mark(FAILED, index);
    else if ((Sums.doubtful >> slot) & 1) Cells.mark(DEFERRED, index);
    else if (i32(Rules.get(RULE_ROUNDING)) === ROUND_EXACT) Cells.mark(FAILED, index);
    else {
      const value = load<i64>(index << 3, VALUES);
      const remainder = load<u32>(i32(slot) << 2, REMAINDERS);
      const isNegative = value < 0;
      const grows = roundsUp(
        isNegative ? ~value : value,
        isNegative ? Sums.divisor - remainder : remainder,
        Sums.divisor,
        isNegative,
      );
      store<i64>(index << 3, value + i64(grows !== isNegative), VALUES);
    }
  }
}

/** Whether the open cell has both digits and other bytes, as every date does. */
function mayBeDate(): bool {
  let seen = 0;
  for (let at = Cells.start; at < Cells.end && seen !== 3; at++) seen |= 1 << i32(Ascii.isDigit(Ascii.at(at)));
  return seen === 3;
}

/** Gathers the fields of the open cell, by a new template if need be. */
function gatherSingle(index: i32): bool {
  if (gatherAny(index, 1) === 0) return true;
  const start = Cells.startOf(index);
  const length = u32(Cells.endOf(index) - start);
  if (length > LONGEST) return false;
  beginDraft(start, length);
  if (!draftSpelling(Cells.start, Cells.end)) return false;
  keepDraft();
  return gatherAny(index, 1) === 0;
}

function convertSingle(index: i32): void {
  if (!Cells.open(index)) return;
  if (!mayBeDate()) Cells.reject(index, Cells.start);
  else if (!gatherSingle(index)) Cells.mark(DEFERRED, index);
  else {
    addUpFields(1, SINGLE);
    store<i64>(index << 3, load<i64>(SINGLE), VALUES);
    settle(index, 1);
  }
}

/** With more cells than this unlike the first of their block, the column has several spellings. */
const FEW_STRAYS: u64 = 4;

/** `order` is an ORDER_ or 0. `epoch` is the scale of the unit that numbers count, or -1 if they are not times. */
export function convertTimestamps(befores: usize, ends: usize, count: i32, scale: i32, order: i32, epoch: i32): i32 {
  if (epoch < 0) beginCells(befores, ends, count);
  else convertIntegers(befores, ends, count, 8, scale - epoch, MODE_SIGNED | MODE_OFTEN_PLAIN);
  Cells.befores = befores;
  Cells.ends = ends;
  Templates.order = order;
  Templates.settings = order + (Rules.has(FLAG_TRIM) ? 4 : 8);
  setTimeScale(scale);
  let areAlike = true;
  for (let base = 0; base < count; base += 64) {
    const size = min(count - base, 64);
    const all = u64.MAX_VALUE >> (64 - size);
    let left = all;
    if (epoch >= 0) {
      // What failed as a number may be a date.
      left = load<u64>(base >> 3, FAILED) & all;
      if (left === 0) continue;
      store<u64>(base >> 3, 0, FAILED);
    }
    if ((left | load<u64>(base >> 3, MISSING)) === all) {
      let unmatched = areAlike ? gatherAlike(base, size) : all;
      if (popcnt(unmatched) > FEW_STRAYS || !areAlike) {
        unmatched = gatherAny(base, size);
        areAlike = areAlike && unmatched === all;
      }
      if (unmatched !== all) {
        addUpFields(size, VALUES + (base << 3));
        settle(base, left & ~unmatched);
      }
      left &= unmatched;
    }
    for (; left !== 0; left &= left - 1) convertSingle(base + i32(ctz(left)));
  }
  return endCells(count);
}
