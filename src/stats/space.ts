// The kernel memory in which groups are kept. It has a lease of its own, as groups outlive the decoders that feed them.

import * as abi from "../base/stats-abi.js";
import { copyBytes } from "../base/utf8.js";
import { type Allocator, copyOf } from "../column/stores.js";
import { Block } from "../kernel/block.js";
import { Lease } from "../kernel/lease.js";
import { STATS_PIECE, type StatsExports } from "../kernel/stats-piece.js";

const GROWTH = 2;
const ALIGNMENT = 64;
/**
 * Blocks up to this size are cut from slabs, and freed only with the space. Thousands of columns would otherwise leave
 * so many gaps in the kernel's heap that its search for room takes quadratic time.
 */
const LARGEST_SMALL_BLOCK = 1 << 14;
const LARGEST_SLAB = 1 << 20;
/** A factor of 0 would hide two bytes of every key. */
const ODD_HALVES = 0x10001;

/** A block of a space, with the ways in and out of it. */
export class Region extends Block {
  /** Takes a copy of bytes from outside the kernel, and returns its address. */
  put(bytes: Uint8Array): number {
    const address = this.reserve(bytes.length);
    copyBytes(bytes, this.source.kernel.bytes, address);
    return address;
  }

  /** The first `length` bytes: a copy in the memory of `allocator`, or without one a view of the kernel. */
  read(length: number, allocator: Allocator | undefined): Uint8Array {
    const view = this.source.kernel.view(this.address, length);
    return allocator === undefined ? view : copyOf(view, allocator);
  }
}

export const FRESH_MEMORY: Allocator = { take: (length) => new Uint8Array(length) };

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A 64-bit count. */
export const countAt = (view: DataView, at: number): number =>
  view.getUint32(at, true) + view.getUint32(at + 4, true) * 2 ** 32;

export function putCount(view: DataView, at: number, count: number): void {
  view.setUint32(at, count, true);
  view.setUint32(at + 4, count / 2 ** 32, true);
}

export class Space {
  private readonly lease = new Lease();
  readonly kernel = this.lease.kernel;
  readonly call: StatsExports = this.kernel.piece(STATS_PIECE);
  private readonly slab = { address: 0, size: 0, used: 0 };
  // What all tables of the space share, as each needs it only for one step.
  readonly leftovers = this.region();
  readonly otherEntries = this.region();
  readonly otherKeys = this.region();
  readonly unusedIds = this.region();

  region(): Region {
    return new Region(this, GROWTH);
  }

  /** Zeroed memory. */
  allocate(size: number): number {
    const { slab } = this;
    if (size > LARGEST_SMALL_BLOCK) return this.allocateInKernel(size);
    const aligned = Math.ceil(size / ALIGNMENT) * ALIGNMENT;
    if (slab.used + aligned > slab.size) {
      slab.size = Math.min(Math.max(2 * slab.size, LARGEST_SMALL_BLOCK), LARGEST_SLAB);
      slab.address = this.allocateInKernel(slab.size);
      slab.used = 0;
    }
    slab.used += aligned;
    return slab.address + slab.used - aligned;
  }

  private allocateInKernel(size: number): number {
    try {
      return this.lease.allocate(size);
    } catch (cause) {
      throw new RangeError("the groups need too much memory: use fewer keys, or fewer percentiles", { cause });
    }
  }

  free(address: number, size: number): void {
    if (size > LARGEST_SMALL_BLOCK) this.lease.free(address);
  }

  get(address: number): number {
    return this.kernel.words[address >> 2];
  }

  set(address: number, value: number): void {
    this.kernel.words[address >> 2] = value;
  }

  /** Frees all regions. */
  close(): void {
    this.lease.end();
  }
}

/** Owns the memory of a table of keys or of buckets. */
export abstract class HashTable {
  readonly address: number;
  protected readonly entries: Region;
  private readonly slots: Region;
  private slotCount = 0;

  constructor(
    protected readonly space: Space,
    private readonly entryBytes: number,
    private readonly leastSlots: number,
  ) {
    this.address = space.region().reserve(abi.TABLE_BYTES);
    this.entries = space.region();
    this.slots = space.region();
    // Random seeds keep a crafted file from piling its keys on one slot. No result depends on them.
    for (let at = abi.TABLE_SEEDS; at < abi.TABLE_BYTES; at += 4)
      space.set(this.address + at, (Math.random() * 2 ** 32) | ODD_HALVES);
  }

  protected abstract rehash(): void;

  get count(): number {
    return this.space.get(this.address + abi.TABLE_COUNT);
  }

  /** Keeps its memory. */
  clear(): void {
    this.space.set(this.address + abi.TABLE_COUNT, 0);
    if (this.slotCount > 0) this.rehash();
  }

  /** Makes room for so many more entries. */
  expect(more: number): undefined {
    const { space, address, entryBytes, count } = this;
    const entries = this.entries.reserve((count + more) * entryBytes, count * entryBytes);
    const needed = Math.max(2 * (count + more), this.leastSlots, this.slotCount);
    // A slot may hold the address of its entry.
    if (needed === this.slotCount && entries === space.get(address + abi.TABLE_ENTRIES)) return;
    const bits = Math.ceil(Math.log2(needed));
    this.slotCount = 2 ** bits;
    space.set(address + abi.TABLE_ENTRIES, entries);
    space.set(address + abi.TABLE_SLOTS, this.slots.reserve(4 * this.slotCount));
    space.set(address + abi.TABLE_SHIFT, 64 - bits);
    space.set(address + abi.TABLE_ROOM, Math.min(this.slotCount / 2, this.entries.size / entryBytes));
    this.rehash();
  }
}
