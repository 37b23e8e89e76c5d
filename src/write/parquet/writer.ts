// Parquet files. The writer puts the row groups in order, makes one of batches that are too small, and adds the footer.

import { quote } from "../../base/errors.js";
import type { Shaped } from "../columnar.js";
import type { OutputFormat, Writer } from "../format.js";
import { Footer, MAGIC } from "./footer.js";
import { HeldRows } from "./held-rows.js";
import { type Encoded, ParquetSink } from "./sink.js";

type Product = Encoded & Shaped;

class ParquetWriter implements Writer<Product> {
  readonly notes = [];
  /** Made for the columns of the first product. */
  private file: { readonly footer: Footer; readonly held: HeldRows } | undefined;

  *add({ groups, slices, fields, rows, overflowing }: Product): Generator<Uint8Array> {
    if (fields.length === 0)
      throw new RangeError("the table has no columns, and readers of Parquet refuse a file without any: write Arrow");
    if (overflowing !== undefined)
      throw new RangeError(
        `Parquet counts milliseconds, and a time in ${quote(overflowing)} is too large for that: write Arrow`,
      );
    if (this.file === undefined) {
      this.file = { footer: new Footer(fields), held: new HeldRows(fields) };
      yield MAGIC;
    }
    const { footer, held } = this.file;
    if (slices !== undefined) {
      if (!held.hasRoomFor(slices, rows)) yield* held.flush(footer);
      held.add(slices, rows);
    }
    for (const group of groups) {
      yield* held.flush(footer);
      footer.addRowGroup(group.rows, group.summaries);
      yield group.chunks;
    }
  }

  *finish(): Generator<Uint8Array> {
    if (this.file === undefined) return;
    yield* this.file.held.flush(this.file.footer);
    yield* this.file.footer.bytes();
  }

  close(): void {
    this.file?.held.clear();
    this.file?.footer.close();
  }
}

export const PARQUET: OutputFormat<Product> = {
  extensions: ["parquet"],
  isBinary: true,
  createSink: (settings) => new ParquetSink(settings),
  createWriter: () => new ParquetWriter(),
};
