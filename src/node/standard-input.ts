import type { ByteSource } from "./file.js";
import { textOf } from "./stored-text.js";
import { chunksOf } from "./waiting.js";

/** The process's standard input, which can be read once. */
export class StandardInput implements ByteSource {
  readonly name = "the input";
  readonly size = 0;
  bytesRead = 0;

  constructor(private readonly signal?: AbortSignal) {}

  text(): AsyncIterable<Uint8Array> {
    return textOf(chunksOf(process.stdin, this.signal), this, this.signal);
  }
}
