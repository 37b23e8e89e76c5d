import type { ColumnData } from "../../column/column.js";
import { Decoder } from "../../decode/decoder.js";
import type { Field } from "../../decode/field.js";
import { WindowView } from "../../decode/window-view.js";
import { ParseError } from "../../errors.js";
import { sameLength } from "../../input/transcoder.js";
import { Lease } from "../../kernel/lease.js";
import { Collector } from "../../sinks/collector.js";
import { columnDataOf } from "../../sinks/column-collector.js";
import { CsvScanner } from "../formats/csv.js";
import type { TableSettings } from "../options.js";

const START = { row: 0, offset: 0, line: 1, startsLine: true };

/** The first rows of a table, and whether the input ends with them. */
export interface Rows {
  readonly bytes: Uint8Array;
  readonly final: boolean;
}

/** Reads some columns of the rows in the head. Nothing comes back when those pass a limit, which the parse reports. */
export type Trial = (fields: Field[]) => ColumnData[];

export function trialOn({ bytes, final }: Rows, options: TableSettings, width: number): Trial {
  return (fields) => {
    if (fields.length === 0) return [];
    const decoder = new Decoder(new CsvScanner(options, width), fields, START, {});
    try {
      return decoder
        .decode({ bytes, final, measure: sameLength }, new Collector(4 << 20))
        .part.map((column) => columnDataOf(column, 0, [], []));
    } catch (error) {
      if (error instanceof ParseError) return [];
      throw error;
    } finally {
      decoder.close();
    }
  };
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
