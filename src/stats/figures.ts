// A group's `Totals` as the kernel keeps them, in 48 bytes. What those cannot hold is the group's spill.

import * as abi from "../base/stats-abi.js";
import type { Kernel } from "../kernel/kernel.js";
import { countAt, putCount } from "./space.js";
import { Totals, type Value } from "./totals.js";

const TOP_BIT = 2n ** 63n;
const doubleBits = new DataView(new ArrayBuffer(8));

/** The value whose ordinal is at `at`. */
export function valueAt(view: DataView, at: number, kind: number): Value {
  if (kind !== abi.KIND_FLOAT) return view.getBigInt64(at, true) + (kind === abi.KIND_UINT64 ? TOP_BIT : 0n);
  const high = view.getInt32(at + 4, true);
  doubleBits.setInt32(0, high ^ ((high >> 31) >>> 1));
  doubleBits.setInt32(4, view.getInt32(at, true) ^ (high >> 31));
  return doubleBits.getFloat64(0);
}

function putOrdinal(view: DataView, at: number, kind: number, value: Value): void {
  if (typeof value === "bigint") {
    view.setBigInt64(at, kind === abi.KIND_UINT64 ? value - TOP_BIT : value, true);
    return;
  }
  doubleBits.setFloat64(0, value);
  const high = doubleBits.getInt32(0);
  view.setInt32(at + 4, high ^ ((high >> 31) >>> 1), true);
  view.setInt32(at, doubleBits.getInt32(4) ^ (high >> 31), true);
}

export function readFigures(view: DataView, at: number, kind: number): Totals {
  const totals = new Totals();
  totals.count = countAt(view, at + abi.FIGURE_COUNT);
  totals.errors = countAt(view, at + abi.FIGURE_ERRORS);
  if (totals.count === 0 || kind === abi.KIND_TEXT) return totals;
  totals.cover(valueAt(view, at + abi.FIGURE_MIN, kind), valueAt(view, at + abi.FIGURE_MAX, kind));
  const [sum, carry] = [at + abi.FIGURE_SUM, at + abi.FIGURE_CARRY];
  if (kind === abi.KIND_FLOAT) totals.levels = [view.getFloat64(sum, true), view.getFloat64(carry, true)];
  else totals.whole = (view.getBigInt64(carry, true) << 64n) + view.getBigUint64(sum, true);
  return totals;
}

/** Writes totals that have just been widened over cleared figures. Returns false, and writes nothing, if they do not fit. */
export function writeFigures(view: DataView, at: number, kind: number, totals: Totals): boolean {
  const { count, errors, min, max, whole, levels } = totals;
  if (min !== undefined && max !== undefined) {
    const isFloat = kind === abi.KIND_FLOAT;
    const fits = isFloat ? whole === 0n && totals.nonFinite === 0 : min >= -TOP_BIT && max < TOP_BIT;
    if (!fits) return false;
    putOrdinal(view, at + abi.FIGURE_MIN, kind, min);
    putOrdinal(view, at + abi.FIGURE_MAX, kind, max);
    if (isFloat) view.setFloat64(at + abi.FIGURE_SUM, levels[0] ?? 0, true);
    else {
      view.setBigInt64(at + abi.FIGURE_SUM, whole, true);
      view.setBigInt64(at + abi.FIGURE_CARRY, whole >> 64n, true);
    }
  }
  putCount(view, at + abi.FIGURE_COUNT, count);
  putCount(view, at + abi.FIGURE_ERRORS, errors);
  return true;
}

/** Adds what the kernel's sums of doubles had no room for to the totals that `spillOf` gives for each group. */
export function spillLeftovers(
  kernel: Kernel,
  address: number,
  count: number,
  spillOf: (group: number) => Totals,
): void {
  if (count === 0) return;
  const pairs = new Float64Array(kernel.bytes.buffer, address, 2 * count);
  for (let at = 0; at < pairs.length; at += 2) spillOf(pairs[at]).addToSum(pairs[at + 1]);
}
