import { byteOf, CR, isLineEnd, LF, type Loaded, TextScanner, type Window } from "../../decode/scanner.js";
import { encodeUtf8 } from "../../input/utf8.js";
import * as abi from "../../kernel/abi.js";
import type { Kernel, Spans } from "../../kernel/kernel.js";
import { planColumn, selectColumns } from "../columns.js";
import type { Dialect, TableSettings } from "../options.js";
import type { Plan } from "../plan.js";
import type { FormatDescriptor } from "./descriptor.js";

export const TOO_MANY_COLUMNS = `a record has more than ${abi.MAX_COLUMNS} columns: check delimiter, or read it as tokens with separator`;
export const TOO_LONG_ADVICE = "look for an unclosed quote (quote: null reads quotes as text), or raise maxRecordBytes";

const EMPTY_ROW_NOTE = 'Rows with only empty fields are kept, as missing cells; set emptyRows: "skip" to drop them.';
const EXTRA_FIELDS_NOTE = 'Fields beyond the last column were dropped; set ragged: "flag" to have such rows flagged.';

function notesOnRows(saw: number, { dialect }: Plan): string[] {
  const notes = saw & abi.SAW_EMPTY_ROW && dialect.emptyRows === undefined ? [EMPTY_ROW_NOTE] : [];
  return saw & abi.SAW_EXTRA_FIELDS ? [...notes, EXTRA_FIELDS_NOTE] : notes;
}

/** Delimited text with rows of `width` fields. */
export class CsvScanner extends TextScanner {
  private readonly delimiter: bigint;
  private readonly delimiterLength: number;
  private readonly quote: number;
  private readonly settings: number;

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
      (options.emptyRows === "skip" ? abi.CSV_SKIP_EMPTY_ROWS : 0);
  }

  protected cut(kernel: Kernel, { end, last, mostRows }: Loaded): number {
    const { call, stride, text } = kernel;
    call.setDialect(
      this.delimiter,
      this.delimiterLength,
      this.quote,
      byteOf(this.options.escape),
      byteOf(this.options.comment),
      this.settings,
      this.width,
      stride,
    );
    return call.scanCsv(text, end, last, Math.min(mostRows, abi.MAX_CELLS));
  }

  spans(kernel: Kernel, window: Window, field: number): Spans {
    kernel.call.gatherColumn(field, window.rows);
    return { befores: kernel.base + abi.BEFORES, ends: kernel.base + abi.ENDS };
  }

  /** How many fields a row of the current window has. It is negative when a quote has damaged the row. */
  fieldCount(kernel: Kernel, row: number): number {
    return kernel.words[((kernel.base + abi.ROW_WIDTHS) >> 2) + row];
  }

  /** From the start of the window to a row's first byte, and to the byte after its line end (which may be added). */
  rowBounds({ words, bytes, base, text }: Kernel, row: number): [start: number, end: number] {
    const after = (end: number): number => end - text + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
    const first = words[((base + abi.ROW_FIRSTS) >> 2) + row] >> 2;
    let last = first;
    while (!isLineEnd(bytes[words[last]])) last++;
    return [after(words[first - 1]), after(words[last])];
  }

  protected override passedLimit(kernel: Kernel): string | undefined {
    return kernel.result(abi.RESULT_SAW) & abi.SAW_TOO_MANY_FIELDS ? TOO_MANY_COLUMNS : undefined;
  }

  protected override tooLongAdvice(): string {
    return TOO_LONG_ADVICE;
  }

  describeFault(kernel: Kernel, fault: number, row: number): string {
    const advice = "quote: null reads quotes as text";
    if (fault === abi.FAULT_UNCLOSED_QUOTE) return `an unclosed quote opens here and takes in what follows; ${advice}`;
    if (fault === abi.FAULT_AFTER_QUOTE) return `text follows a closing quote; double the quotes inside, or ${advice}`;
    const fields = this.fieldCount(kernel, row);
    const remedy = `ragged: "keep" ${fields < this.width ? "pads it" : "drops the extras"}`;
    return `the row has ${fields} ${fields === 1 ? "field" : "fields"} instead of ${this.width}; ${remedy}`;
  }
}

function planColumns(options: TableSettings, names: readonly string[]): Pick<Plan, "columns"> {
  if (names.length > 0)
    return { columns: selectColumns(options, names).map((at) => planColumn(options, names[at], at, at)) };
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
