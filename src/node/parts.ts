// Reads a file part by part, with the same batches for any number of threads. A part that was read ahead counts
// only if it began where the one before ended and has the same columns and types. If not, it is read again.

import { copyBytes } from "../base/utf8.js";
import { byteView } from "../column/stores.js";
import type { Collected } from "../decode/column-collector.js";
import { type Findings, joinStates, sameNames, sameType } from "../decode/column-state.js";
import type { Position } from "../decode/scanner.js";
import type { Layout } from "../formats/plan.js";
import type { TableBatch } from "../read/table-reader.js";
import type { NumberArray, NumberArrayClass } from "../values/types/descriptor.js";
import { TYPES } from "../values/types.js";
import { LOOK_BACK_BYTES, type Part, PartReader, type PartResult, type Task } from "./part-reader.js";
import type { RegularFile } from "./regular-file.js";
import type { Pass } from "./sinks.js";
import { nextTurnOfEventLoop } from "./waiting.js";
import type { PartWorker } from "./workers.js";

export const PART_BYTES = 1 << 20;
/** Enough that a worker has work while this thread is busy with its own. */
const PARTS_PER_WORKER = 4;
/** How many parts this thread may read ahead of the one that it waits for. */
const OWN_PARTS = 6;
/** The memory for what a sink makes of one part. Pages that it does not write cost nothing. */
const ARENA_BYTES = 16 * PART_BYTES;

/** The rows to read: those from `position` to the byte `end`. */
export interface RowSpan {
  readonly layout: Layout;
  readonly position: Position;
  readonly end: number;
  readonly findings: Findings;
  /** The last lines before the rows, for a format in which a line depends on the one before. */
  readonly before: Uint8Array | undefined;
  /** Offsets at which `planSplits` wants to cut. A batch ends at the last record boundary before each. */
  readonly cuts?: readonly number[] | undefined;
}

/** A part that has been given to a thread ahead of its turn. */
interface Claim {
  readonly memory: ArrayBufferLike;
  readonly worker?: PartWorker;
  isDone: boolean;
  result?: PartResult | undefined;
}

/** Where each part ends. The last takes the remainder too, so that it never holds just a cut-off line. */
function partEnds({ position, end, cuts = [] }: RowSpan): number[] {
  const count = Math.max(Math.floor((end - position.offset) / PART_BYTES), 1);
  const regular = Array.from({ length: count - 1 }, (_, index) => position.offset + (index + 1) * PART_BYTES);
  const inner = cuts.filter((cut) => cut > position.offset && cut < end);
  return [...new Set([...regular, ...inner, end])].sort((a, b) => a - b);
}

/**
 * Copies the columns of a part that was read ahead out of its arena, for a caller that keeps them. The copies are made
 * only when the part's turn has come, and go into new objects. An array in an object that has waited for long would be
 * freed only by a full garbage collection, and some 30 MB of them would pile up.
 */
function ownCopy(result: PartResult): PartResult {
  if (result.kind !== "collect") return result;
  const copyOf = <A extends NumberArray>(array: A): A => {
    const bytes = new Uint8Array(array.byteLength);
    copyBytes(byteView(array), bytes, 0);
    return new (array.constructor as NumberArrayClass)(bytes.buffer) as A;
  };
  const product = (result.batch.product as Collected[]).map((column) => {
    const { values } = column;
    if (Array.isArray(values)) return column;
    const own = "offsets" in values ? { bytes: copyOf(values.bytes), offsets: copyOf(values.offsets) } : copyOf(values);
    return { ...column, values: own };
  });
  return { ...result, batch: { ...result.batch, product } };
}

export class PartSequence {
  private position: Position;
  private findings: Findings;
  private readonly ends: number[];
  private readonly reader: PartReader;
  /** How many parts have been given to some thread. */
  private claimed = 0;
  private readonly claims = new Map<number, Claim>();

  constructor(
    private readonly file: RegularFile,
    private readonly span: RowSpan,
    private readonly pass: Pass,
    private readonly workers: readonly PartWorker[],
  ) {
    this.position = span.position;
    this.findings = span.findings;
    this.ends = partEnds(span);
    this.reader = new PartReader(span.layout.plan, file, pass.sinks, span.before);
  }

  async *batches(signal: AbortSignal | undefined): AsyncGenerator<TableBatch<unknown>, void, undefined> {
    const { plan } = this.span.layout;
    try {
      // A record that runs on through many parts is tried again only when twice as much of it is at hand,
      // which keeps the work linear.
      let worthTrying = 0;
      for (let index = 0; index < this.ends.length; index++) {
        // Workers begin after the first part, which shows most types, and compiles the kernel's pieces that they share.
        if (index === 1) for (const worker of this.workers) worker.begin(plan, this.file, this.pass.id);
        const part = this.part(index);
        const { memory, result } = await this.awaitTurn(index);
        const { offset } = this.position;
        let hasMore = part.end >= worthTrying || part.final;
        const isTried = hasMore;
        for (let guess = result && this.holds(result) ? result : undefined; hasMore; guess = undefined) {
          signal?.throwIfAborted();
          const { isJoined } = this.pass;
          const read =
            guess === undefined
              ? this.readInTurn(part, isJoined ? memory : undefined)
              : isJoined
                ? guess
                : ownCopy(guess);
          const batch = this.accept(read, guess !== undefined);
          hasMore = batch.hasMore;
          yield batch;
          if (this.position.row >= plan.maxRows) return;
        }
        this.pass.spareArenas.push(memory);
        if (isTried)
          worthTrying =
            this.position.offset === offset && part.end - offset > PART_BYTES / 2 ? 2 * part.end - offset : 0;
      }
    } finally {
      this.reader.close();
      await Promise.all(this.workers.map((worker) => worker.rest()));
    }
  }

  private taskWith(memory: Task["memory"]): Task {
    return {
      findings: this.findings,
      fields: this.position.fields,
      spec: this.pass.spec,
      earlierProblems: this.pass.earlierProblems,
      memory,
    };
  }

  private takeMemory(): ArrayBufferLike {
    // Shared memory is freed late, so it is used only where a worker needs it.
    return this.pass.spareArenas.pop() ?? new (this.workers.length > 0 ? SharedArrayBuffer : ArrayBuffer)(ARENA_BYTES);
  }

  private part(index: number): Part {
    const { ends, span } = this;
    const start = index === 0 ? span.position.offset : ends[index - 1];
    const from = Math.max(start - LOOK_BACK_BYTES, span.position.offset);
    return { from, start, end: ends[index], final: index === ends.length - 1 };
  }

  /** Gives each worker its next parts, one each in turn, up to the part `horizon`. */
  private handOut(horizon: number): void {
    for (let backlog = 0; backlog < PARTS_PER_WORKER; backlog++) {
      for (const worker of this.workers) {
        if (worker.backlog > backlog || this.claimed >= horizon) continue;
        const claim: Claim = { memory: this.takeMemory(), worker, isDone: false };
        const task = { part: this.part(this.claimed), task: this.taskWith(claim.memory) };
        worker.submit(task, (result) => Object.assign(claim, { result, isDone: true }));
        this.claims.set(this.claimed++, claim);
      }
    }
  }

  /** Waits for the part whose turn it is, if some thread has taken it, and meanwhile reads later ones. */
  private async awaitTurn(turn: number): Promise<Claim> {
    const claim = this.claims.get(turn) ?? { memory: this.takeMemory(), isDone: true };
    this.claims.delete(turn);
    this.claimed = Math.max(this.claimed, turn + 1);
    const horizon = Math.min(turn + OWN_PARTS + PARTS_PER_WORKER * this.workers.length, this.ends.length);
    for (;;) {
      if (turn > 0) {
        await nextTurnOfEventLoop();
        this.handOut(horizon);
      }
      if (claim.isDone) return claim;
      if (this.claimed >= horizon) await claim.worker?.progress();
      else {
        const memory = this.takeMemory();
        const result = this.reader.guess(this.part(this.claimed), this.taskWith(memory));
        this.claims.set(this.claimed++, { memory, result, isDone: true });
      }
    }
  }

  private holds({ before, batch, kind }: PartResult): boolean {
    const { names, states } = this.findings;
    const isWanted = kind === this.pass.spec.kind || this.pass.spec.kind === "types";
    if (!isWanted || before.offset !== this.position.offset || !sameNames(batch.names, names)) return false;
    return before.fields === this.position.fields && batch.states.every((state, at) => sameType(state, states[at]));
  }

  private readInTurn(part: Part, memory: Task["memory"]): PartResult {
    // The codes of categories from several threads have to be brought to one dictionary first.
    const { columns, keys } = this.span.layout.plan;
    const plans = [...columns, ...(keys === undefined ? [] : [...keys.declared, keys.other])];
    const needsRecoding =
      this.workers.length > 0 && plans.some(({ type }) => type !== "auto" && TYPES[type].hasDictionary);
    return this.reader.read(this.position, part, this.taskWith(memory), needsRecoding ? undefined : this.pass.direct);
  }

  /** Gives a result the rows and lines that it has in the file, which a part that was read ahead could not know. */
  private accept({ batch, before, after }: PartResult, wasGuessed: boolean): TableBatch<unknown> {
    const { row, line } = this.position;
    const lines = line - before.line;
    for (const problem of lines === 0 ? [] : batch.problems.flat())
      Object.assign(problem, { line: problem.line + lines });
    for (const remark of batch.remarks) remark.line += lines;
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
