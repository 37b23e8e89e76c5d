// A file that can be read at any place, and again. A call reads it as it was when the call began, or rejects.

import { closeSync, constants, fstatSync, open, read, readSync, type Stats } from "node:fs";
import { promisify } from "node:util";
import { concatBytes } from "../base/utf8.js";
import { checkSignature, SIGNATURE_BYTES } from "../input/signatures.js";
import { isGzip } from "./gzip.js";
import { textOf } from "./stored-text.js";
import { pause, WITHOUT_BLOCKING, whenReady } from "./waiting.js";

export const CHUNK_BYTES = 1 << 20;
/** So much of each end of a file tells whether it has only grown, or has been written anew. */
const FINGERPRINT_BYTES = 1024;
/** Linux can hold up a writer for 200 ms while the disk is behind. */
const LONGEST_APPEND_MS = 256;

const openAsync = promisify(open);
export const readAt = promisify(read);

export function openForReading(path: string, signal: AbortSignal | undefined): Promise<number> {
  return whenReady(() => openAsync(path, constants.O_RDONLY | WITHOUT_BLOCKING), "EAGAIN", signal);
}

function fingerprintOf(bytes: Uint8Array): number {
  let hash = 0;
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash;
}

const shrank = (name: string): Error => new Error(`${name} became shorter while it was being read`);

/** A file as a worker knows it. */
export interface OpenFile {
  readonly name: string;
  readonly descriptor: number;
}

/** Fills `into` from a place in a regular file. */
async function readFully({ name, descriptor }: OpenFile, into: Uint8Array, position: number): Promise<Uint8Array> {
  for (let at = 0; at < into.length; ) {
    const { bytesRead } = await readAt(descriptor, into, at, into.length - at, position + at);
    if (bytesRead === 0) throw shrank(name);
    at += bytesRead;
  }
  return into;
}

export function readFullySync({ name, descriptor }: OpenFile, into: Uint8Array, position: number): Uint8Array {
  for (let at = 0; at < into.length; ) {
    const bytesRead = readSync(descriptor, into, at, into.length - at, position + at);
    if (bytesRead === 0) throw shrank(name);
    at += bytesRead;
  }
  return into;
}

/** The reads of a descriptor that are under way. Its number may go to another file, which a late read must not touch. */
export class PendingReads {
  private readonly reads = new Set<Promise<unknown>>();

  /** A failure of the read shows only where it is awaited. */
  add<T>(reading: Promise<T>): Promise<T> {
    const forget = (): boolean => this.reads.delete(reading);
    this.reads.add(reading);
    reading.then(forget, forget);
    return reading;
  }

  async closeAfterwards(descriptor: number): Promise<void> {
    if (this.reads.size > 0) await Promise.allSettled(this.reads);
    closeSync(descriptor);
  }
}

/** How many stored bytes have been read. */
export interface Meter {
  bytesRead: number;
}

export class RegularFile implements Meter {
  bytesRead = 0;
  /** As stored, when the call began. A log that grows meanwhile is read up to here. */
  readonly size: number;
  readonly isPacked: boolean;
  /** What `checkUnchanged` compares. A new file can be given an old one's inode, which the fingerprint then shows. */
  private readonly original: Pick<Stats, "dev" | "ino" | "mtimeMs">;
  private readonly fingerprint: number;
  /** What the fingerprint is of, kept only while the file is being read. It is quicker to compare. */
  private checkedEnds: Uint8Array | undefined;
  private readonly pending = new PendingReads();

  /** An abort of `signal` ends every wait for this file, with its reason. The caller still closes the file. */
  constructor(
    readonly name: string,
    private openDescriptor: number | undefined,
    { size, dev, ino, mtimeMs }: Stats,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.size = size;
    this.original = { dev, ino, mtimeMs };
    const head = this.bytesAt(0, SIGNATURE_BYTES);
    this.isPacked = isGzip(head);
    if (!this.isPacked) checkSignature(head);
    this.fingerprint = fingerprintOf(this.readEnds());
  }

  get descriptor(): number {
    if (this.openDescriptor === undefined) throw new Error(`${this.name} was closed while it was being read`);
    return this.openDescriptor;
  }

  /** Up to `length` stored bytes. */
  bytesAt(start: number, length: number): Uint8Array {
    return readFullySync(this, new Uint8Array(Math.max(Math.min(length, this.size - start), 0)), start);
  }

  private readEnds(): Uint8Array {
    const tailStart = Math.max(this.size - FINGERPRINT_BYTES, FINGERPRINT_BYTES);
    return concatBytes([this.bytesAt(0, FINGERPRINT_BYTES), this.bytesAt(tailStart, FINGERPRINT_BYTES)]);
  }

  private hasSameEnds(): boolean {
    const ends = this.readEnds();
    if (this.checkedEnds !== undefined) return Buffer.compare(ends, this.checkedEnds) === 0;
    if (fingerprintOf(ends) === this.fingerprint) this.checkedEnds = ends;
    return this.checkedEnds !== undefined;
  }

  isSameFile({ dev, ino }: Pick<Stats, "dev" | "ino">): boolean {
    return dev === this.original.dev && ino === this.original.ino;
  }

  /** Rejects unless the bytes that the call began with are still there. */
  async checkUnchanged(): Promise<void> {
    const isRewritten = ({ size, mtimeMs }: Stats): boolean => size === this.size && mtimeMs !== this.original.mtimeMs;
    let now = fstatSync(this.descriptor);
    // An append sets the time before the size, so until it is done it looks like a write in place.
    for (let wait = 1; wait <= LONGEST_APPEND_MS && isRewritten(now); wait *= 2) {
      await pause(wait);
      now = fstatSync(this.descriptor);
    }
    let change: string | undefined;
    if (!this.isSameFile(now)) change = "was replaced";
    else if (now.size < this.size) change = "became shorter";
    else if (isRewritten(now) || !this.hasSameEnds()) change = "changed";
    if (change !== undefined) throw new Error(`${this.name} ${change} while it was being read`);
  }

  get isOpen(): boolean {
    return this.openDescriptor !== undefined;
  }

  /** Rejects if its path now leads to another file. */
  async openAgain(): Promise<void> {
    this.openDescriptor = await openForReading(this.name, this.signal);
    try {
      await this.checkUnchanged();
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  /** The stored bytes. Each chunk is good until the next is asked for, which is read while this one is in use. */
  async *chunks(start = 0, end = this.size, meter: Meter = this): AsyncGenerator<Uint8Array, void, undefined> {
    if (end - start <= CHUNK_BYTES) {
      // With nothing to do meanwhile, a read on another thread would only add a wait.
      const bytes = this.bytesAt(start, end - start);
      meter.bytesRead = end;
      return yield* bytes.length > 0 ? [bytes] : [];
    }
    const buffers: Uint8Array[] = [];
    const readFrom = (at: number): Promise<Uint8Array> => {
      this.signal?.throwIfAborted();
      const length = Math.min(CHUNK_BYTES, end - at);
      buffers.reverse();
      if (buffers.length < 2) buffers.unshift(new Uint8Array(length));
      return this.pending.add(readFully(this, buffers[0].subarray(0, length), at));
    };
    for (let at = start, next = readFrom(at); at < end; ) {
      const chunk = await next;
      at += chunk.length;
      next = readFrom(at);
      meter.bytesRead = at;
      yield chunk;
    }
  }

  /** The text from its start, unpacked. */
  text(meter: Meter = this): AsyncIterable<Uint8Array> {
    if (!this.isPacked) return this.chunks(0, this.size, meter);
    return textOf(this.chunks(0, this.size, { bytesRead: 0 }), this.name, meter, this.signal);
  }

  /** It may be called again. */
  async close(): Promise<void> {
    const descriptor = this.openDescriptor;
    this.openDescriptor = this.checkedEnds = undefined;
    if (descriptor !== undefined) await this.pending.closeAfterwards(descriptor);
  }
}
