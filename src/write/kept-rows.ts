// Takes the rows with a failed cell out of collected columns.

import { type Bits, lowestBit } from "../base/bitmap.js";
import type { Collected } from "../decode/column-collector.js";
import type { NumberArray, PackedStrings } from "../values/types.js";
import { isSet, NO_BITS, unionOf } from "./arrow/body.js";

/** Rows from `start` up to `end`, which move to `to`. */
interface KeptRows {
  readonly start: number;
  readonly end: number;
  readonly to: number;
}

function runsBetween(dropped: Int32Array, length: number): KeptRows[] {
  const runs: KeptRows[] = [];
  let start = 0;
  let to = 0;
  const endRun = (end: number): void => {
    if (end > start) runs.push({ start, end, to });
    to += end - start;
    start = end + 1;
  };
  for (let at = 0; at < dropped.length; at++) {
    for (let word = dropped[at]; word !== 0; word &= word - 1) endRun(at * 32 + lowestBit(word));
  }
  endRun(length);
  return runs;
}

function keptBits(bits: Bits, runs: readonly KeptRows[], length: number): Bits {
  if (bits.count === 0) return NO_BITS;
  const words = new Int32Array((length + 31) >>> 5);
  let count = 0;
  for (const { start, end, to } of runs) {
    for (let row = start, at = to; row < end; row++, at++) {
      if (!isSet(bits, row)) continue;
      words[at >>> 5] |= 1 << at;
      count++;
    }
  }
  return { count, words };
}

function keptStrings({ bytes, offsets }: PackedStrings, runs: readonly KeptRows[], length: number): PackedStrings {
  let size = 0;
  for (const { start, end, to } of runs) {
    const shift = offsets[start] - size;
    bytes.copyWithin(size, offsets[start], offsets[end]);
    size = offsets[end] - shift;
    for (let row = 1; row <= end - start; row++) offsets[to + row] = offsets[start + row] - shift;
  }
  return { bytes: bytes.subarray(0, size), offsets: offsets.subarray(0, length + 1) };
}

function keptValues({ type, values }: Collected, runs: readonly KeptRows[], length: number): Collected["values"] {
  if (type === "string") return keptStrings(values as PackedStrings, runs, length);
  const slots = values as NumberArray | bigint[];
  for (const { start, end, to } of runs) slots.copyWithin(to, start, end);
  return Array.isArray(slots) ? slots.slice(0, length) : slots.subarray(0, length);
}

/** Moves the kept rows within the arrays of `columns`, which cannot be used afterwards. */
export function withoutFailedRows(columns: readonly Collected[]): readonly Collected[] {
  const rows = columns[0]?.length ?? 0;
  const failures = columns.map(({ failed }) => failed);
  const { count, words } = unionOf(failures, rows);
  if (words === undefined) return columns;
  const runs = runsBetween(words, rows);
  const length = rows - count;
  return columns.map((column) => {
    const values = keptValues(column, runs, length);
    return { ...column, length, values, failed: NO_BITS, missing: keptBits(column.missing, runs, length) };
  });
}
