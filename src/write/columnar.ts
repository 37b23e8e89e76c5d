// What Arrow and Parquet share: a batch is collected, given the types of the file, and then encoded as a whole.

import { FAILED } from "../base/abi.js";
import type { Allocator } from "../column/stores.js";
import type { Arena } from "../decode/arena.js";
import { Collector } from "../decode/collector.js";
import type { Collected } from "../decode/column-collector.js";
import type { Field } from "../decode/field.js";
import type { Lane, Outlook, Sink } from "../decode/sink.js";
import type { WindowLoop } from "../decode/window-loop.js";
import { decimalText } from "../values/grammar/numeral.js";
import { DECIMAL_DIGITS } from "../values/types/numbers.js";
import { TYPES } from "../values/types.js";
import { isSet, nullsOf, packedStrings } from "./arrow/body.js";
import type { ArrowField } from "./arrow/messages.js";
import type { OutputSettings } from "./format.js";
import { withoutFailedRows } from "./kept-rows.js";
import { ReusedMemory } from "./reused-memory.js";

/** Enough for the columns of an ordinary batch. */
const SCRATCH_BYTES = 16 << 20;
const DECIMAL_LIMIT = 10n ** BigInt(DECIMAL_DIGITS);

export interface Shaped {
  readonly rows: number;
  readonly fields: readonly ArrowField[];
  /** The columns that are decimals in the schema, and have a value that no decimal holds. */
  readonly tooLong: readonly string[];
}

export type Encode<Encoded> = (columns: readonly Collected[], arena?: Arena) => Encoded;

export function isTooLong(column: Collected): boolean {
  if (!Array.isArray(column.values)) return false;
  const nulls = nullsOf(column);
  return column.values.some((value, row) => (value >= DECIMAL_LIMIT || value <= -DECIMAL_LIMIT) && !isSet(nulls, row));
}

function asTextIfNeeded(column: Collected, { textColumns }: Pick<OutputSettings, "textColumns">): Collected {
  const { name, type, scale, values } = column;
  const isText = Array.isArray(values) && textColumns?.includes(name);
  if (!isText && !(TYPES[type].kind === "decimal" && scale > DECIMAL_DIGITS)) return column;
  const nulls = nullsOf(column);
  const texts = Array.from(values as bigint[], (value, row) => (isSet(nulls, row) ? null : decimalText(value, scale)));
  return { ...column, type: "string", scale: 0, values: packedStrings(texts) };
}

/** Gives columns the types that the file has for them, and encodes them. */
export function shaped<Encoded extends object>(
  collected: readonly Collected[],
  settings: Pick<OutputSettings, "textColumns">,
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
  private readonly collector: { arena: Allocator | undefined } & Omit<Collector, "arena"> = new Collector();
  /** The rows that are not dropped. A batch without columns has nothing else to count them by. */
  private keptRows = 0;
  private readonly scratch = new ReusedMemory(SCRATCH_BYTES);

  constructor(
    private readonly settings: OutputSettings,
    private readonly encode: Encode<Encoded>,
  ) {
    this.mostCells = this.collector.mostCells;
    this.collector.arena = this.scratch;
  }

  beginLoop(loop: WindowLoop, outlook: Outlook): void {
    this.keptRows -= loop.position.row;
    this.collector.beginLoop(loop, outlook);
  }

  planColumn(lane: Lane): void {
    this.collector.planColumn(lane);
  }

  takeFailedRows(loop: WindowLoop): void {
    if (this.settings.dropsFailedRows) this.keptRows -= loop.view().countSet(FAILED);
  }

  planEnd(loop: WindowLoop, fields: readonly Field[]): void {
    this.collector.planEnd(loop, fields);
  }

  endLoop(loop: WindowLoop): void {
    this.keptRows += loop.position.row;
    this.collector.endLoop(loop);
  }

  clear(): void {
    this.collector.clear();
    this.keptRows = 0;
    this.scratch.reset();
  }

  endBatch(fields: readonly Field[]): Encoded & Shaped {
    const { settings, keptRows } = this;
    const all = this.collector.endBatch(fields);
    this.clear();
    const kept = settings.dropsFailedRows ? withoutFailedRows(all) : all;
    const product = shaped(kept, settings, (columns) => this.encode(columns, this.arena));
    return all.length > 0 ? product : { ...product, rows: keptRows };
  }
}
