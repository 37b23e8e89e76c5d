// An input that gives its bytes only once: a pipe, a device, standard input, or a file that does not know its size.
// To be read again, it keeps a copy of what it has given.

import type { Socket } from "node:net";
import { errorOf, option, say } from "../base/advice.js";
import { NamelessFile } from "../write/nameless-file.js";
import type { Meter } from "./regular-file.js";
import { CHUNK_BYTES, PendingReads, readAt } from "./regular-file.js";
import { textOf } from "./stored-text.js";
import { chunksOf, WITHOUT_BLOCKING, whenReady } from "./waiting.js";

/** Enough for a head, and for most small inputs, to need no temporary file. */
const MEMORY_BYTES = 4 << 20;

/** Bytes in the order in which they came: the first in memory, and the rest in a temporary file. */
class PipeCopy {
  length = 0;
  private readonly held: { readonly start: number; readonly bytes: Uint8Array }[] = [];
  private heldBytes = 0;
  private readonly file = new NamelessFile();

  constructor(private readonly memoryBytes: number) {}

  add(bytes: Uint8Array): void {
    if (this.length < this.memoryBytes) {
      this.held.push({ start: this.length, bytes });
      this.heldBytes += bytes.length;
    } else this.file.append(bytes);
    this.length += bytes.length;
  }

  /** Some bytes from `at` on, which is where an earlier chunk ended. Those from the file are put in `buffer`. */
  read(at: number, buffer: () => Uint8Array): Uint8Array {
    if (at >= this.heldBytes) return this.file.read(at - this.heldBytes, buffer().subarray(0, this.length - at));
    let [low, high] = [0, this.held.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.held[middle].start < at) low = middle + 1;
      else high = middle;
    }
    return this.held[low].bytes;
  }

  close(): void {
    this.file.close();
  }
}

export class Pipe implements Meter {
  readonly size = 0;
  bytesRead = 0;
  private copy: PipeCopy | undefined;
  private isKeeping = false;
  /** Why the copy had to be given up. That matters only if it is needed. */
  private loss: unknown;
  /** The chunk that came last, and where it starts. */
  private latest: { readonly start: number; readonly bytes: Uint8Array } = { start: 0, bytes: new Uint8Array(0) };
  private fetching: Promise<void> | undefined;
  private hasEnded = false;

  /** `chunks` must not use their memory again. `release` ends any wait for them. */
  constructor(
    readonly name: string,
    private readonly chunks: AsyncIterator<Uint8Array>,
    private readonly release: () => void | Promise<void>,
    private readonly signal?: AbortSignal,
  ) {}

  /** Call it before the first read. Beyond `memoryBytes`, the copy is on disk. */
  keepCopy(memoryBytes = MEMORY_BYTES): void {
    this.copy = new PipeCopy(memoryBytes);
    this.isKeeping = true;
  }

  /** The next reading will be the last. */
  stopKeeping(): void {
    this.isKeeping = false;
  }

  /** Reads to the end, for the copy. */
  async drain(): Promise<void> {
    while (!this.hasEnded) await this.fetch();
  }

  /** One at a time, as a reader that has been left may still be waiting for a chunk. */
  private fetch(): Promise<void> {
    this.fetching ??= this.chunks.next().then(({ done, value }) => {
      this.fetching = undefined;
      if (done) this.hasEnded = true;
      else if (value.length > 0) this.accept(value);
    });
    return this.fetching;
  }

  private accept(bytes: Uint8Array): void {
    this.latest = { start: this.latest.start + this.latest.bytes.length, bytes };
    try {
      if (this.isKeeping) this.copy?.add(bytes);
    } catch (cause) {
      this.copy?.close();
      [this.copy, this.loss] = [undefined, cause];
    }
  }

  private async *stored(): AsyncGenerator<Uint8Array, void, undefined> {
    let buffer: Uint8Array | undefined;
    const ownBuffer = (): Uint8Array => {
      buffer ??= new Uint8Array(CHUNK_BYTES);
      return buffer;
    };
    for (let at = 0; ; ) {
      const { start, bytes } = this.latest;
      if (at === start + bytes.length) {
        if (this.hasEnded) return;
        await this.fetch();
        continue;
      }
      if (at < start && at >= (this.copy?.length ?? 0)) throw this.cannotReadAgain();
      const chunk = at >= start ? bytes.subarray(at - start) : (this.copy as PipeCopy).read(at, ownBuffer);
      at += chunk.length;
      yield chunk;
    }
  }

  private cannotReadAgain(): Error {
    const remedy = say`declare the columns in ${option("types")}, or point TMPDIR at a folder with room`;
    const failure = `its temporary copy failed (${(this.loss as Error | undefined)?.message})`;
    return errorOf(Error, say`${this.name} has to be read again, but ${failure}: ${remedy}`, { cause: this.loss });
  }

  /** The text from its start, unpacked. */
  text(meter: Meter = this): AsyncIterable<Uint8Array> {
    return textOf(this.stored(), this.name, meter, this.signal);
  }

  /** It may be called again. */
  async close(): Promise<void> {
    this.stopKeeping();
    this.copy?.close();
    this.copy = undefined;
    await this.release();
  }
}

export class StandardInput extends Pipe {
  constructor() {
    const { stdin } = process;
    super("-", chunksOf(stdin, undefined), () => void stdin.destroy());
  }
}

/** The pipe or device that is open as `descriptor`. A FIFO is read through a socket, which can wait without a thread. */
export function pipeOf(name: string, descriptor: number, isFifo: boolean, signal: AbortSignal | undefined): Pipe {
  const pending = new PendingReads();
  let socket: Socket | undefined;
  let closing: Promise<void> | undefined;
  function checkIsOpen(): void {
    if (closing !== undefined) throw new Error(`${name} was closed while it was being read`);
  }
  async function* fromSocket(): AsyncGenerator<Uint8Array> {
    const { Socket } = await import("node:net");
    checkIsOpen();
    socket = new Socket({ fd: descriptor, readable: true, writable: false });
    yield* chunksOf(socket, signal);
  }
  async function* fromReads(): AsyncGenerator<Uint8Array> {
    const buffer = new Uint8Array(CHUNK_BYTES);
    const readNext = (): Promise<{ bytesRead: number }> => {
      checkIsOpen();
      return pending.add(readAt(descriptor, buffer, 0, buffer.length, null));
    };
    for (;;) {
      const { bytesRead } = await whenReady(readNext, "EAGAIN", signal);
      if (bytesRead === 0) return;
      yield buffer.slice(0, bytesRead);
    }
  }
  function release(): Promise<void> {
    // A socket owns its descriptor.
    closing ??= socket === undefined ? pending.closeAfterwards(descriptor) : Promise.resolve(void socket.destroy());
    return closing;
  }
  return new Pipe(name, isFifo && WITHOUT_BLOCKING !== 0 ? fromSocket() : fromReads(), release, signal);
}
