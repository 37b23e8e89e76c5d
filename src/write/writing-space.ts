import { WRITE_MARGIN } from "../base/writers-abi.js";
import type { Blocks, Kernel } from "../kernel/kernel.js";

/** Enough for an ordinary window. */
const FIRST_BYTES = 768 * 1024;

/** A space lasts as long as the lease under which it was allocated. */
const spaces = new WeakMap<Blocks, WritingSpace>();

/** Kernel memory for the text of one window. It is used again by the next, and may hold anything at first. */
export class WritingSpace {
  private start = 0;
  private size = 0;
  private top = 0;

  private constructor(readonly kernel: Kernel) {
    this.grow(FIRST_BYTES);
  }

  /** The kernel's space, with all of it free. */
  static of(kernel: Kernel): WritingSpace {
    const blocks = kernel.borrowerBlocks as Blocks;
    const space = spaces.get(blocks) ?? new WritingSpace(kernel);
    spaces.set(blocks, space);
    space.top = space.start;
    return space;
  }

  /** Goes on in a new block. The text that was written so far stays in the old one. */
  private grow(size: number): void {
    this.start = this.top = this.kernel.allocate(size);
    this.size = size;
  }

  /** An address with room for `most` bytes, which stay free until `keep`. Views taken earlier may be detached. */
  room(most: number): number {
    const needed = most + WRITE_MARGIN;
    if (this.top + needed > this.start + this.size) this.grow(needed + this.size);
    return this.top;
  }

  /** Keeps the bytes that were written at the last `room`, up to `end`. */
  keep(end: number): void {
    this.top = (end + 7) & ~7;
  }

  take(length: number): number {
    const address = this.room(length);
    this.keep(address + length);
    return address;
  }

  /** Copies bytes in, and returns their address. */
  add(bytes: Uint8Array): number {
    const address = this.take(bytes.length);
    this.kernel.bytes.set(bytes, address);
    return address;
  }
}
