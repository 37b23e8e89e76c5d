// Settles all that the options leave open about delimited text. `detectDelimited` lists the phases.

import { MAX_COLUMNS } from "../base/abi.js";
import type { Message } from "../base/advice.js";
import { advice, option, say } from "../base/advice.js";
import { quote } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import { uniqueNames } from "../formats/columns.js";
import { quotesAsText, SPARE_FIELDS_NOTE, tooManyColumns } from "../formats/csv-messages.js";
import type { Dialect, RowHabits, TableSettings } from "../formats/options.js";
import { afterLine, type Head } from "../input/lines.js";
import { isTyped, kindOf } from "../values/cell-kind.js";
import { statesConvention } from "../values/options/convention.js";
import { findComments, skipComments } from "./comments.js";
import { chooseDelimiter } from "./delimiter.js";
import { Draft } from "./draft.js";
import { HEAD_BYTES } from "./head.js";
import { findHeading, type Heading } from "./heading.js";
import { type Census, openCensus } from "./numbers/census.js";
import { settleMarks } from "./numbers/marks.js";
import type { MarksPool } from "./numbers/pool.js";
import { placePercent } from "./percent.js";
import { chooseQuoting } from "./quoting.js";
import { columnKinds, isFilled, readSample, type SampleRecord, usedCount, widthOf } from "./sample.js";
import { commonest, share } from "./signs.js";
import { spareHabits, surveyRows, usedWidth } from "./survey.js";

export interface Detected {
  /** The stated options and the detected ones. */
  readonly options: TableSettings;
  readonly names: readonly string[];
  readonly notes: readonly Message[];
  /** The bytes before the first row. */
  readonly skipped: number;
  readonly habits?: Dialect;
  /** Columns that stay text, as their numbers are ambiguous. */
  readonly textColumns?: readonly string[];
  /** By column: its `pointSigns`, where rows after the head may yet put its points in doubt. */
  readonly pointSigns?: ReadonlyMap<string, number>;
  /** What other files can learn from this one. Only delimited text that has a first line has it. */
  readonly evidence?: DialectEvidence;
}

/** What the head of a file can tell the files that are read with it. */
export interface DialectEvidence {
  readonly header: Heading["header"];
  /** The first line of the table, whatever it was taken for. */
  readonly top: SampleRecord;
  /** The first rows below the header. */
  readonly rows: readonly SampleRecord[];
  readonly census: Census | undefined;
}

/** Gives the pooled evidence of the files with these names and this delimiter. */
export type MarksLookup = (names: readonly string[], delimiter: string | undefined) => MarksPool | undefined;

export interface Surroundings {
  /** The lines that precede the input. */
  readonly skippedLines: number;
  /** Makes the error for the record at a byte of the input. */
  refuse(at: number, code: "limit" | "syntax", message: Message): Error;
  /** Given for one of several files. */
  readonly marksOf: MarksLookup | undefined;
}

/** Whether anything is left to detect. If not, quotes, escapes and comments are as stated too. */
export function needsSample(options: TableSettings): boolean {
  const { delimiter, header, skipRows, types, syntax, percent } = options;
  const knowsNumbers = statesConvention(options) || types === "string" || types === "category" || syntax === "strict";
  return percent === true || [delimiter, header, skipRows].includes(undefined) || !knowsNumbers;
}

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
  const { header = true, quote: mark, comment, escape: backslash } = draft.stated;
  const delimiters = [...",;\t|"].filter((each) => firstLine.includes(each));
  const { delimiter = delimiters[0] } = draft.stated;
  if (header !== true || delimiters.join() !== delimiter || [mark, comment, backslash].includes(delimiter))
    return false;
  const records = draft.sample(0, { delimiter });
  const [top, ...rows] = records;
  if (rows.length < 3 || rows.some((row) => widthOf(row) !== widthOf(top) || row.followsBlankLine)) return false;
  // A name starts as no number, comment or padded word does, and has no mark of quoting, of a sentence or of a "key:".
  const isName = (field: string, at: number): boolean => top.kinds[at] === "text" && /^[A-Za-z_][^"',:]*$/.test(field);
  const hasNumbers = (_: string, at: number): boolean => rows.every(({ kinds }) => kinds[at] === "number");
  // A row of years may be the header itself.
  const isYears = top.fields.every(
    (_, at) => rows[0].kinds[at] !== "number" || Math.abs(+rows[0].fields[at] - 2000) <= 200,
  );
  if (widthOf(top) < 2 || !top.fields.every(isName) || !top.fields.some(hasNumbers) || isYears) return false;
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

/** Blanks around names and numbers can be nothing but layout, so those around text are taken for it too. */
function trimPadding(draft: Draft, records: readonly SampleRecord[], hasHeader: boolean): void {
  const hasBlanks = (field: string): boolean => field !== field.trim() && /^[ \t]|[ \t]$/.test(field);
  if (share(records, ({ bare }) => bare.some(hasBlanks)) < 0.6) return;
  const padded = records
    .slice(Number(hasHeader))
    .flatMap(({ bare }) => bare.filter(hasBlanks).map((field) => kindOf(field)));
  if (!padded.includes("number") && !(hasHeader && records[0].bare.some(hasBlanks))) return;
  draft.options = { ...draft.options, trim: true };
  // Names and numbers are trimmed either way.
  if (padded.includes("text")) draft.departs("Blanks around the fields were read as padding", advice({ trim: false }));
}

/** Notes where rows of another width, or lines that are not cut at all, could be the right reading. */
function doubtWidth(draft: Draft, model: SampleRecord, rows: readonly SampleRecord[], hasHeader: boolean): void {
  const { stated, options } = draft;
  const mayBeUncut = stated.delimiter === undefined && options.delimiter === ",";
  const counts = rows.map(widthOf);
  const other = commonest(counts.filter((count) => count !== widthOf(model)));
  const isTie = share(counts, (count) => count === other) >= share(counts, (count) => count === widthOf(model));
  const read = `Rows were read as having ${widthOf(model)} fields`;
  if (other === 1 && isTie && mayBeUncut && (!hasHeader || model.fields[1]?.startsWith(" ")))
    draft.doubts(read, "the file could have one column", advice({ delimiter: ";" }));
  else if (other !== undefined && isTie && !hasHeader)
    draft.doubts(read, `as many have ${other}`, draft.namesAdvice(uniqueNames(Array(other).fill("")), rows[0].start));
  const isDecimal = ({ text }: SampleRecord): boolean => /^"?-?\d+,\d+"? *$/.test(text);
  const areDecimals =
    !hasHeader && widthOf(model) === 2 && rows.every((row) => isDecimal(row) || kindOf(row.text) === "empty");
  if (areDecimals && mayBeUncut && stated.header === undefined && !statesConvention(stated))
    draft.doubts("The lines were read as two columns", "each could be one number", advice({ decimal: "," }));
}

function nameColumns(draft: Draft, written: readonly string[]): string[] {
  const names = uniqueNames(written);
  const renamed = names.find((name, at) => isFilled(written[at]) && name !== written[at].trim());
  const garbled = names.find((name) => name.includes("\ufffd"));
  if (renamed) draft.notes.push(`Duplicate names got a suffix, as in ${quote(renamed)}.`);
  if (garbled) {
    const remedy = say`set ${option("encoding")} to what the file uses, as in ${advice({ encoding: "windows-1252" })}`;
    draft.notes.push(say`The name ${quote(garbled)} is not valid UTF-8; ${remedy}.`);
  }
  return names;
}

/** The header as it is likely to be written, where the options give the names. */
function likelyHeaderLines(names: readonly string[], { delimiter = ",", quote: mark = '"' }: Dialect): string[] {
  const between = delimiter === "whitespace" ? " " : delimiter;
  return [names.join(between), ...(mark === null ? [] : [names.map((name) => mark + name + mark).join(between)])];
}

/** The names, the habits of the rows and the marks of the numbers, given the heading. */
function settleColumns(draft: Draft, heading: Heading, { refuse, marksOf }: Surroundings): Detected {
  const { input, stated, records } = draft;
  const given = typeof stated.header === "object" ? stated.header : undefined;
  const top: SampleRecord | undefined = records[heading.top];
  const hasHeader = heading.header !== "none";
  if ((given ?? top?.fields ?? []).length > MAX_COLUMNS) throw refuse(top?.start ?? 0, "limit", tooManyColumns());
  if ((hasHeader && top.hasOpenQuote && stated.header !== undefined) || (heading.header === "sure" && top.hasOpenQuote))
    throw refuse(top.start, "syntax", say`the header has an unclosed quote; ${quotesAsText()}`);
  const repeatsNames = top !== undefined && given?.every((name, at) => name.trim() === top.fields[at]?.trim()) === true;
  if (repeatsNames) {
    const what = say`Skipped line ${draft.lineAt(top.start)}, which has the names given in ${option("header")}`;
    draft.notes.push(say`${what}; set ${advice({ header: true })} instead.`);
  }
  const firstRow = heading.top + Number(hasHeader || repeatsNames) + Number(heading.hasUnits === true);
  const skipped = firstRow > heading.top ? records[firstRow - 1].end : draft.from;
  const rows = records.slice(firstRow);
  const samples = needsSample(stated);
  if (stated.delimiter === undefined && stated.trim === undefined)
    trimPadding(draft, records.slice(heading.top), hasHeader);

  // The header shows the columns, or else a row of the commonest length does.
  const usualWidth = commonest(rows.map(widthOf));
  const model = hasHeader ? top : rows.find((row) => widthOf(row) === usualWidth);
  const written = [...(given ?? model?.fields.map((field) => (hasHeader ? field : "")) ?? [])];
  if (heading.hasRowNames) written.unshift(written.includes("row") ? "" : "row");
  let width = written.length;
  if (!heading.hasRowNames && given === undefined && model !== undefined && (samples || hasHeader)) {
    doubtWidth(draft, model, rows, hasHeader);
    const areEven = rows.every((row) => widthOf(row) === widthOf(model));
    width = Math.max(...[model, ...(areEven ? rows : [])].map(usedCount), 1);
  }

  // Saved options do not hold the habits, so the rows are surveyed even when all is stated.
  const isWhole = input.final || input.bytes.length > HEAD_BYTES;
  const body = draft.headFrom(skipped);
  const surveyed = uniqueNames(written.slice(0, width));
  const placed = placePercent(draft.options, surveyed, rows, draft.notes);
  const census =
    samples && !statesConvention(stated) ? openCensus(body, placed, surveyed, rows, marksOf !== undefined) : undefined;
  const isNamedInFull = (count: number): boolean =>
    hasHeader && !heading.hasRowNames && !heading.hasUnits && isFilled(written[count - 1]);
  const headerLines = isNamedInFull(width) ? [top.text] : likelyHeaderLines(surveyed, placed);
  const runs = isWhole && width > 0 ? surveyRows(body, { ...placed, headerLines }, width, census?.addWindow) : [];
  const names = nameColumns(draft, written.slice(0, samples ? usedWidth(runs, width, written.length) : width));
  const spare = written.length - names.length;
  if (spare > 0) draft.notes.push(SPARE_FIELDS_NOTE);
  // In a single column of text, the name can be a value too.
  const skipsRepeats =
    names.length > 1 || (isWhole && isTyped(columnKinds(samples ? rows : draft.sample(skipped), 1)[0]));
  const headerSpare = hasHeader ? spare : 0;
  const habits: RowHabits = {
    ...(isWhole ? spareHabits(runs, names.length, headerSpare, names.length === width) : { headerSpare }),
    ...(skipsRepeats && { headerLines }),
  };

  const numbers = census && settleMarks(census, placed, names, marksOf?.(names, placed.delimiter));
  const headerTellsAll = isNamedInFull(names.length);
  const skipRows = draft.lineAt(headerTellsAll ? top.start : skipped) - 1;
  const layout = top === undefined ? {} : { header: headerTellsAll || names, skipRows };
  return {
    ...numbers,
    options: { ...placed, ...numbers?.options, ...layout },
    names,
    habits,
    notes: [...draft.notes, ...(numbers?.notes ?? [])],
    skipped,
    evidence: top && { header: given === undefined ? heading.header : "sure", top, rows, census },
  };
}

/** Returns nothing while the first record is still incomplete. */
export function detectDelimited(input: Head, stated: TableSettings, around: Surroundings): Detected | undefined {
  if (afterLine(input, 0) < 0 && input.bytes.length < HEAD_BYTES) return undefined;
  const draft = new Draft(input, stated, around.skippedLines);
  const [firstLine] = decodeUtf8(input.bytes, 0, Math.min(input.bytes.length, 1024)).split(/[\r\n]/, 1);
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
