// Kernel memory for one step of encoding. Nothing outlives the step, so no error or abort can leave any behind.
import { Block } from "../../kernel/block.js";
import type { Kernel } from "../../kernel/kernel.js";
import { Lease } from "../../kernel/lease.js";
import { PARQUET_PIECE, type ParquetExports } from "../../kernel/parquet-piece.js";

const GROWTH = 1.5;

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
    return work({ kernel, call: kernel.piece(PARQUET_PIECE), block: () => new Block(lease, GROWTH) });
  } finally {
    lease.end();
  }
}
