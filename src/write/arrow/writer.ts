// Arrow files. The thread that parsed a batch lays out its body, and the writer adds the metadata.

import type { Collected } from "../../decode/column-collector.js";
import { SharedDictionaries } from "../../decode/shared-dictionaries.js";
import type { TableBatch } from "../../read/table-reader.js";
import { ColumnarSink, type Encode, partsOf, type Shaped } from "../columnar.js";
import type { OutputFormat, OutputSettings, Writer } from "../format.js";
import { type Body, bodyOf, NO_BITS, packedStrings } from "./body.js";
import {
  type ArrowField,
  type BodyLayout,
  dictionaryMessage,
  FILE_START,
  fileEnd,
  recordsMessage,
  schemaMessage,
} from "./messages.js";

type Part = Body & Shaped;

const encode: Encode<Body> = (columns, arena) => bodyOf(columns, arena && ((size) => arena.take(size)));

/** The layout of bodies that follow each other, with more columns for the same rows. */
function sideBySide(bodies: readonly Body[], rows: number): BodyLayout {
  let size = 0;
  const buffers = bodies.flatMap((body) => {
    const start = size;
    size += body.size;
    return body.buffers.map((value, index) => (index % 2 === 0 ? start + value : value));
  });
  return { rows, size, buffers, nullCounts: bodies.flatMap(({ nullCounts }) => nullCounts) };
}

function entriesBody(category: Collected): Body {
  const { entries = [] } = category;
  const texts = { type: "string", length: entries.length, values: packedStrings(entries) } as const;
  return bodyOf([{ ...category, ...texts, missing: NO_BITS, entries: undefined }]);
}

class ArrowWriter implements Writer<Part> {
  private size = 0;
  private fields: readonly ArrowField[] = [];
  private readonly records: number[] = [];
  private readonly dictionaries = new SharedDictionaries();
  /** Those of the last batch, which have all entries. */
  private categories: Collected[] = [];

  constructor(
    private readonly settings: OutputSettings,
    private readonly write: (bytes: Uint8Array) => Promise<void>,
  ) {}

  private async put(bytes: Uint8Array): Promise<void> {
    this.size += bytes.length;
    if (bytes.length > 0) await this.write(bytes);
  }

  /** Returns the message's entry for the footer. */
  private async putMessage(metadata: Uint8Array, bodies: readonly Body[]): Promise<number[]> {
    const start = this.size;
    await this.put(metadata);
    for (const { bytes } of bodies) await this.put(bytes);
    return [start, metadata.length, this.size - start - metadata.length];
  }

  async add(batch: TableBatch<Part>): Promise<void> {
    const { parts, fields, rows } = partsOf(batch, this.settings, encode);
    if (this.size === 0) {
      this.fields = fields;
      await this.put(FILE_START);
      await this.put(schemaMessage(fields));
    } else if (rows === 0) return;
    // Batches of different files have different dictionaries, and the output has room for one.
    this.categories = parts.flatMap(({ collected }) => collected);
    this.dictionaries.recode(this.categories);
    this.records.push(...(await this.putMessage(recordsMessage(sideBySide(parts, rows)), parts)));
  }

  /** In a file, unlike in a stream, a dictionary may follow the batches that use it. */
  async finish(): Promise<string[]> {
    const ids = this.fields.flatMap(({ type }, id) => (type === "category" ? [id] : []));
    const blocks: number[] = [];
    for (const [index, id] of ids.entries()) {
      const body = entriesBody(this.categories[index]);
      blocks.push(...(await this.putMessage(dictionaryMessage(id, body), [body])));
    }
    await this.put(fileEnd(this.fields, blocks, this.records));
    return [];
  }
}

export const ARROW: OutputFormat<Part> = {
  extensions: ["arrow", "feather", "ipc"],
  isBinary: true,
  createSink: (settings) => new ColumnarSink(settings, encode),
  createWriter: async (settings, write) => new ArrowWriter(settings, write),
};
