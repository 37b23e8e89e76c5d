// The scanners of token lists: one that cuts text, and one for tokens that come already cut.

import { BEFORES, ENDS, MAX_CELLS } from "../base/abi.js";
import type { Message } from "../base/advice.js";
import { errorOf, option, say } from "../base/advice.js";
import { NEXT_STEP, STOP, WINDOW_BYTES } from "../base/steps-abi.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Call } from "../kernel/step-list.js";
import type { TokenOptions } from "../values/options/token-options.js";
import type { Scanner } from "./scanner.js";
import { afterSeparator, byteOf, TextScanner } from "./scanner.js";
import type { WindowLoop } from "./window-loop.js";

/** Cuts text into tokens, at line ends and at `separator`. */
export class TokenScanner extends TextScanner {
  private readonly whitespace: boolean;
  private readonly comment: number;

  constructor(options: TokenOptions) {
    super(options.maxRecordBytes, byteOf(options.separator === "whitespace" ? undefined : options.separator));
    this.whitespace = options.separator === "whitespace";
    this.comment = byteOf(options.comment);
    if (options.comment !== undefined && options.comment === options.separator) {
      throw errorOf(RangeError, say`${option("separator")} and ${option("comment")} must differ`);
    }
  }

  protected planCut({ steps, kernel }: WindowLoop): void {
    steps.add(kernel.call.cutTokenList, [this.separator, this.whitespace, this.comment]);
  }

  protected override tooLongAdvice(): Message {
    return say`set ${option("separator")} if it holds many tokens, or raise ${option("maxRecordBytes")}`;
  }

  rowBounds(kernel: Kernel, row: number): [start: number, end: number] {
    kernel.call.useTokens();
    const { spans } = kernel;
    const start = kernel.startOf(spans, row);
    return [start - kernel.text, afterSeparator(kernel, start + kernel.lengthOf(spans, row))];
  }

  spansCall(kernel: Kernel): Call {
    return [kernel.call.useTokens];
  }
}

/** The spans that JavaScript has written into BEFORES and ENDS. */
export const ownSpansCall = ({ call, base }: Kernel): Call => [call.useSpans, base + BEFORES, base + ENDS];

/** Tokens whose offsets are given, so that nothing needs scanning. Each counts as a line. */
export class ListScanner implements Scanner {
  readonly rowCount: number;
  readonly spansCall = ownSpansCall;

  constructor(private readonly offsets: ArrayLike<number>) {
    this.rowCount = offsets.length - 1;
  }

  planScan(loop: WindowLoop): void {
    loop.steps.addHandler(() => this.nextWindow(loop));
  }

  private nextWindow(loop: WindowLoop): number {
    const { offsets } = this;
    const { kernel } = loop;
    const { row } = loop.position;
    if (row >= this.rowCount) return STOP;
    const first = offsets[row];
    let rows = Math.min(this.rowCount - row, MAX_CELLS >> 4);
    while (rows > 1 && offsets[row + rows] - first > WINDOW_BYTES) rows >>= 1;

    const bytes = offsets[row + rows] - first;
    loop.loadWindow(bytes);
    const { words, base } = kernel;
    const shift = kernel.text - first;
    for (let index = 0; index < rows; index++) {
      words[((base + BEFORES) >> 2) + index] = offsets[row + index] + shift - 1;
      words[((base + ENDS) >> 2) + index] = offsets[row + index + 1] + shift;
    }
    loop.setWindow(rows, bytes);
    return NEXT_STEP;
  }
}
