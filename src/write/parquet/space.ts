// Kernel memory for one step of encoding. Nothing outlives the step, so no error or abort can leave any behind.
import { PARQUET_MARGIN } from "../../base/parquet-abi.js";
import type { Kernel } from "../../kernel/kernel.js";
import { Lease } from "../../kernel/lease.js";
import { PARQUET_PIECE, type ParquetExports } from "../../kernel/parquet-piece.js";

/** A block that grows. It may hold anything at first. */
export class Block {
  address = 0;
  private size = -1;

  constructor(private readonly lease: Lease) {}

  /** Makes room for `size` bytes. If the block has to move, its first `kept` go along, and views of the kernel detach. */
  reserve(size: number, kept = 0): number {
    if (size <= this.size) return this.address;
    const { lease, address: old } = this;
    this.size = Math.max(size, Math.ceil(1.5 * this.size));
    this.address = lease.allocate(this.size + PARQUET_MARGIN);
    if (old === 0) return this.address;
    lease.kernel.bytes.copyWithin(this.address, old, old + kept);
    lease.free(old);
    return this.address;
  }
}

export interface Space {
  readonly kernel: Kernel;
  readonly call: ParquetExports;
  block(): Block;
}

/** It needs no turn at the window, so a decoder may be holding the kernel meanwhile. */
export function withSpace<T>(work: (space: Space) => T): T {
  const lease = new Lease();
  try {
    const { kernel } = lease;
    return work({ kernel, call: kernel.piece(PARQUET_PIECE), block: () => new Block(lease) });
  } finally {
    lease.end();
  }
}
