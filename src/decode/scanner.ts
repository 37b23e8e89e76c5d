// A scanner moves the next window of input into the kernel and cuts it into rows of cells.

import { NO_BYTE, RESULT_CONSUMED, RESULT_LINES, RESULT_ROW_PER_LINE, RESULT_SAW } from "../base/abi.js";
import type { Message } from "../base/advice.js";
import { option, say } from "../base/advice.js";
import { locatedError, type ParseError } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import { CR, isLineEnd, LF } from "../input/lines.js";
import type { ByteCounter } from "../input/transcoder.js";
import { type Kernel, type Spans, WINDOW_CAPACITY } from "../kernel/kernel.js";
import type { Field } from "./field.js";

export const byteOf = (character: string | null | undefined): number => character?.charCodeAt(0) ?? NO_BYTE;

/** The distance from the start of the window to the byte after the separator at `address`, which may be a CRLF. */
export function afterSeparator({ bytes, text }: Kernel, address: number): number {
  return address - text + (bytes[address] === CR && bytes[address + 1] === LF ? 2 : 1);
}

/** Small enough for the text, its spans and its values to stay in the second-level cache. */
export const WINDOW_BYTES = 64 * 1024;
/** With fewer rows than this, the calls for each column cost more than its cells do. */
const WINDOW_ROWS = 384;
export const MAX_RECORD_BYTES = 16 * 1024 * 1024;

/** A place in the whole input. */
export interface Position {
  readonly row: number;
  readonly offset: number;
  readonly line: number;
  readonly startsLine: boolean;
  /** In a W3C log, the text of the last `#Fields:` line before this place. */
  readonly fields?: string | undefined;
}

/** The UTF-8 bytes of the input that are at hand for decoding. */
export interface Input {
  readonly bytes: Uint8Array;
  /** Whether the whole input ends with them. */
  readonly final: boolean;
  readonly measure: ByteCounter;
}

/** Something that a scanner has seen and the user should know. Only the first of each kind becomes a note. */
export interface Remark {
  readonly kind: string;
  /** From a scanner, how many line ends precede it in the window; in a batch, its line. */
  line: number;
  /** The note, after the words "Line 7". */
  readonly says: Message;
}

/** The rows that the kernel now holds. */
export interface Window {
  readonly rows: number;
  readonly consumed: number;
  readonly lines: number;
  /** Row `i` is on line `i`, so that lines need not be counted. */
  readonly rowPerLine: boolean;
  /** The kernel's SAW_ flags. */
  readonly saw: number;
  readonly remarks?: readonly Remark[] | undefined;
  /** In a W3C log, the text of the `#Fields:` line with which the window ends, if it ends with one. */
  readonly fields?: string;
}

export interface Scanner {
  /** How many rows the input has, where that is known before it is read. */
  readonly rowCount?: number;
  /**
   * In a log of keys and values, a stand-in field for whole lines, so that a damaged line can fail before any key has
   * been found.
   */
  readonly lineField?: Field;
  /** The window that starts at `input.bytes[at]`, or undefined when no whole record is left. */
  scan(kernel: Kernel, input: Input, at: number, position: Position, mostRows: number): Window | undefined;
  /** The cells of one field in the current window. */
  spans(kernel: Kernel, window: Window, field: number): Spans;
  /**
   * The distances from the start of the window to a row's first byte, and to the byte after its line end. The input's
   * last row may have been given a line end by `Kernel.load`.
   */
  rowBounds?(kernel: Kernel, row: number): [start: number, end: number];
  /** In a format whose numbers always have a decimal point: writes those of a column with `mark` instead. */
  respellNumbers?(kernel: Kernel, spans: Spans, rows: number, mark: string): void;
  /** What is wrong with a cell that has one of the FAULT_ marks. */
  describeFault?(kernel: Kernel, fault: number, row: number): Message;
}

/** A window that has been copied to [kernel.text, end). */
export interface Loaded {
  readonly end: number;
  /** How many rows the window may have. */
  readonly mostRows: number;
  /** Whether the whole input ends with it. */
  readonly last: boolean;
  /** Whether the input lacks a final line end, so that one was added. */
  readonly unterminated: boolean;
}

function limitError(input: Input, at: number, position: Position, message: Message): ParseError {
  const text = decodeUtf8(input.bytes, at, Math.min(at + 60, input.bytes.length));
  return locatedError({
    index: position.row,
    code: "limit",
    text,
    offset: position.offset,
    line: position.line,
    message,
  });
}

/** What the scanners of all text formats share: choosing a window that holds at least one whole record. */
export abstract class TextScanner implements Scanner {
  private windowBytes = WINDOW_BYTES;
  /** Whether the input ends with the window that is being cut. */
  protected isLast = false;

  constructor(private readonly maxRecordBytes = MAX_RECORD_BYTES) {}

  /** Runs the kernel's scanner and returns the number of rows. */
  protected abstract cut(kernel: Kernel, loaded: Loaded): number;
  abstract spans(kernel: Kernel, window: Window, field: number): Spans;

  protected endsRecord(byte: number): boolean {
    return isLineEnd(byte);
  }

  /** The message for a limit of the format's own that the first record passes. */
  protected passedLimit(_kernel: Kernel): Message | undefined {
    return undefined;
  }

  /** What the user should know about the rows that were just cut. */
  protected remarks(_kernel: Kernel, _rows: number, _loaded: Loaded): Remark[] | undefined {
    return undefined;
  }

  protected tooLongAdvice(): Message {
    return say`raise ${option("maxRecordBytes")}`;
  }

  scan(kernel: Kernel, input: Input, at: number, position: Position, mostRows: number): Window | undefined {
    const { bytes, final } = input;
    for (let size = this.windowBytes; at < bytes.length; size *= 4) {
      let end = Math.min(at + Math.min(size, this.maxRecordBytes + 1), bytes.length);
      const exhausted = end === bytes.length;
      // A CR and its LF must be seen together.
      if (bytes[end - 1] === CR) end += exhausted ? (final ? 0 : -1) : Number(bytes[end] === LF);
      const last = final && end === bytes.length;
      const unterminated = last && !this.endsRecord(bytes[end - 1]);
      const window = at === 0 && end === bytes.length ? bytes : bytes.subarray(at, end);
      const loadedEnd = kernel.load(window, position.startsLine, unterminated);
      const loaded = { end: loadedEnd, mostRows, last, unterminated };
      this.isLast = last;
      const rows = this.cut(kernel, loaded);

      const consumed = Math.min(kernel.result(RESULT_CONSUMED), end - at);
      if (consumed > 0) {
        this.windowBytes =
          Math.max(WINDOW_BYTES, Math.min((consumed / (rows || 1)) * WINDOW_ROWS, WINDOW_CAPACITY)) | 0;
        const rowPerLine = kernel.result(RESULT_ROW_PER_LINE) !== 0;
        return {
          rows,
          consumed,
          lines: kernel.result(RESULT_LINES),
          rowPerLine,
          saw: kernel.result(RESULT_SAW),
          remarks: this.remarks(kernel, rows, loaded),
        };
      }
      const passed = this.passedLimit(kernel);
      if (passed !== undefined) throw limitError(input, at, position, passed);
      if (end - at > this.maxRecordBytes) {
        const message = say`a record is longer than ${this.maxRecordBytes} bytes: ${this.tooLongAdvice()}`;
        throw limitError(input, at, position, message);
      }
      if (exhausted) break;
    }
    return undefined;
  }
}
