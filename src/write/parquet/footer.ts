// The footer of a Parquet file, which says where the chunks are and what they hold. The ids are those of parquet.thrift.
import * as abi from "../../base/parquet-abi.js";
import { type ArrowField, schemaMessage } from "../arrow/messages.js";
import { Spool } from "../spool.js";
import { putSchemaElement, STORAGE, storedField } from "./schema.js";
import { THRIFT, ThriftWriter } from "./thrift.js";

const FILE = { version: 1, schema: 2, rows: 3, rowGroups: 4, keyValues: 5, createdBy: 6, columnOrders: 7 };
const ROOT = { name: 4, children: 5 };
const GROUP = { columns: 1, size: 2, rows: 3, offset: 5, storedSize: 6 };
const CHUNK = { unusedOffset: 2, metadata: 3 };
const COLUMN = {
  type: 1,
  encodings: 2,
  path: 3,
  codec: 4,
  values: 5,
  size: 6,
  storedSize: 7,
  dataOffset: 9,
  dictionaryOffset: 11,
  stats: 12,
};
const STATS = { nulls: 3, max: 5, min: 6, isMaxExact: 7, isMinExact: 8, nans: 9 };
const PAIR = { key: 1, value: 2 };
const SNAPPY = 1;
const ORDER_OF_THE_TYPE = 1;

/**
 * Readers match this against the writers whose faults they know, so it has the form that they expect. The version is
 * the encoder's, and not the package's.
 */
const CREATED_BY = "numlane version 1.0.0 (build kernel)";
const MEMORY_BYTES = 4 << 20;
const PIECE_BYTES = 1 << 20;
const MOST_FOOTER_BYTES = 2 ** 31 - 1;

export const MAGIC = Uint8Array.of(0x50, 0x41, 0x52, 0x31);
const utf8 = (text: string): Uint8Array => Buffer.from(text);

/** One chunk's summary, as the kernel wrote it. */
class Summary {
  start = 0;
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  word(offset: number): number {
    return this.view.getInt32(this.start + offset, true);
  }

  bound(offset: number, lengthOffset: number): Uint8Array {
    return this.bytes.subarray(this.start + offset, this.start + offset + this.word(lengthOffset));
  }
}

function putStatistics(thrift: ThriftWriter, summary: Summary, isFloat: boolean): void {
  const bounds = summary.word(abi.SUMMARY_BOUNDS);
  thrift.struct(COLUMN.stats).i64(STATS.nulls, summary.word(abi.SUMMARY_NULLS));
  if (bounds & abi.BOUNDS_KNOWN) {
    thrift.binary(STATS.max, summary.bound(abi.SUMMARY_MAX, abi.SUMMARY_MAX_LENGTH));
    thrift.binary(STATS.min, summary.bound(abi.SUMMARY_MIN, abi.SUMMARY_MIN_LENGTH));
    thrift
      .bool(STATS.isMaxExact, !(bounds & abi.BOUNDS_MAX_CUT))
      .bool(STATS.isMinExact, !(bounds & abi.BOUNDS_MIN_CUT));
  }
  if (isFloat) thrift.i64(STATS.nans, summary.word(abi.SUMMARY_NANS));
  thrift.end();
}

export class Footer {
  private readonly fields: readonly ArrowField[];
  private readonly names: readonly Uint8Array[];
  private readonly thrift = new ThriftWriter();
  /** The row groups so far, in Thrift. They grow with the file, so they may not fit in memory. */
  private readonly groups = new Spool(MEMORY_BYTES);
  private groupCount = 0;
  private rows = 0;
  /** Where the next chunk starts in the file. */
  private offset = MAGIC.length;

  constructor(fields: readonly ArrowField[]) {
    this.fields = fields.map(storedField);
    this.names = fields.map(({ name }) => utf8(name));
  }

  private putChunk(column: number, rows: number, summary: Summary): void {
    const { thrift, offset } = this;
    const { physical, kind } = STORAGE[this.fields[column].type];
    const dictionaryBytes = summary.word(abi.SUMMARY_DICTIONARY_BYTES);
    thrift.item().i64(CHUNK.unusedOffset, 0).struct(CHUNK.metadata).i32(COLUMN.type, physical);
    thrift.list(COLUMN.encodings, THRIFT.i32, dictionaryBytes > 0 ? 3 : 2);
    if (dictionaryBytes > 0) thrift.integerItem(abi.PLAIN);
    thrift.integerItem(abi.RLE).integerItem(summary.word(abi.SUMMARY_ENCODING));
    thrift.list(COLUMN.path, THRIFT.binary, 1).binaryItem(this.names[column]);
    thrift.i32(COLUMN.codec, SNAPPY).i64(COLUMN.values, rows);
    thrift.i64(COLUMN.size, summary.word(abi.SUMMARY_UNCOMPRESSED_BYTES));
    thrift.i64(COLUMN.storedSize, summary.word(abi.SUMMARY_STORED_BYTES));
    thrift.i64(COLUMN.dataOffset, offset + dictionaryBytes);
    if (dictionaryBytes > 0) thrift.i64(COLUMN.dictionaryOffset, offset);
    putStatistics(thrift, summary, kind === abi.KIND_FLOAT);
    thrift.end().end();
  }

  /** Enters the row group that comes next in the file. `summaries` has one for each column. */
  addRowGroup(rows: number, summaries: Uint8Array): void {
    const { thrift, fields, offset: start } = this;
    const summary = new Summary(summaries);
    let size = 0;
    thrift.item().list(GROUP.columns, THRIFT.struct, fields.length);
    for (let column = 0; column < fields.length; column++, summary.start += abi.SUMMARY_BYTES) {
      this.putChunk(column, rows, summary);
      size += summary.word(abi.SUMMARY_UNCOMPRESSED_BYTES);
      this.offset += summary.word(abi.SUMMARY_STORED_BYTES);
    }
    thrift.i64(GROUP.size, size).i64(GROUP.rows, rows).i64(GROUP.offset, start);
    thrift.i64(GROUP.storedSize, this.offset - start).end();
    this.groups.add(thrift.take());
    this.groupCount++;
    this.rows += rows;
  }

  private *metadata(): Generator<Uint8Array> {
    const { thrift, fields, groups } = this;
    thrift.i32(FILE.version, 1).list(FILE.schema, THRIFT.struct, 1 + fields.length);
    thrift.item().binary(ROOT.name, utf8("schema")).i32(ROOT.children, fields.length).end();
    for (const [column, field] of fields.entries()) putSchemaElement(thrift, field, this.names[column]);
    yield thrift.i64(FILE.rows, this.rows).list(FILE.rowGroups, THRIFT.struct, this.groupCount).take();

    const buffer = new Uint8Array(Math.min(groups.length, PIECE_BYTES));
    for (let at = 0; at < groups.length; at += buffer.length) {
      const piece = buffer.subarray(0, groups.length - at);
      groups.read(at, piece);
      yield piece;
    }

    // Only Arrow's schema can tell a reader that a column is a duration or a category.
    const arrowSchema = Buffer.from(schemaMessage(fields)).toString("base64");
    thrift.list(FILE.keyValues, THRIFT.struct, 1);
    thrift.item().binary(PAIR.key, utf8("ARROW:schema")).binary(PAIR.value, utf8(arrowSchema)).end();
    thrift.binary(FILE.createdBy, utf8(CREATED_BY)).list(FILE.columnOrders, THRIFT.struct, fields.length);
    for (const _ of fields) thrift.item().struct(ORDER_OF_THE_TYPE).end().end();
    yield thrift.end().take();
  }

  /** All that follows the last chunk. Each piece is good until the next is asked for. */
  *bytes(): Generator<Uint8Array> {
    let length = 0;
    for (const piece of this.metadata()) {
      length += piece.length;
      yield piece;
    }
    if (length > MOST_FOOTER_BYTES)
      throw new RangeError("the table is too large for one Parquet file: write it in parts");
    const end = Buffer.alloc(4 + MAGIC.length);
    end.writeUint32LE(length);
    end.set(MAGIC, 4);
    yield end;
  }

  close(): void {
    this.groups.clear();
  }
}
