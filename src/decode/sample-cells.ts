import type { Spans } from "../kernel/kernel.js";
import { contentOf } from "../values/grammar/token.js";
import { MARKERS } from "../values/spellings.js";
import type { Field } from "./field.js";
import type { WindowView } from "./window-view.js";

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
