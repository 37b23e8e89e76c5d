import * as abi from "../base/abi.js";
import type { Message } from "../base/advice.js";
import { option, say } from "../base/advice.js";
import { decodeUtf8, encodeUtf8 } from "../base/utf8.js";
import { afterSeparator, byteOf, TextScanner } from "../decode/scanner.js";
import type { WindowLoop } from "../decode/window-loop.js";
import { isLineEnd } from "../input/lines.js";
import { CSV_PIECE } from "../kernel/csv-piece.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Call } from "../kernel/step-list.js";
import { planColumn, selectColumns } from "./columns.js";
import {
  describeRaggedRow,
  describeTextAfterQuote,
  describeUnclosedQuote,
  notesOnRows,
  quotesAsText,
  REMARKS,
  tooManyColumns,
} from "./csv-messages.js";
import type { FormatDescriptor } from "./descriptor.js";
import type { Dialect, TableSettings } from "./options.js";
import type { Plan } from "./plan.js";

/** Enough of a row to tell what damaged it. */
const DESCRIBED_BYTES = 4096;
/** The kernel looks out for repeats of the header lines only up to this size. */
const MAX_HEADER_BYTES = 1 << 20;

/** The list that the kernel takes: each line as a word with its length and then its bytes, and a last word of 0. */
function packLines(lines: readonly string[] = []): Uint8Array {
  const encoded = lines.map(encodeUtf8).filter(({ length }) => length > 0 && length * lines.length < MAX_HEADER_BYTES);
  const packed = new Uint8Array(encoded.reduce((size, { length }) => size + 4 + length, 4));
  let at = 0;
  for (const line of encoded) {
    for (let byte = 0; byte < 4; byte++) packed[at++] = line.length >> (8 * byte);
    packed.set(line, at);
    at += line.length;
  }
  return packed;
}

/** Delimited text with rows of `width` fields. */
export class CsvScanner extends TextScanner {
  private readonly delimiter: bigint;
  private readonly delimiterLength: number;
  private readonly quote: number;
  private readonly settings: number;
  private readonly headerLines: Uint8Array;
  private readonly shiftedLines: Uint8Array;
  // Where `spareFields` is absent, it is learned from the rows: how many empty fields follow the last column, and which
  // row first left that column empty. Rows may be read twice, so each fact records the row from which it holds.
  private habit = { fields: abi.NO_ROW, knownFrom: Infinity };
  private emptyLastRow = Infinity;

  constructor(
    private readonly options: Dialect,
    private readonly width: number,
  ) {
    super(options.maxRecordBytes);
    const whitespace = options.delimiter === "whitespace";
    const stated = whitespace ? " " : options.delimiter;
    const delimiter = stated === undefined ? Uint8Array.of(abi.NO_BYTE) : encodeUtf8(stated);
    this.delimiter = delimiter.reduceRight((packed, byte) => (packed << 8n) | BigInt(byte), 0n);
    this.delimiterLength = delimiter.length;
    this.quote = byteOf(options.quote === undefined ? '"' : options.quote);
    this.settings =
      (whitespace ? abi.CSV_WHITESPACE : 0) |
      (options.trim ? abi.CSV_TRIM : 0) |
      (options.ragged === "keep" ? abi.CSV_KEEP_RAGGED : 0) |
      (options.emptyRows === "skip" ? abi.CSV_SKIP_EMPTY_ROWS : 0) |
      (options.expectsSpare ? abi.CSV_EXPECTS_SPARE : 0) |
      (options.spareFields === undefined ? abi.CSV_LEARN_SPARE : 0);
    this.headerLines = packLines(options.headerLines);
    this.shiftedLines = packLines(options.shiftedLines);
  }

  protected planCut({ steps, kernel, position: { row } }: WindowLoop): void {
    const call = kernel.piece(CSV_PIECE);
    const { escape: mark, comment, spareFields, headerSpare = 0 } = this.options;
    const allowsAnySpare = spareFields === undefined ? row <= this.emptyLastRow : this.options.allowsAnySpare;
    const learned = row < this.habit.knownFrom ? abi.NO_ROW : this.habit.fields;
    const settings = this.settings | (allowsAnySpare ? abi.CSV_ANY_SPARE : 0);
    call.setDialect(
      this.delimiter,
      this.delimiterLength,
      this.quote,
      byteOf(mark),
      byteOf(comment),
      settings,
      this.width,
    );
    const { workspace } = kernel;
    call.beginCsv(
      spareFields ?? learned,
      headerSpare,
      workspace.put(this.shiftedLines),
      workspace.put(this.headerLines),
    );
    steps.add(call.cutCsv, [this.maxRecordBytes]);
  }

  protected override planReview(loop: WindowLoop): void {
    const { kernel } = loop;
    loop.steps.add(kernel.piece(CSV_PIECE).reportCsvFindings, [], (spareFields, emptyLastRow) => {
      const { row } = loop.position;
      if (spareFields !== abi.NO_ROW) this.habit = { fields: spareFields, knownFrom: row + loop.view().window.rows };
      if (emptyLastRow !== abi.NO_ROW) this.emptyLastRow = row + emptyLastRow;
      for (const { word, kind, says } of REMARKS)
        if (kernel.result(word) !== 0) loop.remark(kind, kernel.result(word), says);
      return undefined;
    });
  }

  spansCall(kernel: Kernel, source: number): Call {
    return [kernel.piece(CSV_PIECE).useCsvColumn, source];
  }

  /** How many fields a row of the current window has. It is negative when a quote has damaged the row. */
  fieldCount(kernel: Kernel, row: number): number {
    return kernel.words[((kernel.base + abi.ROW_WIDTHS) >> 2) + row];
  }

  rowBounds(kernel: Kernel, row: number): [start: number, end: number] {
    const { words, bytes, base } = kernel;
    const first = words[((base + abi.ROW_FIRSTS) >> 2) + row] >> 2;
    let last = first;
    while (!isLineEnd(bytes[words[last]])) last++;
    return [afterSeparator(kernel, words[first - 1]), afterSeparator(kernel, words[last])];
  }

  protected override passedLimit(kernel: Kernel): Message | undefined {
    return kernel.result(abi.RESULT_SAW) & abi.SAW_TOO_MANY_FIELDS ? tooManyColumns() : undefined;
  }

  protected override tooLongAdvice(): Message {
    return say`look for an unclosed quote (${quotesAsText()}), or raise ${option("maxRecordBytes")}`;
  }

  describeFault(kernel: Kernel, fault: number, row: number): Message {
    const [start, end] = this.rowBounds(kernel, row).map((distance) => kernel.text + distance);
    const fields = this.fieldCount(kernel, row);
    if (fault === abi.FAULT_UNCLOSED_QUOTE) return describeUnclosedQuote(kernel.call.countLines(-fields, end));
    const line = decodeUtf8(kernel.bytes, start, Math.min(end, start + DESCRIBED_BYTES));
    if (fault === abi.FAULT_AFTER_QUOTE) return describeTextAfterQuote(line, this.options);
    // A row that lacks only its habitual empty field is counted as one short of the columns.
    const last = kernel.words[(kernel.words[((kernel.base + abi.ROW_FIRSTS) >> 2) + row] >> 2) + fields - 1];
    const lacksSpare = !isLineEnd(kernel.bytes[last]) && this.options.delimiter !== "whitespace";
    return describeRaggedRow(line, fields + Number(lacksSpare), this.width, this.options);
  }
}

function planColumns(options: TableSettings, names: readonly string[], mayLack: boolean): Pick<Plan, "columns"> {
  if (names.length > 0)
    return { columns: selectColumns(options, names, mayLack).map((at) => planColumn(options, names[at], at, at)) };
  // Empty input has no columns, and options that name some are no mistake then.
  const declared = typeof options.types === "object" && !Array.isArray(options.types) ? Object.keys(options.types) : [];
  const expected = options.columns?.filter((column) => typeof column === "string") ?? declared;
  return { columns: [...new Set(expected)].map((name) => planColumn(options, name, 0)) };
}

export const CSV: FormatDescriptor = {
  planColumns,
  scanner: ({ dialect, width }) => new CsvScanner(dialect, width),
  notes: notesOnRows,
};
