// The public options of a table, and the checks on how they combine.

import { type Check, checkOptions, oneOf } from "../base/checks.js";
import { quote } from "../base/errors.js";
import { FORMATS, type Format, formatOf } from "./index.js";
import { firstDialectOption, SHARED_TABLE_CHECKS, type SharedTableOptions, statedFormat } from "./options.js";

export interface TableOptions extends SharedTableOptions {
  /** Default: detected. */
  readonly format?: Format;
}

export const TABLE_CHECKS = { format: oneOf(Object.keys(FORMATS)), ...SHARED_TABLE_CHECKS };

function checkPattern(format: string, pattern: string | undefined): void {
  const needed = formatOf(format).pattern;
  if (needed !== undefined && pattern === undefined) throw new TypeError(`format "${format}" needs pattern, ${needed}`);
  if (needed !== undefined || pattern === undefined) return;
  const takers = Object.keys(FORMATS).filter((name) => formatOf(name).pattern !== undefined);
  throw new TypeError(`pattern applies to format ${takers.map(quote).join(" or ")} only`);
}

function checkEscape(mark: string | null | undefined, others: readonly unknown[]): void {
  if (mark === " " || mark === "\t") throw new RangeError("escape must not be a blank");
  if (!mark || !others.includes(mark)) return;
  throw new RangeError("escape must differ from delimiter, quote and comment; doubled quotes are read without it");
}

export function checkTableOptions(options: TableOptions, checks: Readonly<Record<string, Check>> = TABLE_CHECKS): void {
  checkOptions(options, checks);
  const format = statedFormat(options);
  if (format !== undefined) checkPattern(format, options.pattern);
  if (format === "csv" && options.prefix) throw new TypeError('prefix applies to logs, not to format "csv"');
  const dialectOption = firstDialectOption(options);
  if (format !== "csv" && dialectOption !== undefined) {
    throw new TypeError(`${dialectOption} applies to format "csv", not to "${format}"`);
  }
  const { delimiter, comment, quote: quoteMark = '"' } = options;
  if (quoteMark === " " || quoteMark === "\t") throw new RangeError("quote must not be a blank");
  const marks = format === "csv" || format === undefined ? [delimiter, quoteMark, comment] : [];
  const repeated = marks.find((mark, index) => typeof mark === "string" && marks.indexOf(mark) !== index);
  if (repeated) throw new RangeError(`delimiter, quote and comment must differ, but two are ${quote(repeated)}`);
  checkEscape(options.escape, marks);
  if (delimiter === undefined || delimiter === "whitespace") return;
  const inside = [quoteMark, options.escape].find((mark) => mark && delimiter.includes(mark));
  if (inside) throw new RangeError(`delimiter must not contain ${quote(inside)}, which is the quote or the escape`);
}
