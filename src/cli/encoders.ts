// The formats that convert writes.
import { arrowLoader } from "../arrow/load.js";
import { RecordBatcher } from "../arrow/tables.js";
import { shapeOf } from "../arrow/vectors.js";
import { cellTextWriter } from "../column/cell-text.js";
import type { Column } from "../column/column.js";
import { TYPES } from "../types.js";
import type { Rows } from "./input.js";
import type { Surveyed } from "./survey.js";
import { printable } from "./terminal.js";

export type Encoder = (
  batches: AsyncIterable<Rows>,
  columns: readonly Surveyed[],
) => AsyncIterable<Uint8Array | string>;

const LINES_AT_ONCE = 1024;

const jsonString = (text: string): string => printable(JSON.stringify(text));

/** Numbers are written with all their digits. Times, NaN and the infinities are strings. */
function jsonWriter(column: Column): (row: number) => string {
  const { kind } = TYPES[column.type];
  const textOf = cellTextWriter(column);
  return (row) => {
    const text = textOf(row);
    if (text === null) return "null";
    const isString = kind === "text" || kind === "time" || (kind === "float" && !Number.isFinite(column.get(row)));
    return isString ? jsonString(text) : text;
  };
}

export async function* jsonLines(batches: AsyncIterable<Rows>): AsyncGenerator<string> {
  for await (const { names, columns, rowCount } of batches) {
    const keys = names.map((name, index) => `${index === 0 ? "" : ","}${jsonString(name)}:`);
    const writers = columns.map(jsonWriter);
    for (let start = 0; start < rowCount; start += LINES_AT_ONCE) {
      let text = "";
      for (let row = start; row < Math.min(start + LINES_AT_ONCE, rowCount); row++) {
        text += "{";
        for (let index = 0; index < keys.length; index++) text += keys[index] + writers[index](row);
        text += "}\n";
      }
      yield text;
    }
  }
}

/** Throws at once when apache-arrow is not installed. */
export function arrowEncoder(): Encoder {
  const arrow = arrowLoader()();
  return async function* (batches, columns) {
    const shapes = columns.map(({ column, wholeDigits }) => shapeOf(arrow, column, wholeDigits));
    const batcher = new RecordBatcher(
      arrow,
      columns.map(({ name }) => name),
      shapes,
    );
    // Arrow's own queue would grow for as long as the output is slower than the input.
    const written: Uint8Array[] = [];
    const sink = Object.assign(new arrow.AsyncByteQueue(), { write: (bytes: Uint8Array) => written.push(bytes) });
    const writer = new arrow.RecordBatchFileWriter().reset(sink, batcher.schema);
    for await (const batch of batches) {
      writer.write(batcher.batch(batch.columns, batch.rowCount));
      yield* written.splice(0);
    }
    writer.finish();
    yield* written;
  };
}
