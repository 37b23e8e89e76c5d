// The metadata of Arrow's IPC format, as Schema.fbs, Message.fbs and File.fbs define it.
import { DECIMAL_DIGITS } from "../../values/types/numbers.js";
import { type ColumnType, TYPES } from "../../values/types.js";
import { byte, type FlatTable, flatBuffer, int, long, short } from "./flatbuffer.js";

const VERSION_5 = short(4);
const TYPE_TAGS = { int: 2, float: 3, utf8: 5, bool: 6, decimal: 7, timestamp: 10, duration: 18 };
const HEADER_TAGS = { schema: 1, dictionary: 2, records: 3 };

/** "ARROW1", padded. */
export const FILE_START = Uint8Array.of(0x41, 0x52, 0x52, 0x4f, 0x57, 0x31, 0, 0);
export const STREAM_END = Uint8Array.of(255, 255, 255, 255, 0, 0, 0, 0);

/** A column of the schema. The id of a category's dictionary is the column's index. */
export interface ArrowField {
  readonly name: string;
  readonly type: ColumnType;
  readonly scale: number;
}

/** Where the columns of some rows are in a message's body. */
export interface BodyLayout {
  readonly rows: number;
  readonly size: number;
  readonly nullCounts: readonly number[];
  /** Each buffer's offset, and then its length. */
  readonly buffers: readonly number[];
}

function typeOf({ type, scale }: ArrowField): [number, FlatTable] {
  const { kind, array, range } = TYPES[type];
  const bits = 8 * (array?.BYTES_PER_ELEMENT ?? 0);
  if (type === "timestamp") return [TYPE_TAGS.timestamp, [short(scale / 3), "UTC"]];
  if (type === "duration") return [TYPE_TAGS.duration, [short(scale / 3)]];
  if (kind === "text") return [TYPE_TAGS.utf8, []];
  if (kind === "bool") return [TYPE_TAGS.bool, []];
  if (kind === "float") return [TYPE_TAGS.float, [short(bits / 32)]];
  if (kind === "integer" && range !== undefined) return [TYPE_TAGS.int, [int(bits), byte(range[0] < 0n ? 1 : 0)]];
  return [TYPE_TAGS.decimal, [int(DECIMAL_DIGITS), int(scale), int(128)]];
}

function schemaOf(fields: readonly ArrowField[]): FlatTable {
  const tables = fields.map((field, index): FlatTable => {
    const [tag, type] = typeOf(field);
    const dictionary = TYPES[field.type].hasDictionary ? [long(index), [int(32), byte(1)]] : undefined;
    return [field.name, byte(1), byte(tag), type, dictionary, { tables: [] }];
  });
  return [short(0), { tables }];
}

function recordsOf({ rows, nullCounts, buffers }: BodyLayout): FlatTable {
  return [long(rows), { width: 2, longs: nullCounts.flatMap((count) => [rows, count]) }, { width: 2, longs: buffers }];
}

/** All of a message but its body. */
function message(tag: number, header: FlatTable, bodySize: number): Uint8Array {
  const metadata = flatBuffer([VERSION_5, byte(tag), header, long(bodySize)]);
  const bytes = new Uint8Array(8 + metadata.length).fill(255, 0, 4);
  new DataView(bytes.buffer).setInt32(4, metadata.length, true);
  bytes.set(metadata, 8);
  return bytes;
}

export function schemaMessage(fields: readonly ArrowField[]): Uint8Array {
  return message(HEADER_TAGS.schema, schemaOf(fields), 0);
}

export function recordsMessage(layout: BodyLayout): Uint8Array {
  return message(HEADER_TAGS.records, recordsOf(layout), layout.size);
}

export function dictionaryMessage(id: number, layout: BodyLayout): Uint8Array {
  return message(HEADER_TAGS.dictionary, [long(id), recordsOf(layout)], layout.size);
}

/** What follows a file's messages. Each of those is listed as its offset, the size of its metadata and of its body. */
export function fileEnd(fields: readonly ArrowField[], dictionaries: number[], records: number[]): Uint8Array {
  const blocks = [dictionaries, records].map((longs) => ({ width: 3, longs }));
  const footer = flatBuffer([VERSION_5, schemaOf(fields), ...blocks]);
  const bytes = new Uint8Array(STREAM_END.length + footer.length + 10);
  bytes.set(STREAM_END);
  bytes.set(footer, STREAM_END.length);
  new DataView(bytes.buffer).setInt32(bytes.length - 10, footer.length, true);
  bytes.set(FILE_START.subarray(0, 6), bytes.length - 6);
  return bytes;
}
