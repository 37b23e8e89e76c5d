import * as abi from "../base/abi.js";
import { decodeUtf8 } from "../base/utf8.js";
import type { Kernel } from "./kernel.js";

const SLOT_BYTES = 8;

/** Owns the memory of a dictionary in the kernel, and keeps its entries as strings. */
export class Dictionary {
  readonly address: number;

  private readonly decoded: string[] = [];

  constructor(private readonly kernel: Kernel) {
    this.address = kernel.allocate(abi.DICTIONARY_HEADER_BYTES);
    // A random seed keeps a crafted file from piling its values on one slot. Codes do not depend on it.
    this.set(abi.DICTIONARY_SEED, Math.random() * 2 ** 31);
    this.resizeTable(256);
    this.resizeHeap(2048);
  }

  private get(word: number): number {
    return this.kernel.words[(this.address >> 2) + word];
  }

  private set(word: number, value: number): void {
    this.kernel.words[(this.address >> 2) + word] = value;
  }

  private move(word: number, used: number, size: number): void {
    const address = this.kernel.allocate(size);
    this.kernel.bytes.copyWithin(address, this.get(word), this.get(word) + used);
    this.set(word, address);
  }

  private resizeTable(slotCount: number): void {
    const oldSlots = this.get(abi.DICTIONARY_SLOTS);
    const oldSlotCount = oldSlots === 0 ? 0 : this.get(abi.DICTIONARY_SLOT_MASK) + 1;
    this.move(abi.DICTIONARY_OFFSETS, oldSlots === 0 ? 0 : oldSlotCount * 2 + 4, slotCount * 2 + 4);
    this.move(abi.DICTIONARY_SLOTS, 0, slotCount * SLOT_BYTES);
    this.set(abi.DICTIONARY_SLOT_MASK, slotCount - 1);
    this.kernel.call.rehashDictionary(this.address, oldSlots, oldSlotCount);
  }

  private resizeHeap(size: number): void {
    this.move(abi.DICTIONARY_HEAP, this.get(abi.DICTIONARY_HEAP_BYTES), size);
    this.set(abi.DICTIONARY_HEAP_BYTES, size);
  }

  /** Grows if an entry did not fit. */
  makeRoom(): void {
    const wanted = this.get(abi.DICTIONARY_WANTED);
    if (wanted === 0) return;
    this.set(abi.DICTIONARY_WANTED, 0);
    const slotCount = this.get(abi.DICTIONARY_SLOT_MASK) + 1;
    if (wanted > this.get(abi.DICTIONARY_HEAP_BYTES)) this.resizeHeap(wanted * 2);
    else this.resizeTable(slotCount * (slotCount < 2 ** 20 ? 4 : 2));
  }

  /** Runs a kernel call that may add entries, again with more room for as long as they do not fit. */
  fill(call: () => number): number {
    for (;;) {
      this.makeRoom();
      const result = call();
      if (this.get(abi.DICTIONARY_WANTED) === 0) return result;
    }
  }

  /** The entries so far. The list is only ever appended to, so that batches can share it. */
  entries(): readonly string[] {
    const { decoded } = this;
    const { bytes, words } = this.kernel;
    const heap = this.get(abi.DICTIONARY_HEAP);
    const offsets = this.get(abi.DICTIONARY_OFFSETS) >> 2;
    for (let code = decoded.length, count = this.get(abi.DICTIONARY_COUNT); code < count; code++) {
      decoded.push(decodeUtf8(bytes, heap + words[offsets + code], heap + words[offsets + code + 1]));
    }
    return decoded;
  }

  /** Returns the entry's code. */
  add(entry: string): number {
    const bytes = new TextEncoder().encode(entry);
    const address = this.kernel.allocate(bytes.length + 16);
    this.kernel.bytes.set(bytes, address);
    return this.fill(() => this.kernel.call.dictionaryCode(this.address, address, bytes.length, true));
  }
}
