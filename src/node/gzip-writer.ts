// Packs gzip in constant memory, several blocks at a time on zlib's thread pool.
//
// Each block is deflated on its own and ends at a byte boundary, so the blocks join into one deflate stream. The file
// thus has a single member: some readers, such as a browser's DecompressionStream, take no second one.

import { promisify } from "node:util";

type Zlib = typeof import("node:zlib");

const BLOCK_BYTES = 1 << 19;
/** As many as Node's pool has threads by default. */
const BLOCKS_AT_ONCE = 4;
/** How far back deflate can refer. A block is given this much of the one before, so that the cut costs little. */
const HISTORY_BYTES = 1 << 15;
/** Deflate, with no name or time, from an unknown system: the same rows always give the same file. */
const HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];

/** A block that is being deflated. Its text must stay as it is until then. */
interface PendingBlock {
  readonly text: Uint8Array;
  readonly deflated: Promise<Uint8Array>;
}

/** Await each call before the next. */
export class GzipWriter {
  private pending: PendingBlock[] = [];
  private block: Uint8Array = new Uint8Array(BLOCK_BYTES);
  private filled = 0;
  private history: Uint8Array | undefined;
  private checksum = 0;
  private size = 0;
  private hasHeader = false;

  private constructor(
    private readonly zlib: Zlib,
    private readonly store: (bytes: Uint8Array) => Promise<void>,
  ) {}

  /** `store` gets the bytes of the file, in order. */
  static async create(store: (bytes: Uint8Array) => Promise<void>): Promise<GzipWriter> {
    return new GzipWriter(await import("node:zlib"), store);
  }

  /** The bytes are copied, so the caller may use them again. */
  async write(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length; ) {
      const piece = bytes.subarray(at, at + BLOCK_BYTES - this.filled);
      this.block.set(piece, this.filled);
      this.filled += piece.length;
      at += piece.length;
      if (this.filled < BLOCK_BYTES) return;
      this.deflateBlock(this.zlib.constants.Z_SYNC_FLUSH);
      this.block = this.pending.length < BLOCKS_AT_ONCE ? new Uint8Array(BLOCK_BYTES) : await this.storeOldest();
    }
  }

  async end(): Promise<void> {
    this.deflateBlock(this.zlib.constants.Z_FINISH);
    while (this.pending.length > 0) await this.storeOldest();
    const trailer = Buffer.alloc(8);
    trailer.writeUint32LE(this.checksum, 0);
    trailer.writeUint32LE(this.size % 2 ** 32, 4);
    await this.store(trailer);
  }

  private deflateBlock(finishFlush: number): void {
    const text = this.block.subarray(0, this.filled);
    // With room for most results, the pool's thread need not wait for this one to take a piece.
    const options = { finishFlush, chunkSize: BLOCK_BYTES / 2, ...(this.history && { dictionary: this.history }) };
    const deflated = promisify(this.zlib.deflateRaw)(text, options);
    // A writer that is abandoned never awaits it.
    deflated.catch(() => {});
    this.pending.push({ text, deflated });
    this.history = text.subarray(-HISTORY_BYTES);
    this.checksum = this.zlib.crc32(text, this.checksum);
    this.size += text.length;
    this.filled = 0;
  }

  /** Returns the block's memory, which is free again. */
  private async storeOldest(): Promise<Uint8Array> {
    const [{ text, deflated }, ...later] = this.pending;
    this.pending = later;
    if (!this.hasHeader) await this.store(Uint8Array.from(HEADER));
    this.hasHeader = true;
    await this.store(await deflated);
    return text;
  }
}
