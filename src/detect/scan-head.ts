// The real scanner of delimited text, run over the head.

import type { ProblemData } from "../base/errors.js";
import type { WindowView } from "../decode/window-view.js";
import { CsvScanner } from "../formats/csv.js";
import type { Dialect, TableSettings } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import { visitWindows } from "./head.js";

/**
 * Shows `visit` one window after another, until it returns true. Returns the problem of a record that passes a limit,
 * whose offset counts from the start of the head. `firstRows` limits the first window, and `mostRows` the others.
 */
export function scanHead(
  head: Head,
  dialect: Dialect,
  width: number,
  visit: (view: WindowView, scanner: CsvScanner) => boolean,
  mostRows = Infinity,
  firstRows = mostRows,
): ProblemData | undefined {
  const scanner = new CsvScanner(dialect, width);
  return visitWindows(head, scanner, (view) => visit(view, scanner), mostRows, firstRows);
}

/** The first window is small, for a caller that soon knows enough. */
const FIRST_WINDOW_ROWS = 128;

/** Shows the rows to `visit`, window by window, until it returns false. It stops at a record that passes a limit. */
export function scanRows(
  head: Head,
  options: TableSettings,
  width: number,
  visit: (view: WindowView) => boolean,
): void {
  scanHead(head, options, width, (view) => view.window.rows > 0 && !visit(view), Infinity, FIRST_WINDOW_ROWS);
}
