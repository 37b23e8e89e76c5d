// The steps that bring a column's cells into the few forms that the kernel's statistics read.
import { HAS_LARGE, VALUES } from "../base/abi.js";
import * as abi from "../base/stats-abi.js";
import { FLAGS } from "../base/steps-abi.js";
import { concatBytes, encodeUtf8 } from "../base/utf8.js";
import type { Lane } from "../decode/sink.js";
import type { WindowView } from "../decode/window-view.js";
import { STATS_PIECE } from "../kernel/stats-piece.js";
import { type ColumnType, slotBytes, TYPES } from "../values/types.js";

/** A row, and its value that 64 bits cannot hold. */
export type LargeCell = readonly [row: number, value: bigint];

/** The kernel's KIND_ for a type. */
export function kernelKindOf(type: ColumnType): number {
  const { kind } = TYPES[type];
  if (kind === "float") return abi.KIND_FLOAT;
  if (kind === "text") return abi.KIND_TEXT;
  if (kind === "time") return abi.KIND_TIME;
  return type === "uint64" ? abi.KIND_UINT64 : abi.KIND_INTEGER;
}

/** The arguments of `widenColumn` that give values 8 bytes each or, where that is allowed and holds them, 4. */
export function wideningOf(
  type: ColumnType,
  allowsNarrow: boolean,
): [from: number, to: number, isSigned: boolean, isFloat: boolean] {
  const { kind, range } = TYPES[type];
  const width = kind === "text" ? 8 : slotBytes(TYPES[type]);
  const wanted = allowsNarrow && kind !== "float" && type !== "uint32" ? 4 : 8;
  return [width, Math.max(width, wanted), range?.[0] !== 0n, kind === "float"];
}

/** Adds the step that widens the values, if they need it, and returns their width. */
export function planWidening({ loop, field }: Lane, allowsNarrow: boolean): number {
  const widening = wideningOf(field.state.type, allowsNarrow);
  const [from, to] = widening;
  if (from < to) loop.steps.add(loop.kernel.piece(STATS_PIECE).widenColumn, widening);
  return to;
}

/** Puts each value that fits into VALUES, and returns the others. With `takesAll`, it returns those that fit too. */
export function largeCellsOf(view: WindowView, takesAll = false): readonly LargeCell[] {
  const { kernel, window } = view;
  const largeValues = kernel.get(FLAGS) & HAS_LARGE ? view.largeValues : undefined;
  const slots = new BigInt64Array(kernel.bytes.buffer, kernel.base + VALUES, window.rows);
  const large: LargeCell[] = [];
  for (let row = 0; row < slots.length; row++) {
    const value = largeValues?.get(row) ?? (takesAll ? slots[row] : undefined);
    if (value === undefined || !view.hasValue(row)) continue;
    slots[row] = value;
    if (takesAll || slots[row] !== value) large.push([row, value]);
  }
  return large;
}

/** Where each row's digits end, as 32-bit integers, and then the digits. */
function digitsOf(large: readonly LargeCell[], rows: number): Uint8Array {
  const texts = large.map(([, value]) => String(value));
  const ends = new Int32Array(rows);
  for (const [at, [row]] of large.entries()) ends[row] = texts[at].length;
  for (let row = 1; row < rows; row++) ends[row] += ends[row - 1];
  return concatBytes([new Uint8Array(ends.buffer), encodeUtf8(texts.join(""))]);
}

/**
 * Adds the steps that append a column's cells, whose numbers have 8 bytes by now, to the keys that are being written. A
 * `multiple` other than 0 rounds them down. With `skipsGaps`, only values get a key.
 */
export function planKeyCells({ loop, field }: Lane, multiple: bigint, skipsGaps: boolean): void {
  const { steps, kernel } = loop;
  const { workspace } = kernel;
  const call = kernel.piece(STATS_PIECE);
  const region = workspace.region();
  if (field.dictionary !== undefined) steps.add(call.spellOutCodes, [field.dictionary.address, region]);
  const multipleAt = workspace.put(new Uint8Array(BigInt64Array.of(multiple).buffer));
  steps.add(call.addToKeys, [kernelKindOf(field.state.type), multipleAt, skipsGaps], () => {
    const view = loop.view();
    const large = largeCellsOf(view);
    return large.length === 0 ? 0 : workspace.fill(region, digitsOf(large, view.window.rows));
  });
}
