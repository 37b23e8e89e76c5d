// Converts one column of a window with its type's converter.
import {
  DEFERRED,
  EMPTY_TEXT,
  FAILED,
  HAS_DEFERRED,
  HAS_FAILED,
  MISSING,
  MODE_INFER_SCALE,
  MODE_INFER_TYPE,
  MODE_WATCH_DIGITS,
} from "../base/abi.js";
import { MODE_ALL_WHOLE } from "../base/numbers-abi.js";
import { Dictionary } from "../kernel/dictionary.js";
import type { Kernel, Spans } from "../kernel/kernel.js";
import { rulesBlock } from "../kernel/rules-block.js";
import { TYPES } from "../values/types.js";
import type { Field } from "./field.js";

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
