import type { Kernel } from "./kernel.js";

/** For the vectors that read and write past the end of a block. */
const SLACK = 64;

/** Where a block gets its memory, such as a lease. */
export interface BlockSource {
  readonly kernel: Kernel;
  allocate(size: number): number;
  free(address: number, size: number): void;
}

/** Kernel memory that grows, by the factor `growth` at least. It is not cleared between uses. */
export class Block {
  address = 0;
  size = -1;

  constructor(
    protected readonly source: BlockSource,
    private readonly growth: number,
  ) {}

  /** Makes room for `size` bytes. If the block has to move, its first `kept` go along, and views of the kernel detach. */
  reserve(size: number, kept = 0): number {
    if (size <= this.size) return this.address;
    const { source, address: oldAddress, size: oldSize } = this;
    const grown = Math.max(size, Math.ceil(this.growth * oldSize));
    this.address = source.allocate(grown + SLACK);
    this.size = grown;
    if (oldAddress === 0) return this.address;
    source.kernel.bytes.copyWithin(this.address, oldAddress, oldAddress + kept);
    source.free(oldAddress, oldSize + SLACK);
    return this.address;
  }
}
