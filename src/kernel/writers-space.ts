import type { Kernel } from "./kernel.js";
import { WRITE_MARGIN } from "./writers-abi.js";

/** Enough for an ordinary window, and little enough for the kernel to be used again after its lease. */
const FIRST_BYTES = 768 * 1024;
const STAMP_BYTES = 64;

const spaces = new WeakMap<Kernel, WritingSpace>();

/** Kernel memory for the text of one window. It is used again by the next, and may hold anything at first. */
export class WritingSpace {
  private start = 0;
  private size = 0;
  private top = 0;
  /** Written before the memory. The end of a lease wipes it, which shows that the memory is gone. */
  private readonly stamp = Int32Array.of(1 + Math.random() * 2 ** 30, Math.random() * 2 ** 31);

  private constructor(readonly kernel: Kernel) {
    this.grow(FIRST_BYTES);
  }

  /** The kernel's space, with all of it free. */
  static of(kernel: Kernel): WritingSpace {
    let space = spaces.get(kernel);
    if (!space?.isAllocated) {
      space = new WritingSpace(kernel);
      spaces.set(kernel, space);
    }
    space.top = space.start;
    return space;
  }

  private get isAllocated(): boolean {
    const at = (this.start - STAMP_BYTES) >> 2;
    return this.kernel.words[at] === this.stamp[0] && this.kernel.words[at + 1] === this.stamp[1];
  }

  /** What was written so far stays where it is. */
  private grow(size: number): void {
    const address = this.kernel.allocate(STAMP_BYTES + size);
    this.kernel.words.set(this.stamp, address >> 2);
    this.start = this.top = address + STAMP_BYTES;
    this.size = size;
  }

  /** An address with room for `most` bytes, which stay free until `keep`. Views taken earlier may be detached. */
  room(most: number): number {
    const needed = most + WRITE_MARGIN;
    if (this.top + needed > this.start + this.size) this.grow(needed + this.size);
    return this.top;
  }

  /** Keeps the last room up to `end`. */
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
