// What the end of a regular file says. It is read out of turn, so that threads and ranges need not hold rows back.

import { FooterSearch } from "../formats/footer.js";
import { type Measure, Transcoder } from "../input/transcoder.js";
import type { TableBatch } from "../read/table-reader.js";
import { remarkOnTotals, TAIL_BYTES } from "../read/totals.js";
import { type InputFile, readFully } from "./file.js";
import type { FileHead } from "./file-head.js";

interface FileTail {
  readonly bytes: Uint8Array;
  /** Where they start in the file. */
  readonly from: number;
  readonly measure: Measure;
}

/** About the last `length` bytes of the rows, as UTF-8. */
async function readTail(file: InputFile, { position, encoding }: FileHead, length: number): Promise<FileTail> {
  // An even distance from the first row, for UTF-16.
  const from = position.offset + 2 * Math.floor(Math.max(file.size - position.offset - length, 0) / 2);
  const transcoder = new Transcoder(encoding, true);
  const stored = await readFully(file.descriptor, new Uint8Array(Math.max(file.size - from, 0)), from);
  return { bytes: transcoder.push(stored, true), from, measure: transcoder.measure };
}

/** The byte at which the footer starts, or the file ends. */
export async function endOfRows(file: InputFile, head: FileHead): Promise<number> {
  const { dialect } = head.layout.plan;
  if (!dialect.skipFooter) return file.size;
  for (let length = TAIL_BYTES; ; length *= 4) {
    const { bytes, from, measure } = await readTail(file, head, length);
    const search = new FooterSearch(bytes, dialect);
    const start = search.start(true);
    if (!search.reachedStart || from === head.position.offset) return from + measure(bytes, 0, start);
  }
}

/** Passes the batches on, with a remark in the one that ends the file if its last row looks like totals. */
export async function* withTotalsRemark(
  batches: AsyncIterable<TableBatch<unknown>>,
  file: InputFile,
  head: FileHead,
): AsyncGenerator<TableBatch<unknown>, void, undefined> {
  for await (const batch of batches) {
    if (batch.consumed > 0 && batch.after.offset >= file.size) {
      const { bytes } = await readTail(file, head, 2 * TAIL_BYTES);
      remarkOnTotals(batch, bytes, head.layout.plan, batch.after);
    }
    yield batch;
  }
}
