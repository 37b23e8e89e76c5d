// The public options of a table, and the checks on how they combine.

import type { Message } from "../base/advice.js";
import { errorOf, option, say } from "../base/advice.js";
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
  if (needed !== undefined && pattern === undefined)
    throw errorOf(TypeError, say`${option("format")} "${format}" needs ${option("pattern")}, ${needed}`);
  if (needed !== undefined || pattern === undefined) return;
  const takers = Object.keys(FORMATS).filter((name) => formatOf(name).pattern !== undefined);
  throw errorOf(
    TypeError,
    say`${option("pattern")} applies to ${option("format")} ${takers.map(quote).join(" or ")} only`,
  );
}

const delimiterQuoteAndComment = (): Message =>
  say`${option("delimiter")}, ${option("quote")} and ${option("comment")}`;

function checkEscape(mark: string | null | undefined, others: readonly unknown[]): void {
  if (mark === " " || mark === "\t") throw errorOf(RangeError, say`${option("escape")} must not be a blank`);
  if (!mark || !others.includes(mark)) return;
  throw errorOf(
    RangeError,
    say`${option("escape")} must differ from ${delimiterQuoteAndComment()}; doubled quotes are read without it`,
  );
}

export function checkTableOptions(options: TableOptions, checks: Readonly<Record<string, Check>> = TABLE_CHECKS): void {
  checkOptions(options, checks);
  const format = statedFormat(options);
  if (format !== undefined) checkPattern(format, options.pattern);
  if (format === "csv" && options.prefix)
    throw errorOf(TypeError, say`${option("prefix")} applies to logs, not to ${option("format")} "csv"`);
  const dialectOption = firstDialectOption(options);
  if (format !== "csv" && dialectOption !== undefined) {
    throw errorOf(
      TypeError,
      say`${option(dialectOption)} applies to ${option("format")} "csv", not to "${String(format)}"`,
    );
  }
  const { delimiter, comment, quote: quoteMark = '"' } = options;
  if (quoteMark === " " || quoteMark === "\t") throw errorOf(RangeError, say`${option("quote")} must not be a blank`);
  const marks = format === "csv" || format === undefined ? [delimiter, quoteMark, comment] : [];
  const repeated = marks.find((mark, index) => typeof mark === "string" && marks.indexOf(mark) !== index);
  if (repeated)
    throw errorOf(RangeError, say`${delimiterQuoteAndComment()} must differ, but two are ${quote(repeated)}`);
  checkEscape(options.escape, marks);
  if (delimiter === undefined || delimiter === "whitespace") return;
  const inside = [quoteMark, options.escape].find((mark) => mark && delimiter.includes(mark));
  if (inside)
    throw errorOf(
      RangeError,
      say`${option("delimiter")} must not contain ${quote(inside)}, which is the quote or the escape`,
    );
}
