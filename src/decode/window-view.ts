import { EMPTY_TEXT, FAILED, MISSING } from "../base/abi.js";
import type { Message } from "../base/advice.js";
import { bitCount, lowestBit } from "../base/bitmap.js";
import { decodeUtf8 } from "../base/utf8.js";
import { isLineEnd } from "../input/lines.js";
import type { Kernel, Spans } from "../kernel/kernel.js";
import { callNow } from "../kernel/step-list.js";
import type { LargeValues } from "./converters.js";
import type { Position, Scanner, Window } from "./scanner.js";

const LONGEST_FAULT_TEXT = 4096;

/** A place in the whole input. */
interface Place {
  readonly offset: number;
  readonly line: number;
}

/** The window that the kernel holds, and its cells, for the few that JavaScript has to look at. */
export class WindowView {
  /** The values of the current column that are not in the kernel, while its flags have HAS_LARGE. */
  largeValues: LargeValues | undefined;
  /** The place last asked for. The next is counted on from it, so ask in the order of the input. */
  private counted = { distance: 0, bytes: 0, lines: 0 };
  /** By the negated FAULT_ mark, and then by row. */
  private faultMessages: Message[][] | undefined;

  /** The window starts `at` bytes into the input, at `position`. */
  constructor(
    readonly kernel: Kernel,
    readonly window: Window,
    readonly scanner: Scanner,
    private readonly input: { measure(from: number, to: number): number },
    readonly at: number,
    readonly position: Position,
  ) {}

  /** The spans of a field's cells. They are valid until those of another field are asked for. */
  spansOf(source: number): Spans {
    callNow(this.scanner.spansCall(this.kernel, source));
    return this.kernel.spans;
  }

  /** Gives the numbers of a field, whose spans were just found, this decimal mark: in all rows, or in one. */
  respellNumbers(source: number, mark: string, row?: number): void {
    const call = this.scanner.respellCall?.(this.kernel, source, mark, row);
    if (call !== undefined) callNow(call);
  }

  /** How many bits are set in one of the kernel's bitmaps. */
  countSet(bitmap: number): number {
    const { words, base } = this.kernel;
    const first = (base + bitmap) >> 2;
    let count = 0;
    for (let at = first, end = first + ((this.window.rows + 31) >> 5); at < end; at++) count += bitCount(words[at]);
    return count;
  }

  /** The first row from `from` on whose bit is set in one of the kernel's bitmaps, or -1. */
  nextSet(bitmap: number, from: number): number {
    const { words, base } = this.kernel;
    for (let row = from; row < this.window.rows; row = (row | 31) + 1) {
      const word = words[((base + bitmap) >> 2) + (row >> 5)] >>> row;
      if (word !== 0) return row + lowestBit(word);
    }
    return -1;
  }

  /** Whether the cell that was just converted is neither failed nor missing. */
  hasValue(row: number): boolean {
    const { bytes, base } = this.kernel;
    return (((bytes[base + FAILED + (row >> 3)] | bytes[base + MISSING + (row >> 3)]) >> (row & 7)) & 1) === 0;
  }

  mark(bitmap: number, row: number): void {
    this.kernel.bytes[this.kernel.base + bitmap + (row >> 3)] |= 1 << (row & 7);
  }

  isFault(spans: Spans, row: number): boolean {
    return this.kernel.lengthOf(spans, row) < EMPTY_TEXT;
  }

  /** A damaged row fails all its cells for one reason, so they share one message. */
  describeFault(spans: Spans, row: number): Message {
    const fault = this.kernel.lengthOf(spans, row);
    this.faultMessages ??= [];
    this.faultMessages[-fault] ??= [];
    const byRow = this.faultMessages[-fault];
    byRow[row] ??= this.scanner.describeFault?.(this.kernel, fault, row) ?? "the cell is damaged";
    return byRow[row];
  }

  /** The cell's text; for a fault, the rest of its line. */
  text(spans: Spans, row: number): string {
    const { bytes, text } = this.kernel;
    const start = this.kernel.startOf(spans, row);
    let end = start + Math.max(this.kernel.lengthOf(spans, row), 0);
    if (this.isFault(spans, row)) {
      const limit = Math.min(start + LONGEST_FAULT_TEXT, text + this.window.consumed);
      while (end < limit && !isLineEnd(bytes[end])) end++;
    }
    return decodeUtf8(bytes, start, end);
  }

  /** Whether the cell whose decoded text is `text` was not UTF-8. */
  isUndecodable(spans: Spans, row: number, text: string): boolean {
    const { kernel } = this;
    return text.includes("\ufffd") && !kernel.call.isUtf8(kernel.startOf(spans, row), kernel.lengthOf(spans, row));
  }

  /**
   * A cell's distance from the start of the window. An unescaped cell lies in the kernel's mirror of the text, at the
   * same distance.
   */
  distanceOf(spans: Spans, row: number): number {
    return (this.kernel.startOf(spans, row) - this.kernel.text) % this.kernel.stride;
  }

  placeAt(distance: number, row: number): Place {
    const { kernel, input, at, position, window } = this;
    if (distance < this.counted.distance) this.counted = { distance: 0, bytes: 0, lines: 0 };
    const { counted } = this;
    counted.bytes += input.measure(at + counted.distance, at + distance);
    if (!window.rowPerLine)
      counted.lines += kernel.call.countLines(kernel.text + counted.distance, kernel.text + distance);
    counted.distance = distance;
    return { offset: position.offset + counted.bytes, line: position.line + (window.rowPerLine ? row : counted.lines) };
  }
}
