// The table of column types, and the TypeScript types that follow from it. Each type's descriptor is in types/.
import { BOOLEAN_TYPES } from "./types/booleans.js";
import type { Descriptor } from "./types/descriptor.js";
import { NUMBER_TYPES } from "./types/numbers.js";
import { TEXT_TYPES } from "./types/text.js";
import { TIME_TYPES } from "./types/times.js";

export type { Descriptor as TypeInfo, Kind, NumberArray, NumberArrayClass } from "./types/descriptor.js";
export { slotBytes } from "./types/descriptor.js";
export type { PackedStrings } from "./types/text.js";
export { UNIT_SCALES, type Unit } from "./types/times.js";

type Descriptors = typeof NUMBER_TYPES & typeof BOOLEAN_TYPES & typeof TIME_TYPES & typeof TEXT_TYPES;

export type ColumnType = keyof Descriptors & string;
export type TypeName = ColumnType | "auto";
/** The types that `auto` chooses from. */
export type AutoType = "bool" | "int32" | "int64" | "bigint" | "float64" | "string";
export type Resolved<T extends TypeName, Infer = "basic"> = T extends "auto"
  ? AutoType | ("full" extends Infer ? "timestamp" | "duration" : never)
  : T;

/** What `Column.values` is for each type. */
export type ValuesByType = { [T in ColumnType]: NonNullable<Descriptors[T]["types"]>["values"] };
/** What `Column.get` returns for each type. */
export type CellOf<T extends ColumnType> = T extends ColumnType ? NonNullable<Descriptors[T]["types"]>["cell"] : never;
export type Cell = CellOf<ColumnType>;

/** Any numeric `values`, for code that moves elements without caring whether they are numbers or bigints. */
export interface Slots {
  readonly length: number;
  [index: number]: number | bigint;
}

/** Every type's descriptor, in the order in which messages and the help list them. */
export const TYPES: Readonly<Record<ColumnType, Descriptor>> = {
  ...NUMBER_TYPES,
  ...BOOLEAN_TYPES,
  ...TIME_TYPES,
  ...TEXT_TYPES,
};

/** Whether a type can store an integer. */
export function fitsRange(value: bigint, type: ColumnType): boolean {
  const range = TYPES[type].range;
  return range === undefined || (value >= range[0] && value <= range[1]);
}
