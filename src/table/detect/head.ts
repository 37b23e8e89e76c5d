// The start of the input, which is all that detection looks at, and the real scanner run over it.
import { CR, isLineEnd, LF, type Position } from "../../decode/scanner.js";
import { WindowView } from "../../decode/window-view.js";
import { ParseError } from "../../errors.js";
import { sameLength } from "../../input/transcoder.js";
import { Lease } from "../../kernel/lease.js";
import { CsvScanner } from "../formats/csv.js";
import type { Dialect } from "../options.js";

export const HEAD_BYTES = 1 << 20;

export interface Head {
  readonly bytes: Uint8Array;
  /** Whether the input ends with them. */
  readonly final: boolean;
}

/** The bytes from `start` to `end`, as far as the head has them. */
export function partOf({ bytes, final }: Head, start: number, end = bytes.length): Head {
  return { bytes: bytes.subarray(start, end), final: final && end >= bytes.length };
}

/** Where the line that holds `from` ends, with its line end; -1 when more bytes could still belong to it. */
export function afterLine({ bytes, final }: Head, from: number): number {
  let at = from;
  while (at < bytes.length && !isLineEnd(bytes[at])) at++;
  if (!final && (at === bytes.length || (at === bytes.length - 1 && bytes[at] === CR))) return -1;
  return Math.min(at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1), bytes.length);
}

export function countLines(bytes: Uint8Array, end: number): number {
  let lines = 0;
  for (let at = 0; at < end; at++) if (bytes[at] === CR || (bytes[at] === LF && bytes[at - 1] !== CR)) lines++;
  return lines;
}

/** As `indexOf`. Node's own is many times faster than that of a typed array. */
export function findByte(bytes: Uint8Array, character: string, from = 0): number {
  const { indexOf } = typeof globalThis.Buffer === "function" ? globalThis.Buffer.prototype : bytes;
  return indexOf.call(bytes, character.charCodeAt(0), from);
}

export const START: Position = { row: 0, offset: 0, line: 1, startsLine: true };

/**
 * Shows `visit` one window after another, until it returns true. Returns the error of a record that passes a limit,
 * whose offset counts from the start of the head.
 */
export function scanHead(
  head: Head,
  dialect: Dialect,
  width: number,
  visit: (view: WindowView, scanner: CsvScanner) => boolean,
  mostRows = Infinity,
): ParseError | undefined {
  const scanner = new CsvScanner(dialect, width);
  const input = { ...head, measure: sameLength };
  try {
    new Lease().use((kernel) => {
      for (let at = 0; ; ) {
        const window = scanner.scan(kernel, input, at, { ...START, offset: at }, mostRows);
        if (window === undefined || visit(new WindowView(kernel, window, scanner, input, at, START), scanner)) return;
        at += window.consumed;
      }
    });
    return undefined;
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
}
