// The columns of a table that is in memory, as grouping needs them.

import { quote } from "../base/errors.js";
import { type Column, scaleOf } from "../column/column.js";
import { sameType } from "../decode/column-state.js";
import type { Typed } from "../stats/part.js";
import type { Run } from "../stats/runs.js";
import { type ColumnType, type NumberArray, type PackedStrings, TYPES } from "../values/types.js";
import { parse } from "./parse.js";

export const typeOf = (column: Column): Typed => ({ type: column.type, scale: scaleOf(column) });

/** A column, and the one that it was read from, whose failed cells it has as missing. */
export interface Source {
  readonly column: Column;
  readonly original: Column;
}

const valueCount = ({ length, errorCount, missingCount }: Column): number => length - errorCount - missingCount;

export const hasValues = (column: Column): boolean => valueCount(column) > 0;

/** The cells in the first of the types that reads the most of them. */
function readAs(original: Column, types: readonly ColumnType[], options: { readonly round?: "floor" } = {}): Source {
  const cells = original.toArray().map((cell) => (typeof cell === "string" ? cell : ""));
  let best: Column | undefined;
  for (const type of types) {
    const column = parse(cells, type, options) as Column;
    if (best === undefined || valueCount(column) > valueCount(best)) best = column;
    if (best.errorCount === 0) break;
  }
  return { column: best as Column, original };
}

export const absentColumn = (rows: number): Column => parse(new Array<string>(rows).fill(""), "int32");

/** One stray cell makes text of an inferred column, so text is read as numbers. */
export function measureSource(column: Column): Source {
  if (TYPES[column.type].kind !== "text") return { column, original: column };
  const source = readAs(column, ["int32", "int64", "bigint", "float64", "duration", "timestamp"]);
  // An integer type also reads 5.0, which inference takes for a float.
  const isFloat =
    TYPES[source.column.type].kind === "integer" &&
    column.toArray().some((cell, row) => /[.e]/i.test(cell as string) && source.column.get(row) !== null);
  return isFloat ? readAs(column, ["float64"]) : source;
}

export function keySource(column: Column, isBucketed: boolean): Source {
  const isOpen =
    isBucketed && column.type !== "timestamp" && (TYPES[column.type].kind === "text" || !hasValues(column));
  return isOpen ? readAs(column, ["timestamp"], { round: "floor" }) : { column, original: column };
}

/** `start` is a multiple of 8. */
export function runOf({ column, original }: Source, start: number, end: number): Run {
  const bits = (bitmap: Uint8Array): Uint8Array => bitmap.subarray(start >> 3, (end + 7) >> 3);
  const earlier = bits(original.errors);
  const gaps =
    valueCount(column) === column.length
      ? undefined
      : {
          failed: bits(column.errors).map((byte, at) => byte | earlier[at]),
          missing: bits(column.validity).map((byte) => ~byte),
        };
  const run = { ...typeOf(column), rows: end - start, gaps, entries: column.dictionary };
  const { values } = column;
  if (Array.isArray(values)) return { ...run, values: values.slice(start, end) };
  if (column.type !== "string") return { ...run, values: (values as NumberArray).subarray(start, end) };
  const { bytes, offsets } = values as PackedStrings;
  const text = { bytes: bytes.subarray(offsets[start], offsets[end]), start: offsets[start] };
  return { ...run, values: offsets.subarray(start + 1, end + 1), text };
}

function holdsAll(wide: ColumnType, narrow: ColumnType): boolean {
  const [outer, inner] = [TYPES[wide].range, TYPES[narrow].range];
  return outer === undefined || (inner !== undefined && outer[0] <= inner[0] && outer[1] >= inner[1]);
}

/** The type for a column that two tables have values of. */
export function commonType(name: string, a: Typed, b: Typed): Typed {
  if (sameType(a, b)) return a;
  const kinds = [TYPES[a.type].kind, TYPES[b.type].kind];
  if (kinds.includes("text")) return { type: "string", scale: 0 };
  if (kinds.includes("time") || kinds.includes("bool")) {
    const clash = a.type === b.type ? "has two units" : `is ${a.type} in one table and ${b.type} in another`;
    throw new TypeError(`column ${quote(name)} ${clash}; declare it in types`);
  }
  if (kinds.includes("float")) return { type: "float64", scale: 0 };
  const scale = Math.max(a.scale, b.scale);
  if (kinds.includes("decimal")) return { type: "bigdecimal", scale };
  const types = [a.type, b.type, "int64", "bigint"] as const;
  return { type: types.find((type) => holdsAll(type, a.type) && holdsAll(type, b.type)) ?? "bigint", scale };
}
