// Growing storage for a column's values, in memory that the caller will own.

import { copyBytes } from "../base/utf8.js";
import { bitsOf } from "../values/grammar/float.js";
import type { ColumnOptions } from "../values/options/token-options.js";
import {
  type ColumnType,
  fitsRange,
  type NumberArray,
  type NumberArrayClass,
  type PackedStrings,
  TYPES,
} from "../values/types.js";

const MAX_TEXT_BYTES = 2 ** 31 - 1;
/** From this size on, memory comes straight from the system, and costs nothing until it is written. */
const LAZY_BYTES = 32 << 20;

/** However wrong the estimates are, each new array is this much longer than the last, so that copying stays linear. */
const MIN_GROWTH = 1.5;

/**
 * A capacity for `needed` items now, and for all that will come if the rest of the input is like the part read so far.
 */
function capacityFor(needed: number, growth: number, itemBytes: number): number {
  if (growth <= 1) return needed;
  const expected = needed * growth;
  return Math.ceil(expected + (expected - needed) * (expected * itemBytes >= LAZY_BYTES ? 0.25 : 0.04)) + 16;
}

/**
 * Whether to allocate without zeroing. For arrays of these sizes, zeroing memory that is about to be overwritten takes
 * up to a tenth of a parse.
 */
function isLeftUncleared(bytes: number): boolean {
  return bytes >= 1 << 16 && bytes < LAZY_BYTES && typeof globalThis.Buffer?.allocUnsafeSlow === "function";
}

/** Gives memory that will not reach the caller, and so need not be cleared or trimmed. */
export interface Allocator {
  take(length: number): Uint8Array;
}

/** A copy in the memory of `allocator`, or without one in fresh memory. */
export function copyOf(bytes: Uint8Array, allocator: Allocator | undefined): Uint8Array {
  const copy = allocator?.take(bytes.length) ?? new Uint8Array(bytes.length);
  copyBytes(bytes, copy, 0);
  return copy;
}

function allocate(array: NumberArrayClass, capacity: number, allocator: Allocator | undefined): NumberArray {
  const bytes = capacity * array.BYTES_PER_ELEMENT;
  const taken = allocator?.take(bytes);
  if (taken !== undefined) return new array(taken.buffer as ArrayBuffer, taken.byteOffset, capacity);
  return isLeftUncleared(bytes) ? new array(globalThis.Buffer.allocUnsafeSlow(bytes).buffer) : new array(capacity);
}

function trimmed<A extends NumberArray>(array: A, length: number): A {
  return (array.length === length ? array : array.subarray(0, length)) as A;
}

export function byteView(array: NumberArray): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** `fill` as an element of a type's values, or undefined when the type cannot hold it. */
export function fillAs(type: ColumnType, fill: NonNullable<ColumnOptions["fill"]>): number | bigint | undefined {
  const { kind, big } = TYPES[type];
  if (kind === "float") return Number(fill);
  if (typeof fill === "number" && !Number.isInteger(fill)) return undefined;
  if (!fitsRange(BigInt(fill), type === "category" ? "int32" : type)) return undefined;
  return big ? BigInt(fill) : Number(fill);
}

export function fillValue(type: ColumnType, fill: ColumnOptions["fill"]): number | bigint {
  const { kind, big } = TYPES[type];
  return (fill === undefined ? undefined : fillAs(type, fill)) ?? (kind === "float" ? Number.NaN : big ? 0n : 0);
}

/** The low and the high 32 bits of `fillValue`, as the kernel writes it into empty slots. */
export function fillWords(type: ColumnType, fill: ColumnOptions["fill"]): [low: number, high: number] {
  const value = fillValue(type, fill);
  if (value === 0n || Object.is(value, 0)) return [0, 0];
  const bits = type === "float32" || type === "float64" ? bitsOf(value as number, type) : BigInt(value);
  return [Number(BigInt.asIntN(32, bits)), Number(BigInt.asIntN(32, bits >> 32n))];
}

/** Values in a typed array. `growth`, here and below, is the whole input's size over that of the part read so far. */
export class FixedStore {
  slots: NumberArray | undefined;
  /** The same memory as `slots`. */
  private bytes: Uint8Array | undefined;
  /** No slot after these has been written. */
  used = 0;

  constructor(
    private readonly array: NumberArrayClass,
    private readonly into?: NumberArray,
    private readonly allocator?: Allocator,
  ) {
    this.slots = into;
  }

  reserve(used: number, needed: number, growth: number): NumberArray {
    this.used = Math.max(this.used, needed);
    if (this.slots !== undefined && needed <= this.slots.length) return this.slots;
    if (this.into !== undefined) throw new RangeError("into is too short for the input's values");
    const old = this.slots;
    const expected = capacityFor(needed, growth, this.array.BYTES_PER_ELEMENT);
    const wanted = Math.max(expected, Math.ceil(Math.min(old?.length ?? 0, needed) * MIN_GROWTH));
    const capacity = Math.max(needed, Math.min(wanted, MAX_TEXT_BYTES));
    this.slots = allocate(this.array, capacity, this.allocator);
    if (old !== undefined) this.slots.set(old.subarray(0, used) as never);
    this.bytes = undefined;

    return this.slots;
  }

  append(values: Uint8Array, at: number, count: number, growth: number): void {
    const slots = this.reserve(at, at + count, growth);
    this.bytes ??= byteView(slots);
    copyBytes(values, this.bytes, at * this.array.BYTES_PER_ELEMENT);
  }

  /** Goes on in `buffer`, in place of the array `old` of the same size, if that is still in use. */
  moveTo(buffer: ArrayBuffer, old: NumberArray): void {
    if (this.slots !== old) return;
    this.slots = new this.array(buffer);
    this.bytes = new Uint8Array(buffer);
    copyBytes(byteView(old.subarray(0, this.used)), this.bytes, 0);
  }

  finish(length: number): NumberArray {
    const slots = this.reserve(0, length, 1);
    if (this.into !== undefined || this.allocator !== undefined) return trimmed(slots, length);
    // An estimate that was far too high must not cost the caller memory for good.
    if (slots.length > 2 * length + 4096) return slots.slice(0, length);
    // The spare room can be reached through the array's buffer, and must not show what the memory held before.
    if (isLeftUncleared(slots.byteLength)) byteView(slots).fill(0, length * slots.BYTES_PER_ELEMENT);
    return trimmed(slots, length);
  }
}

/** Values in a `bigint[]`. */
export class BigStore {
  readonly slots: bigint[] = [];

  reserve(_used: number, needed: number): bigint[] {
    while (this.slots.length < needed) this.slots.push(0n);
    return this.slots;
  }

  finish(length: number): bigint[] {
    this.slots.length = length;
    return this.slots;
  }
}

export class StringStore {
  byteLength = 0;
  readonly bytes: FixedStore;
  readonly offsets: FixedStore;

  constructor(allocator?: Allocator) {
    this.bytes = new FixedStore(Uint8Array, undefined, allocator);
    this.offsets = new FixedStore(Int32Array, undefined, allocator);
  }

  /** `ends` holds where each string ends, counted from the column's first byte. */
  append(text: Uint8Array, ends: Uint8Array, at: number, count: number, growth: number): void {
    if (this.byteLength + text.length > MAX_TEXT_BYTES) {
      throw new RangeError("a string column holds at most 2 GB: read the input as a stream, or leave the column out");
    }
    this.bytes.append(text, this.byteLength, text.length, growth);
    this.offsets.append(ends, at + 1, count, growth);
    this.byteLength += text.length;
  }

  /** Adds `count` cells without text. */
  pad(at: number, count: number, growth: number): void {
    const offsets = this.offsets.reserve(at + 1, at + 1 + count, growth) as Int32Array;
    offsets.fill(this.byteLength, at + 1, at + 1 + count);
  }

  finish(length: number): PackedStrings {
    const offsets = this.offsets.finish(length + 1) as Int32Array;
    offsets[0] = 0;
    return { bytes: this.bytes.finish(this.byteLength) as Uint8Array, offsets };
  }
}

export type NumberStore = FixedStore | BigStore;

export function numberStore(type: ColumnType, into?: NumberArray, allocator?: Allocator): NumberStore {
  const { array } = TYPES[type];
  return array === undefined ? new BigStore() : new FixedStore(array, into, allocator);
}
