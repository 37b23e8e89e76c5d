// Parquet files. The thread that parsed a batch encodes its pages, and the writer gathers them into row groups.

import { quote } from "../../base/errors.js";
import type { ArrowField } from "../arrow/messages.js";
import { ColumnarSink, type Encode, type Shaped } from "../columnar.js";
import type { OutputFormat, Writer } from "../format.js";
import { parquetLoader } from "../optional-packages.js";
import { ReusedMemory } from "../reused-memory.js";
import { type ColumnChunk, chunksOf, footerOf, MAGIC, parquetEnd, rowGroupOf } from "./footer.js";
import { PageEncoder, type Pages, storedField } from "./pages.js";
import type { Struct } from "./thrift.js";

type Product = Pages & Shaped;

// A row group ends with the batch that brings it to any of these. Each batch of a tiny file leaves more metadata
// in memory than it has bytes.
const GROUP_ROWS = 1 << 17;
const GROUP_BYTES = 16 << 20;
const GROUP_BATCHES = 32;

function pageEncoder(): Encode<Pages> {
  const encoder = new PageEncoder();
  return (columns, arena) => encoder.encode(columns, arena);
}

class ParquetWriter implements Writer<Product> {
  readonly notes = [];
  private size = 0;
  private fields: readonly ArrowField[] = [];
  /** The footer of the first product's file, for its schema. */
  private model: Struct | undefined;
  private readonly rowGroups: Struct[] = [];
  private readonly memory = new ReusedMemory(2 * GROUP_BYTES);
  /** The row group that is not written yet, with its chunks by column. */
  private held = { rows: 0, bytes: 0, chunks: [] as ColumnChunk[][] };

  constructor() {
    parquetLoader();
  }

  private endRowGroup(): Uint8Array[] {
    const { chunks } = this.held;
    this.held = { rows: 0, bytes: 0, chunks: [] };
    this.memory.reset();
    if (chunks.length === 0) return [];
    this.rowGroups.push(rowGroupOf(chunks, this.fields, this.size));
    const pages = chunks.flat().map((chunk) => chunk.pages);
    for (const { length } of pages) this.size += length;
    return pages;
  }

  add({ file, fields, rows, overflowing }: Product): Uint8Array[] {
    if (overflowing !== undefined)
      throw new RangeError(
        `Parquet counts milliseconds, and a time in ${quote(overflowing)} is too large for that: write Arrow`,
      );
    const start = this.size === 0 ? [MAGIC] : [];
    this.size ||= MAGIC.length;
    if (fields.length === 0) return start;
    const { held } = this;
    const footer = footerOf(file);
    this.fields = fields.map(storedField);
    this.model ??= footer;
    const copy = this.memory.take(file.length);
    copy.set(file);
    for (const group of chunksOf(copy, footer)) {
      for (const [column, chunk] of group.entries()) {
        held.chunks[column] ??= [];
        held.chunks[column].push(chunk);
      }
    }
    held.bytes += file.length;
    held.rows += rows;
    const isFull = held.rows >= GROUP_ROWS || held.bytes >= GROUP_BYTES || held.chunks[0]?.length >= GROUP_BATCHES;
    return isFull ? [...start, ...this.endRowGroup()] : start;
  }

  finish(): Uint8Array[] {
    return [...this.endRowGroup(), parquetEnd(this.model, this.fields, this.rowGroups)];
  }
}

export const PARQUET: OutputFormat<Product> = {
  extensions: ["parquet"],
  isBinary: true,
  createSink: (settings) => new ColumnarSink(settings, pageEncoder()),
  createWriter: () => new ParquetWriter(),
};
