// Arrow files. The thread that parsed a batch lays out its body, and the writer adds the metadata.

import { concatBytes } from "../../base/utf8.js";
import type { Column } from "../../column/column.js";
import { scaleOf } from "../../column/column.js";
import { byteView } from "../../column/stores.js";
import type { Table } from "../../column/table.js";
import { checkTable } from "../../column/table.js";
import type { Collected } from "../../decode/column-collector.js";
import { ColumnarSink, type Encode, isTooLong, type Shaped, shaped } from "../columnar.js";
import type { OutputFormat, Writer } from "../format.js";
import { type Body, bodyOf, NO_BITS, packedStrings } from "./body.js";
import { type ArrowField, dictionaryMessage, FILE_START, fileEnd, recordsMessage, schemaMessage } from "./messages.js";

type Product = Body & Shaped;

const encode: Encode<Body> = (columns, arena) => bodyOf(columns, arena && ((size) => arena.take(size)));

function entriesBody(category: Collected): Body {
  const { entries = [] } = category;
  const texts = { type: "string", length: entries.length, values: packedStrings(entries) } as const;
  return bodyOf([{ ...category, ...texts, missing: NO_BITS, entries: undefined }]);
}

class ArrowWriter implements Writer<Product> {
  readonly notes = [];
  private size = 0;
  private fields: readonly ArrowField[] = [];
  /** For the footer: where each message of records starts, and the sizes of its metadata and its body. */
  private readonly records: number[] = [];
  /** Those of the last product, which have all entries. */
  private categories: readonly Collected[] = [];

  /** Enters a message in `blocks`, and returns its bytes. */
  private message(metadata: Uint8Array, body: Body, blocks: number[]): Uint8Array[] {
    blocks.push(this.size, metadata.length, body.bytes.length);
    this.size += metadata.length + body.bytes.length;
    return [metadata, body.bytes];
  }

  add(product: Product): Uint8Array[] {
    if (this.size > 0 && product.rows === 0) return [];
    const start = this.size === 0 ? [FILE_START, schemaMessage(product.fields)] : [];
    for (const { length } of start) this.size += length;
    this.fields = product.fields;
    this.categories = product.collected;
    return [...start, ...this.message(recordsMessage(product), product, this.records)];
  }

  /** In a file, unlike in a stream, a dictionary may follow the batches that use it. */
  finish(): Uint8Array[] {
    const ids = this.fields.flatMap(({ type }, id) => (type === "category" ? [id] : []));
    const blocks: number[] = [];
    const dictionaries = ids.flatMap((id, index) => {
      const body = entriesBody(this.categories[index]);
      return this.message(dictionaryMessage(id, body), body, blocks);
    });
    return [...dictionaries, fileEnd(this.fields, blocks, this.records)];
  }
}

function collectedOf(column: Column, name: string): Collected {
  const { type, length, values, validity, dictionary: entries } = column;
  const words = new Int32Array((length + 31) >>> 5);
  byteView(words).set(validity.map((byte) => ~byte));
  if (length & 31) words[length >>> 5] &= ~(-1 << length);
  const missing = { count: column.errorCount + column.missingCount, words };
  return { name, type, scale: scaleOf(column), fill: undefined, length, values, failed: NO_BITS, missing, entries };
}

/** The bytes of an Arrow file. Missing and failed cells are null. */
export function toIPC(table: Table): Uint8Array {
  checkTable(table);
  const columns = table.columns.map((column, at) => collectedOf(column, table.names[at]));
  const textColumns = columns.filter(isTooLong).map(({ name }) => name);
  const writer = new ArrowWriter();
  const product = { ...shaped(columns, { textColumns }, encode), rows: table.rowCount };
  return concatBytes([...writer.add(product), ...writer.finish()]);
}

export const ARROW: OutputFormat<Product> = {
  extensions: ["arrow", "feather", "ipc"],
  isBinary: true,
  createSink: (settings) => new ColumnarSink(settings, encode),
  createWriter: () => new ArrowWriter(),
};
