// Memory for one use of the kernel, such as the reading of a batch. Both JavaScript and the steps take from it, and all
// of it is given back at once.

import { WORKSPACE, WORKSPACE_BYTES } from "../base/abi.js";
import { REGION_BYTES, WORKSPACE_END, WORKSPACE_TOP } from "../base/steps-abi.js";
import type { Blocks, Kernel } from "./kernel.js";

/** Vectors read this far past the end of what was taken. */
const SLACK = 64;

export class Workspace {
  private readonly added: Blocks = new Map();

  constructor(private readonly kernel: Kernel) {}

  private useBlock(address: number, size: number): void {
    this.kernel.set(WORKSPACE_TOP, address);
    this.kernel.set(WORKSPACE_END, address + size - SLACK);
  }

  reset(): void {
    if (this.added.size > 0) this.kernel.free(this.added);
    this.useBlock(this.kernel.base + WORKSPACE, WORKSPACE_BYTES);
  }

  /** Goes on in a new block, with room for at least `size` bytes. */
  grow(size: number): undefined {
    const blockSize = Math.max(size + SLACK, WORKSPACE_BYTES / 2);
    this.useBlock(this.kernel.allocateUncleared(blockSize, this.added), blockSize);
  }

  /** Memory that may hold anything, aligned to 8 bytes. */
  takeUncleared(size: number): number {
    const { kernel } = this;
    const aligned = (size + 7) & ~7;
    if (kernel.get(WORKSPACE_TOP) + aligned > kernel.get(WORKSPACE_END)) this.grow(aligned);
    const address = kernel.get(WORKSPACE_TOP);
    kernel.set(WORKSPACE_TOP, address + aligned);
    return address;
  }

  /** A few words of zeros. */
  take(size: number): number {
    const address = this.takeUncleared(size);
    const { words } = this.kernel;
    for (let at = address >> 2; at < (address + size + 3) >> 2; at++) words[at] = 0;
    return address;
  }

  /** Copies bytes in, and returns their address. */
  put(bytes: Uint8Array): number {
    const address = this.takeUncleared(bytes.length);
    this.kernel.bytes.set(bytes, address);
    return address;
  }

  /** A new region: a block that a step grows as it needs. */
  region(): number {
    return this.take(REGION_BYTES);
  }

  /** Makes a region hold a copy of `bytes`, and returns its address. */
  fill(region: number, bytes: Uint8Array): number {
    const address = this.kernel.call.reserveRegion(region, bytes.length);
    this.kernel.bytes.set(bytes, address);
    return address;
  }
}
