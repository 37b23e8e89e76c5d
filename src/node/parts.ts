// Reads a file part by part, with the same batches for any number of threads. A part that was read ahead counts
// only if it began where the one before ended and has the same columns and types. If not, it is read again.
import { type Findings, joinStates, sameType } from "../decode/column-state.js";
import type { Position } from "../decode/scanner.js";
import type { Collected } from "../sinks/column-collector.js";
import type { Layout } from "../table/plan.js";
import type { TableBatch } from "../table/table-reader.js";
import { type InputFile, readFully } from "./file.js";
import { LOOK_BACK_BYTES, type Part, PartReader, type PartResult, sameNames, type Task } from "./part-reader.js";
import { PartWorker } from "./part-worker.js";
import { SharedDictionaries } from "./shared-dictionaries.js";
import type { Job } from "./sink-orders.js";

const PART_BYTES = 1 << 20;
/** Enough that a worker has work while this thread is busy with its own. */
const PARTS_PER_WORKER = 12;
const OWN_PARTS = 2;

/** The rows to read: those from `position` to the byte `end`. */
export interface RowSpan {
  readonly layout: Layout;
  readonly position: Position;
  readonly end: number;
  readonly findings: Findings;
  /** The lines before them, if the format needs those. */
  readonly before: Uint8Array | undefined;
}

export class PartSequence {
  private position: Position;
  private findings: Findings;
  private readonly count: number;
  private readonly reader: PartReader;
  private readonly dictionaries = new SharedDictionaries();
  private readonly workers: PartWorker[] = [];
  /** How many parts have been given to some thread. */
  private claimed = 0;
  private readonly readers = new Map<number, PartWorker>();
  private readonly guesses = new Map<number, PartResult | undefined>();
  /** The parts that this thread is to parse, while their bytes come in. */
  private readonly own: { readonly index: number; readonly bytes: Promise<Uint8Array> }[] = [];
  private readonly spareBuffers: ArrayBufferLike[] = [];

  constructor(
    private readonly file: InputFile,
    private readonly span: RowSpan,
    private readonly job: Job,
    private readonly threads: number,
  ) {
    this.position = span.position;
    this.findings = span.findings;
    // The last part takes the remainder too, so that it never holds just a cut-off line.
    this.count = Math.max(Math.floor((span.end - span.position.offset) / PART_BYTES), 1);
    this.reader = new PartReader(span.layout.plan, span.before);
  }

  async *batches(signal: AbortSignal | undefined): AsyncGenerator<TableBatch<unknown>, void, undefined> {
    const { plan } = this.span.layout;
    try {
      while (this.workers.length < Math.min(this.threads - 1, this.count - OWN_PARTS)) {
        this.workers.push(new PartWorker(plan, this.file.descriptor));
      }
      // A record that runs on through many parts is tried again only when twice as much of it is at hand.
      let worthTrying = 0;
      for (let index = 0; index < this.count; index++) {
        const part = this.part(index);
        let ahead = await this.readAhead(index);
        signal?.throwIfAborted();
        if (part.end < worthTrying && !part.final) continue;
        const { offset } = this.position;
        if (ahead !== undefined && !(ahead instanceof Uint8Array) && this.holds(ahead)) {
          yield this.accept(ahead, true);
          if (!ahead.batch.hasMore) continue;
        }
        if (!(ahead instanceof Uint8Array) || offset < part.from)
          ahead = await this.load(this.position.offset, part.end);
        for (let hasMore = true; hasMore; ) {
          signal?.throwIfAborted();
          const batch = this.readInTurn(part, ahead);
          hasMore = batch.hasMore;
          yield batch;
          if (this.position.row >= plan.maxRows) return;
        }
        this.spareBuffers.push(ahead.buffer);
        worthTrying = this.position.offset === offset ? offset + 2 * (part.end - offset) : 0;
      }
    } finally {
      this.reader.close();
      await Promise.allSettled([...this.workers.map((worker) => worker.stop()), ...this.own.map(({ bytes }) => bytes)]);
    }
  }

  private get task(): Task {
    return { findings: this.findings, order: this.job.order, earlierProblems: this.job.earlierProblems };
  }

  private part(index: number): Part {
    const { position, end } = this.span;
    const start = position.offset + index * PART_BYTES;
    const final = index === this.count - 1;
    return {
      from: Math.max(start - LOOK_BACK_BYTES, position.offset),
      start,
      end: final ? end : start + PART_BYTES,
      final,
    };
  }

  private load(from: number, end: number): Promise<Uint8Array> {
    const spare = this.spareBuffers.pop();
    const buffer =
      spare !== undefined && spare.byteLength >= end - from ? spare : new ArrayBuffer(end - from + LOOK_BACK_BYTES);
    const bytes = readFully(this.file.descriptor, new Uint8Array(buffer, 0, end - from), from);
    bytes.catch(() => {});
    return bytes;
  }

  /** Workers wait for the first part, which shows most types. */
  private handOut(turn: number): void {
    const horizon = Math.min(turn + OWN_PARTS + 2 * PARTS_PER_WORKER * this.workers.length, this.count);
    for (; this.claimed < horizon; this.claimed++) {
      const index = this.claimed;
      const part = this.part(index);
      const worker = turn === 0 ? undefined : this.workers.find((each) => each.backlog < PARTS_PER_WORKER);
      if (worker !== undefined) {
        this.readers.set(index, worker);
        worker.submit({ part, task: this.task }, (result) => this.guesses.set(index, result));
      } else if (this.own.length < OWN_PARTS) this.own.push({ index, bytes: this.load(part.from, part.end) });
      else return;
    }
  }

  /** What has been done for the part whose turn it is: its bytes, or a guess. Meanwhile it reads later parts. */
  private async readAhead(turn: number): Promise<PartResult | Uint8Array | undefined> {
    while (!this.guesses.has(turn)) {
      this.handOut(turn);
      const next = this.own.shift();
      if (next === undefined) {
        await this.readers.get(turn)?.progress();
        continue;
      }
      const bytes = await next.bytes;
      this.handOut(turn);
      if (next.index === turn) return bytes;
      this.guesses.set(next.index, this.reader.guess(bytes, this.part(next.index), this.task));
      this.spareBuffers.push(bytes.buffer);
    }
    const guess = this.guesses.get(turn);
    this.guesses.delete(turn);
    this.readers.delete(turn);
    this.handOut(turn);
    return guess;
  }

  private holds({ before, batch, kind }: PartResult): boolean {
    const { names, states } = this.findings;
    const isWanted = kind === this.job.order.kind || this.job.order.kind === "types";
    if (!isWanted || before.offset !== this.position.offset || !sameNames(batch.names, names)) return false;
    return batch.states.every((state, at) => sameType(state, states[at]));
  }

  /** `bytes` end where the part does. */
  private readInTurn(part: Part, bytes: Uint8Array): TableBatch<unknown> {
    const { position, job } = this;
    const rest = bytes.subarray(bytes.length - (part.end - position.offset));
    const direct = this.workers.length === 0 ? job.direct : undefined;
    return this.accept(this.reader.read(rest, part.final, position, this.task, direct), false);
  }

  /** Moves a result to its place in the file. */
  private accept({ batch, kind, before, after }: PartResult, wasGuessed: boolean): TableBatch<unknown> {
    const { row, line } = this.position;
    const lines = line - before.line;
    for (const problem of lines === 0 ? [] : batch.problems.flat())
      Object.assign(problem, { line: problem.line + lines });
    for (const remark of batch.remarks) remark.line += lines;
    if (kind === "collect") this.dictionaries.recode(batch.part as Collected[]);
    const states = wasGuessed
      ? batch.states.map((state, at) => joinStates(this.findings.states[at], state, lines))
      : batch.states;
    this.position = { ...after, row: row + batch.rowCount, line: after.line + lines };
    this.findings = { names: batch.names, states };
    // A footer counts as read with the last row.
    const endsRows = after.offset === this.span.end && this.span.layout.plan.dialect.skipFooter;
    this.file.bytesRead = endsRows ? this.file.size : after.offset;
    return Object.assign(batch, { start: row, states, layout: this.span.layout, after: this.position });
  }
}
