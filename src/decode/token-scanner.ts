import { RESULT_BEFORES, RESULT_ENDS } from "../base/abi.js";
import type { Message } from "../base/advice.js";
import { errorOf, option, say } from "../base/advice.js";
import { isLineEnd } from "../input/lines.js";
import type { Kernel, Spans } from "../kernel/kernel.js";
import type { TokenOptions } from "../values/options/token-options.js";
import { afterSeparator, byteOf, type Loaded, TextScanner } from "./scanner.js";

/** A flat list of tokens. */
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
