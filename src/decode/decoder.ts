import type { Bits } from "../base/bitmap.js";
import type { ProblemData } from "../base/errors.js";
import { sameLength } from "../input/transcoder.js";
import type { Kernel } from "../kernel/kernel.js";
import { Lease } from "../kernel/lease.js";
import { DEFAULT_MAX_PROBLEMS } from "../values/options/token-options.js";
import { Attempt } from "./attempt.js";
import type { Findings } from "./column-state.js";
import type { Field } from "./field.js";
import { ProblemLog } from "./problem-log.js";
import type { Input, Position, Remark, Scanner, StoredInput } from "./scanner.js";
import type { Sink } from "./sink.js";
import { WindowLoop } from "./window-loop.js";

/** Some rows, as plain data. All of them were read in the types of `states`. */
export interface Batch<Product> extends Findings {
  /** The first row's position in the whole input. */
  readonly start: number;
  readonly rowCount: number;
  /** How many of the bytes were used. */
  readonly consumed: number;
  /** Whether the batch was full before the whole records ran out. */
  readonly hasMore: boolean;
  /** Set when the rows that the sink held from earlier batches no longer hold. It has been cleared. */
  readonly outdatesSink: boolean;
  /** By column. A column without failures has no entry. */
  readonly problems: ProblemData[][];
  readonly failedCells: number;
  /** The rows that failed in a batch without columns. Their problems stand in for the first column's. */
  readonly failedRows: Bits;
  /** The kernel's SAW_ flags. */
  readonly saw: number;
  readonly remarks: Remark[];
  readonly product: Product;
}

export interface Limits {
  readonly maxRows?: number;
  readonly maxProblems?: number;
}

/**
 * When rows have to be read again, the rest of the input is first read for its types, so that twice is enough.
 * Near the start it is cheaper to begin again at once; doing that only a few times keeps the work linear.
 */
export function restartsAtOnce(shareRead: number, restarts: number): boolean {
  return shareRead < 1 / 8 && restarts < 4;
}

/** The resumable core under every API: give it bytes, take a batch, and give it the unused bytes again with more. */
export class Decoder {
  private readonly lease = new Lease();
  private readonly maxRows: number;
  private readonly maxProblems: number;
  /** The SAW_ flags of the batches so far. */
  private sawEarlier = 0;

  /** A scanner that discovers fields appends them to `fields`. */
  constructor(
    private readonly scanner: Scanner,
    readonly fields: Field[],
    public position: Position,
    { maxRows = Infinity, maxProblems = DEFAULT_MAX_PROBLEMS }: Limits,
  ) {
    this.maxRows = Math.min(maxRows, scanner.rowCount ?? Infinity);
    this.maxProblems = maxProblems;
  }

  get isFull(): boolean {
    return this.position.row >= this.maxRows;
  }

  /** After the last batch, an error or this call, its dictionaries are gone and it cannot be used again. */
  close(): void {
    this.lease.end();
  }

  /** Shows the scanner lines that precede the input, for a format in which a line depends on the one before. */
  lookBack(bytes: Uint8Array): void {
    const input = { bytes, final: false, measure: sameLength };
    const scanAll = (kernel: Kernel): void => {
      const loop = new WindowLoop(kernel, this.scanner, input, this.position);
      loop.setBody([]);
      loop.run();
    };
    this.lease.use(scanAll, () => true);
  }

  /** `earlierProblems` is how many each column already has, when the batches will be joined. */
  decode<Product>(
    input: Input | StoredInput,
    sink: Sink<Product>,
    earlierProblems?: readonly number[],
  ): Batch<Product> {
    return this.lease.use(
      (kernel) => this.readBatch(kernel, input, sink, earlierProblems),
      ({ hasMore }) => hasMore || !input.final,
    );
  }

  private readBatch<Product>(
    kernel: Kernel,
    input: Input | StoredInput,
    sink: Sink<Product>,
    earlier?: readonly number[],
  ): Batch<Product> {
    const { scanner, fields, maxRows, maxProblems, position: start } = this;
    const holdsRows = sink.holdsRows === true;
    const sawEarlier = holdsRows ? this.sawEarlier : 0;
    for (let restarts = 0; ; restarts++) {
      const loop = new WindowLoop(kernel, scanner, input, start);
      const log = new ProblemLog(fields, maxProblems, earlier, scanner.lineField);
      const givesUp = (shareRead: number): boolean => !holdsRows && restartsAtOnce(shareRead, restarts);
      const attempt = new Attempt(loop, sink, log, {
        fields,
        maxRows,
        maxProblems,
        sawEarlier,
        isJoined: earlier !== undefined,
        givesUp,
      });
      attempt.run();
      if (attempt.sink !== sink) sink.clear?.();
      if (attempt.sink !== sink && !holdsRows) continue;
      this.position = loop.position;
      this.sawEarlier |= loop.saw;
      return {
        names: fields.map(({ name }) => name),
        states: fields.map(({ state }) => state),
        start: start.row,
        rowCount: this.position.row - start.row,
        consumed: loop.consumed,
        hasMore: attempt.isFull && loop.bytesLeft > 0 && !this.isFull,
        outdatesSink: attempt.sink !== sink,
        problems: log.problems,
        failedCells: log.failedCells,
        failedRows: log.failedRows,
        saw: loop.saw,
        remarks: loop.remarks,
        product: sink.endBatch(fields),
      };
    }
  }
}
