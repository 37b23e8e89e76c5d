// Has parquet-wasm encode a batch, as a small Parquet file whose pages the writer then takes.
import type * as Wasm from "parquet-wasm/node";
import type { Arena } from "../../decode/arena.js";
import type { Collected } from "../../decode/column-collector.js";
import { TYPES } from "../../values/types.js";
import { bodyOf, isSet, nullsOf } from "../arrow/body.js";
import { type ArrowField, recordsMessage, STREAM_END, schemaMessage } from "../arrow/messages.js";
import { parquetLoader } from "../optional-packages.js";

/** Parquet has no times in seconds, so they are stored in milliseconds. */
export function storedField<F extends ArrowField>(field: F): F {
  return TYPES[field.type].kind === "time" && field.scale === 0 ? { ...field, scale: 3 } : field;
}

export interface Pages {
  readonly file: Uint8Array;
  /** A column with a time that 64 bits cannot hold in milliseconds. */
  readonly overflowing: string | undefined;
}

/** Returns whether all values fit. */
function toMilliseconds(column: Collected): boolean {
  const values = column.values as BigInt64Array;
  const nulls = nullsOf(column);
  for (let row = 0; row < column.length; row++) {
    const milliseconds = values[row] * 1000n;
    values[row] = milliseconds;
    if (values[row] !== milliseconds && !isSet(nulls, row)) return false;
  }
  return true;
}

let closedPort: MessagePort | undefined;

/** Frees `bytes` at once, by posting them to nobody. The collector would let over 30 MB of them pile up first. */
function movedTo(arena: Arena, bytes: Uint8Array): Uint8Array {
  const copy = arena.take(bytes.length);
  copy.set(bytes);
  if (closedPort === undefined) {
    closedPort = new MessageChannel().port1;
    closedPort.close();
  }
  closedPort.postMessage(undefined, [bytes.buffer as ArrayBuffer]);
  return copy;
}

export class PageEncoder {
  private readonly load = parquetLoader();
  private readonly entryBytes = new WeakMap<readonly string[], Uint8Array[]>();
  private stream = new Uint8Array(0);

  /** Pages that share a column chunk would have to share a dictionary, so categories are written out. */
  private spelledOut(column: Collected): Collected {
    const { entries, length } = column;
    if (entries === undefined) return column;
    const texts = this.entryBytes.get(entries) ?? [];
    this.entryBytes.set(entries, texts);
    const encoder = new TextEncoder();
    while (texts.length < entries.length) texts.push(encoder.encode(entries[texts.length]));

    const codes = column.values as Int32Array;
    const nulls = nullsOf(column);
    const offsets = new Int32Array(length + 1);
    for (let row = 0; row < length; row++) {
      offsets[row + 1] = offsets[row] + (isSet(nulls, row) ? 0 : texts[codes[row]].length);
    }
    const bytes = new Uint8Array(offsets[length]);
    for (let row = 0, at = 0; row < length; row++) {
      const text = texts[codes[row]];
      for (let from = 0; at < offsets[row + 1]; ) bytes[at++] = text[from++];
    }
    return { ...column, type: "string", values: { bytes, offsets }, entries: undefined };
  }

  /** The columns as an Arrow stream, which is good until the next call. */
  private streamOf(columns: readonly Collected[]): Uint8Array {
    const schema = schemaMessage(columns);
    // The metadata goes before the body, and its size depends only on the number of columns.
    const room = schema.length + 64 * columns.length + 256;
    const body = bodyOf(columns, (size) => {
      const needed = room + size + STREAM_END.length;
      if (needed > this.stream.length) this.stream = new Uint8Array(2 * needed);
      return this.stream.subarray(room, room + size);
    });
    const records = recordsMessage(body);
    const start = room - records.length - schema.length;
    this.stream.set(schema, start);
    this.stream.set(records, start + schema.length);
    this.stream.set(STREAM_END, room + body.size);
    return this.stream.subarray(start, room + body.size + STREAM_END.length);
  }

  private propertiesFor(columns: readonly Collected[]): Wasm.WriterProperties {
    const { WriterPropertiesBuilder, Compression, EnabledStatistics, Encoding } = this.load();
    let builder = new WriterPropertiesBuilder()
      .setCompression(Compression.SNAPPY)
      .setDictionaryEnabled(false)
      .setWriteBatchSize(1 << 13)
      .setStatisticsEnabled(EnabledStatistics.Chunk);
    for (const { name, type } of columns) {
      const { kind, array } = TYPES[type];
      // Readers disagree on what bounds say about NaN.
      if (kind === "float") builder = builder.setColumnStatisticsEnabled(name, EnabledStatistics.None);
      if ((kind === "integer" || kind === "time") && array !== undefined) {
        builder = builder.setColumnEncoding(name, Encoding.DELTA_BINARY_PACKED);
      }
    }
    return builder.build();
  }

  /** It may change the values of `collected`. The file's columns are named by their index. */
  encode(collected: readonly Collected[], arena?: Arena): Pages {
    if (collected.length === 0) return { file: new Uint8Array(0), overflowing: undefined };
    const overflowing = collected.find((column) => storedField(column) !== column && !toMilliseconds(column))?.name;
    const columns = collected.map((column, index) => ({ ...storedField(this.spelledOut(column)), name: `${index}` }));
    const { Table, writeParquet } = this.load();
    const file = writeParquet(Table.fromIPCStream(this.streamOf(columns)), this.propertiesFor(columns));
    return { file: arena === undefined ? file : movedTo(arena, file), overflowing };
  }
}
