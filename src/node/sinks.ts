// A sink cannot cross to another thread, so each thread is sent its spec, and makes the sink itself.

import { Collector } from "../decode/collector.js";
import type { Collected } from "../decode/column-collector.js";
import { PROBLEMS_ONLY, type Sink, TYPES_ONLY } from "../decode/sink.js";
import type { Target } from "../read/table-reader.js";
import type { GroupedBatch, StatsSpec } from "../stats/sink.js";
import type { OutputSettings } from "../write/format.js";
import type { OutputProduct } from "../write/sink.js";

/** A kind of sink with its settings, as plain data. */
export type SinkSpec =
  { readonly kind: "types" | "problems" | "collect" } | StatsSpec | (OutputSettings & { readonly kind: "output" });

interface Products {
  types: undefined;
  problems: undefined;
  collect: Collected[];
  group: GroupedBatch;
  summarize: GroupedBatch;
  output: OutputProduct;
}

/** What the sink of a spec makes of a batch. */
export type ProductOf<Spec extends SinkSpec> = Products[Spec["kind"]];

/** Makes the sink of a job's own spec. */
export type SinkMaker = (spec: never) => Sink<unknown>;

/** The code for sinks that not every job needs. The job brings it, so that no other loads it. */
export interface SinkCode {
  readonly makeSink: SinkMaker | undefined;
  /** The text of a worker that can make the same sinks. */
  loadWorker(): Promise<{ readonly WORKER_SOURCE: string }>;
}

export const COLUMNS_CODE: SinkCode = {
  makeSink: undefined,
  loadWorker: () => import("./threads/columns-worker.generated.js"),
};

/** One thread's sinks for one pass. Each is made once, so that it can keep its buffers from file to file. */
export class Sinks {
  private readonly made = new Map<string, Sink<unknown>>();

  constructor(private readonly makeOwn: SinkMaker | undefined) {}

  for(spec: SinkSpec): Sink<unknown> {
    if (spec.kind === "types") return TYPES_ONLY;
    if (spec.kind === "problems") return PROBLEMS_ONLY;
    const sink =
      this.made.get(spec.kind) ?? (spec.kind === "collect" ? new Collector() : this.makeOwn?.(spec as never));
    if (sink === undefined) throw new Error(`numlane has a bug: a job lacks the code of its ${spec.kind} sink`);
    this.made.set(spec.kind, sink);
    return sink;
  }

  /** After an error, a sink may still hold memory of the kernel. */
  close(): void {
    for (const sink of this.made.values()) sink.clear?.();
  }
}

let passCount = 0;

/** What one pass over the files makes of their batches. Readers look each time, as it can change between batches. */
export class Pass implements Target<unknown> {
  /** Tells a worker when its sinks are out of date. */
  readonly id = passCount++;
  readonly sinks: Sinks;
  /** The memory for the products of parts, of any file. */
  readonly arenas: ArrayBufferLike[] = [];
  /** How many problems each column has already, when the batches are joined. */
  earlierProblems: readonly number[] | undefined;

  /**
   * `isJoined` says that a product is done with before the next batch is asked for, so that its memory can be used again.
   * `direct` is a sink to use instead for rows that the calling thread reads in their turn.
   */
  constructor(
    public spec: SinkSpec,
    code: SinkCode | undefined,
    readonly isJoined: boolean,
    public direct?: Sink<unknown>,
  ) {
    this.sinks = new Sinks(code?.makeSink);
    this.earlierProblems = isJoined ? [] : undefined;
  }

  get sink(): Sink<unknown> {
    return this.direct ?? this.sinks.for(this.spec);
  }

  /** The rest of the input is read only to learn its types. */
  turnToTypes(): void {
    this.spec = { kind: "types" };
    this.direct = undefined;
  }
}
