import { close, constants, fstat, open, read, readSync } from "node:fs";
import type { Socket } from "node:net";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { checkSignature, SIGNATURE_BYTES } from "../input/signatures.js";
import { isGzip } from "./gzip.js";
import { textOf } from "./stored-text.js";
import { chunksOf, WITHOUT_BLOCKING, whenReady } from "./waiting.js";

const CHUNK_BYTES = 1 << 20;
const readAt = promisify(read);
const statsOf = promisify(fstat);
const shrank = (): Error => new Error("the file became shorter while it was being read");

/** Fills `into` from a place in a regular file. */
export async function readFully(descriptor: number, into: Uint8Array, position: number): Promise<Uint8Array> {
  for (let at = 0; at < into.length; ) {
    const { bytesRead } = await readAt(descriptor, into, at, into.length - at, position + at);
    if (bytesRead === 0) throw shrank();
    at += bytesRead;
  }
  return into;
}

export function readFullySync(descriptor: number, into: Uint8Array, position: number): Uint8Array {
  for (let at = 0; at < into.length; ) {
    const bytesRead = readSync(descriptor, into, at, into.length - at, position + at);
    if (bytesRead === 0) throw shrank();
    at += bytesRead;
  }
  return into;
}

/** For a reader that holds on to chunks, as a file writer does: a source may reuse its buffer. */
export async function* copied(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield new Uint8Array(chunk);
}

/** Whether a file ends where its size says. Those under /proc state 0, and those under /sys 4096, whatever they hold. */
async function hasTrueSize(descriptor: number, size: number): Promise<boolean> {
  const last = Math.max(size - 1, 0);
  const probe = await readAt(descriptor, new Uint8Array(2), 0, 2, last).catch(() => undefined);
  if (probe === undefined) return false;
  // A log that has grown meanwhile is read up to the size that it had.
  return last + probe.bytesRead === size || (await statsOf(descriptor)).size > size;
}

/** What a table is read from. */
export interface ByteSource {
  /** As stored; 0 when unknown. */
  readonly size: number;
  readonly bytesRead: number;
  /** The text from its start, unpacked. */
  text(): AsyncIterable<Uint8Array>;
}

/** `regular` can be read at any place, and again. The others are read once, in order, to their end. */
type FileKind = "regular" | "pipe" | "other";

export class InputFile implements ByteSource {
  bytesRead = 0;
  /** What a pipe is read through. It owns the descriptor. */
  private socket: Socket | undefined;
  private closing: Promise<void> | undefined;
  private readonly readsUnderWay = new Set<Promise<unknown>>();

  private constructor(
    readonly name: string,
    readonly descriptor: number,
    readonly size: number,
    private readonly kind: FileKind,
    readonly isPacked: boolean,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** An abort of `signal` ends every wait for this file, with its reason. The caller still closes the file. */
  static async open(path: string | URL, signal?: AbortSignal): Promise<InputFile> {
    if (typeof path !== "string" && !(path instanceof URL)) throw new TypeError("path must be a string or a file URL");
    const name = path instanceof URL ? fileURLToPath(path) : path;
    const flags = constants.O_RDONLY | WITHOUT_BLOCKING;
    const descriptor = await whenReady(() => promisify(open)(name, flags), "EAGAIN", signal);
    try {
      const stats = await statsOf(descriptor);
      if (stats.isDirectory()) throw Object.assign(new Error(`${name} is a directory, not a file`), { code: "EISDIR" });
      if (!stats.isFile() || !(await hasTrueSize(descriptor, stats.size))) {
        const kind = stats.isFIFO() && WITHOUT_BLOCKING !== 0 ? "pipe" : "other";
        return new InputFile(name, descriptor, 0, kind, false, signal);
      }
      const head = await readFully(descriptor, new Uint8Array(Math.min(stats.size, SIGNATURE_BYTES)), 0);
      if (!isGzip(head)) checkSignature(head);
      return new InputFile(name, descriptor, stats.size, "regular", isGzip(head), signal);
    } catch (error) {
      await promisify(close)(descriptor);
      throw error;
    }
  }

  /** False for what can be read only once: a pipe, a device, or a file that does not know its size. */
  get isRegular(): boolean {
    return this.kind === "regular";
  }

  /** The stored bytes. Each chunk is good until the next is asked for. */
  async *chunks(start = 0, end = this.size): AsyncGenerator<Uint8Array, void, undefined> {
    let position = start;
    for await (const chunk of this.stored(start, end)) {
      position += chunk.length;
      this.bytesRead = position;
      yield chunk;
    }
  }

  text(): AsyncIterable<Uint8Array> {
    return this.isRegular && !this.isPacked ? this.chunks() : textOf(this.stored(0, this.size), this, this.signal);
  }

  /** Also ends a wait for a pipe. It may be called again. */
  close(): Promise<void> {
    this.closing ??= this.release();
    return this.closing;
  }

  private async release(): Promise<void> {
    if (this.socket !== undefined) return void this.socket.destroy();
    // The descriptor's number may go to another file, which a late read must not touch.
    await Promise.allSettled(this.readsUnderWay);
    await promisify(close)(this.descriptor);
  }

  private checkIsWanted(): void {
    this.signal?.throwIfAborted();
    if (this.closing !== undefined) throw new Error(`${this.name} was closed while it was being read`);
  }

  /** Starts a read that `close` waits for. Its failure shows only where it is awaited. */
  private begin<T>(reading: () => Promise<T>): Promise<T> {
    this.checkIsWanted();
    const underWay = reading();
    const forget = (): boolean => this.readsUnderWay.delete(underWay);
    this.readsUnderWay.add(underWay);
    underWay.then(forget, forget);
    return underWay;
  }

  private stored(start: number, end: number): AsyncGenerator<Uint8Array, void, undefined> {
    if (this.kind === "regular") return this.rangeChunks(start, end);
    return this.kind === "pipe" ? this.pipeChunks() : this.chunksInOrder();
  }

  /** Reads the next chunk while this one is in use. */
  private async *rangeChunks(start: number, end: number): AsyncGenerator<Uint8Array, void, undefined> {
    const size = Math.min(CHUNK_BYTES, end - start);
    const buffers = [new Uint8Array(size), new Uint8Array(size)];
    const readFrom = (at: number): Promise<Uint8Array> =>
      this.begin(() => readFully(this.descriptor, buffers.reverse()[0].subarray(0, end - at), at));
    for (let at = start, next = readFrom(at); at < end; ) {
      const chunk = await next;
      at += chunk.length;
      next = readFrom(at);
      yield chunk;
    }
  }

  private async *pipeChunks(): AsyncGenerator<Uint8Array, void, undefined> {
    const { Socket } = await import("node:net");
    this.checkIsWanted();
    this.socket ??= new Socket({ fd: this.descriptor, readable: true, writable: false });
    yield* chunksOf(this.socket, this.signal);
  }

  private async *chunksInOrder(): AsyncGenerator<Uint8Array, void, undefined> {
    const buffer = new Uint8Array(CHUNK_BYTES);
    const readNext = (): Promise<{ bytesRead: number }> =>
      this.begin(() => readAt(this.descriptor, buffer, 0, buffer.length, null));
    for (;;) {
      const { bytesRead } = await whenReady(readNext, "EAGAIN", this.signal);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  }
}
