// Gathers the slices of small batches until they make a row group. That of a wide table does not fit in memory, so
// the batches are spooled, and then read back and encoded a few columns at a time.
import { SUMMARY_BYTES } from "../../base/parquet-abi.js";
import type { ArrowField } from "../arrow/messages.js";
import { Spool } from "../spool.js";
import { ChunkEncoder } from "./chunks.js";
import type { Footer } from "./footer.js";
import { AMPLE_ROWS } from "./sink.js";
import { type Space, withSpace } from "./space.js";

const MEMORY_BYTES = 16 << 20;
// A row group ends before it would exceed any of these. With ample rows, it ends before it would need a file.
const MOST_ROWS = 1 << 17;
const MOST_BYTES = 1 << 30;
const MOST_COLUMN_BYTES = 4 << 20;
/** The columns that are encoded together have about this much in their slices. */
const BAND_BYTES = 2 << 20;

/** The words at the start of a batch's slices, which are aligned. */
const startsIn = (slices: Uint8Array, columns: number): Int32Array =>
  new Int32Array(slices.buffer, slices.byteOffset, columns + 1);

export class HeldRows {
  private rows = 0;
  private readonly spool = new Spool(MEMORY_BYTES);
  /** Where each batch starts in the spool. */
  private batchStarts: number[] = [];
  /** The size of each column's slices together. */
  private readonly columnBytes: Float64Array;
  private buffer = new Uint8Array(0);

  constructor(private readonly fields: readonly ArrowField[]) {
    this.columnBytes = new Float64Array(fields.length);
  }

  hasRoomFor(slices: Uint8Array, rows: number): boolean {
    const mostBytes = this.rows >= AMPLE_ROWS ? MEMORY_BYTES : MOST_BYTES;
    if (this.rows + rows > MOST_ROWS || this.spool.length + slices.length > mostBytes) return false;
    const starts = startsIn(slices, this.fields.length);
    return this.columnBytes.every((size, column) => size + starts[column + 1] - starts[column] <= MOST_COLUMN_BYTES);
  }

  add(slices: Uint8Array, rows: number): void {
    const { columnBytes } = this;
    const starts = startsIn(slices, columnBytes.length);
    for (let column = 0; column < columnBytes.length; column++)
      columnBytes[column] += starts[column + 1] - starts[column];
    this.batchStarts.push(this.spool.length);
    this.spool.add(slices);
    this.rows += rows;
  }

  /** Loads the columns from `first` up to `last`, which have `size` bytes. Returns the address of a cursor for each batch. */
  private load({ kernel, block }: Space, first: number, last: number, size: number): number {
    const { spool, batchStarts } = this;
    const cursors = block().reserve(4 * batchStarts.length + size);
    const starts = new Int32Array(last - first + 1);
    const startsBytes = new Uint8Array(starts.buffer);
    let address = cursors + 4 * batchStarts.length;
    for (let batch = 0; batch < batchStarts.length; batch++) {
      spool.read(batchStarts[batch] + 4 * first, startsBytes);
      const length = starts[last - first] - starts[0];
      spool.read(batchStarts[batch] + starts[0], kernel.view(address, length));
      kernel.words[(cursors >> 2) + batch] = address;
      address += length;
    }
    return cursors;
  }

  /** Returns the chunks of some columns, and enters their summaries in those of the row group. */
  private encodeBand(space: Space, first: number, last: number, size: number, summaries: Uint8Array): Uint8Array {
    const cursors = this.load(space, first, last, size);
    const encoder = new ChunkEncoder(space, this.rows, last - first);
    for (let column = first; column < last; column++)
      encoder.add(this.fields[column].type, cursors, this.batchStarts.length);
    summaries.set(encoder.summaries, first * SUMMARY_BYTES);
    const { chunks } = encoder;
    if (this.buffer.length < chunks.length) this.buffer = new Uint8Array(2 * chunks.length);
    this.buffer.set(chunks);
    return this.buffer.subarray(0, chunks.length);
  }

  /** Gives the rows as a row group, if there are any. Each piece is good until the next is asked for. */
  *flush(footer: Footer): Generator<Uint8Array> {
    if (this.rows === 0) return;
    const { columnBytes } = this;
    const summaries = new Uint8Array(columnBytes.length * SUMMARY_BYTES);
    for (let first = 0, last = 0; first < columnBytes.length; first = last) {
      let size = columnBytes[last++];
      while (last < columnBytes.length && size + columnBytes[last] <= BAND_BYTES) size += columnBytes[last++];
      yield withSpace((space) => this.encodeBand(space, first, last, size, summaries));
    }
    footer.addRowGroup(this.rows, summaries);
    this.clear();
  }

  clear(): void {
    this.rows = 0;
    this.batchStarts = [];
    this.columnBytes.fill(0);
    this.spool.clear();
  }
}
