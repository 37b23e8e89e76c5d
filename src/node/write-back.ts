// Gets a file from the system's cache to its disk. Most of it goes while the rest is still being made, so that little
// is left to wait for at the end.

import fs from "node:fs";

const BYTES_BETWEEN_SYNCS = 4 << 20;
/** These say that the file system cannot sync, or that Node's permission model forbids it. No data was lost. */
const CANNOT_SYNC = ["EINVAL", "ENOSYS", "ENOTSUP", "EOPNOTSUPP", "ERR_ACCESS_DENIED"];

export class WriteBack {
  private unsyncedBytes = 0;
  private running: Promise<void> | undefined;
  /** Kept, because Linux reports a failed write to one sync only, and lets the next succeed. */
  private failure: Error | undefined;

  /** `described` adds to an error which file it is about. */
  constructor(
    private readonly descriptor: number,
    private readonly described: (error: Error) => Error,
  ) {}

  /** Counts bytes that were written. Throws if earlier ones did not reach the disk. */
  add(bytes: number): void {
    if (this.failure !== undefined) throw this.failure;
    this.unsyncedBytes += bytes;
    if (this.unsyncedBytes < BYTES_BETWEEN_SYNCS || this.running !== undefined) return;
    this.unsyncedBytes = 0;
    this.running = this.sync(fs.fdatasync).then(() => {
      this.running = undefined;
    });
  }

  /** Resolves when the whole file is on the disk. */
  async finish(): Promise<void> {
    await Promise.all([this.running, this.sync(fs.fsync)]);
    if (this.failure !== undefined) throw this.failure;
  }

  /** Await this before closing the descriptor, whose number another file may then get. */
  async idle(): Promise<void> {
    await this.running;
  }

  private async sync(call: (descriptor: number, done: fs.NoParamCallback) => void): Promise<void> {
    try {
      await new Promise<void>((resolve, reject) =>
        call(this.descriptor, (error) => (error ? reject(error) : resolve())),
      );
    } catch (error) {
      if (!CANNOT_SYNC.includes((error as NodeJS.ErrnoException).code ?? ""))
        this.failure ??= this.described(error as Error);
    }
  }
}
