// Copies rejected rows from the input, so that they keep their own bytes whatever the encoding.
import { concatBytes } from "../base/utf8.js";
import { InputFile } from "./file.js";
import type { FileBatch } from "./file-batches.js";
import { readHead } from "./file-head.js";
import type { FileSettings } from "./options.js";
import type { OutputFile } from "./output-file.js";

const LINE_FEEDS: Readonly<Record<string, readonly number[]>> = { "utf-16le": [10, 0], "utf-16be": [0, 10] };

/** Reads a file's text forwards. */
class Copier {
  private readonly chunks: AsyncIterator<Uint8Array>;
  private chunk: Uint8Array = new Uint8Array(0);
  /** Of the chunk's first byte. */
  private offset = 0;

  constructor(private readonly file: InputFile) {
    this.chunks = file.text()[Symbol.asyncIterator]();
  }

  /** `bounds` are starts and ends in turn, none of them before the last that was asked for. */
  async copy(bounds: readonly number[]): Promise<Uint8Array> {
    const pieces: Uint8Array[] = [];
    for (let at = 0; at < bounds.length; at += 2) {
      for (let start = bounds[at]; start < bounds[at + 1]; ) {
        if (start < this.offset + this.chunk.length) {
          pieces.push(this.chunk.slice(start - this.offset, bounds[at + 1] - this.offset));
          start += pieces[pieces.length - 1].length;
          continue;
        }
        this.offset += this.chunk.length;
        const { done, value } = await this.chunks.next();
        if (done) throw new Error(`${this.file.name} changed while it was being read`);
        this.chunk = new Uint8Array(value.buffer, value.byteOffset, value.length);
      }
    }
    return concatBytes(pieces);
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
    await this.file.close();
  }
}

export class RejectsWriter {
  count = 0;
  private current:
    | { source: FileBatch["source"]; copier: Copier; header: Uint8Array; lineFeed: Uint8Array }
    | undefined;
  private writtenHeader: Uint8Array | undefined;
  /** Set after a file's last line that had no line end. */
  private lackedLineEnd: Uint8Array | undefined;

  constructor(
    private readonly output: OutputFile,
    private readonly settings: FileSettings,
  ) {}

  private async begin(source: FileBatch["source"]): Promise<NonNullable<RejectsWriter["current"]>> {
    await this.close();
    const file = await InputFile.open((source as InputFile).name, this.settings.signal);
    try {
      const { position, encoding, hasTrueOffsets } = await readHead(file, { ...this.settings, knownColumns: [] });
      if (!hasTrueOffsets)
        throw new RangeError(`rejects cannot be kept from a file in ${encoding}: convert it to UTF-8 first`);
      const copier = new Copier(file);
      const header = await copier.copy([0, position.offset]);
      this.current = { source, copier, header, lineFeed: Uint8Array.from(LINE_FEEDS[encoding ?? ""] ?? [10]) };
      return this.current;
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  private async write(bytes: Uint8Array, lineFeed: Uint8Array): Promise<void> {
    if (bytes.length === 0) return;
    if (this.lackedLineEnd !== undefined) await this.output.write(this.lackedLineEnd);
    await this.output.write(bytes);
    const last = bytes[bytes.length - lineFeed.length + lineFeed.indexOf(10)];
    const isMidLine = this.settings.separator !== undefined || bytes === this.current?.header;
    this.lackedLineEnd = last === 10 || last === 13 || isMidLine ? undefined : lineFeed;
  }

  /** The first file's header stands above its rows, and a later file's wherever it differs. */
  async add(source: FileBatch["source"], bounds: readonly number[]): Promise<void> {
    if (bounds.length === 0 && this.writtenHeader !== undefined) return;
    const { copier, header, lineFeed } = this.current?.source === source ? this.current : await this.begin(source);
    if (this.writtenHeader === undefined || Buffer.compare(header, this.writtenHeader) !== 0)
      await this.write(header, lineFeed);
    this.writtenHeader = header;
    await this.write(await copier.copy(bounds), lineFeed);
    this.count += bounds.length / 2;
  }

  async close(): Promise<void> {
    await this.current?.copier.close();
    this.current = undefined;
  }
}
