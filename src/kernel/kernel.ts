import {
  FIXED_BYTES,
  NO_BYTE,
  REGISTERS,
  RESULT,
  RULES,
  TEXT_MARGIN,
  UNPACKING,
  UNPACKING_BYTES,
} from "../base/abi.js";
import type { KernelExports } from "../base/kernel-calls.js";
import * as steps from "../base/steps-abi.js";
import { Heap } from "./heap.js";
import { CORE, compiled, createMemory, type Environment, instantiate, PAGE_BYTES, type Piece } from "./module.js";
import { Workspace } from "./workspace.js";

const LF = 10;
const INPUT_CAPACITY = steps.WINDOW_CAPACITY + steps.WINDOW_BYTES;
/** The fixed regions, the input, and some to spare, as growing the memory would add a garbage collection to a first call. */
const FIRST_BYTES = UNPACKING + UNPACKING_BYTES + FIXED_BYTES + 3 * INPUT_CAPACITY + (4 << 20);

/** Answers a step that has reported two numbers. Most return where the list goes on; nothing means NEXT_STEP. */
export type Handler = (first: number, second: number) => number | undefined;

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
  /**
   * The input is followed by two regions of its size: the mirror, where a cell is written without its escapes, and
   * scratch space. This is the distance from each region to the next.
   */
  stride = 0;
  readonly workspace = new Workspace(this);
  /** Those of the step list that is running. */
  handlers: readonly Handler[] | undefined;
  /** The blocks of the lease that is using the kernel now, to which `allocate` adds. Absent between uses. */
  borrowerBlocks: Blocks | undefined;
  private readonly isWhole = compiled.isWhole;
  private readonly environment: Environment = {
    memory: createMemory(FIRST_BYTES),
    // The function at 0 ends a section.
    table: new WebAssembly.Table({ element: "anyfunc", initial: 1 }),
    callHandler: (handler, first, second) =>
      (handler === steps.WORKSPACE_HANDLER ? this.workspace.grow(first) : this.handlers?.[handler](first, second)) ??
      steps.NEXT_STEP,
  };
  private readonly stepIndexes = new Map<unknown, number>();
  private readonly pieces = new Map<string, unknown>();
  private readonly heap: Heap;
  /** How much of the heap an unused kernel has. */
  private readonly restingBytes: number;
  private readonly inputBlocks: Blocks = new Map();
  /** Where the input is loaded. */
  private input = 0;
  /** The index in `words` of the first register. */
  private readonly registers: number;
  /** The rules that JavaScript last put in force. */
  private rules: Uint8Array | undefined;

  constructor() {
    this.call = instantiate(CORE, this.environment);
    this.base = this.call.base.value;
    this.registers = (this.base + REGISTERS) >> 2;
    this.bytes = new Uint8Array(this.environment.memory.buffer);
    this.words = new Int32Array(this.environment.memory.buffer);
    this.heap = new Heap(this.base + FIXED_BYTES);
    this.reserveInput(INPUT_CAPACITY);
    this.workspace.reset();
    this.restingBytes = this.heap.everUsed;
  }

  /** The calls of another piece, which is loaded on first use. */
  piece<Exports>(piece: Piece<Exports>): Exports {
    if (this.isWhole) return this.call as Exports;
    if (!this.pieces.has(piece.name)) this.pieces.set(piece.name, instantiate(piece, this.environment));
    return this.pieces.get(piece.name) as Exports;
  }

  /** How much the memory has grown since the kernel was made. It never shrinks. */
  get grownBytes(): number {
    return this.heap.everUsed - this.restingBytes;
  }

  /** Zeroed memory, aligned to 64 bytes, that lasts as long as `blocks` has it. Views taken earlier may be detached. */
  allocate(size: number, blocks = this.borrowerBlocks as Blocks): number {
    const dirtyEnd = this.heap.everUsed;
    const address = this.allocateUncleared(size, blocks);
    this.bytes.fill(0, address, Math.min(address + size, dirtyEnd));
    return address;
  }

  allocateUncleared(size: number, blocks: Blocks): number {
    const { heap } = this;
    const { memory } = this.environment;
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
    return address;
  }

  /** Frees the blocks at `addresses`; by default, all. */
  free(blocks: Blocks, addresses: Iterable<number> = blocks.keys()): void {
    for (const address of addresses) {
      this.heap.giveBack(address, blocks.get(address) as number);
      blocks.delete(address);
    }
  }

  /** Gives back all that lasts for one use. */
  endUse(): void {
    this.borrowerBlocks = undefined;
    this.workspace.reset();
    this.set(steps.TEXT, this.input);
    // Other rules may come to lie at the same address.
    if (this.get(steps.RULES_IN_USE) !== 0) this.rules = undefined;
    this.set(steps.RULES_IN_USE, 0);
  }

  /** A step's place in the table of functions. */
  indexOf(step: unknown): number {
    let index = this.stepIndexes.get(step);
    if (index === undefined) {
      const { table } = this.environment;
      index = table.grow(1);
      table.set(index, step);
      this.stepIndexes.set(step, index);
    }
    return index;
  }

  get(register: number): number {
    return this.words[this.registers + register];
  }

  set(register: number, value: number): void {
    this.words[this.registers + register] = value;
  }

  /** Where the window's text starts. */
  get text(): number {
    return this.get(steps.TEXT);
  }

  get scratch(): number {
    return this.get(steps.SCRATCH);
  }

  /** Those that a step has last found. */
  get spans(): Spans {
    return { befores: this.get(steps.SPAN_BEFORES), ends: this.get(steps.SPAN_ENDS) };
  }

  private reserveInput(capacity: number): void {
    const stride = Math.ceil(capacity / 64) * 64 + 4 * TEXT_MARGIN;
    const outgrown = [...this.inputBlocks.keys()];
    this.input = this.allocate(3 * stride, this.inputBlocks) + TEXT_MARGIN;
    this.stride = stride;
    this.set(steps.MIRROR, stride);
    this.set(steps.SCRATCH, this.input + 2 * stride);
    this.set(steps.TEXT, this.input);
    this.free(this.inputBlocks, outgrown);
  }

  /** Sets the registers of a loop that has loaded nothing yet. */
  beginLoop(startsLine: boolean): void {
    for (let register = steps.INPUT_END; register <= steps.SAW; register++) this.set(register, 0);
    this.set(steps.TEXT, this.input);
    this.set(steps.INPUT_END, this.input);
    this.set(steps.STARTS_LINE, Number(startsLine));
    this.set(steps.WINDOW_SIZE, steps.WINDOW_BYTES);
  }

  /**
   * Moves the window's start to where `size` bytes fit. Its first `loaded` bytes go along unless the room has to grow.
   * Returns how many did.
   */
  makeRoomForInput(size: number, loaded: number): number {
    if (size > this.stride - 3 * TEXT_MARGIN) {
      this.reserveInput(size * 2);
      return 0;
    }
    if (loaded > 0) this.bytes.copyWithin(this.input, this.text, this.text + loaded);
    this.set(steps.TEXT, this.input);
    return loaded;
  }

  /** Makes some bytes the window, for work that needs no scanner. Returns the address of their end. */
  load(window: Uint8Array): number {
    this.makeRoomForInput(window.length, 0);
    const { bytes, text } = this;
    const end = text + window.length;
    bytes[text - 1] = LF;
    bytes.set(window, text);
    // The last block reads past the end, and must not find an earlier window's text there.
    bytes.fill(NO_BYTE, end, end + 80);
    return end;
  }

  /** Puts rules in force for a call from JavaScript. */
  useRules(block: Uint8Array): void {
    if (this.rules !== block || this.get(steps.RULES_IN_USE) !== 0) this.bytes.set(block, this.base + RULES);
    this.rules = block;
    this.set(steps.RULES_IN_USE, 0);
  }

  result(word: number): number {
    return this.words[((this.base + RESULT) >> 2) + word];
  }

  setResult(word: number, value: number): void {
    this.words[((this.base + RESULT) >> 2) + word] = value;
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
