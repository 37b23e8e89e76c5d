// The figures of one column in each group: its counts, extremes and exact sum.
import * as abi from "../../src/base/stats-abi";
import { VALUES } from "../memory";
import { Window } from "../steps/machine";
import { Slots } from "./slots";

/** No count of doubles below this can overflow their sum. */
const HUGE: f64 = 1e288;

export class Figures {
  @inline static increase(figure: usize, amount: i64): void {
    store<i64>(figure, load<i64>(figure) + amount);
  }

  @inline static cover(figures: usize, least: i64, greatest: i64): void {
    // Each batch starts its groups anew, so new extremes are too common for a branch.
    store<i64>(figures, min(least, load<i64>(figures, abi.FIGURE_MIN)), abi.FIGURE_MIN);
    store<i64>(figures, max(greatest, load<i64>(figures, abi.FIGURE_MAX)), abi.FIGURE_MAX);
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

  /** A call with constants for `kind` and `hasGaps` becomes a loop without their branches. */
  @inline static addRows(first: usize, kind: i32, ids: usize, rows: i32, hasGaps: bool, leftovers: usize): usize {
    let out = leftovers;
    for (let row = 0; row < rows; row++) {
      const group = load<i32>(ids + (row << 2));
      const figures = first + group * abi.FIGURES_BYTES;
      if (hasGaps && Window.isGap(row)) {
        Figures.increase(figures + abi.FIGURE_ERRORS, i64(Slots.hasFailed(row)));
        continue;
      }
      Figures.increase(figures + abi.FIGURE_COUNT, 1);
      const bits = load<i64>(row << 3, VALUES);
      if (kind === abi.KIND_FLOAT) {
        const ordinal = Slots.ordinalOf(bits);
        Figures.cover(figures, ordinal, ordinal);
        out = Figures.addFloat(figures, load<f64>(row << 3, VALUES), group, out);
      } else if (kind === abi.KIND_UINT64) {
        Figures.cover(figures, bits ^ i64.MIN_VALUE, bits ^ i64.MIN_VALUE);
        Figures.addInteger(figures, bits, 0);
      } else if (kind !== abi.KIND_TEXT) {
        Figures.cover(figures, bits, bits);
        Figures.addInteger(figures, bits, bits >> 63);
      }
    }
    return out;
  }
}

export function clearFigures(first: usize, count: i32): void {
  for (let at = first; at < first + count * abi.FIGURES_BYTES; at += abi.FIGURES_BYTES) {
    store<i64>(at, i64.MAX_VALUE, abi.FIGURE_MIN);
    store<i64>(at, i64.MIN_VALUE, abi.FIGURE_MAX);
    v128.store(at, i64x2.splat(0), abi.FIGURE_SUM);
    v128.store(at, i64x2.splat(0), abi.FIGURE_COUNT);
  }
}

/** Adds each row's cell, whose value has 64 bits, to the figures of its group. */
export function addToGroups(first: usize, kind: i32, ids: usize, rows: i32, hasGaps: bool, out: usize): i32 {
  let end: usize;
  if (!hasGaps && kind === abi.KIND_FLOAT) end = Figures.addRows(first, abi.KIND_FLOAT, ids, rows, false, out);
  else if (!hasGaps && kind === abi.KIND_INTEGER) end = Figures.addRows(first, abi.KIND_INTEGER, ids, rows, false, out);
  else end = Figures.addRows(first, kind, ids, rows, hasGaps, out);
  return i32(end - out) / abi.LEFTOVER_BYTES;
}

/** Adds the figures of `count` other groups, whose numbers here are `ids`. */
export function mergeFigures(first: usize, kind: i32, others: usize, ids: usize, count: i32, out: usize): i32 {
  let end = out;
  for (let index = 0; index < count; index++) {
    const group = load<i32>(ids + (index << 2));
    const from = others + index * abi.FIGURES_BYTES;
    const to = first + group * abi.FIGURES_BYTES;
    Figures.cover(to, load<i64>(from, abi.FIGURE_MIN), load<i64>(from, abi.FIGURE_MAX));
    Figures.increase(to + abi.FIGURE_COUNT, load<i64>(from, abi.FIGURE_COUNT));
    Figures.increase(to + abi.FIGURE_ERRORS, load<i64>(from, abi.FIGURE_ERRORS));
    if (kind === abi.KIND_FLOAT) {
      end = Figures.addFloat(to, load<f64>(from, abi.FIGURE_SUM), group, end);
      end = Figures.addFloat(to, load<f64>(from, abi.FIGURE_CARRY), group, end);
    } else Figures.addInteger(to, load<u64>(from, abi.FIGURE_SUM), load<i64>(from, abi.FIGURE_CARRY));
  }
  return i32(end - out) / abi.LEFTOVER_BYTES;
}
