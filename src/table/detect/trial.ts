import type { ColumnData } from "../../column/column.js";
import { Decoder } from "../../decode/decoder.js";
import type { Field } from "../../decode/field.js";
import { byteOf } from "../../decode/scanner.js";
import { ParseError } from "../../errors.js";
import { sameLength } from "../../input/transcoder.js";
import { Lease } from "../../kernel/lease.js";
import { Collector } from "../../sinks/collector.js";
import { columnDataOf } from "../../sinks/column-collector.js";
import { CsvScanner } from "../formats/csv.js";
import type { TableSettings } from "../options.js";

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
    const decoder = new Decoder(
      new CsvScanner(options, width),
      fields,
      {
        row: 0,
        offset: 0,
        line: 1,
        startsLine: true,
      },
      {},
    );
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

/** A quick look that rules out decimal commas and grouping in most files that have neither. */
export function mayHaveNumberMarks({ bytes }: Rows, { delimiter, quote = '"' }: TableSettings): boolean {
  const commaSign = byteOf(delimiter === "," ? quote : ",");
  return new Lease().use((kernel) => {
    const end = kernel.load(bytes, true, false);
    return kernel.call.mayHaveNumberMarks(kernel.text, end, commaSign) !== 0;
  });
}
