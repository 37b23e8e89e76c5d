// The sink of an output format, with the places of the rows that it leaves out.

import { FAILED, HAS_FAILED } from "../base/abi.js";
import { lowestBit } from "../base/bitmap.js";
import type { Arena } from "../decode/arena.js";
import type { Field } from "../decode/field.js";
import type { Lane, Outlook, Sink } from "../decode/sink.js";
import type { WindowLoop } from "../decode/window-loop.js";
import type { WindowView } from "../decode/window-view.js";
import type { OutputSettings } from "./format.js";
import { outputFormat } from "./index.js";

export interface RejectedRows {
  /** In a log that names its fields as it goes, the names in force. */
  readonly fields: string | undefined;
  /** The byte offsets at which each row starts and ends, in turn. */
  readonly bounds: number[];
}

/** What an output sink makes of a batch, beside the encoded rows. */
export interface OutputProduct {
  /** The rows that were left out, in runs that have the same `fields`. */
  readonly rejects?: readonly RejectedRows[];
  /** In Arrow and Parquet: the columns that are decimals in the schema, and have a value that no decimal holds. */
  readonly tooLong?: readonly string[];
}

class RejectingSink implements Sink<OutputProduct> {
  readonly canCast = false;
  private rejects: RejectedRows[] = [];
  /** A bit for each row of the window; absent while none has failed. */
  private failed: Int32Array | undefined;

  constructor(private readonly inner: Sink<unknown>) {}

  get mostCells(): number {
    return this.inner.mostCells;
  }

  set arena(arena: Arena | undefined) {
    this.inner.arena = arena;
  }

  beginLoop(loop: WindowLoop, outlook: Outlook): void {
    this.failed = undefined;
    this.inner.beginLoop?.(loop, outlook);
  }

  planStart(loop: WindowLoop, fields: readonly Field[]): void {
    this.inner.planStart?.(loop, fields);
  }

  planColumn(lane: Lane): void {
    lane.loop.steps.addOnFlags(HAS_FAILED, () => this.reject(lane.loop));
    this.inner.planColumn?.(lane);
  }

  takeFailedRows(loop: WindowLoop): void {
    this.reject(loop);
    this.inner.takeFailedRows?.(loop);
  }

  planEnd(loop: WindowLoop, fields: readonly Field[]): void {
    this.inner.planEnd?.(loop, fields);
  }

  endLoop(loop: WindowLoop): void {
    this.inner.endLoop?.(loop);
  }

  private reject(loop: WindowLoop): undefined {
    const { words, base } = loop.kernel;
    if (this.failed === undefined) loop.atWindowEnd((view) => this.placeRejects(view));
    this.failed ??= new Int32Array((loop.view().window.rows + 31) >> 5);
    for (let at = 0; at < this.failed.length; at++) this.failed[at] |= words[((base + FAILED) >> 2) + at];
  }

  private placeRejects(view: WindowView): void {
    const { fields } = view.position;
    const last = this.rejects.at(-1);
    const rejected = last !== undefined && last.fields === fields ? last : { fields, bounds: [] };
    if (rejected !== last) this.rejects.push(rejected);
    for (const [at, word] of this.failed?.entries() ?? []) {
      for (let left = word; left !== 0; left &= left - 1) {
        const row = at * 32 + lowestBit(left);
        const bounds = view.scanner.rowBounds?.(view.kernel, row) ?? [];
        for (const distance of bounds)
          rejected.bounds.push(view.placeAt(Math.min(distance, view.window.consumed), row).offset);
      }
    }
    this.failed = undefined;
  }

  clear(): void {
    this.rejects = [];
    this.inner.clear?.();
  }

  endBatch(fields: readonly Field[]): OutputProduct {
    const { rejects } = this;
    this.rejects = [];
    return Object.assign(this.inner.endBatch(fields) as object, { rejects });
  }
}

export function createOutputSink(settings: OutputSettings): Sink<OutputProduct> {
  const sink = outputFormat(settings.to).createSink(settings);
  return settings.dropsFailedRows ? new RejectingSink(sink) : (sink as Sink<OutputProduct>);
}
