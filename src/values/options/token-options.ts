import { asciiCharacter, type Check, demand, integerIn, ofType, oneOf } from "../../base/checks.js";
import { MAX_DIGITS } from "../grammar/numeral.js";
import type { NumberArray, TypeName, Unit } from "../types.js";
import { TYPES } from "../types.js";

const SYNTAXES = ["lenient", "strict", "literal", "accounting"] as const;
/** In the order of the kernel's ROUND_ constants. */
export const ROUNDINGS = ["exact", "trunc", "floor", "ceil", "halfExpand", "halfEven"] as const;

export type DateOrder = "dmy" | "mdy" | "ymd";
export type Syntax = (typeof SYNTAXES)[number];
export type Rounding = (typeof ROUNDINGS)[number];

/** How one token is read. */
export interface GrammarOptions {
  /** Markers for no value. Replaces the default list; an empty token is always missing. */
  readonly missing?: readonly (string | number | bigint)[];
  readonly syntax?: Syntax;
  /** Base 2 to 36, for integer types. */
  readonly radix?: number;
  /** The digits of any base, in order, for integer types. */
  readonly alphabet?: string;
  /** Takes the decimal mark and grouping from `Intl`. */
  readonly locale?: string;
  readonly decimal?: string;
  /** The mark between groups of digits; `""` for none. */
  readonly group?: string;
  /** What integer, decimal and time types do with digits that they cannot keep. Default `"exact"`: fail. */
  readonly round?: Rounding;
  /** Fraction digits of a decimal. Default: the most that any token has. */
  readonly scale?: number;
  /** Of timestamps and durations. Default `"ns"`. */
  readonly unit?: Unit;
  /** Reads what `format` wrote with the same option. */
  readonly sortable?: boolean;
  /** Reads `22.69%` as 0.2269. A number without the sign then fails, unless it is zero. */
  readonly percent?: boolean;
  /** More words of a `bool` beside `true` and `false`, in any case. */
  readonly trueValues?: readonly string[];
  readonly falseValues?: readonly string[];
  /** Of the numbers in a date such as `01/02/2024`. Default: that of `locale`. */
  readonly dateOrder?: DateOrder;
  /** Reads a number as a timestamp, which counts this unit since 1970. */
  readonly epoch?: Unit;
}

/** How a column is read and stored. */
export interface ColumnOptions extends GrammarOptions {
  /** `"flag"` (the default), or `"throw"` at the first failure. */
  readonly onError?: "flag" | "throw";
  /** What `values` holds in missing and failed slots. Default 0, and NaN for floats. */
  readonly fill?: number | bigint | boolean;
  /** How many failures get details. Default 100. */
  readonly maxProblems?: number;
  /** A typed array to write the values into. */
  readonly into?: NumberArray;
  /** The one currency that amounts may have, as it is written. An amount in another fails. */
  readonly symbol?: string;
  /** Reads `="00123"`, as written for spreadsheets, as the `string` 00123. */
  readonly unwrap?: boolean;
}

export const DEFAULT_MAX_PROBLEMS = 100;

/** How many of a column's failures need details. To throw, the first is enough. */
export function problemsWanted({ onError, maxProblems = DEFAULT_MAX_PROBLEMS }: ColumnOptions): number {
  return onError === "throw" ? 1 : maxProblems;
}

/** How the input as a whole is read. */
export interface InputOptions {
  /** `"full"` has the first MiB decide each column's kind, and knows dates, amounts and more. Default `"basic"`. */
  readonly infer?: "basic" | "full";
  /** A character that starts a comment line. */
  readonly comment?: string;
  /** Any `TextDecoder` label. Default: UTF-8, or UTF-16 by its byte-order mark. */
  readonly encoding?: string;
  /** The longest record or token to accept. Default 16 MiB. */
  readonly maxRecordBytes?: number;
  readonly signal?: AbortSignal;
}

export interface TokenOptions extends ColumnOptions, InputOptions {
  /** One more character that ends a token, or `"whitespace"` for runs of it. */
  readonly separator?: string;
}

const checkTypeName = oneOf([...Object.keys(TYPES), "auto"]);

export function checkType(type: unknown, name = "type"): asserts type is TypeName {
  if (typeof type !== "string" || !Object.hasOwn(TYPES, type)) checkTypeName(type, name);
}

const checkMissing: Check = (value, name) => {
  const isMarker = (marker: unknown): boolean => ["string", "number", "bigint"].includes(typeof marker);
  demand(Array.isArray(value) && value.every(isMarker), true, name, "an array of strings or numbers", value);
};

const checkWords: Check = (value, name) => {
  const isWords = Array.isArray(value) && value.every((word) => typeof word === "string");
  demand(isWords, true, name, "an array of strings", value);
};

const checkUnit = oneOf(["s", "ms", "us", "ns"]);

const checkAlphabet: Check = (value, name) => {
  const digits = typeof value === "string" ? [...value] : [];
  const valid = digits.length >= 2 && new Set(digits).size === digits.length && !/\s/.test(digits.join(""));
  demand(typeof value === "string", valid, name, "two or more different characters, without white space", value);
};

function mark(shape: RegExp): Check {
  return (value, name) => {
    const valid = shape.test(String(value)) && !/[\p{Nd}\p{L}+\-−]/u.test(String(value));
    demand(typeof value === "string", valid, name, "one character that is not a digit, letter or sign", value);
  };
}

const checkEncoding: Check = (value, name) => {
  let known = true;
  try {
    new TextDecoder(value as string);
  } catch {
    known = false;
  }
  demand(typeof value === "string", known, name, "a label that TextDecoder knows", value);
};

export const GRAMMAR_CHECKS = {
  missing: checkMissing,
  syntax: oneOf(SYNTAXES),
  radix: integerIn(2, 36),
  alphabet: checkAlphabet,
  locale: ofType("string"),
  decimal: mark(/^\S$/u),
  group: mark(/^[^\r\n]?$/u),
  round: oneOf(ROUNDINGS),
  scale: integerIn(0, MAX_DIGITS),
  unit: checkUnit,
  sortable: ofType("boolean"),
  percent: ofType("boolean"),
  trueValues: checkWords,
  falseValues: checkWords,
  dateOrder: oneOf(["dmy", "mdy", "ymd"]),
  epoch: checkUnit,
} satisfies Record<keyof GrammarOptions, Check>;

export const COLUMN_CHECKS = {
  ...GRAMMAR_CHECKS,
  onError: oneOf(["flag", "throw"]),
  fill: (value, name) => demand(["number", "bigint", "boolean"].includes(typeof value), true, name, "a number", value),
  maxProblems: integerIn(0, Infinity),
  into: (value, name) => demand(ArrayBuffer.isView(value), true, name, "a typed array", value),
  symbol: ofType("string"),
  unwrap: ofType("boolean"),
} satisfies Record<keyof ColumnOptions, Check>;

export const INPUT_CHECKS = {
  infer: oneOf(["basic", "full"]),
  comment: asciiCharacter(),
  encoding: checkEncoding,
  maxRecordBytes: integerIn(1, 2 ** 28),
  signal: (value, name) => {
    const isSignal = typeof (value as AbortSignal | null)?.throwIfAborted === "function";
    demand(isSignal, true, name, "an AbortSignal", value);
  },
} satisfies Record<keyof InputOptions, Check>;

export const TOKEN_CHECKS = {
  separator: asciiCharacter("whitespace"),
  ...COLUMN_CHECKS,
  ...INPUT_CHECKS,
} satisfies Record<keyof TokenOptions, Check>;
