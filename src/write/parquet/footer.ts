// Takes small Parquet files apart, and describes their pages as one file. The ids are those of parquet.thrift.

import { TYPES } from "../../values/types.js";
import { type ArrowField, schemaMessage } from "../arrow/messages.js";
import { readStruct, type Struct, structBytes } from "./thrift.js";

const FILE = { version: 1, schema: 2, rows: 3, rowGroups: 4, keyValues: 5, createdBy: 6, columnOrders: 7 };
const ELEMENT = { name: 4, children: 5 };
const GROUP = { columns: 1, size: 2, rows: 3, offset: 5, storedSize: 6 };
const CHUNK = { offset: 2, metadata: 3 };
const COLUMN = { type: 1, encodings: 2, path: 3, codec: 4, values: 5, size: 6, storedSize: 7, offset: 9, stats: 12 };
const STATS = { nulls: 3, max: 5, min: 6, isMaxExact: 7, isMinExact: 8 };
const PAIR = { key: 1, value: 2 };

const utf8 = (text: string): Uint8Array => Buffer.from(text);
export const MAGIC = Uint8Array.of(0x50, 0x41, 0x52, 0x31);

/** Some pages of one column. */
export interface ColumnChunk {
  readonly pages: Uint8Array;
  readonly metadata: Struct;
}

export function footerOf(file: Uint8Array): Struct {
  const end = file.length - 8;
  return readStruct(file.subarray(end - new DataView(file.buffer, file.byteOffset).getUint32(end, true), end));
}

/** For each row group of a file, the chunk of each column. */
export function chunksOf(file: Uint8Array, footer: Struct): ColumnChunk[][] {
  return (footer[FILE.rowGroups] as Struct[]).map((group) =>
    (group[GROUP.columns] as Struct[]).map((chunk) => {
      const metadata = chunk[CHUNK.metadata] as Struct;
      const start = Number(metadata[COLUMN.offset]);
      return { pages: file.subarray(start, start + Number(metadata[COLUMN.storedSize])), metadata };
    }),
  );
}

const sum = (structs: readonly Struct[], id: number): bigint =>
  structs.reduce((total, struct) => total + (struct[id] as bigint), 0n);

/** Orders two bounds. Text is ordered by its bytes, a decimal is big-endian, and other integers are little-endian. */
function compare(one: Uint8Array, other: Uint8Array, { type }: ArrowField): number {
  const { kind, range } = TYPES[type];
  if (kind === "text") return Buffer.compare(one, other);
  const isBigEndian = kind === "decimal" || range === undefined;
  const integerOf = (bytes: Uint8Array): bigint => {
    const bits = (isBigEndian ? bytes : bytes.toReversed()).reduce((high, byte) => (high << 8n) | BigInt(byte), 0n);
    return range?.[0] === 0n ? bits : BigInt.asIntN(8 * bytes.length, bits);
  };
  return Number(integerOf(one) - integerOf(other));
}

function joinedStats(columns: readonly Struct[], field: ArrowField): Struct | undefined {
  const all = columns.map((column) => column[COLUMN.stats] as Struct);
  if (all.some((stats) => stats?.[STATS.nulls] === undefined)) return undefined;
  const nulls = { [STATS.nulls]: sum(all, STATS.nulls) };
  const filled = all.filter((stats, index) => stats[STATS.nulls] !== columns[index][COLUMN.values]);
  if (filled.length === 0 || filled.some((stats) => !stats[STATS.min] || !stats[STATS.max])) return nulls;
  const outermost = (id: number, sign: number): Struct =>
    filled.reduce((best, next) =>
      sign * compare(next[id] as Uint8Array, best[id] as Uint8Array, field) > 0 ? next : best,
    );
  const [least, most] = [outermost(STATS.min, -1), outermost(STATS.max, 1)];
  return {
    ...nulls,
    [STATS.max]: most[STATS.max],
    [STATS.min]: least[STATS.min],
    [STATS.isMaxExact]: most[STATS.isMaxExact],
    [STATS.isMinExact]: least[STATS.isMinExact],
  };
}

/** Describes a row group whose chunks are written from `start` on, column after column. */
export function rowGroupOf(chunks: readonly ColumnChunk[][], fields: readonly ArrowField[], start: number): Struct {
  let end = BigInt(start);
  const columns = fields.map((field, index): Struct => {
    const all = chunks[index].map(({ metadata }) => metadata);
    const offset = end;
    end += sum(all, COLUMN.storedSize);
    return {
      [COLUMN.type]: all[0][COLUMN.type],
      [COLUMN.encodings]: [...new Set(all.flatMap((each) => each[COLUMN.encodings] as number[]))],
      [COLUMN.path]: [utf8(field.name)],
      [COLUMN.codec]: all[0][COLUMN.codec],
      [COLUMN.values]: sum(all, COLUMN.values),
      [COLUMN.size]: sum(all, COLUMN.size),
      [COLUMN.storedSize]: end - offset,
      [COLUMN.offset]: offset,
      [COLUMN.stats]: joinedStats(all, field),
    };
  });
  return {
    [GROUP.columns]: columns.map((column) => ({ [CHUNK.offset]: 0n, [CHUNK.metadata]: column })),
    [GROUP.size]: sum(columns, COLUMN.size),
    [GROUP.rows]: columns[0][COLUMN.values],
    [GROUP.offset]: BigInt(start),
    [GROUP.storedSize]: end - BigInt(start),
  };
}

/** What follows the pages. `model` is the footer of a small file with the columns of `fields`, if there are any. */
export function parquetEnd(model: Struct | undefined, fields: readonly ArrowField[], rowGroups: Struct[]): Uint8Array {
  const elements = ((model?.[FILE.schema] ?? []) as Struct[]).slice(1);
  // Only Arrow's schema can tell a reader that a column is a duration or a category.
  const arrowSchema = Buffer.from(schemaMessage(fields)).toString("base64");
  const footer = structBytes({
    [FILE.version]: 1,
    [FILE.schema]: [
      { [ELEMENT.name]: utf8("schema"), [ELEMENT.children]: fields.length },
      ...elements.map((element, index) => ({ ...element, [ELEMENT.name]: utf8(fields[index].name) })),
    ],
    [FILE.rows]: sum(rowGroups, GROUP.rows),
    [FILE.rowGroups]: rowGroups,
    [FILE.keyValues]: [{ [PAIR.key]: utf8("ARROW:schema"), [PAIR.value]: utf8(arrowSchema) }],
    [FILE.createdBy]: model?.[FILE.createdBy],
    [FILE.columnOrders]: model?.[FILE.columnOrders] ?? [],
  });
  const length = Buffer.alloc(4);
  length.writeUint32LE(footer.length);
  return Buffer.concat([footer, length, MAGIC]);
}
