import { ParseError } from "../base/errors.js";
import { WindowView } from "../decode/window-view.js";
import { CsvScanner } from "../formats/csv.js";
import type { TableSettings } from "../formats/options.js";
import { sameLength } from "../input/transcoder.js";
import { Lease } from "../kernel/lease.js";

const START = { row: 0, offset: 0, line: 1, startsLine: true };

/** The first rows of a table, and whether the input ends with them. */
export interface Rows {
  readonly bytes: Uint8Array;
  readonly final: boolean;
}

/** The first window is small, for a caller that soon knows enough. */
const FIRST_WINDOW_ROWS = 128;

/** Shows the rows to `visit`, window by window, until it returns false. It stops at a record that passes a limit. */
export function scanRows(
  { bytes, final }: Rows,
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
