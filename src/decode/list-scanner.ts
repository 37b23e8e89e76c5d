import { BEFORES, ENDS, MAX_CELLS } from "../base/abi.js";
import type { Kernel, Spans } from "../kernel/kernel.js";
import { type Input, type Position, type Scanner, WINDOW_BYTES, type Window } from "./scanner.js";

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
