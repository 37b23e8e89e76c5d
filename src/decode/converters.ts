// Fills the kernel's values and bitmaps for one column of a window: with its type's converter, or with what stands in
// for one where the kernel cannot do the work.

import {
  DEFERRED,
  EMPTY_TEXT,
  FAILED,
  HAS_DEFERRED,
  HAS_FAILED,
  HAS_MISSING,
  MISSING,
  MODE_ALL_WHOLE,
  MODE_INFER_SCALE,
  MODE_INFER_TYPE,
  MODE_WATCH_DIGITS,
  VALUES,
} from "../base/abi.js";
import { Dictionary } from "../kernel/dictionary.js";
import type { Kernel, Spans } from "../kernel/kernel.js";
import { rulesBlock } from "../kernel/rules-block.js";
import { TYPES } from "../values/types.js";
import type { Field } from "./field.js";
import type { Cells } from "./sink.js";
import type { WindowView } from "./window-view.js";

/** Stands in for a converter by deferring every cell to the grammar, for spellings that the kernel does not know. */
function deferAll(kernel: Kernel, spans: Spans, count: number): number {
  const { bytes, base } = kernel;
  for (const bitmap of [FAILED, MISSING, DEFERRED]) bytes.fill(0, base + bitmap, base + bitmap + (count >> 3) + 8);
  for (let index = 0; index < count; index++) {
    const bitmap = kernel.lengthOf(spans, index) < EMPTY_TEXT ? FAILED : DEFERRED;
    bytes[base + bitmap + (index >> 3)] |= 1 << (index & 7);
  }
  return HAS_FAILED | HAS_DEFERRED;
}

function inferenceMode({ infersType, infersScale, state }: Field): number {
  if (!infersType) return infersScale ? MODE_INFER_SCALE : 0;
  const allWhole = state.type === "float64" ? state.isWhole : state.hasLongIds;
  return MODE_INFER_TYPE | (state.lostDigits === undefined ? MODE_WATCH_DIGITS : 0) | (allWhole ? MODE_ALL_WHOLE : 0);
}

/** Fills the kernel's values and bitmaps, and returns its HAS_ flags. `textBytes` is a string column's size so far. */
export function convertCells(
  kernel: Kernel,
  spans: Spans,
  count: number,
  field: Field,
  textBytes: number,
  infers = true,
): number {
  const { rules, state } = field;
  const { kind, hasDictionary, convert } = TYPES[state.type];
  // An inferred column starts as bool, but in base 36 "true" is a number.
  const wordsMayBeNumbers = kind === "bool" && field.infersType && rules.digitValues !== undefined;
  if (rules.sortable) return deferAll(kernel, spans, count);
  kernel.useRules(rulesBlock(rules, kind));
  if (wordsMayBeNumbers) return deferAll(kernel, spans, count);

  if (hasDictionary) field.dictionary ??= new Dictionary(kernel);
  const dictionary = hasDictionary ? field.dictionary : undefined;
  const cells = {
    befores: spans.befores,
    ends: spans.ends,
    count,
    scale: state.scale,
    rules,
    inference: infers ? inferenceMode(field) : 0,
    scratch: kernel.scratch,
    textBytes,
    dictionary: dictionary?.address ?? 0,
  };
  return dictionary === undefined ? convert(kernel.call, cells) : dictionary.fill(() => convert(kernel.call, cells));
}

/** Leaves in the kernel what a converter would for a window of empty cells. */
export function missingCells({ kernel, window: { rows } }: WindowView, field: Field, firstOffset: number): Cells {
  const { bytes, words, base } = kernel;
  const bitmapBytes = ((rows + 63) >> 6) * 8;
  bytes.fill(0, base + FAILED, base + FAILED + bitmapBytes);
  bytes
    .fill(0, base + MISSING, base + MISSING + bitmapBytes + 1)
    .fill(0xff, base + MISSING, base + MISSING + (rows >> 3));
  bytes[base + MISSING + (rows >> 3)] = (1 << (rows & 7)) - 1;
  words.fill(firstOffset, (base + VALUES) >> 2, ((base + VALUES) >> 2) + rows);
  return { field, flags: HAS_MISSING, largeValues: undefined, firstOffset };
}

/** A window's `bigint` and `bigdecimal` values that need over 64 bits, by row. It is much quicker to fill than a map. */
export class LargeValues {
  readonly byRow: (bigint | undefined)[];

  constructor(rows: number) {
    this.byRow = new Array(rows);
  }

  get(row: number): bigint | undefined {
    return this.byRow[row];
  }

  has(row: number): boolean {
    return this.byRow[row] !== undefined;
  }

  *[Symbol.iterator](): Generator<[number, bigint]> {
    for (let row = 0; row < this.byRow.length; row++) {
      const value = this.byRow[row];
      if (value !== undefined) yield [row, value];
    }
  }

  /** Settles the deferred cells that are plain integers of up to 128 bits, and returns the new HAS_ flags. */
  takeLongIntegers(kernel: Kernel): number {
    const { byRow } = this;
    const { words, scratch } = kernel;
    const flags = kernel.call.readLongIntegers(byRow.length, scratch);
    const lows = new BigUint64Array(words.buffer, kernel.base + VALUES, byRow.length);
    const highs = new BigInt64Array(words.buffer, scratch);
    for (let entry = 0, rowAt = (scratch >> 2) + 2; words[rowAt] >= 0; entry += 2, rowAt += 4) {
      byRow[words[rowAt]] = (highs[entry] << 64n) + lows[words[rowAt]];
    }
    return flags;
  }
}
