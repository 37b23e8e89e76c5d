// A sink cannot cross to another thread, so each thread is sent an order, and makes the sink itself.

import { Collector } from "../decode/collector.js";
import { PROBLEMS_ONLY, type Sink, TYPES_ONLY } from "../decode/sink.js";
import { GroupSink } from "../stats/sink.js";
import type { Grouping } from "../stats/spec.js";
import { Summarizer } from "../stats/summarizer.js";
import { createOutputSink } from "../write/sink.js";

const MAKERS = {
  types: () => TYPES_ONLY,
  problems: () => PROBLEMS_ONLY,
  output: createOutputSink,
  collect: () => new Collector(),
  group: (settings: { readonly grouping: Grouping }) => new GroupSink(settings.grouping),
  summarize: (settings: { readonly histograms: boolean }) => new Summarizer(settings.histograms),
};
type Makers = typeof MAKERS;

/** A kind of sink with its settings, as plain data. */
export type SinkOrder = {
  [Kind in keyof Makers]: { readonly kind: Kind } & (Parameters<Makers[Kind]> extends [infer Settings]
    ? Settings
    : unknown);
}[keyof Makers];

/** What the sink of an order makes of a batch. */
export type PartOf<O extends SinkOrder> = ReturnType<ReturnType<Makers[O["kind"]]>["endBatch"]>;

/** One thread's sinks. Each is made once, so that it can keep its buffers. */
export class Sinks {
  private readonly made = new Map<string, Sink<unknown>>();

  for(order: SinkOrder): Sink<unknown> {
    const sink = this.made.get(order.kind) ?? MAKERS[order.kind](order as never);
    this.made.set(order.kind, sink);
    return sink;
  }
}

/** What to make of the next batches. The reader looks each time, so it can change between batches. */
export interface Job {
  order: SinkOrder;
  /** A sink to use instead for rows that the calling thread reads in their turn. */
  direct?: Sink<unknown> | undefined;
  /** Whether each part is done with before the next batch is asked for, so that its memory can be used again. */
  readonly isJoined?: boolean;
  /** How many problems each column has already, when the batches will be joined. */
  earlierProblems?: readonly number[] | undefined;
}
