import {
  asciiCharacter,
  type Check,
  checkOptions,
  demand,
  integerIn,
  isRecord,
  ofType,
  oneOf,
  pickOptions,
} from "../base/checks.js";
import { encodeUtf8 } from "../base/utf8.js";
import {
  COLUMN_CHECKS,
  type ColumnOptions,
  checkType,
  INPUT_CHECKS,
  type InputOptions,
} from "../values/options/token-options.js";
import type { TypeName } from "../values/types.js";

export interface DeclaredColumn extends ColumnOptions {
  readonly type?: TypeName;
}

/** A type, or a type with options for that column alone. */
export type Declaration = TypeName | DeclaredColumn;

/** In the order of the kernel's codes. */
export const PREFIXES = ["cri", "syslog", "time"] as const;
export type Prefix = (typeof PREFIXES)[number];

/** The options that only delimited text has. */
export interface DialectOptions {
  /** Text of up to 8 bytes, or `"whitespace"` for runs of it. Default: detected among `,` `;` tab `|` and `#`. */
  readonly delimiter?: string;
  /** `null` for none. Default `"`, or `'` when that is detected. */
  readonly quote?: string | null;
  /**
   * A backslash, for files that write one before a quote, a delimiter or itself; `null` for none. Default: detected.
   */
  readonly escape?: string | null;
  /** How many last records to leave out. */
  readonly skipFooter?: number;
  /** Whether the first row has the names, or the names of a file without such a row. Default: detected. */
  readonly header?: boolean | readonly string[];
  /** `"flag"` (the default) fails a row with too few or too many fields; `"keep"` pads it or drops the extras. */
  readonly ragged?: "flag" | "keep";
  /** Whether blanks around unquoted text are padding. Default: detected along with the delimiter. */
  readonly trim?: boolean;
  /** Rows of nothing but delimiters are rows of missing cells (`"keep"`, the default), or are skipped. */
  readonly emptyRows?: "keep" | "skip";
}

/**
 * The options of a table. `format` is any string here, as the table of formats imports this file; `TableOptions`
 * narrows it.
 */
export interface SharedTableOptions extends Omit<ColumnOptions, "into">, InputOptions, DialectOptions {
  /** Default: detected. */
  readonly format?: string;
  /** An nginx `log_format` or Apache `LogFormat` string. */
  readonly pattern?: string;
  /** What a collector wrote before each line of a log; `null` for nothing. Default: detected. */
  readonly prefix?: Prefix | null;
  /** The names or positions to keep, in the order wanted. The rest are not converted or checked. */
  readonly columns?: readonly (string | number)[];
  /** Declarations by name, by position, or one type for all. Default `"auto"`. */
  readonly types?: Readonly<Record<string, Declaration>> | readonly Declaration[] | TypeName;
  /** Lines to skip before the header. Default: detected. */
  readonly skipRows?: number;
  readonly maxRows?: number;
}

/** The options as the readers get them. The command can also ask for a list of tokens. */
export interface TableSettings extends SharedTableOptions {
  readonly tokens?: TypeName;
  readonly separator?: string;
  readonly fileColumn?: string;
}

const DECLARATION_CHECKS = { type: checkType, ...COLUMN_CHECKS };

const checkTypes: Check = (value, name) => {
  if (typeof value === "string") return checkType(value, name);
  demand(typeof value === "object" && value !== null, true, name, "an object with a type for each column", value);
  for (const [column, declaration] of Object.entries(value as object)) {
    if (isRecord(declaration)) checkOptions(declaration, DECLARATION_CHECKS, `${name}.${column}.`);
    else if (declaration !== undefined) checkType(declaration, `${name}.${column}`);
  }
};

const checkColumns: Check = (value, name) => {
  const isColumn = (each: unknown): boolean => typeof each === "string" || Number.isInteger(each);
  demand(Array.isArray(value) && value.every(isColumn), true, name, "an array of names or positions", value);
};

const checkHeader: Check = (value, name) => {
  if (typeof value === "boolean") return;
  const isNames = Array.isArray(value) && value.every((each) => typeof each === "string");
  demand(isNames, isNames && value.length > 0, name, "true, false or an array of names", value);
};

const MAX_DELIMITER_BYTES = 8;

const checkDelimiter: Check = (value, name) => {
  const isText = typeof value === "string";
  const fits =
    isText && /^[^\r\n]+$/.test(value) && value.isWellFormed() && encodeUtf8(value).length <= MAX_DELIMITER_BYTES;
  const expected = `up to ${MAX_DELIMITER_BYTES} bytes of text without a line end, or "whitespace"`;
  demand(isText, fits || value === "whitespace", name, expected, value);
};

const DIALECT_CHECKS = {
  delimiter: checkDelimiter,
  quote: asciiCharacter(null),
  escape: asciiCharacter(null),
  skipFooter: integerIn(0, Number.MAX_SAFE_INTEGER),
  header: checkHeader,
  ragged: oneOf(["flag", "keep"]),
  trim: ofType("boolean"),
  emptyRows: oneOf(["keep", "skip"]),
} satisfies Record<keyof DialectOptions, Check>;

const { into: _, ...SHARED_COLUMN_CHECKS } = COLUMN_CHECKS;

export const SHARED_TABLE_CHECKS = {
  pattern: ofType("string"),
  prefix: (value, name) => value === null || oneOf(PREFIXES)(value, name),
  columns: checkColumns,
  types: checkTypes,
  skipRows: integerIn(0, Number.MAX_SAFE_INTEGER),
  maxRows: integerIn(0, Infinity),
  ...DIALECT_CHECKS,
  ...SHARED_COLUMN_CHECKS,
  ...INPUT_CHECKS,
} satisfies Record<Exclude<keyof SharedTableOptions, "format">, Check>;

const DIALECT_OPTIONS = Object.keys(DIALECT_CHECKS) as (keyof DialectOptions)[];
const OTHER_SCANNER_OPTIONS = ["comment", "pattern", "prefix", "separator", "maxRecordBytes"] as const;

/** What a scanner needs to know to cut the input into cells. */
export type Dialect = Pick<TableSettings, keyof DialectOptions | (typeof OTHER_SCANNER_OPTIONS)[number]> & RowHabits;

/**
 * What the first rows of delimited text show. These are not options and are not saved, as every reading of a file can
 * find them again.
 */
export interface RowHabits {
  /** How many empty fields nearly all rows have after the last column. Absent in a stream that does not wait for its head. */
  readonly spareFields?: number;
  /** Whether a row with fewer of them, and nothing in its last column, has lost a delimiter. */
  readonly expectsSpare?: boolean;
  /** How many the header's line has. Any row may have that many. */
  readonly headerSpare?: number;
  /** Whether a row may have more. They then hide no shift, or come in runs as a spreadsheet saves them. */
  readonly allowsAnySpare?: boolean;
  /** Where they come in runs: the lines that stand alone among those, and fail. */
  readonly shiftedLines?: readonly string[];
  /** Ways in which the header may be written. A later line that is one of them is skipped. */
  readonly headerLines?: readonly string[];
}

export function dialectOf(options: TableSettings): Dialect {
  return pickOptions(options, [...DIALECT_OPTIONS, ...OTHER_SCANNER_OPTIONS]);
}

export function firstDialectOption(options: TableSettings): string | undefined {
  return DIALECT_OPTIONS.find((name) => options[name] !== undefined);
}

/** The format that the options state or imply. */
export function statedFormat(options: TableSettings): string | undefined {
  if (options.tokens !== undefined) return "tokens";
  const { pattern } = options;
  if (pattern !== undefined)
    return options.format ?? (/^[^$]*%[^$]*$|^\s*LogFormat/.test(pattern) ? "apache" : "nginx");
  return options.format ?? (firstDialectOption(options) === undefined ? undefined : "csv");
}
