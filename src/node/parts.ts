// Reads a file part by part, with the same batches for any number of threads. A part that was read ahead counts
// only if it began where the one before ended and has the same columns and types. If not, it is read again.

import { copyBytes } from "../base/utf8.js";
import { byteView } from "../column/stores.js";
import type { Collected } from "../decode/column-collector.js";
import { type Findings, hasFindings, joinStates, sameNames, sameType } from "../decode/column-state.js";
import type { Position } from "../decode/scanner.js";
import type { Layout } from "../formats/plan.js";
import type { TableBatch } from "../read/table-reader.js";
import type { NumberArray, NumberArrayClass } from "../values/types/descriptor.js";
import { TYPES } from "../values/types.js";
import { PART_BYTES, type Part, PartReader, type PartResult, partAt, type Task } from "./part-reader.js";
import type { RegularFile } from "./regular-file.js";
import type { Pass } from "./sinks.js";
import { partsUnderWay, ReadAhead } from "./threads/read-ahead.js";
import type { PartWorker } from "./threads/workers.js";
import { nextTurnOfEventLoop } from "./waiting.js";

/** The larger a part, the less JavaScript runs for each byte. */
const LARGEST_PART_BYTES = 12 << 20;
const SMALLEST_PART_BYTES = 1 << 18;
/** No thread should be left alone with a large last part. So a part has at most a share of the rest, or else this size. */
const LATE_PART_BYTES = 4 << 20;
const LEAST_PARTS = 16;
/** A part should be one batch, of a product that is no larger than this. */
const PRODUCT_BYTES = 5 << 20;
/** How full of cells that batch should be, if the part is like the first. */
const FULLNESS = 0.8;
/** The memory for a part's product is so many times what the first part suggests. What does not fit is copied. */
const ARENA_SHARE = 1.75;
const LEAST_ARENA_BYTES = 1 << 20;
const LARGEST_ARENA_BYTES = 16 << 20;
/** An arena that only counts what is asked of it. */
const NO_MEMORY = new ArrayBuffer(0);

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

/**
 * Where each part starts, and the last one ends. The first has a size of its own. The last takes the remainder too, so
 * that it never holds just a cut-off line.
 */
function partBounds(
  { position: { offset }, end, cuts = [] }: RowSpan,
  firstBytes: number,
  partBytes: number,
): Float64Array {
  const inner = new Set(cuts.filter((cut) => cut > offset && cut < end));
  const sizeAt = (at: number): number =>
    Math.min(Math.max(Math.floor((end - at) / LEAST_PARTS), LATE_PART_BYTES), partBytes);
  const margin = Math.min(partBytes, PART_BYTES);
  if (end - offset >= 2 * PART_BYTES)
    for (let at = offset + firstBytes; at <= end - margin; at += sizeAt(at)) inner.add(at);
  return Float64Array.from([offset, ...inner, end]).sort();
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

const sumOf = (counts: readonly number[] = []): number => counts.reduce((sum, count) => sum + count, 0);

export class PartSequence {
  private position: Position;
  private findings: Findings;
  private readonly reader: PartReader;
  private latestTask: { readonly task: Task; readonly problems: number } | undefined;
  /** What the sink has made of the parts so far. */
  private productBytes = 0;

  constructor(
    private readonly file: RegularFile,
    private readonly span: RowSpan,
    private readonly pass: Pass,
    private readonly workers: readonly PartWorker[],
  ) {
    this.position = span.position;
    this.findings = span.findings;
    this.reader = new PartReader(span.layout.plan, file, pass.sinks, span.before);
  }

  async *batches(signal: AbortSignal | undefined): AsyncGenerator<TableBatch<unknown>, void, undefined> {
    const { plan } = this.span.layout;
    const { arenas, isJoined } = this.pass;
    // The workers wait for the first part. In a stream it also settles the types of the first table, so it is larger.
    const firstBytes = isJoined ? SMALLEST_PART_BYTES : PART_BYTES;
    let bounds = partBounds(this.span, firstBytes, LARGEST_PART_BYTES);
    let ahead: ReadAhead | undefined;
    try {
      // A record that runs on through many parts is tried again only when twice as much of it is at hand,
      // which keeps the work linear.
      let worthTrying = 0;
      for (let index = 0; index < bounds.length - 1; index++) {
        if (index === 1) {
          const { partBytes, productBytes } = this.sizesOfParts();
          bounds = partBounds(this.span, firstBytes, partBytes);
          this.makeArenas(productBytes);
          ahead = this.readAhead(bounds);
        }
        if (index > 0 && ahead === undefined) await nextTurnOfEventLoop();
        const result = await ahead?.takeNext(this.task);
        const part = partAt(bounds, index);
        const memory = isJoined ? (arenas[index % arenas.length] ?? NO_MEMORY) : undefined;
        const { offset } = this.position;
        let hasMore = part.end >= worthTrying || part.final;
        const isTried = hasMore;
        for (let guess = result && this.holds(result) ? result : undefined; hasMore; guess = undefined) {
          signal?.throwIfAborted();
          const read = guess === undefined ? this.readInTurn(part, memory) : isJoined ? guess : ownCopy(guess);
          const batch = this.accept(read, guess !== undefined);
          hasMore = batch.hasMore;
          yield batch;
          if (this.position.row >= plan.maxRows) return;
        }
        const isStuck = this.position.offset === offset && part.end - offset > PART_BYTES / 2;
        if (isTried) worthTrying = isStuck ? 2 * part.end - offset : 0;
      }
    } finally {
      this.reader.close();
      await ahead?.close();
    }
  }

  /** Of the parts after the first, going by that one. The caller of a stream holds each batch, so its parts are small. */
  private sizesOfParts(): { partBytes: number; productBytes: number } {
    const { span, pass, position, findings } = this;
    const bytes = position.offset - span.position.offset;
    if (bytes < SMALLEST_PART_BYTES / 2) return { partBytes: PART_BYTES, productBytes: PRODUCT_BYTES };
    const cellsPerByte = ((position.row - span.position.row) * findings.names.length) / bytes;
    // Columns are collected without an arena when they go straight to their caller. A cell takes 8 bytes, or its text.
    const productPerByte = pass.spec.kind === "collect" ? Math.max(8 * cellsPerByte, 1) : this.productBytes / bytes;
    const fitting = Math.min(
      (FULLNESS * pass.sinks.for(pass.spec).mostCells) / cellsPerByte,
      PRODUCT_BYTES / productPerByte,
    );
    const largest = pass.isJoined ? Math.min(LARGEST_PART_BYTES, (span.end - position.offset) / LEAST_PARTS) : 0;
    const partBytes = Math.floor(Math.max(Math.min(fitting, Math.max(largest, PART_BYTES)), SMALLEST_PART_BYTES));
    return { partBytes, productBytes: partBytes * productPerByte };
  }

  /** V8 collects garbage for each 64 MB that is set aside, used or not, so they are no larger than needed. */
  private makeArenas(productBytes: number): void {
    const { workers, pass } = this;
    if (pass.arenas[0]?.byteLength >= Math.min(productBytes, LARGEST_ARENA_BYTES)) return;
    const size = Math.min(Math.ceil(productBytes * ARENA_SHARE) + LEAST_ARENA_BYTES, LARGEST_ARENA_BYTES);
    // Shared memory is freed late, so it is used only where a worker needs it.
    const Memory = workers.length > 0 ? SharedArrayBuffer : ArrayBuffer;
    for (let at = 0; at < partsUnderWay(workers.length); at++) pass.arenas[at] = new Memory(size);
  }

  private readAhead(bounds: Float64Array): ReadAhead | undefined {
    const { workers, pass, task } = this;
    if (workers.length === 0) return undefined;
    const file = { name: this.file.name, descriptor: this.file.descriptor };
    const { plan } = this.span.layout;
    return new ReadAhead(workers, this.reader, { plan, passId: pass.id, file, bounds, arenas: pass.arenas, task });
  }

  /** The same object for as long as nothing in it changes, as each change is sent to all workers. */
  private get task(): Task {
    const { findings, position, pass, latestTask } = this;
    const { spec, earlierProblems } = pass;
    const problems = sumOf(earlierProblems);
    const known = latestTask?.problems === problems ? latestTask.task : undefined;
    if (known?.findings === findings && known.fields === position.fields && known.spec === spec) return known;
    this.latestTask = {
      task: { id: (latestTask?.task.id ?? 0) + 1, findings, fields: position.fields, spec, earlierProblems },
      problems,
    };
    return this.latestTask.task;
  }

  private holds({ before, batch, kind }: PartResult): boolean {
    const { names, states } = this.findings;
    const isWanted = kind === this.pass.spec.kind || this.pass.spec.kind === "types";
    if (!isWanted || before.offset !== this.position.offset || !sameNames(batch.names, names)) return false;
    return before.fields === this.position.fields && batch.states.every((state, at) => sameType(state, states[at]));
  }

  private readInTurn(part: Part, memory: ArrayBufferLike | undefined): PartResult {
    // The codes of categories from several threads have to be brought to one dictionary first.
    const { columns, keys } = this.span.layout.plan;
    const plans = [...columns, ...(keys === undefined ? [] : [...keys.declared, keys.other])];
    const needsRecoding =
      this.workers.length > 0 && plans.some(({ type }) => type !== "auto" && TYPES[type].hasDictionary);
    return this.reader.read(this.position, part, this.task, memory, needsRecoding ? undefined : this.pass.direct);
  }

  /** Gives a result the rows and lines that it has in the file, which a part that was read ahead could not know. */
  private accept({ batch, before, after, productBytes }: PartResult, wasGuessed: boolean): TableBatch<unknown> {
    const { row, line } = this.position;
    const lines = line - before.line;
    for (const problem of lines === 0 ? [] : batch.problems.flat())
      Object.assign(problem, { line: problem.line + lines });
    for (const remark of batch.remarks) remark.line += lines;
    const states = wasGuessed
      ? batch.states.map((state, at) => joinStates(this.findings.states[at], state, lines))
      : batch.states;
    this.position = { ...after, row: row + batch.rowCount, line: after.line + lines };
    const findings = { names: batch.names, states };
    if (!hasFindings(findings, this.findings)) this.findings = findings;
    this.productBytes += productBytes;
    // A footer counts as read with the last row.
    const endsRows = after.offset === this.span.end && this.span.layout.plan.dialect.skipFooter;
    this.file.bytesRead = endsRows ? this.file.size : after.offset;
    return Object.assign(batch, { start: row, states, layout: this.span.layout, after: this.position });
  }
}
