// The memory in which groups are kept. It has a lease of its own, as groups outlive the decoders that feed them.

import * as abi from "../base/groups-abi.js";
import { copyBytes } from "../base/utf8.js";
import type { Allocator } from "../column/stores.js";
import { GROUPS_PIECE, type GroupsExports } from "../kernel/groups-piece.js";
import { Lease } from "../kernel/lease.js";

/** For the vectors that read and write past the end of a region. */
const SLACK = 64;
/** With a few hundred groups, nearly each has its first slot to itself. */
const LEAST_SLOTS = 1 << 15;
/** A factor of 0 would hide two bytes of every key. */
const ODD_HALVES = 0x10001;

/** Named regions that grow. They are not cleared between uses. */
export class Space {
  private readonly lease = new Lease();
  readonly kernel = this.lease.kernel;
  readonly call: GroupsExports = this.kernel.piece(GROUPS_PIECE);
  private readonly regions = new Map<string, { address: number; size: number }>();

  static take(): Space {
    return new Space();
  }

  giveBack(): void {
    this.lease.end();
  }

  /** The address of a region of at least `size` bytes. If it has to move, its first `kept` bytes go along. */
  room(name: string, size: number, kept = 0): number {
    const old = this.regions.get(name);
    if (old !== undefined && old.size >= size) return old.address;
    const region = { address: 0, size: Math.max(size, 2 * (old?.size ?? 0)) };
    try {
      region.address = this.lease.allocate(region.size + SLACK);
    } catch (cause) {
      throw new RangeError("the groups need too much memory: use fewer keys, or fewer percentiles", { cause });
    }
    if (old !== undefined) this.kernel.bytes.copyWithin(region.address, old.address, old.address + kept);
    if (old !== undefined) this.lease.free(old.address);
    this.regions.set(name, region);
    return region.address;
  }

  /** Copies bytes into a region. */
  put(name: string, source: Uint8Array): number {
    // Making room can detach a view of the kernel.
    const bytes = source.buffer === this.kernel.bytes.buffer ? source.slice() : source;
    const address = this.room(name, bytes.length);
    copyBytes(bytes, this.kernel.bytes, address);
    return address;
  }

  get(address: number): number {
    return this.kernel.words[address >> 2];
  }

  set(address: number, value: number): void {
    this.kernel.words[address >> 2] = value;
  }
}

/** Owns the memory of a table of groups or of buckets. */
export class HashTable {
  readonly address: number;
  private slotCount = 0;

  constructor(
    private readonly space: Space,
    private readonly name: string,
    readonly stride: number,
    private readonly rehash: (table: number) => void,
  ) {
    this.address = space.room(name, abi.TABLE_BYTES);
    space.set(this.address + abi.TABLE_STRIDE, stride);
    // Random seeds keep a crafted file from piling its keys on one slot. No result depends on them.
    for (let at = abi.TABLE_SEEDS; at < abi.TABLE_BYTES; at += 4)
      space.set(this.address + at, (Math.random() * 2 ** 32) | ODD_HALVES);
    this.clear();
  }

  get count(): number {
    return this.space.get(this.address + abi.TABLE_COUNT);
  }

  private get keyBytes(): number {
    return this.space.get(this.address + abi.TABLE_KEY_BYTES);
  }

  clear(): void {
    this.space.set(this.address + abi.TABLE_COUNT, 0);
    this.space.set(this.address + abi.TABLE_KEY_BYTES, 0);
    this.slotCount = 0;
  }

  /** Makes room for so many more entries, and bytes of their keys. */
  expect(entries: number, keyBytes = 0): void {
    const { space, address, name, stride, count } = this;
    space.set(address + abi.TABLE_ENTRIES, space.room(`${name} entries`, (count + entries) * stride, count * stride));
    space.set(address + abi.TABLE_KEYS, space.room(`${name} keys`, this.keyBytes + keyBytes, this.keyBytes));
    const needed = Math.max(2 * (count + entries), LEAST_SLOTS);
    if (needed <= this.slotCount) return;
    const bits = Math.ceil(Math.log2(needed));
    this.slotCount = 2 ** bits;
    const slots = space.room(`${name} slots`, 4 * this.slotCount);
    space.kernel.bytes.fill(0, slots, slots + 4 * this.slotCount);
    space.set(address + abi.TABLE_SLOTS, slots);
    space.set(address + abi.TABLE_SHIFT, 64 - bits);
    this.rehash(address);
  }

  private copy(field: number, length: number, allocator: Allocator | undefined): Uint8Array {
    const copy = allocator?.take(length) ?? new Uint8Array(length);
    copyBytes(this.space.kernel.view(this.space.get(this.address + field), length), copy, 0);
    return copy;
  }

  copyOfEntries(allocator?: Allocator): Uint8Array {
    return this.copy(abi.TABLE_ENTRIES, this.count * this.stride, allocator);
  }

  copyOfKeys(allocator?: Allocator): Uint8Array {
    return this.copy(abi.TABLE_KEYS, this.keyBytes, allocator);
  }
}
