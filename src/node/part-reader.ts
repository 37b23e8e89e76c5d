// A file is read in parts of a fixed size, on any thread. A part runs from the last record boundary before its
// nominal start to the last one before its nominal end. Ahead of its turn, that boundary can only be guessed.

import { ParseError } from "../base/errors.js";
import { Arena } from "../decode/arena.js";
import type { Findings } from "../decode/column-state.js";
import { sameNames } from "../decode/column-state.js";
import type { Batch, Decoder } from "../decode/decoder.js";
import type { Position } from "../decode/scanner.js";
import type { Sink } from "../decode/sink.js";
import { TYPES_ONLY } from "../decode/sink.js";
import { decoderFor } from "../formats/index.js";
import type { Plan } from "../formats/plan.js";
import { CR, isLineEnd } from "../input/lines.js";
import { sameLength } from "../input/transcoder.js";
import type { OpenFile } from "./regular-file.js";
import { readFullySync } from "./regular-file.js";
import type { SinkSpec, Sinks } from "./sinks.js";

/** How far before a part's nominal start a guess looks for a line end. */
export const LOOK_BACK_BYTES = 32 * 1024;

export interface Part {
  /** Where the search for its first record begins, a little before the nominal `start`. */
  readonly from: number;
  readonly start: number;
  readonly end: number;
  readonly final: boolean;
}

/** How to read a part, given the parts before it that are done. */
export interface Task {
  readonly findings: Findings;
  readonly fields: Position["fields"];
  readonly spec: SinkSpec;
  readonly earlierProblems: readonly number[] | undefined;
  /** The memory in which the sink makes its result. Without it, the sink allocates its own. */
  readonly memory: ArrayBufferLike | undefined;
}

export interface PartResult {
  readonly batch: Batch<unknown>;
  readonly kind: SinkSpec["kind"];
  readonly before: Position;
  readonly after: Position;
}

/** Reads parts in any order. It keeps its decoder from one to the next, and with it the dictionaries. */
export class PartReader {
  private decoder: Decoder | undefined;
  private names: readonly string[] = [];
  private buffer = new Uint8Array(0);
  /** The bytes of the file that the buffer has. */
  private loaded = { from: 0, end: 0 };

  /** `textBefore` has the last lines before the first part, for a format in which a line depends on the one before. */
  constructor(
    private readonly plan: Plan,
    private readonly file: OpenFile,
    private readonly sinks: Sinks,
    private textBefore?: Uint8Array,
  ) {}

  private decoderAt(position: Position, findings: Findings): Decoder {
    const { decoder } = this;
    if (decoder !== undefined && sameNames(this.names, findings.names)) {
      decoder.position = position;
      for (const [index, state] of findings.states.entries()) decoder.fields[index].state = state;
      return decoder;
    }
    this.close();
    const fresh = decoderFor(this.plan, position, findings);
    if (this.textBefore !== undefined) fresh.lookBack(this.textBefore);
    this.textBefore = undefined;
    return fresh;
  }

  /** Reads without waiting for another thread: the copy from the system's cache is quicker than that hand-over. */
  private load(from: number, end: number): Uint8Array {
    if (from < this.loaded.from || end !== this.loaded.end) {
      if (this.buffer.length < end - from) this.buffer = new Uint8Array(end - from + LOOK_BACK_BYTES);
      readFullySync(this.file, this.buffer.subarray(0, end - from), from);
      this.loaded = { from, end };
    }
    return this.buffer.subarray(from - this.loaded.from, end - this.loaded.from);
  }

  /** Reads a batch from a record boundary towards the part's end. */
  read(before: Position, { end, final }: Part, task: Task, direct?: Sink<unknown>): PartResult {
    const bytes = this.load(before.offset, end);
    const decoder = this.decoderAt(before, task.findings);
    // After an error or the last batch, a decoder cannot be used again.
    this.decoder = undefined;
    const sink = direct ?? this.sinks.for(task.spec);
    if (direct === undefined && sink !== TYPES_ONLY) sink.arena = task.memory && new Arena(task.memory);
    const batch = decoder.decode({ bytes, final, measure: sameLength }, sink, task.earlierProblems);
    if (!final || batch.hasMore) this.decoder = decoder;
    this.names = batch.names;
    return { batch, kind: task.spec.kind, before, after: decoder.position };
  }

  /** Reads a part ahead of its turn, on the guess that the last line end before it is not inside a quoted cell. */
  guess(part: Part, task: Task): PartResult | undefined {
    const bytes = this.load(part.from, part.end);
    let at = part.start - part.from;
    // The part before leaves a final CR unread, as an LF may follow.
    if (bytes[at - 1] === CR) at--;
    while (at > 0 && !isLineEnd(bytes[at - 1])) at--;
    if (at === 0) return undefined;
    try {
      return this.read({ row: 0, offset: part.from + at, line: 1, startsLine: true, fields: task.fields }, part, task);
    } catch (error) {
      // The error may come of a wrong guess. If not, it is thrown again when the part is read in its turn.
      if (!(error instanceof ParseError)) throw error;
      this.sinks.for(task.spec).clear?.();
      return undefined;
    }
  }

  close(): void {
    this.decoder?.close();
    this.decoder = undefined;
  }
}
