// A column as Arrow data. The module is passed in, because Node and bundlers have to load it in different ways.

import type * as Arrow from "apache-arrow";
import { type Column, cellTextWriter, scaleOf } from "../column/column.js";
import type { Table } from "../column/table.js";
import { checkTable } from "../column/table.js";
import { totalsOfBigints } from "../stats/totals.js";
import { type PackedStrings, TYPES } from "../values/types.js";
import { packBooleans, packedStrings, widenTo128 } from "../write/arrow/body.js";

export type ArrowModule = typeof Arrow;

/** The most digits before the decimal mark, in the types that can have more than a Decimal128 holds. */
function wholeDigitsOf(column: Column): number {
  const { values, validity, scale = 0 } = column;
  return Array.isArray(values) ? totalsOfBigints(values, validity).wholeDigits(scale) : 0;
}

/** What all batches of a column must agree on. */
export interface ArrowShape {
  readonly type: Arrow.DataType;
  readonly dictionary?: Arrow.Vector;
}

function textData(arrow: ArrowModule, texts: readonly (string | null)[], rest: object = {}): Arrow.Data {
  const { bytes: data, offsets: valueOffsets } = packedStrings(texts);
  return arrow.makeData({ type: new arrow.Utf8(), length: texts.length, valueOffsets, data, ...rest });
}

/** A column's Arrow type, with its dictionary if it has one. For a stream, `wholeDigits` is the most in any batch. */
export function shapeOf(arrow: ArrowModule, column: Column, wholeDigits = wholeDigitsOf(column)): ArrowShape {
  const type = TYPES[column.type].arrowType(arrow, { scale: scaleOf(column), wholeDigits });
  if (column.dictionary === undefined) return { type };
  return { type, dictionary: new arrow.Vector([textData(arrow, column.dictionary)]) };
}

/** A column's buffers in the layout of its Arrow type. They are shared where the layouts agree. */
function arrowData(arrow: ArrowModule, column: Column, shape: ArrowShape): Arrow.Data {
  const { values, length } = column;
  const nulls = { nullBitmap: column.validity, nullCount: column.errorCount + column.missingCount };
  // Arrow's overloads cannot see that the buffers are chosen to match the type.
  const make = (buffers: object): Arrow.Data => arrow.makeData({ ...shape, ...nulls, length, ...buffers });
  if (arrow.DataType.isBool(shape.type)) return make({ data: packBooleans(values as Uint8Array, length) });
  if (arrow.DataType.isDecimal(shape.type)) return make({ data: widenTo128(values as bigint[], length) });
  if (!arrow.DataType.isUtf8(shape.type)) return make({ data: values });
  if (TYPES[column.type].kind === "text") {
    const { bytes, offsets } = values as PackedStrings;
    return make({ data: bytes, valueOffsets: offsets });
  }
  const textOf = cellTextWriter(column);
  const texts = Array.from({ length }, (_, row) => textOf(row));
  return textData(arrow, texts, nulls);
}

export function arrowTable(arrow: ArrowModule, table: Table): Arrow.Table {
  checkTable(table);
  const shapes = table.columns.map((column) => shapeOf(arrow, column));
  const schema = new arrow.Schema(table.names.map((name, index) => new arrow.Field(name, shapes[index].type, true)));
  const children = table.columns.map((column, index) => arrowData(arrow, column, shapes[index]));
  const type = new arrow.Struct(schema.fields);
  const data = arrow.makeData({ type, length: table.rowCount, nullCount: 0, children });
  return new arrow.Table(schema, [new arrow.RecordBatch(schema, data)]);
}
