// Settles everything about delimited text that the options leave open, one question after another.
import { MAX_RECORD_BYTES } from "../../decode/scanner.js";
import { quote } from "../../errors.js";
import { decodeUtf8 } from "../../input/utf8.js";
import { MAX_COLUMNS } from "../../kernel/abi.js";
import { statesConvention } from "../columns.js";
import { TOO_LONG_ADVICE, TOO_MANY_COLUMNS } from "../formats/csv.js";
import type { TableSettings } from "../options.js";
import { detectConvention } from "./convention.js";
import { detectDelimiter, isPadded } from "./delimiter.js";
import { findHeading } from "./heading.js";
import { namesOf, usedWidth } from "./names.js";
import { afterLine, commonest, countLines, type Head, readRecords, type SampleRecord } from "./records.js";
import { columnShapes } from "./shapes.js";

export const HEAD_BYTES = 1 << 20;
const SEP_LINE = /^"?sep=([^\r\n"\u0080-\uffff])"?\1*(?:[\r\n]|$)/i;
const NO_ROWS: Head = { bytes: new Uint8Array(0), final: true };

export interface Detected {
  /** The stated options and the detected ones. */
  readonly options: TableSettings;
  readonly names: readonly string[];
  /** Columns that stay text unless declared, as their numbers are ambiguous. */
  readonly ambiguous: readonly string[];
  readonly notes: readonly string[];
  /** The bytes before the first row. */
  readonly skipped: number;
}

/** Makes the error for the record at a byte of the input. */
export type Refuse = (at: number, code: "limit" | "syntax", message: string) => Error;

export function needsSample(options: TableSettings): boolean {
  const { delimiter, header, skipRows, types, syntax } = options;
  const knowsNumbers = statesConvention(options) || types === "string" || types === "category" || syntax === "strict";
  return delimiter === undefined || header === undefined || skipRows === undefined || !knowsNumbers;
}

export class DialectDetector {
  private readonly notes: string[] = [];
  private readonly samples: boolean;
  private options: TableSettings;
  /** Where the records start: after a sep= line, if there is one. */
  private from = 0;

  /** `skippedLines` precede the input. */
  constructor(
    private readonly input: Head,
    private readonly stated: TableSettings,
    private readonly skippedLines: number,
    private readonly refuse: Refuse,
  ) {
    this.samples = needsSample(stated);
    this.options = { ...stated, format: "csv" };
  }

  /** Returns nothing while the first record is still incomplete. */
  detect(): Detected | undefined {
    if (afterLine(this.input, 0) < 0 && this.input.bytes.length < HEAD_BYTES) return undefined;
    this.settleDelimiter();
    const records = this.firstRecords();
    if (records === undefined) return undefined;
    if (records.length > 0) return this.settleTable(records);
    const { header } = this.stated;
    const names = namesOf(typeof header === "object" ? header : [], this.notes);
    return { options: this.options, names, ambiguous: [], notes: this.notes, skipped: this.from };
  }

  private headFrom(at: number): Head {
    const { bytes, final } = this.input;
    return { bytes: bytes.subarray(at, HEAD_BYTES), final: final && bytes.length <= HEAD_BYTES };
  }

  private linesBefore(at: number): number {
    return this.skippedLines + countLines(this.input.bytes, at);
  }

  private settleDelimiter(): void {
    const { input, stated, notes } = this;
    const announced = SEP_LINE.exec(decodeUtf8(input.bytes, 0, Math.min(input.bytes.length, 256)))?.[1];
    if (announced !== undefined) {
      this.from = afterLine(input, 0);
      notes.push(`Skipped line ${this.skippedLines + 1}, a sep= line; set delimiter to override it.`);
    }
    const delimiter = stated.delimiter ?? announced ?? detectDelimiter(this.headFrom(this.from), stated);
    if (delimiter === "whitespace" && stated.delimiter === undefined) {
      notes.push("Runs of spaces were read as the delimiter; set delimiter to override.");
    }
    this.options = { ...this.options, delimiter };
  }

  /** The sample; or the first record alone, when no sample is needed or that record is longer than the head. */
  private firstRecords(): SampleRecord[] | undefined {
    const { input, from, options, samples } = this;
    const sample = samples ? readRecords(this.headFrom(from), options) : [];
    if (sample[0]?.whole || (!samples && typeof options.header === "object")) return sample;
    const limit = options.maxRecordBytes ?? MAX_RECORD_BYTES;
    const bytes = input.bytes.subarray(from, from + limit + HEAD_BYTES);
    const final = input.final && from + bytes.length === input.bytes.length;
    const [first] = readRecords({ bytes, final }, options, 1);
    if (first === undefined) return input.final || bytes.length > limit ? [] : undefined;
    if (first.end - first.start > limit + 2) {
      throw this.refuse(from + first.start, "limit", `a record is longer than ${limit} bytes: ${TOO_LONG_ADVICE}`);
    }
    return first.whole || input.final || first.fields.length > MAX_COLUMNS ? [first] : undefined;
  }

  private settleTable(records: readonly SampleRecord[]): Detected {
    const { from, stated, notes } = this;
    const given = typeof stated.header === "object" ? stated.header : undefined;
    const { titles, hasHeader, isClear } = findHeading(records, stated);
    const top = records[titles];
    const topAt = from + top.start;
    if ((given ?? top.fields).length > MAX_COLUMNS) throw this.refuse(topAt, "limit", TOO_MANY_COLUMNS);
    if (hasHeader && !top.whole) {
      throw this.refuse(topAt, "syntax", "the header has an unclosed quote; quote: null reads quotes as text");
    }

    const line = this.linesBefore(topAt) + 1;
    const repeatsNames = given?.every((name, at) => name.trim() === top.fields[at]?.trim()) === true;
    if (titles > 0) this.noteTitles(records[0], line - 1);
    if (repeatsNames)
      notes.push(`Skipped line ${line}, which has the names given in header; set header: true instead.`);
    if (!isClear && hasHeader) notes.push(`Line ${line} was read as names, but could be data; set header to override.`);
    if (!isClear && !hasHeader) notes.push(`Line ${line} was read as data, not as names; set header to override.`);

    const tableAt = titles > 0 || hasHeader ? topAt : from;
    const skipped = hasHeader || repeatsNames ? from + top.end : tableAt;
    const rows = records.slice(titles + Number(hasHeader || repeatsNames));
    const body = this.samples ? this.headFrom(skipped) : NO_ROWS;
    const written = given ?? this.writtenNames(top, hasHeader, rows, body);
    const names = namesOf(written, notes);
    if (stated.delimiter === undefined && stated.trim === undefined && isPadded(records.slice(titles), hasHeader)) {
      this.options = { ...this.options, trim: true };
      notes.push("Blanks around the fields were read as padding; set trim: false to keep them in text.");
    }
    const unsettled = this.settleConvention(names, rows, body);

    const headerTellsAll = hasHeader && written[written.length - 1].trim() !== "";
    const skipRows = this.linesBefore(headerTellsAll ? tableAt : skipped);
    const options = { ...this.options, header: headerTellsAll || names, skipRows };
    return { options, names, ambiguous: unsettled, notes, skipped };
  }

  private noteTitles(first: SampleRecord, lastLine: number): void {
    const firstLine = this.linesBefore(this.from + first.start) + 1;
    const lines = firstLine === lastLine ? `line ${firstLine}` : `lines ${firstLine} to ${lastLine}`;
    const title = quote(first.fields.join(" ").trim());
    this.notes.push(`Skipped ${lines} above the table as a title (${title}); set skipRows to override.`);
  }

  /** An empty string for each column where there is no header. */
  private writtenNames(top: SampleRecord, hasHeader: boolean, rows: readonly SampleRecord[], body: Head): string[] {
    const usualWidth = commonest(rows.map(({ fields }) => fields.length));
    const { fields } = hasHeader ? top : (rows.find((row) => row.fields.length === usualWidth) ?? top);
    const width = this.samples || hasHeader ? usedWidth(fields, body, this.options) : fields.length;
    if (width < fields.length) {
      const columns = fields.length - width === 1 ? "an empty column" : `${fields.length - width} empty columns`;
      this.notes.push(`Dropped ${columns} without a name at the end; list the names in header to override.`);
    }
    return fields.slice(0, width).map((field) => (hasHeader ? field : ""));
  }

  /** Returns the columns that it has to leave as text. */
  private settleConvention(names: readonly string[], rows: readonly SampleRecord[], body: Head): string[] {
    const { options } = this;
    if (!this.samples) return [];
    const shapes = columnShapes(rows, names.length);
    const found = detectConvention(body, options, names, (at) => ["number", "empty"].includes(shapes[at]));
    this.options = { ...options, ...found.options };
    this.notes.push(...found.notes);
    return found.textColumns;
  }
}
