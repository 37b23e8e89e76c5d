// Bytes that a writer has to hold back: the first in memory, and the rest in a temporary file.
import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { join } from "node:path";
import { copyBytes } from "../base/utf8.js";

/** A small job is done within this much. Setting a large buffer aside would cost it a garbage collection. */
const FIRST_BYTES = 1 << 18;

const temporaryFolder = (): string => process.getBuiltinModule("node:os").tmpdir();

/** A file without a name is gone with its descriptor, however the process ends. */
function openNamelessFile(): number {
  const path = join(temporaryFolder(), `.numlane-${crypto.randomUUID()}.tmp`);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}

export class Spool {
  length = 0;
  private memory = new Uint8Array(0);
  private descriptor: number | undefined;

  constructor(private readonly memoryBytes: number) {}

  add(bytes: Uint8Array): void {
    const { length, memoryBytes } = this;
    const kept = Math.max(Math.min(bytes.length, memoryBytes - length), 0);
    if (kept > 0 && length + kept > this.memory.length) {
      const earlier = this.memory.subarray(0, length);
      this.memory = new Uint8Array(length + kept <= FIRST_BYTES ? FIRST_BYTES : memoryBytes);
      this.memory.set(earlier);
    }
    if (kept > 0) copyBytes(bytes.subarray(0, kept), this.memory, length);
    if (kept < bytes.length) this.spill(bytes.subarray(kept), length + kept - memoryBytes);
    this.length += bytes.length;
  }

  private spill(bytes: Uint8Array, position: number): void {
    try {
      this.descriptor ??= openNamelessFile();
      for (let at = 0; at < bytes.length; )
        at += writeSync(this.descriptor, bytes, at, bytes.length - at, position + at);
    } catch (cause) {
      const need = `this table needs a temporary file in ${temporaryFolder()}; set TMPDIR to use another folder`;
      throw new Error(`${need}: ${(cause as Error).message}`, { cause });
    }
  }

  /** Fills `target` with the bytes from `position` on. */
  read(position: number, target: Uint8Array): void {
    const kept = this.memory.subarray(position, position + target.length);
    target.set(kept);
    for (let at = kept.length; at < target.length; ) {
      const read = readSync(
        this.descriptor as number,
        target,
        at,
        target.length - at,
        position + at - this.memoryBytes,
      );
      if (read === 0) throw new Error("a temporary file was cut short");
      at += read;
    }
  }

  /** Starts empty again, and gives up the file. */
  clear(): void {
    const { descriptor } = this;
    this.length = 0;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
