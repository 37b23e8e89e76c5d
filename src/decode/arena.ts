/**
 * Memory for what a sink makes of one batch. It is used again once the batch has been merged, which spares fresh pages,
 * and it reaches the calling thread without a copy. It may hold anything at first.
 */
export class Arena {
  /** All that has been asked for. */
  wanted = 0;
  private used = 0;

  constructor(private readonly buffer: ArrayBufferLike) {}

  /** Aligned to 8 bytes. What does not fit gets fresh memory. */
  take(length: number): Uint8Array {
    this.wanted += length;
    if (this.used + length > this.buffer.byteLength) return new Uint8Array(length);
    const bytes = new Uint8Array(this.buffer, this.used, length);
    this.used += (length + 7) & ~7;
    return bytes;
  }
}
