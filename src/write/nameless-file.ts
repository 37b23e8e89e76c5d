import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { join } from "node:path";

export const temporaryFolder = (): string => process.getBuiltinModule("node:os").tmpdir();

/** A hidden name in `folder` that no file has. */
export const hiddenPathIn = (folder: string): string => join(folder, `.numlane-${crypto.randomUUID()}.tmp`);

/** A temporary file, made on the first write. It has no name, so it is gone however the process ends. */
export class NamelessFile {
  private descriptor: number | undefined;

  append(bytes: Uint8Array): void {
    if (this.descriptor === undefined) {
      const path = hiddenPathIn(temporaryFolder());
      this.descriptor = openSync(path, "wx+", 0o600);
      unlinkSync(path);
    }
    for (let at = 0; at < bytes.length; ) at += writeSync(this.descriptor, bytes, at);
  }

  /** Fills `target` with the bytes from `position` on. */
  read(position: number, target: Uint8Array): Uint8Array {
    for (let at = 0; at < target.length; ) {
      const read = readSync(this.descriptor as number, target, at, target.length - at, position + at);
      if (read === 0) throw new Error("a temporary file was cut short");
      at += read;
    }
    return target;
  }

  /** It is empty afterwards. */
  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
