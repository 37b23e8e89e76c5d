// Lines in some bytes of the input, for code that looks at them before or beside a scanner.

export const LF = 10;

export const CR = 13;

export const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;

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

/** Where the line starts that ends at `end`, which is after its line end if it has one. */
export function lineStart(bytes: Uint8Array, end: number): number {
  let at = end;
  if (bytes[at - 1] === LF) at--;
  if (bytes[at - 1] === CR) at--;
  while (at > 0 && !isLineEnd(bytes[at - 1])) at--;
  return at;
}
