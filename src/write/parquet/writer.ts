// Parquet files. The thread that parsed a batch encodes its pages, and the writer gathers them into row groups.

import { quote } from "../../base/errors.js";
import { Arena } from "../../decode/arena.js";
import type { TableBatch } from "../../read/table-reader.js";
import type { ArrowField } from "../arrow/messages.js";
import { ColumnarSink, type Encode, partsOf, type Shaped } from "../columnar.js";
import type { OutputFormat, OutputSettings, Writer } from "../format.js";
import { type Chunk, chunksOf, fileEnd, footerOf, MAGIC, rowGroupOf } from "./footer.js";
import { PageEncoder, type Pages, storedField } from "./pages.js";
import type { Struct } from "./thrift.js";

type Part = Pages & Shaped;

// A row group ends with the batch that brings it to either of these.
const GROUP_ROWS = 1 << 17;
const GROUP_BYTES = 16 << 20;

function pageEncoder(): Encode<Pages> {
  const encoder = new PageEncoder();
  return (columns, arena) => encoder.encode(columns, arena);
}

class ParquetWriter implements Writer<Part> {
  private readonly encode = pageEncoder();
  private size = 0;
  private fields: readonly ArrowField[] = [];
  private models: readonly Struct[] = [];
  private readonly rowGroups: Struct[] = [];
  private readonly memory = new ArrayBuffer(2 * GROUP_BYTES);
  /** The row group that is not written yet, with its chunks by column. */
  private held = { rows: 0, bytes: 0, chunks: [] as Chunk[][], arena: new Arena(this.memory) };

  constructor(
    private readonly settings: OutputSettings,
    private readonly write: (bytes: Uint8Array) => Promise<void>,
  ) {}

  private put(bytes: Uint8Array): Promise<void> {
    this.size += bytes.length;
    return this.write(bytes);
  }

  private async endRowGroup(): Promise<void> {
    const { chunks } = this.held;
    this.held = { rows: 0, bytes: 0, chunks: [], arena: new Arena(this.memory) };
    if (chunks.length === 0) return;
    this.rowGroups.push(rowGroupOf(chunks, this.fields, this.size));
    for (const { pages } of chunks.flat()) await this.put(pages);
  }

  async add(batch: TableBatch<Part>): Promise<void> {
    const { parts, fields, rows } = partsOf(batch, this.settings, this.encode);
    const { overflowing } = batch.part;
    if (overflowing !== undefined) {
      const column = quote(overflowing || "value");
      throw new RangeError(`Parquet counts milliseconds, and a time in ${column} is too large for that: write Arrow`);
    }
    const filled = parts.filter((part) => part.fields.length > 0);
    const footers = filled.map(({ file }) => footerOf(file));
    if (this.size === 0) {
      this.fields = fields.map(storedField);
      this.models = footers;
      await this.put(MAGIC);
    }
    const { held } = this;
    let first = 0;
    for (const [index, part] of filled.entries()) {
      const file = held.arena.take(part.file.length);
      file.set(part.file);
      for (const group of chunksOf(file, footers[index])) {
        for (const [column, chunk] of group.entries()) {
          held.chunks[first + column] ??= [];
          held.chunks[first + column].push(chunk);
        }
      }
      first += part.fields.length;
      held.bytes += part.file.length;
    }
    held.rows += rows;
    if (held.rows >= GROUP_ROWS || held.bytes >= GROUP_BYTES) await this.endRowGroup();
  }

  async finish(): Promise<string[]> {
    await this.endRowGroup();
    await this.put(fileEnd(this.models, this.fields, this.rowGroups));
    return [];
  }
}

export const PARQUET: OutputFormat<Part> = {
  extensions: ["parquet"],
  isBinary: true,
  createSink: (settings) => new ColumnarSink(settings, pageEncoder()),
  createWriter: async (settings, write) => new ParquetWriter(settings, write),
};
