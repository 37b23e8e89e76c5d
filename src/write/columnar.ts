// What Arrow and Parquet share: a batch is collected, given the types of the file, and then encoded as a whole.

import { Arena } from "../decode/arena.js";
import { Collector, missingColumn } from "../decode/collector.js";
import type { Collected } from "../decode/column-collector.js";
import type { Field } from "../decode/field.js";
import type { Cells, Outlook, Sink } from "../decode/sink.js";
import type { WindowView } from "../decode/window-view.js";
import { absentKeys } from "../formats/plan.js";
import type { TableBatch } from "../read/table-reader.js";
import { decimalText } from "../values/grammar/numeral.js";
import { DECIMAL_DIGITS } from "../values/types/numbers.js";
import { TYPES } from "../values/types.js";
import { isSet, nullsOf, packedStrings } from "./arrow/body.js";
import type { ArrowField } from "./arrow/messages.js";
import type { OutputSettings } from "./format.js";
import { withoutFailedRows } from "./kept-rows.js";
import { WiderOutput } from "./wider-output.js";

/** Enough for the columns of an ordinary batch. Pages that are never written cost nothing. */
const SCRATCH_BYTES = 16 << 20;
const DECIMAL_LIMIT = 10n ** BigInt(DECIMAL_DIGITS);

export interface Shaped {
  readonly rows: number;
  readonly fields: readonly ArrowField[];
  /** The columns that are decimals in the schema, and have a value that no decimal holds. */
  readonly tooLong: readonly string[];
}

export type Encode<Encoded> = (columns: readonly Collected[], arena?: Arena) => Encoded;

function isTooLong(column: Collected): boolean {
  if (!Array.isArray(column.values)) return false;
  const nulls = nullsOf(column);
  return column.values.some((value, row) => (value >= DECIMAL_LIMIT || value <= -DECIMAL_LIMIT) && !isSet(nulls, row));
}

function asTextIfNeeded(column: Collected, { textColumns }: OutputSettings): Collected {
  const { name, type, scale, values } = column;
  const isText = Array.isArray(values) && textColumns?.includes(name);
  if (!isText && !(TYPES[type].kind === "decimal" && scale > DECIMAL_DIGITS)) return column;
  const nulls = nullsOf(column);
  const texts = Array.from(values as bigint[], (value, row) => (isSet(nulls, row) ? null : decimalText(value, scale)));
  return { ...column, type: "string", scale: 0, values: packedStrings(texts) };
}

function shaped<Encoded extends object>(
  collected: readonly Collected[],
  settings: OutputSettings,
  encode: (columns: readonly Collected[]) => Encoded,
): Encoded & Shaped {
  const columns = collected.map((column) => asTextIfNeeded(column, settings));
  const fields = columns.map(({ name, type, scale }) => ({ name, type, scale }));
  const tooLong = columns.filter(isTooLong).map(({ name }) => name);
  return Object.assign(encode(columns), { rows: columns[0]?.length ?? 0, fields, tooLong });
}

/** Collects each batch in the same memory, from which `encode` must copy what it keeps. */
export class ColumnarSink<Encoded extends object> implements Sink<Encoded & Shaped> {
  readonly canCast = true;
  readonly mostCells: number;
  arena: Arena | undefined;
  private readonly collector: Collector & Pick<Sink<unknown>, "arena"> = new Collector();
  private readonly scratch = new ArrayBuffer(SCRATCH_BYTES);

  constructor(
    private readonly settings: OutputSettings,
    private readonly encode: Encode<Encoded>,
  ) {
    this.mostCells = this.collector.mostCells;
    this.clear();
  }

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
    this.collector.arena = new Arena(this.scratch);
  }

  endBatch(fields: readonly Field[]): Encoded & Shaped {
    const { settings } = this;
    const all = this.collector.endBatch(fields);
    this.clear();
    const kept = settings.dropsFailedRows ? withoutFailedRows(all) : all;
    return shaped(kept, settings, (columns) => this.encode(columns, this.arena));
  }
}

/** For a writer: a batch's part, then one for any declared keys that a log never had, and the fields of both. */
export function partsOf<Encoded extends object>(
  { part, names, rowCount, failedRows, layout: { plan } }: TableBatch<Encoded & Shaped>,
  settings: OutputSettings,
  encode: Encode<Encoded>,
): { parts: (Encoded & Shaped)[]; fields: ArrowField[]; rows: number } {
  if (part.tooLong.length > 0) throw new WiderOutput({ textColumns: part.tooLong.concat(settings.textColumns ?? []) });
  const rows = part.fields.length > 0 ? part.rows : rowCount - (settings.dropsFailedRows ? failedRows.count : 0);
  const absent = absentKeys(plan, names).map((field) => missingColumn(field, rows));
  const parts = absent.length === 0 ? [part] : [part, shaped(absent, settings, encode)];
  const fields = parts.flatMap((each) => each.fields);
  return {
    parts,
    rows,
    fields: plan.format === "tokens" ? fields.map((field) => ({ ...field, name: "value" })) : fields,
  };
}
