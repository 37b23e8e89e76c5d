// The start of the input, which is all that detection looks at, and the real scanner run over it.

import type { ProblemData } from "../base/errors.js";
import { ParseError, problemBehind } from "../base/errors.js";
import type { Position } from "../decode/scanner.js";
import { visitWindows } from "../decode/window-loop.js";
import type { WindowView } from "../decode/window-view.js";
import { CsvScanner } from "../formats/csv.js";
import type { Dialect, TableSettings } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import { sameLength } from "../input/transcoder.js";
import { Lease } from "../kernel/lease.js";

export const HEAD_BYTES = 1 << 20;

export const START: Position = { row: 0, offset: 0, line: 1, startsLine: true };

/**
 * Shows `visit` one window after another, until it returns true. Returns the problem of a record that passes a limit,
 * whose offset counts from the start of the head.
 */
export function scanHead(
  head: Head,
  dialect: Dialect,
  width: number,
  visit: (view: WindowView, scanner: CsvScanner) => boolean,
  mostRows = Infinity,
): ProblemData | undefined {
  const scanner = new CsvScanner(dialect, width);
  const input = { ...head, measure: sameLength };
  try {
    new Lease().use((kernel) =>
      visitWindows(
        kernel,
        scanner,
        input,
        START,
        () => mostRows,
        (view) => visit(view, scanner),
      ),
    );
    return undefined;
  } catch (error) {
    if (error instanceof ParseError) return problemBehind(error);
    throw error;
  }
}

/** The first window is small, for a caller that soon knows enough. */
const FIRST_WINDOW_ROWS = 128;

/** Shows the rows to `visit`, window by window, until it returns false. It stops at a record that passes a limit. */
export function scanRows(
  { bytes, final }: Head,
  options: TableSettings,
  width: number,
  visit: (view: WindowView) => boolean,
): void {
  const scanner = new CsvScanner(options, width);
  const input = { bytes, final, measure: sameLength };
  try {
    const rowsPerWindow = (windowsSoFar: number): number => (windowsSoFar === 0 ? FIRST_WINDOW_ROWS : Infinity);
    new Lease().use((kernel) =>
      visitWindows(kernel, scanner, input, START, rowsPerWindow, (view) => view.window.rows > 0 && !visit(view)),
    );
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
  }
}
