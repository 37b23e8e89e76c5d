import { type Findings, NO_FINDINGS } from "../decode/column-state.js";
import type { Batch, Decoder } from "../decode/decoder.js";
import type { Input, Position } from "../decode/scanner.js";
import type { Sink } from "../decode/sink.js";
import type { BatchReader, Read } from "../decode/stream.js";
import type { Transcoder } from "../input/transcoder.js";
import { decoderFor } from "./formats/index.js";
import { HeadReader } from "./head-reader.js";
import type { TableSettings } from "./options.js";
import type { Layout } from "./plan.js";

/** A batch, with the layout that it was read by and the place where it ends. */
export interface TableBatch<Part> extends Batch<Part> {
  readonly layout: Layout;
  readonly after: Position;
}

/** Where the next batch goes. Its reader looks each time, so it can change between batches. */
export interface Target<Part> {
  readonly sink: Sink<Part>;
  /** How many problems each column has already, when the batches will be joined. */
  readonly earlierProblems?: readonly number[];
}

/** Reads rows in order, from a known place. */
export class RowReader<Part> implements BatchReader<TableBatch<Part>> {
  readonly bytesWanted = 0;
  readonly decoder: Decoder;
  private hasRead = false;

  constructor(
    private readonly layout: Layout,
    position: Position,
    findings: Findings,
    private readonly target: Target<Part>,
  ) {
    this.decoder = decoderFor(layout.plan, position, findings);
  }

  /** Even a table without rows has a batch, for its names. */
  get isFull(): boolean {
    return this.hasRead && this.decoder.isFull;
  }

  read(input: Input): Read<TableBatch<Part>> {
    const { decoder, target, layout } = this;
    const batch = decoder.decode(input, target.sink, target.earlierProblems);
    this.hasRead = true;
    // Here and wherever a batch is passed on, it is extended in place: V8 gives each spread copy a shape of its own,
    // and those outlive the batch.
    const { consumed, hasMore } = batch;
    return { consumed, hasMore, batch: Object.assign(batch, { layout, after: decoder.position }) };
  }

  close(): void {
    this.decoder.close();
  }
}

/** Reads a table from its first byte. */
export class TableReader<Part> implements BatchReader<TableBatch<Part>> {
  private readonly head: HeadReader;
  private rows: RowReader<Part> | undefined;

  /** `findings` are those of an earlier pass over the same input. */
  constructor(
    options: TableSettings,
    private readonly transcoder: Transcoder,
    private readonly target: Target<Part>,
    private readonly findings: Findings = NO_FINDINGS,
  ) {
    this.head = new HeadReader(options);
  }

  get bytesWanted(): number {
    return this.head.bytesWanted;
  }

  get isFull(): boolean {
    return this.rows?.isFull ?? false;
  }

  read(input: Input): Read<TableBatch<Part>> {
    if (this.rows !== undefined) return this.rows.read(input);
    const { head, transcoder } = this;
    const skipped = head.read(input, transcoder.markBytes);
    if (head.layout === undefined) return { consumed: skipped, batch: undefined };
    this.rows = new RowReader(head.layout, head.position(transcoder.markBytes), this.findings, this.target);
    const read = this.rows.read({ ...input, bytes: input.bytes.subarray(skipped) });
    return { ...read, consumed: skipped + read.consumed };
  }

  close(): void {
    this.rows?.close();
  }
}
