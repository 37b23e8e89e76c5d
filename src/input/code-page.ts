// Code pages with one byte for each character, which the kernel turns into UTF-8 by a table.

import { isContinuation, writeUtf8 } from "../base/utf8.js";
import { Lease } from "../kernel/lease.js";

/** Small enough to stay in the cache on its way through the kernel. */
const SLICE_BYTES = 32 * 1024;

const pages = new Map<string, CodePage>();

export class CodePage {
  /** The character of each byte. A byte that the page lacks becomes a lone surrogate, which fails its cell later. */
  readonly characters: string;
  private readonly table = new Uint8Array(256 * 4);

  private constructor(encoding: string) {
    const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    // Streaming, because Node's one-shot path reads windows-1252 as Latin-1. Node 20 also fills the gaps of
    // windows-874 with private characters.
    const upper = new TextDecoder(encoding).decode(bytes.subarray(128), { stream: true });
    this.characters =
      String.fromCharCode(...bytes.subarray(0, 128)) + upper.replace(/[\ufffd\uf8c1-\uf8c8]/g, "\udc00");
    for (const byte of bytes) {
      this.table[byte * 4 + 3] = writeUtf8(this.characters[byte], this.table, byte * 4) - byte * 4;
    }
  }

  static of(encoding: string): CodePage {
    const page = pages.get(encoding) ?? new CodePage(encoding);
    pages.set(encoding, page);
    return page;
  }

  /** Returns `bytes` themselves when they are all ASCII. */
  toUtf8(bytes: Uint8Array): Uint8Array {
    return new Lease().use((kernel) => {
      const { call } = kernel;
      const target = kernel.text + kernel.stride;
      kernel.bytes.set(this.table, kernel.scratch);
      let utf8 = bytes;
      let length = 0;
      for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
        const slice = bytes.subarray(at, at + SLICE_BYTES);
        const end = kernel.load(slice);
        const size = call.expandCodePage(kernel.text, end, kernel.scratch, target) - target;
        const isAsciiSoFar = utf8 === bytes && size === slice.length;
        if (!isAsciiSoFar && (utf8 === bytes || length + size > utf8.length)) {
          const expectedRest = ((bytes.length - at - slice.length) * size * 1.125) / slice.length;
          const larger = new Uint8Array(length + size + Math.ceil(expectedRest));
          larger.set(utf8.subarray(0, length));
          utf8 = larger;
        }
        if (!isAsciiSoFar) utf8.set(kernel.view(target, size), length);
        length += size;
      }
      return utf8.subarray(0, length);
    });
  }
}

/** How many characters start in [from, to) of some UTF-8. It looks at four bytes at a time. */
export function countCharacters(utf8: Uint8Array, from: number, to: number): number {
  let continuations = 0;
  let at = from;
  if (to - from >= 64) {
    while ((utf8.byteOffset + at) % 4 !== 0) continuations += Number(isContinuation(utf8[at++]));
    const words = new Int32Array(utf8.buffer, utf8.byteOffset + at, Math.floor((to - at) / 4));
    for (let index = 0, count = words.length; index < count; index++) {
      const word = words[index];
      continuations += Math.imul(((word & ~(word << 1)) >>> 7) & 0x01010101, 0x01010101) >>> 24;
    }
    at += words.length * 4;
  }
  while (at < to) continuations += Number(isContinuation(utf8[at++]));
  return to - from - continuations;
}
