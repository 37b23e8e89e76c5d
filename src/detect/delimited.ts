// Settles all that the options leave open about delimited text. Each phase fills in more of a draft:
//
//   sep= line → comments → delimiter → quoting → heading → columns → numbers
//
// A plain file goes from its first line straight to the quoting, and from there to the columns.

import { decodeUtf8 } from "../base/utf8.js";
import type { TableSettings } from "../formats/options.js";
import { afterLine, type Head } from "../input/lines.js";
import { isPlainNumber } from "../values/cell-kind.js";
import { settleColumns } from "./columns.js";
import { findComments, skipComments } from "./comments.js";
import { chooseDelimiter } from "./delimiter.js";
import type { Detected, Surroundings } from "./detected.js";
import { Draft, needsSample } from "./draft.js";
import { HEAD_BYTES } from "./head.js";
import { findHeading } from "./heading.js";
import { chooseQuoting } from "./quoting.js";
import { kindsOf, readSample, widthOf } from "./sample.js";
import { isYear } from "./words.js";

/** Excel's `sep=;` on the first line. */
function readSepLine(draft: Draft, firstLine: string): void {
  const announced = firstLine.includes("=") && /^"?sep=([^"\u0080-\uffff])"?\1*$/i.exec(firstLine)?.[1];
  if (!announced) return;
  draft.from = afterLine(draft.input, 0);
  draft.notes.push(`Skipped line ${draft.lineAt(0)}, a sep= line, which only names the delimiter.`);
  draft.options = { ...draft.options, delimiter: draft.stated.delimiter ?? announced };
}

/**
 * Settles the commonest kind of file, which needs no weighing: a line of names with one kind of delimiter, right above
 * even rows that all have a number in some column. Returns whether the file is of that kind.
 */
function readAsPlain(draft: Draft, firstLine: string): boolean {
  const { quote: mark, comment, escape: backslash } = draft.stated;
  const delimiters = [...",;\t|"].filter((each) => firstLine.includes(each));
  const { delimiter = delimiters[0] } = draft.stated;
  if (!draft.mayHaveHeader || delimiters.join() !== delimiter || [mark, comment, backslash].includes(delimiter))
    return false;
  const records = draft.sample(0, { delimiter });
  const [top, ...rows] = records;
  if (rows.length < 3 || rows.some((row) => widthOf(row) !== widthOf(top) || row.followsBlankLine)) return false;
  // A name starts as no number, comment or padded word does, and has no mark of quoting, of a sentence or of a "key:".
  const isName = (field: string): boolean => /^[A-Za-z_][^"',:]*$/.test(field);
  const words = top.fields.filter((field) => !/\d/.test(field));
  if (widthOf(top) < 2 || !top.fields.every(isName) || kindsOf(words, draft.stated).some((kind) => kind !== "text"))
    return false;
  // A row of years may be the header itself.
  const hasNumbers = (_: string, at: number): boolean =>
    rows.every(({ fields }) => isPlainNumber(fields[at])) && !isYear(rows[0].fields[at]);
  if (!top.fields.some(hasNumbers)) return false;
  draft.options = { ...draft.options, delimiter };
  draft.records = records;
  return true;
}

/** Comments, delimiter and quoting. */
function cutRecords(draft: Draft): void {
  const comments = findComments(draft);
  const from = comments[comments.length - 1];
  if (draft.options.delimiter === undefined) chooseDelimiter(draft, from);
  else draft.records = draft.sample(from);
  chooseQuoting(draft, from);
  if (comments.length > 1) skipComments(draft, comments);
}

/** Returns nothing while the first record is still incomplete. */
export function detectDelimited(input: Head, stated: TableSettings, around: Surroundings): Detected | undefined {
  if (afterLine(input, 0) < 0 && input.bytes.length < HEAD_BYTES) return undefined;
  const draft = new Draft(input, stated, around.skippedLines);
  const [firstLine] = decodeUtf8(input.bytes, 0, Math.min(input.bytes.length, 1024)).split("\n", 1)[0].split("\r", 1);
  const samples = needsSample(stated);

  readSepLine(draft, firstLine);
  if (samples && draft.from === 0 && readAsPlain(draft, firstLine)) {
    chooseQuoting(draft, 0);
    return settleColumns(draft, { top: 0, header: "sure" }, around);
  }
  if (samples) cutRecords(draft);
  if (draft.records.length === 0 && (samples || typeof stated.header !== "object")) {
    // The first record is read alone when nothing has to be guessed, or when it is longer than the head.
    const { records, limit } = readSample(input, draft.from, draft.options, 1);
    if (limit !== undefined) throw around.refuse(draft.from + limit.offset, "limit", limit.message);
    if (records.length === 0 && !input.final) return undefined;
    draft.records = records;
  }
  return settleColumns(draft, draft.records.length > 0 ? findHeading(draft) : { top: 0, header: "none" }, around);
}
