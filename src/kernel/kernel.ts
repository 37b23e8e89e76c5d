import { FIXED_BYTES, NO_BYTE, RESULT, RULES, TEXT_MARGIN } from "../base/abi.js";
import type { KernelExports } from "../base/kernel-calls.js";
import { Heap } from "./heap.js";
import { CORE, compiled, createMemory, instantiate, PAGE_BYTES, type Piece } from "./module.js";

const LF = 10;
/** The largest window that ordinary records need. */
export const WINDOW_CAPACITY = 2 * 1024 * 1024;

/** Two arrays of addresses in kernel memory, with an entry for each cell. */
export interface Spans {
  readonly befores: number;
  readonly ends: number;
}

/** The blocks that one lease has allocated: their sizes, by address. */
export type Blocks = Map<number, number>;

/** An instance of the kernel and its memory. Use it through a `Lease`. */
export class Kernel {
  readonly call: KernelExports;
  readonly base: number;
  bytes: Uint8Array;
  words: Int32Array;
  /** Where the window's text starts. */
  text = 0;
  /**
   * The text is followed by two regions of its size: the mirror, where a cell is written without its escapes, and
   * scratch space. This is the distance from each region to the next.
   */
  stride = 0;
  /** The blocks of the lease that is using the kernel now, to which `allocate` adds. Absent between uses. */
  borrowerBlocks: Blocks | undefined;
  private readonly isWhole = compiled.isWhole;
  private readonly memory = createMemory();
  private readonly pieces = new Map<string, unknown>();
  private readonly heap: Heap;
  /** How much of the heap an unused kernel has. */
  private readonly restingBytes: number;
  private readonly textBlocks: Blocks = new Map();
  private rules: Uint8Array | undefined;

  constructor() {
    this.call = instantiate(CORE, this.memory);
    this.base = this.call.base.value;
    this.bytes = new Uint8Array(0);
    this.words = new Int32Array(0);
    this.heap = new Heap(this.base + FIXED_BYTES);
    this.reserveText(WINDOW_CAPACITY);
    this.restingBytes = this.heap.everUsed;
  }

  /** The calls of another piece, which is loaded on first use. */
  piece<Exports>(piece: Piece<Exports>): Exports {
    if (this.isWhole) return this.call as Exports;
    if (!this.pieces.has(piece.name)) this.pieces.set(piece.name, instantiate(piece, this.memory));
    return this.pieces.get(piece.name) as Exports;
  }

  /** How much the memory has grown since the kernel was made. It never shrinks. */
  get grownBytes(): number {
    return this.heap.everUsed - this.restingBytes;
  }

  /** Zeroed memory, aligned to 64 bytes, that lasts as long as `blocks` has it. Views taken earlier may be detached. */
  allocate(size: number, blocks = this.borrowerBlocks as Blocks): number {
    const { heap, memory } = this;
    const dirtyEnd = heap.everUsed;
    const address = heap.take(size);
    blocks.set(address, size);
    const lacking = address + size + TEXT_MARGIN - memory.buffer.byteLength;
    if (lacking > 0) {
      // Growing can cost a garbage collection, and pages that are never written cost nothing.
      const spare = Math.min(address + size, 2 ** 31 - address - size) / 4;
      memory.grow(Math.ceil((lacking + spare) / PAGE_BYTES));
      this.bytes = new Uint8Array(memory.buffer);
      this.words = new Int32Array(memory.buffer);
    }
    this.bytes.fill(0, address, Math.min(address + size, dirtyEnd));
    return address;
  }

  /** Frees the blocks at `addresses`; by default, all. */
  free(blocks: Blocks, addresses: Iterable<number> = blocks.keys()): void {
    for (const address of addresses) {
      this.heap.giveBack(address, blocks.get(address) as number);
      blocks.delete(address);
    }
  }

  private reserveText(capacity: number): void {
    const stride = Math.ceil(capacity / 64) * 64 + 4 * TEXT_MARGIN;
    const outgrown = [...this.textBlocks.keys()];
    this.text = this.allocate(3 * stride, this.textBlocks) + TEXT_MARGIN;
    this.stride = stride;
    this.free(this.textBlocks, outgrown);
  }

  get scratch(): number {
    return this.text + 2 * this.stride;
  }

  /** Copies a window in, adding a line end if asked, and returns the address of its end. */
  load(window: Uint8Array, startsLine: boolean, terminate: boolean): number {
    if (window.length > this.stride - 3 * TEXT_MARGIN) this.reserveText(window.length * 2);
    const { bytes, text } = this;
    let end = text + window.length;
    bytes[text - 1] = startsLine ? LF : NO_BYTE;
    bytes.set(window, text);
    if (terminate) bytes[end++] = LF;
    // The last block reads past the end, and must not find an earlier window's separators there.
    bytes.fill(NO_BYTE, end, end + 80);
    return end;
  }

  useRules(block: Uint8Array): void {
    if (this.rules !== block) this.bytes.set(block, this.base + RULES);
    this.rules = block;
  }

  result(word: number): number {
    return this.words[((this.base + RESULT) >> 2) + word];
  }

  /** A view of memory, good until the next call into the kernel. */
  view(address: number, length: number): Uint8Array {
    return this.bytes.subarray(address, address + length);
  }

  /** The address of a cell's first byte. */
  startOf(spans: Spans, index: number): number {
    return this.words[(spans.befores >> 2) + index] + 1;
  }

  /** A cell's length, or one of the negative marks. */
  lengthOf(spans: Spans, index: number): number {
    return this.words[(spans.ends >> 2) + index] - this.startOf(spans, index);
  }
}
