// Each group's extremes and exact sum of a column, and its cells without a value.
import * as abi from "../../src/base/groups-abi";
import { Run } from "./runs";

/** No count of doubles below this can overflow their sum. */
const HUGE: f64 = 1e288;

class Figures {
  @inline static increase(figure: usize, amount: i64): void {
    store<i64>(figure, load<i64>(figure) + amount);
  }

  @inline static cover(figures: usize, least: i64, most: i64): void {
    // Each part starts its groups anew, so new extremes are too common for a branch.
    store<i64>(figures, min(least, load<i64>(figures, abi.FIGURE_MIN)), abi.FIGURE_MIN);
    store<i64>(figures, max(most, load<i64>(figures, abi.FIGURE_MAX)), abi.FIGURE_MAX);
  }

  @inline static addInteger(figures: usize, low: u64, high: i64): void {
    const sum = load<u64>(figures, abi.FIGURE_SUM) + low;
    store<u64>(figures, sum, abi.FIGURE_SUM);
    Figures.increase(figures + abi.FIGURE_CARRY, high + i64(sum < low));
  }

  /** Adds to the double at `figure`, and returns what that rounded away (Knuth's two-sum). */
  @inline static addExactly(figure: usize, value: f64): f64 {
    const before = load<f64>(figure);
    const after = before + value;
    const added = after - before;
    store<f64>(figure, after);
    return before - (after - added) + (value - added);
  }

  /** Writes what the sum has no room for at `out`, and returns the end of the leftovers. */
  @inline static addFloat(figures: usize, value: f64, group: i32, out: usize): usize {
    let left = value;
    if (abs(value) < HUGE)
      left = Figures.addExactly(figures + abi.FIGURE_CARRY, Figures.addExactly(figures + abi.FIGURE_SUM, value));
    if (left === 0) return out;
    store<f64>(out, group);
    store<f64>(out, left, 8);
    return out + abi.LEFTOVER_BYTES;
  }

  /** Each call has constants for the last two, and so becomes a loop of its own. */
  @inline static addRun(
    table: usize,
    offset: i32,
    run: usize,
    ids: usize,
    rows: i32,
    leftovers: usize,
    isFloat: bool,
    hasGaps: bool,
  ): usize {
    const first = load<u32>(table, abi.TABLE_ENTRIES) + offset;
    const stride = load<u32>(table, abi.TABLE_STRIDE);
    const values = load<u32>(run, abi.RUN_VALUES);
    let out = leftovers;
    for (let row = 0; row < rows; row++) {
      const group = load<i32>(ids + (row << 2));
      const figures = first + group * stride;
      const bits = load<i64>(values + (row << 3));
      if (hasGaps && Run.has(run, abi.RUN_FAILED, row)) Figures.increase(figures + abi.FIGURE_ERRORS, 1);
      else if (hasGaps && Run.has(run, abi.RUN_MISSING, row)) Figures.increase(figures + abi.FIGURE_MISSING, 1);
      else if (isFloat) {
        const ordered = bits ^ ((bits >> 63) >>> 1);
        Figures.cover(figures, ordered, ordered);
        out = Figures.addFloat(figures, load<f64>(values + (row << 3)), group, out);
      } else {
        Figures.cover(figures, bits, bits);
        Figures.addInteger(figures, bits, bits >> 63);
      }
    }
    return out;
  }
}

export function addFigures(table: usize, offset: i32, run: usize, ids: usize, rows: i32, out: usize): i32 {
  const isFloat = load<i32>(run, abi.RUN_KIND) === abi.KIND_FLOAT;
  let end: usize;
  if (load<u32>(run, abi.RUN_FAILED) !== 0) end = Figures.addRun(table, offset, run, ids, rows, out, isFloat, true);
  else if (isFloat) end = Figures.addRun(table, offset, run, ids, rows, out, true, false);
  else end = Figures.addRun(table, offset, run, ids, rows, out, false, false);
  return i32(end - out) / abi.LEFTOVER_BYTES;
}

/** Adds the figures of another table's entries, whose groups in this one are `ids`. */
export function mergeFigures(
  table: usize,
  offset: i32,
  entries: usize,
  ids: usize,
  count: i32,
  out: usize,
  isFloat: bool,
): i32 {
  const stride = load<u32>(table, abi.TABLE_STRIDE);
  let end = out;
  for (let index = 0; index < count; index++) {
    const group = load<i32>(ids + (index << 2));
    const from = entries + index * stride + offset;
    const to = load<u32>(table, abi.TABLE_ENTRIES) + group * stride + offset;
    Figures.cover(to, load<i64>(from, abi.FIGURE_MIN), load<i64>(from, abi.FIGURE_MAX));
    Figures.increase(to + abi.FIGURE_MISSING, load<i64>(from, abi.FIGURE_MISSING));
    Figures.increase(to + abi.FIGURE_ERRORS, load<i64>(from, abi.FIGURE_ERRORS));
    if (isFloat) {
      end = Figures.addFloat(to, load<f64>(from, abi.FIGURE_SUM), group, end);
      end = Figures.addFloat(to, load<f64>(from, abi.FIGURE_CARRY), group, end);
    } else Figures.addInteger(to, load<u64>(from, abi.FIGURE_SUM), load<i64>(from, abi.FIGURE_CARRY));
  }
  return i32(end - out) / abi.LEFTOVER_BYTES;
}
