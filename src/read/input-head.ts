// The start of a table's input: its encoding, and its layout as it is without the footer.
import type { Input, Position } from "../decode/scanner.js";
import { FooterSearch } from "../formats/footer.js";
import type { TableSettings } from "../formats/options.js";
import type { Layout } from "../formats/plan.js";
import { afterLine } from "../input/lines.js";
import { Transcoder } from "../input/transcoder.js";
import { HeadReader } from "./head-reader.js";

const WESTERN_NOTE = "The input is not UTF-8 and was read as Windows-1252; set encoding to override.";

/** The encoding is detected only where the reading waits for a sample anyway. */
export function transcoderFor(options: TableSettings): Transcoder {
  const transcoder = new Transcoder(options.encoding);
  const afterSkipping = options.skipRows ? { ...options, skipRows: 0 } : options;
  transcoder.detects = options.encoding === undefined && new HeadReader(afterSkipping).bytesWanted > 0;
  return transcoder;
}

/** A long footer is looked for again only when half as much more is at hand, which keeps the work linear. */
export const wantedAfterHolding = (heldBytes: number): number => (heldBytes > 4096 ? heldBytes * 1.5 : 0);

export class InputHead {
  /** Set once the first row is reached. */
  layout: Layout | undefined;
  private readonly reader: HeadReader;
  private heldBytes = 0;

  constructor(
    private readonly options: TableSettings,
    private readonly transcoder: Transcoder,
  ) {
    this.reader = new HeadReader(options);
  }

  get bytesWanted(): number {
    return Math.max(this.reader.bytesWanted + this.heldBytes, wantedAfterHolding(this.heldBytes));
  }

  /** Of the first row. */
  get position(): Position {
    return this.reader.position(this.transcoder.markBytes);
  }

  /** Returns how many bytes it is done with. */
  read(input: Input): number {
    const { reader, transcoder } = this;
    const consumed = reader.read(this.options.skipFooter ? this.withoutFooter(input) : input, transcoder.markBytes);
    const { layout } = reader;
    const encoding = transcoder.detectedEncoding;
    this.layout =
      layout === undefined || encoding === undefined
        ? layout
        : { ...layout, options: { ...layout.options, encoding }, notes: [WESTERN_NOTE, ...layout.notes] };
    return consumed;
  }

  private withoutFooter(input: Input): Input {
    const { bytes, final } = input;
    // However long the footer, the first line stays, as it may have the names.
    const linesKept = final ? (this.options.skipRows ?? 0) - this.position.line + 2 : 0;
    let least = 0;
    for (let line = 0; line < linesKept && least < bytes.length; line++) least = afterLine(input, least);
    const end = Math.max(new FooterSearch(bytes, this.options).start(final), least);
    this.heldBytes = bytes.length - end;
    return { ...input, bytes: bytes.subarray(0, end) };
  }
}
