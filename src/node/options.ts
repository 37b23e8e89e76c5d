import { type Check, checkOptions, demand, integerIn, isRecord, ofType } from "../base/checks.js";
import type { TableSettings } from "../formats/options.js";
import { checkTableOptions, TABLE_CHECKS, type TableOptions } from "../formats/table-options.js";

/** A part of a file that starts and ends between records, as `planSplits` finds them. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
  /** The line at `start`, so that problems are numbered as in the whole file. */
  readonly line?: number;
  /** All the keys of a log, in order, so that each part has the same columns. */
  readonly keys?: readonly string[];
  /** What the last `#Fields:` line before `start` says, in a W3C log. */
  readonly fields?: string;
}

export interface Progress {
  /** Of the file as it is stored, or of the range. */
  readonly bytesRead: number;
  /** 0 when unknown, as for a pipe. */
  readonly totalBytes: number;
  readonly rows: number;
}

export interface FileOptions extends TableOptions {
  /** How many threads parse, the calling one included. Default: by size and cores; 1 for a stream. */
  readonly threads?: number;
  readonly onProgress?: (progress: Progress) => void;
  readonly range?: ByteRange;
  /** The name of a last column, a `category`, with each row's path as it was given. */
  readonly fileColumn?: string;
}

/** The options as the readers of files get them. */
export type FileSettings = TableSettings & Pick<FileOptions, "threads" | "onProgress" | "range">;

const offset = integerIn(0, Number.MAX_SAFE_INTEGER);
const RANGE_CHECKS = {
  start: offset,
  end: offset,
  line: integerIn(1, Number.MAX_SAFE_INTEGER),
  fields: ofType("string"),
  keys: (value, name) => {
    demand(
      Array.isArray(value) && value.every((key) => typeof key === "string"),
      true,
      name,
      "an array of keys",
      value,
    );
  },
} satisfies Record<keyof ByteRange, Check>;

const checkRange: Check = (value, name) => {
  demand(isRecord(value), true, name, "an object with start and end", value);
  checkOptions(value, RANGE_CHECKS, `${name}.`);
  const { start, end } = value as ByteRange;
  if (!(start <= end)) throw new RangeError(`${name} needs a start, and an end that is not before it`);
};

const checkName: Check = (value, name) =>
  demand(typeof value === "string", value !== "", name, "a name for a column", value);

const FILE_CHECKS = {
  ...TABLE_CHECKS,
  threads: integerIn(1, 256),
  onProgress: ofType("function"),
  range: checkRange,
  fileColumn: checkName,
};

export function checkFileOptions(options: FileOptions): void {
  checkTableOptions(options, FILE_CHECKS);
  const declarations = typeof options.types === "object" ? Object.values(options.types) : [];
  if (declarations.some((each) => typeof each === "object" && each.into !== undefined)) {
    throw new TypeError("into works with parseTable and parseTableStream, not with files");
  }
}

/** The options that are about the table rather than about how it is read, all of which are plain data. */
export function tableOptionsOf(options: FileSettings): TableSettings {
  const { threads: _threads, onProgress: _onProgress, range: _range, signal: _signal, ...rest } = options;
  return rest;
}
