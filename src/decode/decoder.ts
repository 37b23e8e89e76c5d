import { FAILED, HAS_FAILED, SAW_DAMAGED_LINE } from "../base/abi.js";
import type { Bits } from "../base/bitmap.js";
import type { ProblemData } from "../base/errors.js";
import { isLineEnd } from "../input/lines.js";
import { sameLength } from "../input/transcoder.js";
import type { Kernel } from "../kernel/kernel.js";
import { Lease } from "../kernel/lease.js";
import { DEFAULT_MAX_PROBLEMS } from "../values/options/token-options.js";
import { type ColumnState, type Findings, rowsStillHold } from "./column-state.js";
import { convertColumn } from "./convert-column.js";
import { missingCells } from "./converters.js";
import { ABSENT, type Field } from "./field.js";
import { ProblemLog } from "./problem-log.js";
import type { Input, Position, Remark, Scanner } from "./scanner.js";
import { BATCH_CELLS, type Sink, TYPES_ONLY } from "./sink.js";
import { WindowView } from "./window-view.js";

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

/** Details take far more room than the cells do, so they too can fill a batch. */
const BATCH_PROBLEMS = 1 << 15;

/**
 * When rows have to be read again, the rest of the input is first read for its types, so that twice is enough.
 * Near the start it is cheaper to begin again at once; doing that only a few times keeps the work linear.
 */
export function restartsAtOnce(shareRead: number, restarts: number): boolean {
  return shareRead < 1 / 8 && restarts < 4;
}

/** One attempt to read the bytes of a batch. */
interface Attempt {
  /** TYPES_ONLY from the point where the rows before turn out not to hold. */
  sink: Sink<unknown>;
  /** The state that each column had when the sink last took rows; absent while the sink has none. */
  held: ColumnState[] | undefined;
  readonly log: ProblemLog;
  readonly firstRow: number;
  consumed: number;
  hasMore: boolean;
  saw: number;
  readonly remarks: Remark[];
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
      for (let at = 0; at < input.bytes.length; ) {
        at += this.scanner.scan(kernel, input, at, this.position, Infinity)?.consumed ?? Infinity;
      }
    };
    this.lease.use(scanAll, () => true);
  }

  /** `earlierProblems` is how many each column already has, when the batches will be joined. */
  decode<Product>(input: Input, sink: Sink<Product>, earlierProblems?: readonly number[]): Batch<Product> {
    return this.lease.use(
      (kernel) => this.readBatch(kernel, input, sink, earlierProblems),
      ({ hasMore }) => hasMore || !input.final,
    );
  }

  private readBatch<Product>(
    kernel: Kernel,
    input: Input,
    sink: Sink<Product>,
    earlier?: readonly number[],
  ): Batch<Product> {
    const { fields, position: start } = this;
    const holdsRows = sink.holdsRows === true;
    for (let restarts = 0; ; restarts++) {
      const held = holdsRows ? fields.map(({ state }) => state) : undefined;
      const log = new ProblemLog(fields, this.maxProblems, earlier, this.scanner.lineField);
      const attempt: Attempt = {
        sink,
        held,
        log,
        firstRow: start.row,
        consumed: 0,
        hasMore: false,
        saw: 0,
        remarks: [],
      };
      this.position = start;
      while (this.readWindow(kernel, input, attempt, sink.mostCells)) {
        if (attempt.sink !== sink && !holdsRows && restartsAtOnce(attempt.consumed / input.bytes.length, restarts))
          break;
      }
      if (attempt.sink !== sink) sink.clear?.();
      if (attempt.sink !== sink && !holdsRows) continue;
      this.sawEarlier |= attempt.saw;
      return {
        names: fields.map(({ name }) => name),
        states: fields.map(({ state }) => state),
        start: start.row,
        rowCount: this.position.row - start.row,
        consumed: attempt.consumed,
        hasMore: attempt.hasMore,
        outdatesSink: attempt.sink !== sink,
        problems: log.problems,
        failedCells: log.failedCells,
        failedRows: log.failedRows,
        saw: attempt.saw,
        remarks: attempt.remarks,
        product: sink.endBatch(fields),
      };
    }
  }

  /** Returns whether the batch goes on. */
  private readWindow(kernel: Kernel, input: Input, attempt: Attempt, mostCells: number): boolean {
    if (this.isFull) return false;
    const { scanner, fields, position } = this;
    const at = attempt.consumed;
    const windowCells = this.maxProblems > BATCH_PROBLEMS ? BATCH_PROBLEMS : BATCH_CELLS / 2;
    const mostRows = Math.min(this.maxRows - position.row, Math.ceil(windowCells / (fields.length || 1)));
    const window = scanner.scan(kernel, input, at, position, mostRows);
    if (window === undefined) return false;
    // New keys add cells to all rows of the batch, which may have to start again to stay within its size.
    if ((position.row - attempt.firstRow) * fields.length > mostCells && attempt.sink !== TYPES_ONLY) {
      attempt.sink = TYPES_ONLY;
      return false;
    }

    const end = at + window.consumed;
    const row = position.row + window.rows;
    const rowsToFill = mostCells / (fields.length || 1) - (row - attempt.firstRow);
    if (window.rows > 0) {
      const view = new WindowView(kernel, window, scanner, input, at, position);
      const mostRowsLeft = Math.min(this.maxRows - row, rowsToFill > 0 ? rowsToFill + window.rows : 0);
      attempt.sink.beginWindow?.(view, { columns: fields.length, bytesLeft: input.bytes.length - end, mostRowsLeft });
      this.convertWindow(view, attempt);
    }
    attempt.saw |= window.saw;
    for (const remark of window.remarks ?? []) {
      if (!attempt.remarks.some(({ kind }) => kind === remark.kind))
        attempt.remarks.push({ ...remark, line: position.line + remark.line });
    }
    attempt.consumed = end;
    this.position = {
      row,
      offset: position.offset + input.measure(input.bytes, at, end),
      line: position.line + window.lines,
      startsLine: isLineEnd(input.bytes[end - 1]),
      fields: window.fields ?? position.fields,
    };
    const isBatchFull = rowsToFill <= 0 || (mostCells < Infinity && attempt.log.count >= BATCH_PROBLEMS);
    attempt.hasMore = isBatchFull && end < input.bytes.length && !this.isFull;
    return !isBatchFull;
  }

  private convertWindow(view: WindowView, attempt: Attempt): void {
    const { fields } = this;
    const { held } = attempt;
    const saw = attempt.sink.holdsRows ? attempt.saw | this.sawEarlier : attempt.saw;
    attempt.held ??= [];
    for (let column = 0; column < fields.length; column++) {
      const field = fields[column];
      const isSettled = attempt.sink.take === undefined && !field.canWiden && !field.watchesMarkers;
      if (isSettled && field.options.onError !== "throw") continue;
      const spans = field.source === ABSENT ? undefined : view.spansOf(field.source);
      const firstOffset = attempt.sink.textBytes?.(field) ?? 0;
      const cells =
        spans === undefined
          ? missingCells(view, field, firstOffset)
          : (attempt.sink.flagOnly?.(view, spans, field) ?? convertColumn(view, spans, field, firstOffset));
      const holds =
        held === undefined ||
        rowsStillHold(held[column], field.state, attempt.sink.canCast, (saw & SAW_DAMAGED_LINE) !== 0);
      if (!holds) attempt.sink = TYPES_ONLY;
      attempt.held[column] = field.state;
      if (spans !== undefined && cells.flags & HAS_FAILED) attempt.log.addFailures(view, spans, column);
      attempt.sink.take?.(view, cells);
    }
    const { lineField } = this.scanner;
    if (fields.length === 0 && lineField && view.window.saw & SAW_DAMAGED_LINE) {
      const { words, base, call } = view.kernel;
      const { rows } = view.window;
      const spans = view.spansOf(0);
      call.markBlankCells(spans.befores, spans.ends, rows);
      attempt.log.addFailures(view, spans, 0);
      attempt.log.failedRows.append(words, (base + FAILED) >> 2, rows, view.position.row - attempt.firstRow, 0);
      attempt.sink.takeFailedRows?.(view);
    }
    attempt.log.endWindow(view, view.position.row - attempt.firstRow);
    attempt.sink.endWindow?.(view);
  }
}
