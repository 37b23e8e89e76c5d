// Copies rejected rows from the input, so that they keep their own bytes whatever the encoding. With the lines that
// name their fields, they make a file that can be read as the input was.

import { errorOf, option, say } from "../base/advice.js";
import { concatBytes, encodeUtf8 } from "../base/utf8.js";
import { CodePage } from "../input/code-page.js";
import { isLineEnd, LF } from "../input/lines.js";
import type { OutputProduct } from "../write/sink.js";
import type { TableInput } from "./inputs.js";
import type { OutputFile } from "./output-file.js";
import { RegularFile } from "./regular-file.js";
import type { FileBatch } from "./run.js";

/** Text in the encoding of an input, which has a byte for each character unless it is UTF-8 or UTF-16. */
function encodedAs(text: string, encoding: string | undefined): Uint8Array {
  if (encoding === undefined) return encodeUtf8(text);
  if (!encoding.startsWith("utf-16"))
    return Uint8Array.from(text, (each) => CodePage.of(encoding).characters.indexOf(each));
  const bytes = Buffer.from(text, "utf16le");
  return encoding === "utf-16le" ? bytes : bytes.swap16();
}

/** Reads a file's text forwards. */
class Copier {
  private readonly chunks: AsyncIterator<Uint8Array>;
  private chunk: Uint8Array = new Uint8Array(0);
  /** Of the chunk's first byte. */
  private offset = 0;

  constructor(readonly input: TableInput) {
    this.chunks = input.text({ bytesRead: 0 })[Symbol.asyncIterator]();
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
        if (done) throw new Error(`${this.input.name} changed while it was being read`);
        this.chunk = new Uint8Array(value.buffer, value.byteOffset, value.length);
      }
    }
    if (this.input instanceof RegularFile) await this.input.checkUnchanged();
    return concatBytes(pieces);
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}

export class RejectsWriter {
  count = 0;
  private copier: Copier | undefined;
  /** All that precedes the first row of the file whose rows were written last. */
  private header: Uint8Array | undefined;
  private fields: string | undefined;
  /** Set after a file's last line that had no line end. */
  private lackedLineEnd: Uint8Array | undefined;

  constructor(private readonly output: OutputFile) {}

  private async write(bytes: Uint8Array): Promise<void> {
    if (bytes.length === 0) return;
    if (this.lackedLineEnd !== undefined) await this.output.write(this.lackedLineEnd);
    this.lackedLineEnd = undefined;
    await this.output.write(bytes);
  }

  /** The first file's header stands above its rows, and a later file's wherever it differs. */
  private async beginFile({ input, layout: { firstRow, encoding, hasTrueOffsets } }: FileBatch): Promise<Copier> {
    if (!hasTrueOffsets)
      throw errorOf(
        RangeError,
        say`${option("rejects")} cannot be kept from a file in ${encoding ?? ""}: convert it to UTF-8 first`,
      );
    await this.close();
    this.copier = new Copier(input);
    const header = await this.copier.copy([0, firstRow.offset]);
    if (this.header === undefined || Buffer.compare(header, this.header) !== 0) await this.write(header);
    this.header = header;
    return this.copier;
  }

  async add(batch: FileBatch<OutputProduct>): Promise<void> {
    const { rejects = [] } = batch.product;
    const { encoding, plan } = batch.layout;
    if (rejects.length === 0 && this.header !== undefined) return;
    const copier = this.copier?.input === batch.input ? this.copier : await this.beginFile(batch);
    const lineFeed = encodedAs("\n", encoding);
    for (const { fields, bounds } of rejects) {
      if (fields !== undefined && fields !== this.fields) await this.write(encodedAs(`#Fields: ${fields}\n`, encoding));
      this.fields = fields;
      const rows = await copier.copy(bounds);
      await this.write(rows);
      const endsLine = isLineEnd(rows[rows.length - lineFeed.length + lineFeed.indexOf(LF)]);
      if (!endsLine && plan.dialect.separator === undefined) this.lackedLineEnd = lineFeed;
      this.count += bounds.length / 2;
    }
  }

  async close(): Promise<void> {
    await this.copier?.close();
    this.copier = undefined;
  }
}
