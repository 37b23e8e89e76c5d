// A file is read in parts, on any thread. A part runs from the last record boundary before its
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
import type { OpenFile } from "./regular-file.js";
import { readFullySync } from "./regular-file.js";
import type { SinkSpec, Sinks } from "./sinks.js";

/** How far before a part's nominal start a guess looks for a line end. */
export const LOOK_BACK_BYTES = 32 * 1024;

/** The size of the parts of a stream, and the least that is worth handing to a thread. */
export const PART_BYTES = 1 << 20;
/** Most records are shorter, so a guess first looks only this far. */
const FIRST_LOOK_BYTES = 1024;

export interface Part {
  /** Where the search for its first record begins, a little before the nominal `start`. */
  readonly from: number;
  readonly start: number;
  readonly end: number;
  readonly final: boolean;
}

/** `bounds` has where each part starts, and the last one ends. */
export function partAt(bounds: Float64Array, index: number): Part {
  const [start, end] = [bounds[index], bounds[index + 1]];
  return { from: Math.max(start - LOOK_BACK_BYTES, bounds[0]), start, end, final: index === bounds.length - 2 };
}

/** How to read a part, given the parts before it that are done. */
export interface Task {
  /** Counts the tasks of a file. */
  readonly id: number;
  readonly findings: Findings;
  readonly fields: Position["fields"];
  readonly spec: SinkSpec;
  readonly earlierProblems: readonly number[] | undefined;
}

export interface PartResult {
  readonly batch: Batch<unknown>;
  readonly kind: SinkSpec["kind"];
  readonly before: Position;
  readonly after: Position;
  /** How much memory the product took, if it was given an arena. */
  readonly productBytes: number;
}

/** Reads parts in any order. It keeps its decoder from one to the next, and with it the dictionaries. */
export class PartReader {
  private decoder: Decoder | undefined;
  private names: readonly string[] = [];
  private readonly lookedAt = new Uint8Array(LOOK_BACK_BYTES);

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

  /**
   * Reads a batch from a record boundary towards the part's end. The sink makes its product in `memory`, or else in its
   * own. The file is read without waiting for another thread: the copy from the system's cache is quicker than that.
   */
  read(
    before: Position,
    { end, final }: Part,
    task: Task,
    memory: ArrayBufferLike | undefined,
    direct?: Sink<unknown>,
  ): PartResult {
    const read = (into: Uint8Array, at: number): void => void readFullySync(this.file, into, before.offset + at);
    const decoder = this.decoderAt(before, task.findings);
    // After an error or the last batch, a decoder cannot be used again.
    this.decoder = undefined;
    const sink = direct ?? this.sinks.for(task.spec);
    const arena = memory && new Arena(memory);
    if (direct === undefined && sink !== TYPES_ONLY) sink.arena = arena;
    const batch = decoder.decode({ length: end - before.offset, final, read }, sink, task.earlierProblems);
    if (!final || batch.hasMore) this.decoder = decoder;
    this.names = batch.names;
    return { batch, kind: task.spec.kind, before, after: decoder.position, productBytes: arena?.wanted ?? 0 };
  }

  /** The offset after the last line end before a part, if there is one in the `length` bytes before it. */
  private lineStartBefore({ from, start }: Part, length: number): number | undefined {
    const bytes = this.lookedAt.subarray(0, Math.min(length, start - from));
    readFullySync(this.file, bytes, start - bytes.length);
    let at = bytes.length;
    // The part before leaves a final CR unread, as an LF may follow.
    if (bytes[at - 1] === CR) at--;
    while (at > 0 && !isLineEnd(bytes[at - 1])) at--;
    return at === 0 ? undefined : start - bytes.length + at;
  }

  /** Reads a part ahead of its turn, on the guess that the last line end before it is not inside a quoted cell. */
  guess(part: Part, task: Task, memory: ArrayBufferLike): PartResult | undefined {
    const offset = this.lineStartBefore(part, FIRST_LOOK_BYTES) ?? this.lineStartBefore(part, LOOK_BACK_BYTES);
    if (offset === undefined) return undefined;
    try {
      return this.read({ row: 0, offset, line: 1, startsLine: true, fields: task.fields }, part, task, memory);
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
