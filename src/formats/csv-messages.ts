// What to tell the user about damaged and doubtful rows of delimited text.

import {
  MAX_COLUMNS,
  RESULT_REPEATED_HEADER,
  RESULT_ROWS_IN_CELL,
  RESULT_UNOPENED_QUOTE,
  SAW_EMPTY_ROW,
  SAW_EXTRA_FIELDS,
  SAW_ODD_SPARE,
} from "../base/abi.js";
import type { Message } from "../base/advice.js";
import { advice, lazily, option, say } from "../base/advice.js";
import { counted } from "../base/errors.js";
import type { Dialect } from "./options.js";
import type { Plan } from "./plan.js";

const noQuoting = (): Message => advice({ quote: null });
export const quotesAsText = (): Message => say`${noQuoting()} reads quotes as text`;

export const tooManyColumns = (): Message =>
  say`a record has more than ${MAX_COLUMNS} columns: check ${option("delimiter")}, or read it as tokens with ${option("separator")}`;

export const SPARE_FIELDS_NOTE = "Empty fields after the last column were left out.";

/** The notes that the kernel's SAW_ flags call for. */
export function notesOnRows(saw: number, { dialect }: Plan): Message[] {
  const notes: Message[] = [];
  if (saw & SAW_EMPTY_ROW && dialect.emptyRows === undefined)
    notes.push(
      say`Rows with only empty fields are kept, as missing cells; set ${advice({ emptyRows: "skip" })} to drop them.`,
    );
  if (saw & SAW_EXTRA_FIELDS)
    notes.push(
      say`Fields beyond the last column were dropped; set ${advice({ ragged: "flag" })} to have such rows flagged.`,
    );
  if (saw & SAW_ODD_SPARE) notes.push(SPARE_FIELDS_NOTE);
  return notes;
}

/**
 * What the kernel can notice about a line. `word` is the result word in which it gives the address of the first such
 * line.
 */
export const REMARKS = [
  {
    word: RESULT_REPEATED_HEADER,
    kind: "repeated header",
    says: () =>
      say`repeats the header, and was skipped like any later repeat; ${advice({ header: false })} reads such lines as rows.`,
  },
  {
    word: RESULT_ROWS_IN_CELL,
    kind: "rows in a cell",
    says: () =>
      say`opens a quoted cell whose lines look like rows; if they are, set ${noQuoting()} to read quotes as text.`,
  },
  {
    word: RESULT_UNOPENED_QUOTE,
    kind: "unopened quote",
    says: () =>
      say`has a cell that ends in a quote but does not start with one. A quote or a delimiter may be lost, and the cells shifted; later rows may have the same. If the file uses no quoting, set ${noQuoting()}.`,
  },
] as const;

export function describeUnclosedQuote(lines: number): Message {
  return say`an unclosed quote opens here and takes in ${counted(lines, "line")}; close it, or if the file uses no quoting, ${quotesAsText()}`;
}

export function describeTextAfterQuote(line: string, { quote, escape: mark }: Dialect): Message {
  const isEscaped = !mark && line.includes(`\\${quote ?? '"'}`);
  const remedy = isEscaped
    ? say`${advice({ escape: "\\" })} reads a quote after a backslash as text`
    : say`double the quotes inside, or ${quotesAsText()}`;
  return say`text follows a closing quote; ${remedy}`;
}

const FOOTER =
  /^\W*(?:(?:grand |sub)?totals?|sum|sources?|notes?|end|generated|copyright|\d+ (?:rows?|records?))\b|^\s*(?:[©*]|[-_=`]{3})/i;

function causeOfExtraFields(line: string, { delimiter }: Dialect): string {
  const hasDigitsAround = delimiter === "," && /\d,\d/.test(line);
  return `a cell may hold an unquoted delimiter${hasDigitsAround ? ", such as a decimal or thousands comma" : ""}`;
}

const mayBeFooter = lazily(() => say`if it is a footer at the end of the file, ${option("skipFooter")} leaves it out`);
const mayBeShort = lazily(() => say`if it only lacks its last cells, ${advice({ ragged: "keep" })} pads it`);

/**
 * Padding is not advised for a row that is one field short: a lost delimiter gives that too, and the cells would stay
 * shifted.
 */
function causeOfLostFields(line: string, fields: number, lacking: number): Message {
  if (FOOTER.test(line)) return mayBeFooter();
  const cause = lacking === 1 ? "a delimiter may be lost" : mayBeShort();
  return fields === 1 && /\p{L}/u.test(line) ? say`${cause}; ${mayBeFooter()}` : cause;
}

/** The message for a row with `fields` fields in a table of `width` columns. `line` is the row's text. */
export function describeRaggedRow(line: string, fields: number, width: number, dialect: Dialect): Message {
  const spare = dialect.spareFields ?? 0;
  const expected = fields >= width ? width + spare : width;
  const count = `the row has ${counted(fields, "field")} instead of ${expected}`;
  const mark = dialect.quote === undefined ? '"' : dialect.quote;
  // A quote after a digit is more likely a mark of inches.
  const hasLoneQuote = mark !== null && line.split(mark).length % 2 === 0 && !/^[^"]*\d"[^"]*$/.test(line);
  if (hasLoneQuote) return `${count}; a quote may be lost or stray`;
  return say`${count}; ${fields > expected ? causeOfExtraFields(line, dialect) : causeOfLostFields(line, fields, expected - fields)}`;
}
