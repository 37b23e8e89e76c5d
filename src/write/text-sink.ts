// The sink that makes lines of JSON or CSV.

import { FAILED } from "../base/abi.js";
import { copyBytes } from "../base/utf8.js";
import { STYLE_JSON } from "../base/writers-abi.js";
import type { Arena } from "../decode/arena.js";
import type { Field } from "../decode/field.js";
import { BATCH_CELLS, type Cells, type Outlook, type Sink } from "../decode/sink.js";
import type { WindowView } from "../decode/window-view.js";
import { keysOf } from "./text-names.js";
import { type Keys, TextWindow } from "./text-window.js";
import { WritingSpace } from "./writing-space.js";

/** Keys, and the zeros of a large scale, are text that the input lacks. A batch has about this much of it at most. */
const BATCH_ADDED_BYTES = 32 * BATCH_CELLS;

/** The lines of a batch. */
export interface TextProduct {
  readonly names: readonly string[];
  readonly chunks: readonly Uint8Array[];
  /** How many rows the chunks hold, and how many of those have text that got an apostrophe. */
  readonly rows: number;
  readonly guardedRows: number;
}

export class TextSink implements Sink<TextProduct> {
  readonly canCast = false;
  mostCells = BATCH_CELLS;
  arena: Arena | undefined;
  private window: TextWindow | undefined;
  private column = 0;
  private scales = 0;
  private readonly names: string[] = [];
  /** Those of `names`, once a window has needed them. */
  private keys: Keys | undefined;
  private chunks: Uint8Array[] = [];
  private rows = 0;
  private guardedRows = 0;

  constructor(
    private readonly style: number,
    private readonly dropsFailedRows: boolean,
  ) {}

  beginWindow({ kernel, window }: WindowView, { columns }: Outlook): void {
    this.window = new TextWindow(WritingSpace.of(kernel), window.rows, columns, this.style);
    this.column = this.scales = 0;
    if (this.names.length !== columns) this.keys = undefined;
    this.names.length = columns;
  }

  take(_view: WindowView, cells: Cells): void {
    const name = cells.field.name;
    if (this.names[this.column] !== name) this.keys = undefined;
    this.names[this.column] = name;
    this.scales += cells.field.state.scale;
    this.window?.addColumn(this.column++, cells, this.dropsFailedRows);
  }

  takeFailedRows(view: WindowView): void {
    if (!this.dropsFailedRows) return;
    for (let row = view.nextSet(FAILED, 0); row >= 0; row = view.nextSet(FAILED, row + 1)) this.window?.drop(row);
  }

  endWindow(): void {
    const { window } = this;
    if (window === undefined) return;
    this.window = undefined;
    if (this.style & STYLE_JSON) this.keys ??= keysOf(window.space, this.names);
    window.join(this.keys, ({ bytes, rows, guardedRows }) => {
      this.rows += rows;
      this.guardedRows += guardedRows;
      if (bytes.length === 0) return;
      const chunk = this.arena?.take(bytes.length);
      if (chunk !== undefined) copyBytes(bytes, chunk, 0);
      this.chunks.push(chunk ?? bytes.slice());
    });
    const addedPerCell = ((this.keys?.bytes.length ?? 0) + this.scales) / (this.column || 1);
    this.mostCells = Math.min(this.mostCells, Math.ceil(BATCH_ADDED_BYTES / addedPerCell));
  }

  clear(): void {
    this.chunks = [];
    this.rows = this.guardedRows = 0;
  }

  endBatch(fields: readonly Field[]): TextProduct {
    const { chunks, rows, guardedRows } = this;
    this.clear();
    return { names: fields.map(({ name }) => name), chunks, rows, guardedRows };
  }
}
