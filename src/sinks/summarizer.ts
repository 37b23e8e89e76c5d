// The sink that keeps each column's counts, extremes, sum and histogram, and none of its values.
import { hasBit } from "../column/bitmap.js";
import { type Column, createColumn, scaleOf } from "../column/column.js";
import { type Totals, totalsOf } from "../column/summarize.js";
import type { Field } from "../decode/field.js";
import type { Cells, Outlook, Sink } from "../decode/sink.js";
import { BATCH_CELLS } from "../decode/sink.js";
import type { WindowView } from "../decode/window-view.js";
import { type ColumnType, TYPES } from "../types.js";
import { Collector } from "./collector.js";
import { columnDataOf } from "./column-collector.js";
import { type Bins, Histogram } from "./histogram.js";

/** A run of a column's rows, summarised, as plain data. */
export interface Summarized {
  readonly name: string;
  readonly type: ColumnType;
  readonly scale: number;
  readonly count: number;
  readonly errors: number;
  readonly totals: Totals;
  readonly bins: Bins | undefined;
}

/** The values as doubles, which is exact enough for a histogram. */
function approximate(column: Column): Float64Array {
  const unit = 10 ** -scaleOf(column);
  return Float64Array.from(column.values as ArrayLike<number>, (value, row) =>
    hasBit(column.validity, row) ? Number(value) * unit : Number.NaN,
  );
}

export class Summarizer implements Sink<Summarized[]> {
  readonly canCast = true;
  readonly mostCells = BATCH_CELLS;
  private readonly collector = new Collector();

  constructor(private readonly drawsHistograms: boolean) {}

  beginWindow(view: WindowView, outlook: Outlook): void {
    this.collector.beginWindow(view, outlook);
  }

  textBytes(field: Field): number {
    return this.collector.textBytes(field);
  }

  take(view: WindowView, cells: Cells): void {
    this.collector.take(view, cells);
  }

  endWindow(view: WindowView): void {
    this.collector.endWindow(view);
  }

  clear(): void {
    this.collector.clear();
  }

  endBatch(fields: readonly Field[]): Summarized[] {
    return this.collector.endBatch(fields).map((collected) => {
      const { name, type, scale, length, failed, missing } = collected;
      const column = createColumn(columnDataOf(collected, 0, [], []));
      const histogram = this.drawsHistograms && TYPES[type].kind !== "text" ? new Histogram() : undefined;
      histogram?.add(approximate(column));
      const count = length - failed.count - missing.count;
      return { name, type, scale, count, errors: failed.count, totals: totalsOf(column), bins: histogram?.bins };
    });
  }
}
