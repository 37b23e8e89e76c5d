// What spellings need of a window's cells beyond converting them: the options `symbol` and `unwrap`, a watch for the
// missing markers of `infer: "full"`, and the sample by which a spelling is chosen.

import { FAILED, HAS_FAILED, HAS_MISSING, MISSING, VALUES } from "../base/abi.js";
import { encodeUtf8 } from "../base/utf8.js";
import type { Spans } from "../kernel/kernel.js";
import { contentOf } from "../values/grammar/token.js";
import { hasOtherSymbol, MARKERS } from "../values/spellings.js";
import type { Field } from "./field.js";
import type { WindowView } from "./window-view.js";

const QUOTE = 34;
const DOLLAR = 36;
const NINE = 57;
const EQUALS = 61;
const isLetter = (byte: number): boolean => ((byte | 32) - 97) >>> 0 < 26;

/**
 * Fails the numbers with another symbol than the column's. A look at the bytes passes most cells, and the grammar
 * judges the rest.
 */
export function flagOtherSymbols(view: WindowView, spans: Spans, { rules }: Field, symbol: string): number {
  const { kernel, window } = view;
  const { bytes } = kernel;
  const own = encodeUtf8(symbol);
  const { length } = own;
  const isClear = (start: number, end: number): boolean => {
    let isBare = true;
    for (let at = start; at < end; at++) {
      if (bytes[at] <= NINE && bytes[at] !== DOLLAR) continue;
      let same = 0;
      while (same < length && bytes[at + same] === own[same]) same++;
      if (same === length && length > 0) return !isLetter(bytes[at - 1]) && !isLetter(bytes[at + length]);
      isBare = false;
    }
    return isBare;
  };
  let flags = 0;
  for (let row = 0; row < window.rows; row++) {
    const start = kernel.startOf(spans, row);
    if (isClear(start, start + kernel.lengthOf(spans, row)) || !view.hasValue(row)) continue;
    if (!hasOtherSymbol(view.text(spans, row).trim(), symbol, rules)) continue;
    view.mark(FAILED, row);
    flags = HAS_FAILED;
  }
  return flags;
}

/** Whether a cell is written as ="00123", which keeps a spreadsheet from taking it for a number. */
const hasWrapping = (bytes: Uint8Array, start: number, end: number): boolean =>
  end - start > 2 &&
  bytes[start] === EQUALS &&
  bytes[start + 1] === QUOTE &&
  bytes.indexOf(QUOTE, start + 2) === end - 1;

/**
 * Narrows the spans that were last found to the text of their wrapped cells. They are copied to `region`, as
 * neighbouring cells may share a bound.
 */
export function unwrapSpans({ kernel, window: { rows } }: WindowView, region: number): undefined {
  const { spans } = kernel;
  // Converters write a little past the last span.
  const arrayBytes = 4 * rows + 256;
  const befores = kernel.call.reserveRegion(region, 2 * arrayBytes);
  const own = { befores, ends: befores + arrayBytes };
  const { bytes, words } = kernel;
  for (let row = 0; row < rows; row++) {
    const start = kernel.startOf(spans, row);
    const end = start + kernel.lengthOf(spans, row);
    const isWrapped = hasWrapping(bytes, start, end);
    words[(own.befores >> 2) + row] = isWrapped ? start + 1 : start - 1;
    words[(own.ends >> 2) + row] = isWrapped ? end - 1 : end;
  }
  kernel.call.useSpans(own.befores, own.ends);
}

/**
 * Turns ="00123" into 00123, in place, in the strings that the kernel has packed. Returns HAS_MISSING if one becomes
 * empty.
 */
export function unwrapStrings(view: WindowView): number {
  const { bytes, words, base, scratch } = view.kernel;
  const ends = (base + VALUES) >> 2;
  let flags = 0;
  for (let row = 0, start = scratch, to = scratch; row < view.window.rows; row++) {
    const end = scratch + words[ends + row];
    const isWrapped = hasWrapping(bytes, start, end);
    for (let at = isWrapped ? start + 2 : start; at < end - Number(isWrapped); ) bytes[to++] = bytes[at++];
    if (isWrapped && end - start === 3) {
      view.mark(MISSING, row);
      flags = HAS_MISSING;
    }
    words[ends + row] = to - scratch;
    start = end;
  }
  return flags;
}

/** Whether a missing cell has one of the markers that only `infer: "full"` knows. */
export function hasAddedMarker(view: WindowView, spans: Spans): boolean {
  const { kernel } = view;
  // The markers differ in their length or last byte, so a run of NA is decoded once.
  for (let row = view.nextSet(MISSING, 0), seen = 0; row >= 0; row = view.nextSet(MISSING, row + 1)) {
    const length = kernel.lengthOf(spans, row);
    const last = kernel.bytes[kernel.startOf(spans, row) + length - 1];
    if (length <= 0 || (last > 32 && seen === length * 256 + last)) continue;
    if (MARKERS.includes(view.text(spans, row).trim())) return true;
    seen = length * 256 + last;
  }
  return false;
}

/** Nothing longer is a date or an amount. */
const LONGEST_CELL = 400;

/**
 * The first filled cell, trimmed, in each of `count` stretches of the window. A missing marker does not count as
 * filled.
 */
export function sampleCells(view: WindowView, spans: Spans, { rules, takesMarkers }: Field, count: number): string[] {
  const { rows } = view.window;
  const cells: string[] = [];
  for (let stretch = 0; stretch < count; stretch++) {
    const start = Math.floor((stretch * rows) / count);
    const size = Math.floor(((stretch + 1) * rows) / count) - start;
    // Each stretch is searched from another place, so that a file that repeats itself does not show the same cell every
    // time.
    for (let step = 0; step < size; step++) {
      const row = start + ((step + stretch + view.position.row) % size);
      const length = view.kernel.lengthOf(spans, row);
      const cell = length <= 0 ? null : contentOf(view.text(spans, row).slice(0, LONGEST_CELL), rules);
      if (cell === null || (takesMarkers && MARKERS.includes(cell))) continue;
      cells.push(cell);
      break;
    }
  }
  return cells;
}
