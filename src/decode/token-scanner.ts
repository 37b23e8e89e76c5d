// The scanners of token lists: one that cuts text, and one for tokens that come already cut.

import { BEFORES, ENDS, MAX_CELLS, RESULT_BEFORES, RESULT_ENDS } from "../base/abi.js";
import type { Message } from "../base/advice.js";
import { errorOf, option, say } from "../base/advice.js";
import { isLineEnd } from "../input/lines.js";
import type { Kernel, Spans } from "../kernel/kernel.js";
import type { TokenOptions } from "../values/options/token-options.js";
import type { Input, Position, Scanner, Window } from "./scanner.js";
import { afterSeparator, byteOf, type Loaded, TextScanner, WINDOW_BYTES } from "./scanner.js";

/** Cuts text into tokens, at line ends and at `separator`. */
export class TokenScanner extends TextScanner {
  private readonly whitespace: boolean;
  private readonly separator: number;
  private readonly comment: number;

  constructor(options: TokenOptions) {
    super(options.maxRecordBytes);
    this.whitespace = options.separator === "whitespace";
    this.separator = byteOf(this.whitespace ? undefined : options.separator);
    this.comment = byteOf(options.comment);
    if (options.comment !== undefined && options.comment === options.separator) {
      throw errorOf(RangeError, say`${option("separator")} and ${option("comment")} must differ`);
    }
  }

  protected cut(kernel: Kernel, { end }: Loaded): number {
    return kernel.call.scanTokens(kernel.text, end, this.separator, this.whitespace, this.comment);
  }

  protected override endsRecord(byte: number): boolean {
    return isLineEnd(byte) || (byte === this.separator && byte < 128);
  }

  protected override tooLongAdvice(): Message {
    return say`set ${option("separator")} if it holds many tokens, or raise ${option("maxRecordBytes")}`;
  }

  rowBounds(kernel: Kernel, row: number): [start: number, end: number] {
    const spans = this.spans(kernel);
    const start = kernel.startOf(spans, row);
    return [start - kernel.text, afterSeparator(kernel, start + kernel.lengthOf(spans, row))];
  }

  spans(kernel: Kernel): Spans {
    return { befores: kernel.result(RESULT_BEFORES), ends: kernel.result(RESULT_ENDS) };
  }
}

/** Tokens whose offsets are given, so that nothing needs scanning. Each counts as a line. */
export class ListScanner implements Scanner {
  readonly rowCount: number;

  constructor(private readonly offsets: ArrayLike<number>) {
    this.rowCount = offsets.length - 1;
  }

  scan(kernel: Kernel, input: Input, at: number, { row }: Position): Window | undefined {
    const { offsets } = this;
    const left = this.rowCount - row;
    if (left <= 0) return undefined;
    const first = offsets[row];
    let rows = Math.min(left, MAX_CELLS >> 4);
    while (rows > 1 && offsets[row + rows] - first > WINDOW_BYTES) rows >>= 1;

    const consumed = offsets[row + rows] - first;
    kernel.load(input.bytes.subarray(at, at + consumed), true, false);
    const { words } = kernel;
    const { befores, ends } = this.spans(kernel);
    const shift = kernel.text - first;
    for (let index = 0; index < rows; index++) {
      words[(befores >> 2) + index] = offsets[row + index] + shift - 1;
      words[(ends >> 2) + index] = offsets[row + index + 1] + shift;
    }
    return { rows, consumed, lines: rows, rowPerLine: true, saw: 0 };
  }

  spans(kernel: Kernel): Spans {
    return { befores: kernel.base + BEFORES, ends: kernel.base + ENDS };
  }
}
