// What to tell the user about damaged and doubtful rows of delimited text.

import { RESULT_REPEATED_HEADER, RESULT_ROWS_IN_CELL, RESULT_UNOPENED_QUOTE } from "../base/abi.js";
import { counted } from "../base/errors.js";
import type { Dialect } from "./options.js";

const QUOTES_AS_TEXT = "quote: null reads quotes as text";

/** Each with the result word in which the kernel gives its address. */
export const REMARKS = [
  {
    word: RESULT_REPEATED_HEADER,
    kind: "repeated header",
    says: "repeats the header, and was skipped like any later repeat; header: false reads such lines as rows.",
  },
  {
    word: RESULT_ROWS_IN_CELL,
    kind: "rows in a cell",
    says: "opens a quoted cell whose lines look like rows; if they are, set quote: null to read quotes as text.",
  },
  {
    word: RESULT_UNOPENED_QUOTE,
    kind: "unopened quote",
    says: "has a cell that ends in a quote but does not start with one. A quote or a delimiter may be lost, and the cells shifted; later rows may have the same. If the file uses no quoting, set quote: null.",
  },
] as const;

export function describeUnclosedQuote(lines: number): string {
  return `an unclosed quote opens here and takes in ${counted(lines, "line")}; close it, or if the file uses no quoting, ${QUOTES_AS_TEXT}`;
}

export function describeTextAfterQuote(line: string, { quote, escape: mark }: Dialect): string {
  const isEscaped = !mark && line.includes(`\\${quote ?? '"'}`);
  const remedy = isEscaped
    ? 'escape: "\\\\" reads a quote after a backslash as text'
    : `double the quotes inside, or ${QUOTES_AS_TEXT}`;
  return `text follows a closing quote; ${remedy}`;
}

const FOOTER =
  /^\W*(?:(?:grand |sub)?totals?|sum|sources?|notes?|end|generated|copyright|\d+ (?:rows?|records?))\b|^\s*[©*]/i;

function causeOfExtraFields(line: string, { delimiter }: Dialect): string {
  const hasDigitsAround = delimiter === "," && /\d,\d/.test(line);
  return `a cell may hold an unquoted delimiter${hasDigitsAround ? ", such as a decimal or thousands comma" : ""}`;
}

/** One field short is what a lost delimiter gives, and padding such a row would leave its cells shifted. */
function causeOfLostFields(line: string, fields: number, lacking: number): string {
  const footer = "if it is a footer at the end of the file, skipFooter leaves it out";
  if (FOOTER.test(line)) return footer;
  const cause = lacking === 1 ? "a delimiter may be lost" : 'if it only lacks its last cells, ragged: "keep" pads it';
  return fields === 1 && /\p{L}/u.test(line) ? `${cause}; ${footer}` : cause;
}

/** `line` is the row's text. */
export function describeRaggedRow(line: string, fields: number, width: number, dialect: Dialect): string {
  const spare = typeof dialect.spareFields === "number" ? dialect.spareFields : 0;
  const expected = fields >= width ? width + spare : width;
  const count = `the row has ${counted(fields, "field")} instead of ${expected}`;
  const mark = dialect.quote === undefined ? '"' : dialect.quote;
  // A quote after a digit is more likely a mark of inches.
  const hasLoneQuote = mark !== null && line.split(mark).length % 2 === 0 && !/^[^"]*\d"[^"]*$/.test(line);
  if (hasLoneQuote) return `${count}; a quote may be lost or stray`;
  return `${count}; ${fields > expected ? causeOfExtraFields(line, dialect) : causeOfLostFields(line, fields, expected - fields)}`;
}
