// The real scanner of delimited text, run over the head.

import type { ProblemData } from "../base/errors.js";
import { ParseError, problemBehind } from "../base/errors.js";
import type { Position } from "../decode/scanner.js";
import { WindowView } from "../decode/window-view.js";
import { CsvScanner } from "../formats/csv.js";
import type { Dialect, TableSettings } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import { sameLength } from "../input/transcoder.js";
import { Lease } from "../kernel/lease.js";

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
    new Lease().use((kernel) => {
      for (let at = 0; ; ) {
        const window = scanner.scan(kernel, input, at, { ...START, offset: at }, mostRows);
        if (window === undefined || visit(new WindowView(kernel, window, scanner, input, at, START), scanner)) return;
        at += window.consumed;
      }
    });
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
    new Lease().use((kernel) => {
      for (let at = 0; at < bytes.length; ) {
        const window = scanner.scan(kernel, input, at, START, at === 0 ? FIRST_WINDOW_ROWS : Infinity);
        if (window === undefined) return;
        if (window.rows > 0 && !visit(new WindowView(kernel, window, scanner, input, at, START))) return;
        at += window.consumed;
      }
    });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
  }
}
