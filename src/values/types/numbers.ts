// Integers, floats and decimals. They share one grammar, in grammar/spelling.ts.

import { MODE_SIGNED, MODE_UNBOUNDED } from "../../base/abi.js";
import { lazily, option, say } from "../../base/advice.js";
import { CONVERT_FLOATS, CONVERT_INTEGERS } from "../../base/steps-abi.js";
import { floatText } from "../grammar/float.js";
import { decimalText } from "../grammar/numeral.js";
import {
  type Descriptor,
  type Digits,
  describe,
  integersIn,
  plainFigure,
  type Storage,
  slotBytes,
} from "./descriptor.js";

/** Integers of any size, in a `bigint[]`. */
const UNBOUNDED: Storage = { array: undefined, big: true, range: undefined };

const FINITE_ONLY = ": it holds only finite numbers; use float64";

/** The digits of Arrow's Decimal128, and of DuckDB's widest NUMERIC. */
export const DECIMAL_DIGITS = 38;

type ExportedTypes = Pick<Descriptor, "arrowType" | "sqlType">;

const fitsDecimal = ({ wholeDigits, scale }: Digits): boolean => wholeDigits + scale <= DECIMAL_DIGITS;

/** A decimal where every value fits one, and otherwise text. */
const DECIMAL_OR_TEXT: ExportedTypes = {
  arrowType: (arrow, digits) =>
    fitsDecimal(digits) ? new arrow.Decimal(digits.scale, DECIMAL_DIGITS, 128) : new arrow.Utf8(),
  sqlType: (digits) => (fitsDecimal(digits) ? `NUMERIC(${DECIMAL_DIGITS}, ${digits.scale})` : "TEXT"),
};

function primitive(arrowClass: `${"Int" | "Uint"}${8 | 16 | 32 | 64}` | `Float${32 | 64}`, sql: string): ExportedTypes {
  return { arrowType: (arrow) => new arrow[arrowClass](), sqlType: () => sql };
}

/** The converter of integers, scaled or not. For a type without a range, it defers what 64 bits cannot hold. */
function integerConverter(storage: Storage): Descriptor["converter"] {
  const { range } = storage;
  const bytes = slotBytes(storage);
  const limits = range === undefined ? MODE_SIGNED | MODE_UNBOUNDED : range[0] < 0n ? MODE_SIGNED : 0;
  return ({ scale, inference }) => [CONVERT_INTEGERS, bytes, scale, inference | limits];
}

function integer<Values, Cell>(storage: Storage, exported: ExportedTypes): Descriptor<"integer", Values, Cell> {
  return describe({
    kind: "integer",
    ...storage,
    ...exported,
    converter: integerConverter(storage),
    overflowHint: () =>
      storage.range === undefined
        ? FINITE_ONLY
        : `: it holds ${storage.range[0]} to ${storage.range[1]}; use a wider type, such as bigint`,
    inexactHint: lazily(() => say`: set ${option("round")}, or use decimal`),
  });
}

function decimal<Values>(storage: Storage): Descriptor<"decimal", Values, string> {
  return describe({
    kind: "decimal",
    ...storage,
    ...DECIMAL_OR_TEXT,
    converter: integerConverter(storage),
    toCell: (value, scale) => decimalText(BigInt(value), scale),
    overflowHint: (scale) =>
      storage.range === undefined ? FINITE_ONLY : ` at scale ${scale}; use bigdecimal or a smaller scale`,
    inexactHint: (scale) => say` at scale ${scale}; set ${option("round")} or a larger scale`,
  });
}

export const NUMBER_TYPES = {
  int8: integer<Int8Array, number>(integersIn(Int8Array, "signed"), primitive("Int8", "SMALLINT")),
  int16: integer<Int16Array, number>(integersIn(Int16Array, "signed"), primitive("Int16", "SMALLINT")),
  int32: integer<Int32Array, number>(integersIn(Int32Array, "signed"), primitive("Int32", "INTEGER")),
  int64: integer<BigInt64Array, bigint>(integersIn(BigInt64Array, "signed"), primitive("Int64", "BIGINT")),
  uint8: integer<Uint8Array, number>(integersIn(Uint8Array, "unsigned"), primitive("Uint8", "SMALLINT")),
  uint16: integer<Uint16Array, number>(integersIn(Uint16Array, "unsigned"), primitive("Uint16", "INTEGER")),
  uint32: integer<Uint32Array, number>(integersIn(Uint32Array, "unsigned"), primitive("Uint32", "BIGINT")),
  uint64: integer<BigUint64Array, bigint>(
    integersIn(BigUint64Array, "unsigned"),
    primitive("Uint64", "NUMERIC(20, 0)"),
  ),
  bigint: integer<bigint[], bigint>(UNBOUNDED, DECIMAL_OR_TEXT),

  float32: describe<"float", Float32Array, number>({
    kind: "float",
    array: Float32Array,
    converter: ({ inference }) => [CONVERT_FLOATS, 4, inference, 0],
    text: (cell) => floatText(cell, "float32"),
    figure: (value, scale, precision) =>
      precision === undefined ? floatText(Number(value), "float32") : plainFigure(value, scale, precision),
    overflowHint: () => ": use float64",
    ...primitive("Float32", "REAL"),
  }),
  float64: describe<"float", Float64Array, number>({
    kind: "float",
    array: Float64Array,
    converter: ({ inference }) => [CONVERT_FLOATS, 8, inference, 0],
    text: (cell) => floatText(cell, "float64"),
    ...primitive("Float64", "DOUBLE PRECISION"),
  }),

  decimal: decimal<BigInt64Array>(integersIn(BigInt64Array, "signed")),
  bigdecimal: decimal<bigint[]>(UNBOUNDED),
};
