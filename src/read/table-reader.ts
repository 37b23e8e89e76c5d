import type { Message } from "../base/advice.js";
import { type Findings, NO_FINDINGS } from "../decode/column-state.js";
import type { Batch, Decoder } from "../decode/decoder.js";
import type { Input, Position } from "../decode/scanner.js";
import type { Sink } from "../decode/sink.js";
import type { BatchReader, Read } from "../decode/stream.js";
import { FooterSearch } from "../formats/footer.js";
import { decoderFor } from "../formats/index.js";
import type { TableSettings } from "../formats/options.js";
import type { Layout } from "../formats/plan.js";
import type { Transcoder } from "../input/transcoder.js";
import type { ReadContext } from "./head-reader.js";
import { HeadReader, wantedAfterHolding } from "./head-reader.js";
import { looksForTotals, remarkOnTotals, Tail } from "./totals.js";

/** A batch, with the layout that it was read by and the place where it ends. */
export interface TableBatch<Product> extends Batch<Product> {
  readonly layout: Layout;
  readonly after: Position;
  /** Which file it is from, when several are read. */
  readonly file?: string | undefined;
  /** In the first batch of several files: the notes that are about all of them. */
  readonly sharedNotes?: readonly Message[] | undefined;
}

/** The sink for the next batch. A reader looks it up for each batch, so it can be changed between two. */
export interface Target<Product> {
  readonly sink: Sink<Product>;
  /** How many problems each column has already, when the batches will be joined. */
  readonly earlierProblems?: readonly number[] | undefined;
}

/** Reads rows in order, from a known place. */
export class RowReader<Product> implements BatchReader<TableBatch<Product>> {
  readonly bytesWanted = 0;
  readonly decoder: Decoder;
  private hasRead = false;

  constructor(
    readonly layout: Layout,
    position: Position,
    findings: Findings,
    private readonly target: Target<Product>,
  ) {
    this.decoder = decoderFor(layout.plan, position, findings);
  }

  /** Even a table without rows has a batch, for its names. */
  get isFull(): boolean {
    return this.hasRead && this.decoder.isFull;
  }

  read(input: Input): Read<TableBatch<Product>> {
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

/** Reads a table from its first byte to its last, holding back the rows that may turn out to be its footer. */
export class TableReader<Product> implements BatchReader<TableBatch<Product>> {
  readonly transcoder: Transcoder;
  private readonly head: HeadReader;
  private readonly tail = new Tail();
  private rows: RowReader<Product> | undefined;
  private heldBytes = 0;
  /** The length of the footer, which is known once the input has ended. */
  private footerBytes: number | undefined;

  /** `findings` are those of an earlier pass over the same input. */
  constructor(
    options: TableSettings,
    private readonly target: Target<Product>,
    context: ReadContext = {},
    private readonly findings: Findings = NO_FINDINGS,
  ) {
    this.head = new HeadReader(options, context);
    this.transcoder = this.head.transcoder;
  }

  get bytesWanted(): number {
    return this.rows === undefined ? this.head.bytesWanted : wantedAfterHolding(this.heldBytes);
  }

  get isFull(): boolean {
    return this.rows?.isFull ?? false;
  }

  get columnCount(): number {
    return this.rows?.decoder.fields.length ?? 0;
  }

  read(input: Input): Read<TableBatch<Product>> {
    if (this.rows !== undefined) return this.readRows(this.rows, input);
    const { head } = this;
    const skipped = head.read(input);
    if (head.layout === undefined) return { consumed: skipped, batch: undefined };
    this.rows = new RowReader(head.layout, head.layout.firstRow, this.findings, this.target);
    const read = this.readRows(this.rows, { ...input, bytes: input.bytes.subarray(skipped) });
    return { ...read, consumed: skipped + read.consumed };
  }

  private readRows(rows: RowReader<Product>, input: Input): Read<TableBatch<Product>> {
    const { bytes, final } = input;
    const { plan } = rows.layout;
    if (plan.dialect.skipFooter) {
      this.heldBytes = this.footerBytes ?? bytes.length - new FooterSearch(bytes, plan.dialect).start(final);
      if (final) this.footerBytes = this.heldBytes;
      return rows.read({ ...input, bytes: bytes.subarray(0, bytes.length - this.heldBytes) });
    }
    const read = rows.read(input);
    if (read.batch === undefined || !looksForTotals(plan)) return read;
    const isLast = final && !read.hasMore;
    const tail = this.tail.add(read.consumed === bytes.length ? bytes : bytes.subarray(0, read.consumed), isLast);
    if (isLast) remarkOnTotals(read.batch, tail, plan, read.batch.after);
    return read;
  }

  close(): void {
    this.rows?.close();
  }
}
