// Chooses the kernel's converter for a field, and stands in for it where the kernel cannot do the work.

import {
  DEFERRED,
  EMPTY_TEXT,
  FAILED,
  HAS_DEFERRED,
  HAS_FAILED,
  MISSING,
  MODE_ALL_WHOLE,
  MODE_INFER_SCALE,
  MODE_INFER_TYPE,
  MODE_WATCH_DIGITS,
  VALUES,
} from "../base/abi.js";
import { CONVERT_FLOATS } from "../base/steps-abi.js";
import { Dictionary } from "../kernel/dictionary.js";
import type { Kernel, Spans } from "../kernel/kernel.js";
import { rulesBlock } from "../kernel/rules-block.js";
import type { Rules } from "../values/options/rules.js";
import type { Converter } from "../values/types/descriptor.js";
import { TYPES } from "../values/types.js";
import type { Field } from "./field.js";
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

/** Nothing for a spelling that the kernel does not know. */
export function converterOf(kernel: Kernel, field: Field, infers = true): Converter | undefined {
  const { rules, state } = field;
  const { kind, hasDictionary, converter } = TYPES[state.type];
  // An inferred column starts as bool, but in base 36 "true" is a number.
  const wordsMayBeNumbers = kind === "bool" && field.infersType && rules.digitValues !== undefined;
  if (rules.sortable || wordsMayBeNumbers) return undefined;
  if (hasDictionary) field.dictionary ??= new Dictionary(kernel);
  const dictionary = field.dictionary?.address ?? 0;
  return converter({ scale: state.scale, rules, inference: infers ? inferenceMode(field) : 0, dictionary });
}

export const rulesOf = ({ rules, state }: Field): Uint8Array => rulesBlock(rules, TYPES[state.type].kind);

/** Fills the kernel's values and bitmaps from the spans that were last found, and returns its HAS_ flags. */
export function convertCells({ kernel, window }: WindowView, field: Field, infers = true): number {
  const converter = converterOf(kernel, field, infers);
  if (converter === undefined) return deferAll(kernel, kernel.spans, window.rows);
  kernel.useRules(rulesOf(field));
  const convert = (): number => kernel.call.convertCells(...converter);
  return field.dictionary?.fill(convert) ?? convert();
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

/** Whether the kernel by itself reads all cells whose spans were last found as the doubles of an inferred column. */
export function readsAsNumbers({ kernel }: WindowView, rules: Rules): boolean {
  if (rules.sortable || rules.digitValues !== undefined) return false;
  kernel.useRules(rulesBlock(rules, "float"));
  const flags = kernel.call.convertCells(CONVERT_FLOATS, 8, MODE_INFER_TYPE | MODE_WATCH_DIGITS, 0);
  return (flags & (HAS_FAILED | HAS_DEFERRED)) === 0;
}
