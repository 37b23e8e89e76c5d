// A table's numbers in one array, row by row.
import { errorOf, option, say } from "../base/advice.js";
import { hasBit } from "../base/bitmap.js";
import { oneOf } from "../base/checks.js";
import { quote } from "../base/errors.js";
import { type Slots, TYPES } from "../values/types.js";
import { type Column, scaleOf } from "./column.js";
import { nearestDouble } from "./plain-values.js";

export interface MatrixArrays {
  float32: Float32Array;
  float64: Float64Array;
}

export interface Matrix<T extends keyof MatrixArrays> {
  readonly values: MatrixArrays[T];
  readonly shape: [rows: number, columns: number];
}

/** The part of the matrix that is being filled, column by column, stays in the cache. */
const CELLS_AT_ONCE = 1 << 14;

export function matrixOf<T extends keyof MatrixArrays>(
  { names, columns, rowCount }: { names: readonly string[]; columns: readonly Column[]; rowCount: number },
  type: T,
): Matrix<T> {
  oneOf(["float32", "float64"])(type, "the type of a matrix");
  const text = columns.findIndex((column) => TYPES[column.type].kind === "text");
  if (text >= 0)
    throw errorOf(
      TypeError,
      say`column ${quote(names[text])} is text: leave it out with ${option("columns")}, or declare its type in ${option("types")}`,
    );
  const width = columns.length;
  const matrix = new (type === "float32" ? Float32Array : Float64Array)(rowCount * width);
  const rowsAtOnce = Math.ceil(CELLS_AT_ONCE / width) + 64;
  for (let first = 0; first < rowCount; first += rowsAtOnce) {
    const end = Math.min(first + rowsAtOnce, rowCount);
    for (const [position, column] of columns.entries()) {
      const { validity, unit } = column;
      const values = column.values as Slots;
      const scale = scaleOf(column) - (unit === undefined ? 0 : 3);
      for (let row = first, at = first * width + position; row < end; row++, at += width) {
        const value = hasBit(validity, row) ? values[row] : Number.NaN;
        matrix[at] = typeof value === "bigint" ? nearestDouble(value, scale) : value;
      }
    }
  }
  return { values: matrix as MatrixArrays[T], shape: [rowCount, width] };
}
