import { BEFORES, ENDS, MAX_CELLS, RESULT_COLUMN_BYTES, ROW_FIRSTS, ROW_WIDTHS } from "../base/abi.js";
import { afterSeparator, byteOf, TextScanner, type Window } from "../decode/scanner.js";
import type { Kernel, Spans } from "../kernel/kernel.js";
import { LOGS_PIECE } from "../kernel/logs-piece.js";
import { type Dialect, PREFIXES, type Prefix } from "./options.js";

/** What the log formats share: the kernel fills the spans of all columns as it goes through the lines. */
export abstract class LogScanner extends TextScanner {
  constructor(private readonly dialect: Dialect) {
    super(dialect.maxRecordBytes);
  }

  protected begin(kernel: Kernel, columns: number, mostRows: number): void {
    kernel
      .piece(LOGS_PIECE)
      .beginLog(
        columns,
        Math.min(mostRows, MAX_CELLS),
        byteOf(this.dialect.comment),
        kernel.stride,
        PREFIXES.indexOf(this.dialect.prefix as Prefix) + 1,
        this.isLast,
      );
  }

  rowBounds(kernel: Kernel, row: number): [start: number, end: number] {
    const { words, base, text } = kernel;
    return [
      words[((base + ROW_FIRSTS) >> 2) + row] - text,
      afterSeparator(kernel, words[((base + ROW_WIDTHS) >> 2) + row]),
    ];
  }

  spans(kernel: Kernel, _window: Window, field: number): Spans {
    const column = kernel.base + field * kernel.result(RESULT_COLUMN_BYTES);
    return { befores: column + BEFORES, ends: column + ENDS };
  }
}
