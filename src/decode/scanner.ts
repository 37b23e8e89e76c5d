// A scanner has the steps that choose the next window of input, and cut it into rows of cells.

import { NO_BYTE } from "../base/abi.js";
import type { Message } from "../base/advice.js";
import { option, say } from "../base/advice.js";
import { locatedError } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import { CR, LF } from "../input/lines.js";
import type { ByteCounter } from "../input/transcoder.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Call } from "../kernel/step-list.js";
import type { Field } from "./field.js";
import type { WindowLoop } from "./window-loop.js";

export const byteOf = (character: string | null | undefined): number => character?.charCodeAt(0) ?? NO_BYTE;

/** The distance from the start of the window to the byte after the separator at `address`, which may be a CRLF. */
export function afterSeparator({ bytes, text }: Kernel, address: number): number {
  return address - text + (bytes[address] === CR && bytes[address + 1] === LF ? 2 : 1);
}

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

/** UTF-8 that is read only as it is needed, straight into the kernel's memory. */
export interface StoredInput {
  readonly length: number;
  readonly final: boolean;
  /** Fills `into` with the bytes from `at` on. */
  read(into: Uint8Array, at: number): void;
}

/** Something that a scanner has seen and the user should know. Only the first of each kind becomes a note. */
export interface Remark {
  readonly kind: string;
  line: number;
  /** The note, after the words "Line 7". */
  readonly says: Message;
}

/** The rows that the kernel now holds. */
export interface Window {
  readonly rows: number;
  readonly consumed: number;
  /** Row `i` is on line `i`, so that lines need not be counted. */
  readonly rowPerLine: boolean;
}

export interface Scanner {
  /** How many rows the input has, where that is known before it is read. */
  readonly rowCount?: number;
  /**
   * In a log of keys and values, a stand-in field for whole lines, so that a damaged line can fail before any key has
   * been found.
   */
  readonly lineField?: Field;
  /** Adds the steps that make the next window, or stop the loop when no whole record is left. */
  planScan(loop: WindowLoop): void;
  /** Called when a loop has ended. */
  endLoop?(): void;
  /** The step that finds the cells of one field in the current window. */
  spansCall(kernel: Kernel, source: number): Call;
  /**
   * The distances from the start of the window to a row's first byte, and to the byte after its line end. The input's
   * last row may have been given a line end that it lacked.
   */
  rowBounds?(kernel: Kernel, row: number): [start: number, end: number];
  /**
   * In a format whose numbers always have a decimal point: the step that writes those of a field with `mark` instead,
   * once its spans are found, in all rows or in one. Nothing if they are so already.
   */
  respellCall?(kernel: Kernel, source: number, mark: string, row?: number): Call | undefined;
  /** What is wrong with a cell that has one of the FAULT_ marks. */
  describeFault?(kernel: Kernel, fault: number, row: number): Message;
}

/** What the scanners of all text formats share: choosing a window that holds at least one whole record. */
export abstract class TextScanner implements Scanner {
  /** `separator` is a byte that ends a record as a line end does. */
  constructor(
    protected readonly maxRecordBytes = MAX_RECORD_BYTES,
    protected readonly separator = NO_BYTE,
  ) {}

  /** Adds the step of the kernel's scanner. */
  protected abstract planCut(loop: WindowLoop): void;
  abstract spansCall(kernel: Kernel, source: number): Call;

  /** Adds the steps that look over a window with whole records. */
  protected planReview(_loop: WindowLoop): void {}

  /** The message for a limit of the format's own that the first record passes. */
  protected passedLimit(_kernel: Kernel): Message | undefined {
    return undefined;
  }

  protected tooLongAdvice(): Message {
    return say`raise ${option("maxRecordBytes")}`;
  }

  planScan(loop: WindowLoop): void {
    const { steps, kernel } = loop;
    steps.add(kernel.call.beginWindow, [this.maxRecordBytes, this.separator], (wanted) => loop.load(wanted));
    this.planCut(loop);
    steps.add(kernel.call.acceptWindow, [this.maxRecordBytes], (length) => this.checkLimits(loop, length));
    this.planReview(loop);
  }

  /** For a window of `length` bytes that has no whole record. */
  private checkLimits({ kernel, position }: WindowLoop, length: number): undefined {
    const tooLong = say`a record is longer than ${this.maxRecordBytes} bytes: ${this.tooLongAdvice()}`;
    const message = this.passedLimit(kernel) ?? (length > this.maxRecordBytes ? tooLong : undefined);
    if (message === undefined) return;
    const text = decodeUtf8(kernel.bytes, kernel.text, kernel.text + Math.min(length, 60));
    throw locatedError({
      index: position.row,
      code: "limit",
      text,
      offset: position.offset,
      line: position.line,
      message,
    });
  }
}
