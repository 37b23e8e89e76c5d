// A sink cannot cross to another thread, so each thread is sent its spec, and makes the sink itself.

import { Collector } from "../decode/collector.js";
import { PROBLEMS_ONLY, type Sink, TYPES_ONLY } from "../decode/sink.js";
import type { Target } from "../read/table-reader.js";
import { GroupSink } from "../stats/sink.js";
import type { Grouping } from "../stats/spec.js";
import { createOutputSink } from "../write/sink.js";

const MAKERS = {
  types: () => TYPES_ONLY,
  problems: () => PROBLEMS_ONLY,
  output: createOutputSink,
  collect: () => new Collector(),
  group: (settings: { readonly grouping: Grouping }) => GroupSink.forGrouping(settings.grouping),
  summarize: (settings: { readonly histograms: boolean }) => GroupSink.forSummaries(settings.histograms),
};
type Makers = typeof MAKERS;

/** A kind of sink with its settings, as plain data. */
export type SinkSpec = {
  [Kind in keyof Makers]: { readonly kind: Kind } & (Parameters<Makers[Kind]> extends [infer Settings]
    ? Settings
    : unknown);
}[keyof Makers];

/** What the sink of a spec makes of a batch. */
export type ProductOf<O extends SinkSpec> = ReturnType<ReturnType<Makers[O["kind"]]>["endBatch"]>;

/** One thread's sinks for one pass. Each is made once, so that it can keep its buffers from file to file. */
export class Sinks {
  private readonly made = new Map<string, Sink<unknown>>();

  for(spec: SinkSpec): Sink<unknown> {
    const sink = this.made.get(spec.kind) ?? MAKERS[spec.kind](spec as never);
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
  readonly sinks = new Sinks();
  /** For the parts of any file. */
  readonly spareArenas: ArrayBufferLike[] = [];
  /** How many problems each column has already, when the batches are joined. */
  earlierProblems: readonly number[] | undefined;

  /**
   * `isJoined` says that a product is done with before the next batch is asked for, so that its memory can be used again.
   * `direct` is a sink to use instead for rows that the calling thread reads in their turn.
   */
  constructor(
    public spec: SinkSpec,
    readonly isJoined: boolean,
    public direct?: Sink<unknown>,
  ) {}

  get sink(): Sink<unknown> {
    return this.direct ?? this.sinks.for(this.spec);
  }

  /** The rest of the input is read only to learn its types. */
  turnToTypes(): void {
    this.spec = { kind: "types" };
    this.direct = undefined;
  }
}
