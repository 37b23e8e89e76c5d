// Settles all that the options leave open about delimited text, in phases: the lines to pass over, the delimiter,
// the quoting, the heading, the names, the habits of the rows, and the numbers.

import { MAX_COLUMNS } from "../base/abi.js";
import type { Message } from "../base/advice.js";
import { advice, option, say } from "../base/advice.js";
import { quote } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import { declarationOf } from "../formats/columns.js";
import { quotesAsText, tooManyColumns } from "../formats/csv-messages.js";
import { type Dialect, dialectOf, type RowHabits, type TableSettings } from "../formats/options.js";
import type { Head } from "../input/lines.js";
import { afterLine, countLines, partOf } from "../input/lines.js";
import { currencyOf } from "../values/grammar/spelling.js";
import { statesConvention } from "../values/options/convention.js";
import { DEFAULT_RULES } from "../values/options/rules.js";
import { leadingComments, settleComments } from "./comments.js";
import { detectConvention } from "./convention.js";
import { detectDelimiter, isPadded, mayBeDecimals } from "./delimiter.js";
import { commonest, Guesses } from "./guesses.js";
import { HEAD_BYTES } from "./head.js";
import { findHeading, type Heading, PLAIN_HEADING } from "./heading.js";
import { headerLinesOf, namesOf, rivalWidth, spareFieldsOf, usedWidth } from "./names.js";
import type { Census } from "./numbers/evidence.js";
import type { MarksPool } from "./numbers/pool.js";
import { placePercent } from "./percent.js";
import { detectQuoting } from "./quoting.js";
import { readSample, type SampleRecord } from "./sample.js";
import { columnShapes, isTyped } from "./shapes.js";
import { withSpelledShapes } from "./spelled-shapes.js";

const SEP_LINE = /^"?sep=([^\r\n"\u0080-\uffff])"?\1*(?:[\r\n]|$)/i;
const NO_ROWS: Head = { bytes: new Uint8Array(0), final: true };

export interface Detected {
  /** The stated options and the detected ones. */
  readonly options: TableSettings;
  readonly names: readonly string[];
  /** Columns that stay text, as their numbers are ambiguous. */
  readonly textColumns: readonly string[];
  readonly habits: Dialect;
  readonly notes: readonly Message[];
  /** The bytes before the first row. */
  readonly skipped: number;
  /** What other files can learn from this one. Only delimited text that has a first line has it. */
  readonly evidence?: DialectEvidence;
}

/** What the head of a file can tell the files that are read with it. */
export interface DialectEvidence {
  /** "doubtful" where the first line was taken for names but could be data. */
  readonly header: "sure" | "doubtful" | "none";
  /** The first line of the table, whatever it was taken for. */
  readonly top: SampleRecord;
  /** The first rows below the header. */
  readonly rows: readonly SampleRecord[];
  readonly census: Census | undefined;
}

/** Gives the pooled evidence of the files with these names and this delimiter. */
export type MarksLookup = (names: readonly string[], delimiter: string | undefined) => MarksPool | undefined;

/** Makes the error for the record at a byte of the input. */
export type Refuse = (at: number, code: "limit" | "syntax", message: Message) => Error;

/** Whether anything is left to detect. If not, quotes, escapes and comments are as stated too. */
export function needsSample(options: TableSettings): boolean {
  const { delimiter, header, skipRows, types, syntax } = options;
  const knowsNumbers = statesConvention(options) || types === "string" || types === "category" || syntax === "strict";
  return (
    options.percent === true ||
    delimiter === undefined ||
    header === undefined ||
    skipRows === undefined ||
    !knowsNumbers
  );
}

/** Asks for all the names in `header` without listing them. `skipRows` are the lines that then have to be skipped. */
function allNamesAfter(skipRows: number | undefined): Message {
  const skipping = skipRows === undefined ? "" : say` (and ${option("skipRows")} to ${skipRows})`;
  return say`${option("header")} to all the names${skipping}`;
}

/** Advice to read the table under `names`. Names too many or too long for a note are left to the user. */
function headerAdvice(names: readonly string[], skipRows: number | undefined): Message {
  if (names.length > 8 || names.some((name) => name.length > 60)) return allNamesAfter(skipRows);
  return advice(skipRows === undefined ? { header: names } : { header: names, skipRows });
}

/** The first row that has the commonest number of fields. */
function usualRow(rows: readonly SampleRecord[]): SampleRecord | undefined {
  const usualWidth = commonest(rows.map(({ fields }) => fields.length));
  return rows.find(({ fields }) => fields.length === usualWidth);
}

export class DialectDetector {
  private readonly guesses = new Guesses();
  private readonly samples: boolean;
  private dialect: Dialect;
  /** Where the records start: after a sep= line and comments, if there are any. */
  private from = 0;
  /** The names in a comment line that may be the header. */
  private commentNames: string[] | undefined;

  /** `skippedLines` precede the input. `marksOf` is given for one of several files. */
  constructor(
    private readonly input: Head,
    private readonly stated: TableSettings,
    private readonly skippedLines: number,
    private readonly refuse: Refuse,
    private readonly marksOf?: MarksLookup,
  ) {
    this.samples = needsSample(stated);
    this.dialect = dialectOf(stated);
  }

  /** Returns nothing while the first record is still incomplete. */
  detect(): Detected | undefined {
    if (afterLine(this.input, 0) < 0 && this.input.bytes.length < HEAD_BYTES) return undefined;
    this.readSepLine();
    const sample = this.samples ? this.settleDialect() : [];
    const { header, delimiter } = this.stated;
    const isOpen = delimiter === undefined && header === undefined && !statesConvention(this.stated);
    if (isOpen && this.dialect.delimiter === "," && mayBeDecimals(sample))
      this.guesses.unsure("The lines were read as two columns", "each could be one number", advice({ decimal: "," }));
    const records = sample.length > 0 || (!this.samples && typeof header === "object") ? sample : this.firstRecord();
    if (records === undefined) return undefined;
    if (records.length > 0)
      return this.settleTable(this.stated.infer === "full" ? withSpelledShapes(records) : records);
    const names = namesOf(typeof header === "object" ? header : [], this.guesses);
    const habits = this.habitsOf(names, [], this.from, undefined);
    return { options: this.options, names, textColumns: [], habits, notes: this.guesses.notes, skipped: this.from };
  }

  private get options(): TableSettings {
    return { ...this.stated, format: "csv", ...this.dialect };
  }

  private headFrom(at: number): Head {
    return partOf(this.input, at, HEAD_BYTES);
  }

  private lineAt(at: number): number {
    return this.skippedLines + countLines(this.input.bytes, at) + 1;
  }

  private readSepLine(): void {
    const { input, dialect } = this;
    const start = decodeUtf8(input.bytes, 0, Math.min(input.bytes.length, 256));
    const announced = start.slice(0, '"sep='.length).includes("=") ? SEP_LINE.exec(start)?.[1] : undefined;
    if (announced === undefined) return;
    this.from = afterLine(input, 0);
    this.guesses.departed(`Skipped line ${this.lineAt(0)}, a sep= line`, option("delimiter"));
    this.dialect = { ...dialect, delimiter: dialect.delimiter ?? announced };
  }

  /** Detects comments, delimiter and quoting, and returns the first records as that dialect cuts them. */
  private settleDialect(): SampleRecord[] {
    const { stated, guesses } = this;
    const top = this.headFrom(this.from);
    const comments = stated.skipRows === undefined && stated.comment === undefined ? leadingComments(top) : [];
    const rest = partOf(top, comments.at(-1) ?? 0);
    const cut =
      this.dialect.delimiter === undefined
        ? detectDelimiter(rest, stated, guesses)
        : { dialect: this.dialect, sample: undefined };
    this.dialect = detectQuoting(rest, cut.dialect, guesses);
    const { records } = (this.dialect === cut.dialect && cut.sample) || readSample(rest, this.dialect);
    if (comments.length === 0) return records;

    const { end, names } = settleComments(top, comments, this.dialect, records);
    if (end > comments[0]) this.noteSkipped(this.from + comments[0], this.from + end, "as comments");
    this.commentNames = names;
    this.from += end > comments[0] ? end : 0;
    return end === comments.at(-1) ? records : readSample(this.headFrom(this.from), this.dialect).records;
  }

  /** Reads the first record alone, for when no sample is needed or the record is longer than the head. */
  private firstRecord(): SampleRecord[] | undefined {
    const { records, limit } = readSample(partOf(this.input, this.from), this.dialect, 1);
    if (limit !== undefined) throw this.refuse(this.from + limit.offset, "limit", limit.message);
    return records.length > 0 || this.input.final ? records : undefined;
  }

  private settleTable(records: readonly SampleRecord[]): Detected {
    const { from, stated, guesses } = this;
    const given = typeof stated.header === "object" ? stated.header : undefined;
    const heading = findHeading(records, this.options);
    const { titles, hasHeader, hasUnits } = heading;
    const top = records[titles];
    if ((given ?? top.fields).length > MAX_COLUMNS) throw this.refuse(from + top.start, "limit", tooManyColumns());
    if (hasHeader && top.hasOpenQuote) {
      throw this.refuse(from + top.start, "syntax", say`the header has an unclosed quote; ${quotesAsText()}`);
    }
    const repeatsNames = given?.every((name, at) => name.trim() === top.fields[at]?.trim()) === true;
    const headingRecords = Number(hasHeader || repeatsNames) + Number(hasUnits);
    const tableAt = titles > 0 || hasHeader ? from + top.start : from;
    const skipped = headingRecords > 0 ? from + records[titles + headingRecords - 1].end : tableAt;
    const rows = records.slice(titles + headingRecords);
    const body = this.samples ? this.headFrom(skipped) : NO_ROWS;

    const written = given ?? this.writtenNames(top, heading, rows, body);
    const names = namesOf(written, guesses);
    if (heading !== PLAIN_HEADING || this.commentNames !== undefined)
      this.noteHeading(records, heading, names, repeatsNames);
    if (stated.delimiter === undefined && stated.trim === undefined && isPadded(records.slice(titles), hasHeader)) {
      this.dialect = { ...this.dialect, trim: true };
      guesses.departed("Blanks around the fields were read as padding", advice({ trim: false }));
    }

    const headerTellsAll = hasHeader && !heading.hasRowNames && !hasUnits && written[written.length - 1].trim() !== "";
    const headerLine = headerTellsAll ? this.input.bytes.subarray(tableAt, skipped) : undefined;
    // A delimiter at the end of the header shows the habit as well as one at the end of a row.
    const hasSpare = hasHeader && given === undefined && top.fields.length > names.length;
    const habits = this.habitsOf(names, hasSpare ? [top, ...rows] : rows, skipped, headerLine);
    const shapes = columnShapes(rows, names.length);
    const isNumeric = (position: number): boolean =>
      shapes[position] === "number" ||
      shapes[position] === "empty" ||
      ((declarationOf(stated, names[position], position).syntax ?? stated.syntax) === "accounting" &&
        rows.some(({ fields }) => currencyOf(fields[position] ?? "", DEFAULT_RULES) !== ""));
    const placed = placePercent(this.options, names, rows, guesses.notes);
    const among = this.marksOf && { pool: this.marksOf(names, this.dialect.delimiter) };
    const numbers =
      this.samples && !statesConvention(stated)
        ? detectConvention(body, { ...placed, ...habits }, names, isNumeric, rows, among)
        : undefined;
    const skipRows = this.lineAt(headerTellsAll ? tableAt : skipped) - 1;
    const options = { ...placed, ...numbers?.options, header: headerTellsAll || names, skipRows };
    const notes = [...guesses.notes, ...(numbers?.notes ?? [])];
    const header = !hasHeader && given === undefined ? "none" : heading.isDoubtful ? "doubtful" : "sure";
    const evidence = { header, top, rows, census: numbers?.census } as const;
    return { options, names, textColumns: numbers?.textColumns ?? [], habits, notes, skipped, evidence };
  }

  private noteSkipped(start: number, end: number, how: string): void {
    const [first, last] = [this.lineAt(start), this.lineAt(end) - 1];
    const lines = first === last ? `line ${first}` : `lines ${first} to ${last}`;
    this.guesses.departed(`Skipped ${lines} above the table ${how}`, option("skipRows"));
  }

  private noteHeading(
    records: readonly SampleRecord[],
    heading: Heading,
    names: readonly string[],
    repeatsNames: boolean,
  ): void {
    const { from, guesses, commentNames } = this;
    const { titles, hasHeader, rival } = heading;
    const lineOf = (record: number): number => this.lineAt(from + records[record].start);
    const line = lineOf(titles);
    if (titles > 0)
      this.noteSkipped(
        from + records[0].start,
        from + records[titles].start,
        `as a title (${quote(records[0].fields.join(" ").trim())})`,
      );
    if (repeatsNames)
      guesses.notes.push(
        say`Skipped line ${line}, which has the names given in ${option("header")}; set ${advice({ header: true })} instead.`,
      );
    if (rival !== undefined)
      guesses.unsure(
        `The table was read from line ${line}`,
        `it could start on line ${lineOf(rival)}`,
        advice({ skipRows: lineOf(rival) - 1 }),
      );
    if (heading.hasRowNames)
      guesses.departed(
        `Line ${line} is one name short, so the first column was named ${quote(names[0])}`,
        allNamesAfter(line),
      );
    if (heading.mayHaveRowNames) {
      guesses.unsure(
        `Line ${line} was read as the names of all columns`,
        "most rows have one more field, which could be a row name",
        headerAdvice(["row", ...names], line),
      );
    }
    if (heading.hasUnits)
      guesses.departed(
        `Skipped line ${lineOf(titles + 1)} as a row of units`,
        headerAdvice(names, lineOf(titles + 1) - 1),
      );
    if (commentNames !== undefined && this.stated.header === undefined && titles === 0) {
      guesses.unsure(
        `The columns were named ${quote(names[0])} and so on`,
        `the comment on line ${line - Number(!hasHeader)} could have their names`,
        headerAdvice(commentNames, hasHeader ? line : undefined),
      );
    }
    if (!heading.isDoubtful) return;
    if (hasHeader) guesses.unsure(`Line ${line} was read as names`, "could be data", advice({ header: false }));
    else guesses.unsure(`Line ${line} was read as data`, "could be names", advice({ header: true }));
  }

  /** The names as the file has them. Without a header, that is an empty string for each column. */
  private writtenNames(top: SampleRecord, heading: Heading, rows: readonly SampleRecord[], body: Head): string[] {
    const { hasHeader, hasRowNames } = heading;
    if (hasRowNames) return [top.fields.includes("row") ? "" : "row", ...top.fields];
    const { fields } = hasHeader ? top : (usualRow(rows) ?? top);
    const width = this.samples || hasHeader ? usedWidth(fields, body, this.dialect) : fields.length;
    const rival = rivalWidth(rows, fields.length);
    const read = `Rows were read as having ${fields.length} fields`;
    const mayBeProse = !hasHeader || fields[1]?.startsWith(" ");
    if (rival === 1 && mayBeProse && this.stated.delimiter === undefined && this.dialect.delimiter === ",")
      this.guesses.unsure(read, "the file could have one column", advice({ delimiter: ";" }));
    if (rival !== undefined && !hasHeader)
      this.guesses.unsure(
        read,
        `as many have ${rival}, which could be right`,
        say`${option("header")} to a name for each column`,
      );
    if (width < fields.length) {
      const columns = fields.length - width === 1 ? "an empty column" : `${fields.length - width} empty columns`;
      this.guesses.departed(`Dropped ${columns} without a name at the end`, allNamesAfter(undefined));
    }
    return fields.slice(0, width).map((field) => (hasHeader ? field : ""));
  }

  /** The rows start at `start`. Saved options do not hold the habits, so they are found even when all is stated. */
  private habitsOf(
    names: readonly string[],
    sample: readonly SampleRecord[],
    start: number,
    headerLine: Uint8Array | undefined,
  ): RowHabits {
    const { input, dialect } = this;
    const headerLines = headerLinesOf(names, headerLine, dialect);
    if (!input.final && input.bytes.length <= HEAD_BYTES) return names.length > 1 ? { headerLines } : {};
    const body = this.headFrom(start);
    const rows = this.samples ? sample : readSample(body, dialect).records;
    // In a single column of text, the name can be a value too.
    const skipsRepeats = names.length > 1 || isTyped(columnShapes(rows, 1)[0]);
    return { spareFields: spareFieldsOf(rows, body, dialect, names.length), ...(skipsRepeats ? { headerLines } : {}) };
  }
}
