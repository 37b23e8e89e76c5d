import { ROW_FIRSTS, ROW_WIDTHS } from "../base/abi.js";
import { afterSeparator, byteOf, TextScanner } from "../decode/scanner.js";
import type { WindowLoop } from "../decode/window-loop.js";
import type { Kernel } from "../kernel/kernel.js";
import { LOGS_PIECE } from "../kernel/logs-piece.js";
import type { Call } from "../kernel/step-list.js";
import { type Dialect, PREFIXES, type Prefix } from "./options.js";

/** What the log formats share: the kernel fills the spans of all columns as it goes through the lines. */
export abstract class LogScanner extends TextScanner {
  constructor(private readonly dialect: Dialect) {
    super(dialect.maxRecordBytes);
  }

  override planScan(loop: WindowLoop): void {
    const { comment, prefix } = this.dialect;
    loop.kernel.piece(LOGS_PIECE).beginLog(byteOf(comment), PREFIXES.indexOf(prefix as Prefix) + 1);
    super.planScan(loop);
  }

  rowBounds(kernel: Kernel, row: number): [start: number, end: number] {
    const { words, base, text } = kernel;
    return [
      words[((base + ROW_FIRSTS) >> 2) + row] - text,
      afterSeparator(kernel, words[((base + ROW_WIDTHS) >> 2) + row]),
    ];
  }

  spansCall(kernel: Kernel, source: number): Call {
    return [kernel.piece(LOGS_PIECE).useLogColumn, source];
  }
}
