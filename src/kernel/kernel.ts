import { FIXED_BYTES, NO_BYTE, RESULT, RULES, TEXT_MARGIN } from "./abi.js";
import type { KernelExports } from "./exports.js";
import { CORE, compiled, moduleOf, type Piece } from "./module.js";

const PAGE_BYTES = 65536;
const LF = 10;
/** The largest window that ordinary records need. */
export const WINDOW_CAPACITY = 2 * 1024 * 1024;

/** Two arrays of addresses in kernel memory, with an entry for each cell. */
export interface Spans {
  readonly befores: number;
  readonly ends: number;
}

/** An instance of the kernel and its memory. Use it through a `Lease`. */
export class Kernel {
  readonly call: KernelExports;
  readonly base: number;
  bytes: Uint8Array;
  words: Int32Array;
  /** Where the window's text starts. */
  text = 0;
  /** From a byte of the text to its twin in the mirror, where unescaped cells go; twice that is scratch space. */
  stride = 0;
  private readonly isWhole = compiled.isWhole;
  private readonly pieces = new Map<string, WebAssembly.Exports>();
  private top: number;
  private readonly restingTop: number;
  private rules: Uint8Array | undefined;

  constructor() {
    this.call = new WebAssembly.Instance(moduleOf(CORE)).exports as unknown as KernelExports;
    this.base = this.call.base.value;
    this.bytes = new Uint8Array(0);
    this.words = new Int32Array(0);
    this.top = this.base + FIXED_BYTES;
    this.reserveText(WINDOW_CAPACITY);
    this.restingTop = this.top;
  }

  /** The calls of another piece, which is loaded on first use. */
  piece<Exports>(piece: Piece<Exports>): Exports {
    if (this.isWhole) return this.call as Exports;
    let exports = this.pieces.get(piece.name);
    if (exports === undefined) {
      exports = new WebAssembly.Instance(moduleOf(piece), { env: { memory: this.call.memory } }).exports;
      this.pieces.set(piece.name, exports);
    }
    return exports as Exports;
  }

  get hasAllocations(): boolean {
    return this.top !== this.restingTop;
  }

  /** Frees all that was allocated. Returns false when it was too much to keep, as this memory never shrinks. */
  reset(): boolean {
    const allocated = this.top - this.restingTop;
    if (allocated > WINDOW_CAPACITY) return false;
    if (allocated > 0) this.bytes.fill(0, this.restingTop, this.top);
    this.top = this.restingTop;
    return true;
  }

  /** Zeroed memory, aligned to 64 bytes. Views taken earlier may be detached by it. */
  allocate(size: number): number {
    const address = Math.ceil(this.top / 64) * 64;
    const top = address + size;
    if (top + TEXT_MARGIN > 2 ** 31) {
      throw new RangeError("the dictionaries need more than 2 GB: read columns of many distinct values as string");
    }
    const { memory } = this.call;
    const lacking = top + TEXT_MARGIN - memory.buffer.byteLength;
    if (lacking > 0) {
      memory.grow(Math.ceil(lacking / PAGE_BYTES));
      this.bytes = new Uint8Array(memory.buffer);
      this.words = new Int32Array(memory.buffer);
    }
    this.top = top;
    return address;
  }

  private reserveText(capacity: number): void {
    this.stride = Math.ceil(capacity / 64) * 64 + 4 * TEXT_MARGIN;
    this.text = this.allocate(3 * this.stride) + TEXT_MARGIN;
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
