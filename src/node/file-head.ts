import type { Position } from "../decode/scanner.js";
import { type BatchReader, readBatches } from "../decode/stream.js";
import { HEAD_BYTES } from "../detect/head.js";
import type { Layout } from "../formats/plan.js";
import { InputHead, transcoderFor } from "../read/input-head.js";
import { type ByteSource, InputFile } from "./file.js";
import { type FileSettings, tableOptionsOf } from "./options.js";

/** What a file's first lines say, and where its rows start. */
export interface FileHead {
  readonly layout: Layout;
  readonly position: Position;
  /** Absent for UTF-8. */
  readonly encoding: string | undefined;
  /** Whether offsets count the file's own bytes. */
  readonly hasTrueOffsets: boolean;
}

export async function readHead(file: InputFile, options: FileSettings): Promise<FileHead> {
  const transcoder = transcoderFor(options);
  const head = new InputHead(tableOptionsOf(options), transcoder);
  const reader: BatchReader<FileHead> = {
    get bytesWanted() {
      // Unlike a live stream, a file can show the habits of its rows even when all options are stated.
      return Math.max(head.bytesWanted, HEAD_BYTES + 1);
    },
    isFull: false,
    read(input) {
      const consumed = head.read(input);
      const { layout, position } = head;
      const { foreignEncoding: encoding, measuresExactly: hasTrueOffsets } = transcoder;
      return { consumed, batch: layout && { layout, position, encoding, hasTrueOffsets } };
    },
  };
  for await (const found of readBatches(file.text(), reader, transcoder, options.signal)) return found;
  throw new Error("numlane has a bug: the input ended without a layout");
}

export function checkSplittable(file: ByteSource, head?: FileHead): asserts file is InputFile {
  if (!(file instanceof InputFile) || !file.isRegular) {
    throw new RangeError("a pipe, or a file without a true size, cannot be read in ranges: save it to a file first");
  }
  if (file.isPacked)
    throw new RangeError(`${file.name} is a gzip file, which cannot be read in ranges: unpack it first`);
  if (head?.hasTrueOffsets === false) {
    throw new RangeError(`a file in ${head.encoding} cannot be read in ranges: convert it to UTF-8 first`);
  }
}
