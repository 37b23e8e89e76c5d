// From stored bytes, read in order, to text: gzip is unpacked, and other binary formats are refused.

import { concatBytes } from "../base/utf8.js";
import { checkSignature, SIGNATURE_BYTES } from "../input/signatures.js";
import { gunzipped, isGzip, type UnpackedText } from "./gzip.js";
import type { Meter } from "./regular-file.js";

async function* plainPieces(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<UnpackedText, void, undefined> {
  let bytesRead = 0;
  for await (const text of chunks) {
    bytesRead += text.length;
    yield { text, bytesRead };
  }
}

/** `meter` follows the text that has been handed on, not the bytes that were fetched ahead. */
export async function* textOf(
  chunks: AsyncGenerator<Uint8Array, void, undefined>,
  name: string,
  meter: Meter,
  signal: AbortSignal | undefined,
): AsyncGenerator<Uint8Array, void, undefined> {
  let start: Uint8Array = new Uint8Array(0);
  while (start.length === 0 || (start.length === 1 && start[0] === 0x1f)) {
    const step = await chunks.next();
    if (step.done) break;
    start = concatBytes([start, step.value]);
  }
  async function* stored(): AsyncGenerator<Uint8Array, void, undefined> {
    try {
      yield start;
      yield* chunks;
    } finally {
      await chunks.return();
    }
  }
  // The head is checked as it grows, so that the first lines of a slow pipe are not held back.
  let head: Uint8Array = new Uint8Array(0);
  for await (const { text, bytesRead } of isGzip(start) ? gunzipped(stored(), name) : plainPieces(stored())) {
    signal?.throwIfAborted();
    if (head.length < SIGNATURE_BYTES) {
      head = concatBytes([head, text.subarray(0, SIGNATURE_BYTES)]);
      checkSignature(head);
    }
    meter.bytesRead = bytesRead;
    if (text.length > 0) yield text;
  }
}
