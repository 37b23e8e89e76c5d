// Bytes that a writer has to hold back: the first in memory, and the rest in a temporary file.
import { copyBytes } from "../base/utf8.js";
import { NamelessFile, temporaryFolder } from "./nameless-file.js";

/** A small job is done within this much. Setting a large buffer aside would cost it a garbage collection. */
const FIRST_BYTES = 1 << 18;

export class Spool {
  length = 0;
  private memory = new Uint8Array(0);
  private readonly file = new NamelessFile();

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
    if (kept < bytes.length) this.spill(bytes.subarray(kept));
    this.length += bytes.length;
  }

  private spill(bytes: Uint8Array): void {
    try {
      this.file.append(bytes);
    } catch (cause) {
      const need = `this table needs a temporary file in ${temporaryFolder()}; set TMPDIR to use another folder`;
      throw new Error(`${need}: ${(cause as Error).message}`, { cause });
    }
  }

  /** Fills `target` with the bytes from `position` on. */
  read(position: number, target: Uint8Array): void {
    const kept = this.memory.subarray(position, position + target.length);
    target.set(kept);
    this.file.read(position + kept.length - this.memoryBytes, target.subarray(kept.length));
  }

  /** Starts empty again, and gives up the file. */
  clear(): void {
    this.length = 0;
    this.file.close();
  }
}
