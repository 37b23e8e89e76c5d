// What a type's descriptor holds. It is plain data and small functions, which are handed Arrow when they need it, so
// that a bundle that only reads single tokens has neither it nor the kernel.

import type * as Arrow from "apache-arrow";
import type { Message } from "../../base/advice.js";
import { option, say } from "../../base/advice.js";
import { shorten } from "../../base/errors.js";
import { floatText } from "../grammar/float.js";
import type { Spelled } from "../grammar/numeral.js";

/** A family of types that options, casts and summaries treat alike. */
export type Kind = "integer" | "float" | "decimal" | "bool" | "time" | "text";

/** The typed arrays that a column's values can be. */
export type NumberArray =
  | Int8Array
  | Int16Array
  | Int32Array
  | BigInt64Array
  | Uint8Array
  | Uint16Array
  | Uint32Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

export interface NumberArrayClass {
  new (length: number): NumberArray;
  new (buffer: ArrayBuffer, byteOffset?: number, length?: number): NumberArray;
  readonly BYTES_PER_ELEMENT: number;
  readonly name: string;
}

/** How a type's values are kept in `Column.values`. */
export interface Storage {
  /** Absent when the values are a `bigint[]` or packed strings. */
  readonly array: NumberArrayClass | undefined;
  /** Whether the elements of `values` are bigints. */
  readonly big: boolean;
  /** The smallest and largest stored integer, for types that have them. */
  readonly range: readonly [bigint, bigint] | undefined;
}

/** The size of a number in the kernel. A type without an array has 64 bits there. */
export const slotBytes = ({ array }: Storage): number => array?.BYTES_PER_ELEMENT ?? 8;

/** What a type chooses its converter's settings from. */
export interface ConverterChoices {
  readonly scale: number;
  readonly rules: TypeRules;
  /** The MODE_ flags that inference needs, or 0 for a declared type. */
  readonly inference: number;
  /** The address of the column's dictionary, or 0. */
  readonly dictionary: number;
}

/** One of the kernel's CONVERT_ values, and its settings. */
export type Converter = readonly [converter: number, first: number, second: number, third: number];

/** How many digits a column's values have after the decimal mark and, in a type without a range, before it. */
export interface Digits {
  readonly scale: number;
  readonly wholeDigits: number;
}

type AnyCell = number | bigint | string | boolean;

/** All that is particular to one type. `Values` is the type of `Column.values`, and `Cell` that of `Column.get`. */
export interface Descriptor<K extends Kind = Kind, Values = unknown, Cell = AnyCell> extends Storage {
  readonly kind: K;
  /** Never set: the public types are derived from it. */
  readonly types?: { readonly values: Values; readonly cell: Cell };
  /** Whether the values are codes for the entries of a dictionary. */
  readonly hasDictionary: boolean;
  /** Whether a sum and a mean are worth showing. */
  readonly showsSum: boolean;

  /** The type's own grammar, for a trimmed token. Absent for ordinary numbers, and for text. */
  readonly spell: ((token: string, maxDigits: number, rules: TypeRules) => Spelled) | undefined;
  /** The kernel's converter, which must agree with the grammar. */
  converter(choices: ConverterChoices): Converter;

  /** A stored number as `Column.get` returns it. Absent when the two are the same. */
  readonly toCell: ((value: number | bigint, scale: number) => Cell) | undefined;
  /** A cell as the text that `parse` reads back to the same value. */
  text(cell: Cell, scale: number): string;
  /**
   * A figure of a summary as text for people. An ordinary `number` is rounded to `precision` digits, or to a whole one.
   */
  figure(value: AnyCell, scale: number, precision?: number): string;

  /** The end of the message for a token that `spell` refuses. */
  readonly syntaxHint: (() => Message) | undefined;
  /** What follows "… is out of range for int32" in a message, from its colon or space on. */
  overflowHint(scale: number): Message;
  /** What follows "… would lose digits as int32" in a message, from its colon or space on. */
  inexactHint(scale: number): Message;

  /** @internal Left out of the declarations, which must compile without apache-arrow. */
  arrowType(arrow: typeof Arrow, digits: Digits): Arrow.DataType;
  /** In the SQL that DuckDB and PostgreSQL share. */
  sqlType(digits: Digits): string;
}

/** A summary's figure for a type that needs nothing special. */
export function plainFigure(value: AnyCell, _scale: number, precision?: number): string {
  if (typeof value !== "number") return shorten(String(value), 40);
  if (precision === undefined) return floatText(value, "float64");
  // Zeros in place of whole digits would pass for the real ones. From 1e21 on, there is an exponent instead.
  const isLong = Math.abs(value) >= 10 ** precision && Math.abs(value) < 1e21;
  return String(Number(isLong ? value.toFixed(0) : value.toPrecision(precision)));
}

type Essential = "kind" | "converter" | "arrowType" | "sqlType";

/**
 * Fills in the defaults. Every descriptor gets the same properties in the same order, which keeps look-ups fast.
 * @internal
 */
export function describe<K extends Kind, Values, Cell>(
  parts: Pick<Descriptor<K, Values, Cell>, Essential> & Partial<Descriptor<K, Values, Cell>>,
): Descriptor<K, Values, Cell> {
  return {
    kind: parts.kind,
    array: parts.array,
    big: parts.big ?? false,
    range: parts.range,
    hasDictionary: parts.hasDictionary ?? false,
    showsSum: parts.showsSum ?? true,
    spell: parts.spell,
    converter: parts.converter,
    toCell: parts.toCell,
    text: parts.text ?? String,
    figure: parts.figure ?? plainFigure,
    syntaxHint: parts.syntaxHint,
    overflowHint: parts.overflowHint ?? (() => ": use bigdecimal"),
    inexactHint: parts.inexactHint ?? (() => say`: set ${option("round")}`),
    arrowType: parts.arrowType,
    sqlType: parts.sqlType,
  };
}

/** Storage for every integer that an element of `array` can hold. */
export function integersIn(array: NumberArrayClass, sign: "signed" | "unsigned"): Storage {
  const size = 1n << BigInt(array.BYTES_PER_ELEMENT * 8);
  const range: [bigint, bigint] = sign === "signed" ? [-size / 2n, size / 2n - 1n] : [0n, size - 1n];
  return { array, big: array.BYTES_PER_ELEMENT === 8, range };
}

/** The part of a column's rules that a type's own grammar and converter go by. */
export interface TypeRules {
  /** The stated words of a bool in lower case, with `true` and `false`; absent when there are only those two. */
  readonly words: ReadonlyMap<string, number> | undefined;
  readonly dateOrder: "dmy" | "mdy" | "ymd" | undefined;
  readonly locale: string | undefined;
  readonly epoch: "s" | "ms" | "us" | "ns" | undefined;
}
