// Text to UTF-8 and back, and the joining and copying of bytes.

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Whether a byte of UTF-8 goes on with a character, and does not start one. */
export const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  // TextDecoder costs as much to call as this loop does for a dozen characters.
  if (end - start <= 12) {
    let text = "";
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  const view = bytes.subarray(start, end);
  // Browsers refuse to decode shared memory.
  return decoder.decode(view.buffer instanceof ArrayBuffer ? view : view.slice());
}

/**
 * Writes `text` at `start` and returns where it ends. Unlike TextEncoder, it keeps a lone surrogate as bytes that
 * are not UTF-8, so that the cell is flagged instead of quietly changed.
 */
export function writeUtf8(text: string, bytes: Uint8Array, start: number): number {
  let at = start;
  for (let index = 0; index < text.length; index++) {
    const code = text.codePointAt(index) ?? 0;
    if (code < 0x80) {
      bytes[at++] = code;
      continue;
    }
    const followers = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes[at++] = (0xff80 >> followers) | (code >> (6 * followers));
    for (let left = followers - 1; left >= 0; left--) bytes[at++] = 0x80 | ((code >> (6 * left)) & 0x3f);
    if (followers === 3) index++;
  }
  return at;
}

export function encodeUtf8(text: string): Uint8Array {
  if (text.isWellFormed()) return encoder.encode(text);
  const bytes = new Uint8Array(text.length * 3);
  return bytes.subarray(0, writeUtf8(text, bytes, 0));
}

const SMALL_TEXT = 4096;
let scratch: Uint8Array | undefined;

/** As `encodeUtf8`, but a short text goes into a shared buffer, which the next call overwrites. */
export function encodeTransient(text: string): Uint8Array {
  if (text.length > SMALL_TEXT || !text.isWellFormed()) return encodeUtf8(text);
  scratch ??= new Uint8Array(SMALL_TEXT * 3);
  return scratch.subarray(0, encoder.encodeInto(text, scratch).written);
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

// Deno's Buffer is written in JavaScript, and a bundler may supply one that is too.
const versions = globalThis.process?.versions;
const fill = versions?.node && !("deno" in versions) ? globalThis.Buffer?.prototype.fill : undefined;
const MIN_FILLED = 1024;

/**
 * `target.set(source, at)`. To or from shared memory, V8 does that a byte or a word at a time, up to twenty times
 * slower than `memcpy`, which Node's `fill` uses for a pattern as long as its range.
 */
export function copyBytes(source: Uint8Array, target: Uint8Array, at: number): void {
  if (fill === undefined || source.length < MIN_FILLED) target.set(source, at);
  else fill.call(target, source, at, at + source.length);
}
