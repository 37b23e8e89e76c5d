// How each type is stored. The numbers are those of parquet.thrift.
import * as abi from "../../base/parquet-abi.js";
import { DECIMAL_DIGITS } from "../../values/types/numbers.js";
import type { ColumnType } from "../../values/types.js";
import type { ArrowField } from "../arrow/messages.js";
import type { ThriftWriter } from "./thrift.js";

const PHYSICAL = { boolean: 0, int32: 1, int64: 2, float: 4, double: 5, bytes: 6, fixedBytes: 7 };
const ELEMENT = { type: 1, length: 2, repetition: 3, name: 4, converted: 6, scale: 7, precision: 8, logical: 10 };
const OPTIONAL = 1;
const LOGICAL = { string: 1, decimal: 5, timestamp: 8, integer: 10 };
/** The older annotations, which some readers still go by. Those of wider integers and finer times follow in order. */
const CONVERTED = { utf8: 0, decimal: 5, milliseconds: 9, uint8: 11, int8: 15 };

export interface Storage {
  readonly physical: number;
  /** One of the KIND_ constants. */
  readonly kind: number;
  /** The size of a value in a slice. */
  readonly width: number;
  /** Writes the fields of a schema element that say what the physical values mean. */
  readonly annotate?: (thrift: ThriftWriter, scale: number) => void;
}

function integer(width: number, isSigned: boolean): Storage {
  const physical = width === 8 ? PHYSICAL.int64 : PHYSICAL.int32;
  if (isSigned && width >= 4) return { physical, kind: abi.KIND_SIGNED, width };
  const annotate = (thrift: ThriftWriter): void => {
    thrift.i32(ELEMENT.converted, (isSigned ? CONVERTED.int8 : CONVERTED.uint8) + Math.log2(width));
    const [bitWidth, hasSign] = [1, 2];
    thrift.struct(ELEMENT.logical).struct(LOGICAL.integer);
    thrift.i8(bitWidth, 8 * width).bool(hasSign, isSigned);
    thrift.end().end();
  };
  return { physical, kind: isSigned ? abi.KIND_SIGNED : abi.KIND_UNSIGNED, width, annotate };
}

function decimal(width: number): Storage {
  const annotate = (thrift: ThriftWriter, scale: number): void => {
    thrift.i32(ELEMENT.converted, CONVERTED.decimal).i32(ELEMENT.scale, scale).i32(ELEMENT.precision, DECIMAL_DIGITS);
    const [scaleId, precisionId] = [1, 2];
    thrift.struct(ELEMENT.logical).struct(LOGICAL.decimal).i32(scaleId, scale).i32(precisionId, DECIMAL_DIGITS);
    thrift.end().end();
  };
  return { physical: PHYSICAL.fixedBytes, kind: abi.KIND_DECIMAL, width, annotate };
}

function text(kind: number): Storage {
  const annotate = (thrift: ThriftWriter): void => {
    thrift.i32(ELEMENT.converted, CONVERTED.utf8).struct(ELEMENT.logical).struct(LOGICAL.string).end().end();
  };
  return { physical: PHYSICAL.bytes, kind, width: abi.REFERENCE_BYTES, annotate };
}

/** The units are numbered from 1 for milliseconds to 3 for nanoseconds, which have no older annotation. */
function annotateTimestamp(thrift: ThriftWriter, scale: number): void {
  const unit = scale / 3;
  if (unit < 3) thrift.i32(ELEMENT.converted, CONVERTED.milliseconds + unit - 1);
  const [isUtc, unitId] = [1, 2];
  thrift.struct(ELEMENT.logical).struct(LOGICAL.timestamp).bool(isUtc, true).struct(unitId).struct(unit);
  thrift.end().end().end().end();
}

export const STORAGE: Readonly<Record<ColumnType, Storage>> = {
  int8: integer(1, true),
  int16: integer(2, true),
  int32: integer(4, true),
  int64: integer(8, true),
  uint8: integer(1, false),
  uint16: integer(2, false),
  uint32: integer(4, false),
  uint64: integer(8, false),
  bigint: decimal(abi.DECIMAL_BYTES),
  float32: { physical: PHYSICAL.float, kind: abi.KIND_FLOAT, width: 4 },
  float64: { physical: PHYSICAL.double, kind: abi.KIND_FLOAT, width: 8 },
  decimal: decimal(8),
  bigdecimal: decimal(abi.DECIMAL_BYTES),
  bool: { physical: PHYSICAL.boolean, kind: abi.KIND_BOOL, width: 1 },
  timestamp: { ...integer(8, true), annotate: annotateTimestamp },
  duration: integer(8, true),
  string: text(abi.KIND_TEXT),
  category: text(abi.KIND_CATEGORY),
};

/** Parquet has no times in seconds, so they are stored in milliseconds. */
export const isInSeconds = ({ type, scale }: ArrowField): boolean =>
  scale === 0 && (type === "timestamp" || type === "duration");

export const storedField = (field: ArrowField): ArrowField => (isInSeconds(field) ? { ...field, scale: 3 } : field);

/** Writes a stored field as an item of the footer's schema. */
export function putSchemaElement(thrift: ThriftWriter, { type, scale }: ArrowField, name: Uint8Array): void {
  const { physical, annotate } = STORAGE[type];
  thrift.item().i32(ELEMENT.type, physical);
  if (physical === PHYSICAL.fixedBytes) thrift.i32(ELEMENT.length, abi.DECIMAL_BYTES);
  thrift.i32(ELEMENT.repetition, OPTIONAL).binary(ELEMENT.name, name);
  annotate?.(thrift, scale);
  thrift.end();
}
