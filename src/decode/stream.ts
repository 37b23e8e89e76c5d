// Turns chunks that end anywhere into batches of whole records.

import { CR, LF } from "../input/lines.js";
import { type Source, SourceReader } from "../input/source.js";
import type { Transcoder } from "../input/transcoder.js";
import type { Input } from "./scanner.js";

/** Larger chunks are read in parts, so that a batch's size does not depend on the source. */
const MAX_BATCH_BYTES = 4 << 20;
/** An unfinished record up to this size is scanned again whenever more arrives. */
const CHEAP_RESCAN_BYTES = 4096;
/**
 * Each batch has a fixed cost, so in a long input small chunks are gathered up to this size, as long as the source has
 * them ready.
 */
const GATHERED_BYTES = 64 * 1024;
/** So has each of its columns, and a wide table is gathered further. */
const GATHERED_COLUMN_BYTES = 1024;
const MOST_GATHERED_BYTES = 2 << 20;
const RESCANS_FOR_LINE_ENDS = 8;

const NOTHING = new Uint8Array(0);

export interface BatchReader<T> {
  /** How many bytes it needs before it can read any, short of the input's end. */
  readonly bytesWanted: number;
  /** True once it takes no more input, as after `maxRows`. */
  readonly isFull: boolean;
  /** How many columns its batches have so far. */
  readonly columnCount?: number;
  /** Set when the source counts on a chunk being read before the next is asked for. */
  readonly readsEachChunk?: true;
  read(input: Input): Read<T>;
  /** Releases the kernel memory that it holds. */
  close?(): void;
}

export interface Read<T> {
  readonly consumed: number;
  readonly batch: T | undefined;
  /** Set when the batch was full before the whole records ran out. */
  readonly hasMore?: boolean;
}

/** The bytes that have arrived but are not yet part of a batch, such as an unfinished record. */
class Backlog {
  length = 0;
  private buffer = new Uint8Array(0);
  private scannedLength = 0;
  private fruitlessScans = 0;

  /** The backlog with `chunk` after it. An empty backlog returns the chunk itself. */
  join(chunk: Uint8Array): Uint8Array {
    if (this.length === 0) return chunk;
    this.append(chunk);
    return this.buffer.subarray(0, this.length);
  }

  append(chunk: Uint8Array): void {
    const length = this.length + chunk.length;
    if (length > this.buffer.length) {
      const larger = new Uint8Array(Math.max(length + 4096, this.length * 2));
      larger.set(this.buffer.subarray(0, this.length));
      this.buffer = larger;
    }
    this.buffer.set(chunk, this.length);
    this.length = length;
  }

  /** Keeps what is left of the joined bytes. It is copied, because a source may reuse its buffer. */
  keep(joined: Uint8Array, consumed: number): void {
    this.fruitlessScans = consumed === 0 ? this.fruitlessScans + 1 : 0;
    if (this.length === 0) this.append(joined.subarray(consumed));
    else this.buffer.copyWithin(0, consumed, this.length);
    this.length = this.scannedLength = joined.length - consumed;
  }

  hasRoomToGather(chunk: Uint8Array, columnCount = 1): boolean {
    const wanted = Math.min(Math.max(columnCount * GATHERED_COLUMN_BYTES, GATHERED_BYTES), MOST_GATHERED_BYTES);
    const isSmall = chunk.length <= wanted / 2 && this.length + chunk.length < wanted;
    return isSmall && this.scannedLength <= wanted / 16;
  }

  /**
   * Whether to scan the backlog again now that `chunk` has come. Doing so for every small chunk of a long record would
   * take quadratic time.
   */
  isWorthScanning(chunk: Uint8Array): boolean {
    if (this.scannedLength <= CHEAP_RESCAN_BYTES) {
      this.fruitlessScans = 0;
      return true;
    }
    if (this.length + chunk.length >= this.scannedLength * 1.25) {
      this.fruitlessScans--;
      return true;
    }
    return this.fruitlessScans < RESCANS_FOR_LINE_ENDS && (chunk.includes(LF) || chunk.includes(CR));
  }
}

export async function* readBatches<T>(
  source: Source,
  reader: BatchReader<T>,
  transcoder: Transcoder,
  signal: AbortSignal | undefined,
): AsyncGenerator<T, void, undefined> {
  const chunks = new SourceReader(source, signal);
  const backlog = new Backlog();
  let ended = false;
  let received = 0;
  try {
    while (!ended && !reader.isFull) {
      const pulled = chunks.next();
      const step = "then" in pulled ? await pulled : pulled;
      ended = step.done === true;
      let utf8 = transcoder.push(ended ? NOTHING : step.value, ended);
      received += utf8.length;
      if (!ended && received === 0) continue;
      if (
        !ended &&
        received > GATHERED_BYTES &&
        !reader.readsEachChunk &&
        backlog.hasRoomToGather(utf8, reader.columnCount)
      ) {
        backlog.append(utf8);
        utf8 = NOTHING;
        const more = chunks.hasMoreAtHand();
        if (more === true || (await more)) continue;
      }
      for (let at = 0; (at < utf8.length || at === 0) && !reader.isFull; at += MAX_BATCH_BYTES) {
        const chunk = utf8.length <= MAX_BATCH_BYTES ? utf8 : utf8.subarray(at, at + MAX_BATCH_BYTES);
        if (!ended && (backlog.length + chunk.length < reader.bytesWanted || !backlog.isWorthScanning(chunk))) {
          backlog.append(chunk);
          continue;
        }
        signal?.throwIfAborted();
        const bytes = backlog.join(chunk);
        for (let consumed = 0, hasMore = true; hasMore; ) {
          const rest = consumed === 0 ? bytes : bytes.subarray(consumed);
          const read = reader.read({ bytes: rest, final: ended, measure: transcoder.measure });
          consumed += read.consumed;
          hasMore = read.hasMore === true;
          if (!hasMore) backlog.keep(bytes, consumed);
          if (read.batch !== undefined) yield read.batch;
        }
      }
    }
  } finally {
    reader.close?.();
    await chunks.close(ended);
  }
}

type Batches<T> = AsyncGenerator<T, void, undefined>;

async function* untilAborted<T>(batches: Batches<T>, signal: AbortSignal): Batches<T> {
  const release = (): void => void batches.return().catch(() => {});
  signal.addEventListener("abort", release);
  try {
    for await (const batch of batches) {
      yield batch;
      signal.throwIfAborted();
    }
  } finally {
    signal.removeEventListener("abort", release);
  }
}

/** An abort between two batches releases the source at once, as the next batch may never be asked for. */
export function releasedOnAbort<T>(batches: Batches<T>, signal: AbortSignal | undefined): Batches<T> {
  return signal === undefined ? batches : untilAborted(batches, signal);
}
