import type { Allocator } from "../column/stores.js";
import { Arena } from "../decode/arena.js";

/** A small job is done within this much. Setting a large buffer aside would cost it a garbage collection. */
const FRESH_BYTES = 1 << 20;

/** Memory that is used again after each `reset`, which spares fresh pages. It may hold anything at first. */
export class ReusedMemory implements Allocator {
  private freshBytes = 0;
  private buffer: ArrayBuffer | undefined;
  private arena: Arena | undefined;

  /** Pages that are never written cost nothing, so `size` can be generous. */
  constructor(private readonly size: number) {}

  take(length: number): Uint8Array {
    this.freshBytes += length;
    if (this.freshBytes <= FRESH_BYTES) return new Uint8Array(length);
    this.buffer ??= new ArrayBuffer(this.size);
    this.arena ??= new Arena(this.buffer);
    return this.arena.take(length);
  }

  reset(): void {
    this.arena = undefined;
  }
}
