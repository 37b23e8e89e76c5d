// The sink that makes lines of JSON or CSV.

import { concatBytes, encodeUtf8 } from "../base/utf8.js";
import * as abi from "../base/writers-abi.js";
import { copyOf } from "../column/stores.js";
import type { Arena } from "../decode/arena.js";
import { sameNames } from "../decode/column-state.js";
import type { Field } from "../decode/field.js";
import { BATCH_CELLS, type Lane, type Sink } from "../decode/sink.js";
import type { WindowLoop } from "../decode/window-loop.js";
import type { Handler, Kernel } from "../kernel/kernel.js";
import { WRITERS_PIECE } from "../kernel/writers-piece.js";
import { decimalText } from "../values/grammar/numeral.js";
import { type ColumnType, slotBytes, TYPES } from "../values/types.js";
import { keysOf } from "./text-names.js";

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

/** The kernel's WRITE_ value for a type that is not text. */
function writerOf(type: ColumnType): number {
  const { kind, range } = TYPES[type];
  if (kind === "integer") return range?.[0] === 0n ? abi.WRITE_UNSIGNED : abi.WRITE_SIGNED;
  if (kind === "time") return type === "timestamp" ? abi.WRITE_TIMESTAMPS : abi.WRITE_DURATIONS;
  return kind === "float" ? abi.WRITE_FLOATS : kind === "decimal" ? abi.WRITE_DECIMALS : abi.WRITE_BOOLEANS;
}

function setSlice({ words }: Kernel, slice: number, address: number, length: number): void {
  words[slice >> 2] = address;
  words[(slice >> 2) + 1] = length;
}

/** The handler that writes the values which the kernel lacks, points their slices at them, and returns their length. */
function largeValuesWriter(loop: WindowLoop, scale: number): Handler {
  const { kernel } = loop;
  const region = kernel.workspace.region();
  return (slices) => {
    const byRow = loop.view().largeValues?.byRow ?? [];
    const texts = byRow.map((value) => (value === undefined ? "" : decimalText(value, scale)));
    const bytes = encodeUtf8(texts.join(""));
    let address = kernel.workspace.fill(region, bytes);
    for (let row = 0; row < texts.length; row++) {
      if (byRow[row] === undefined) continue;
      setSlice(kernel, slices + row * abi.SLICE_BYTES, address, texts[row].length);
      address += texts[row].length;
    }
    return bytes.length;
  };
}

/** Puts texts into the workspace, and returns the address of their slices. */
function putSlices(kernel: Kernel, texts: readonly Uint8Array[]): number {
  let address = kernel.workspace.put(concatBytes(texts));
  const slices = kernel.workspace.take(texts.length * abi.SLICE_BYTES);
  for (const [at, { length }] of texts.entries()) {
    setSlice(kernel, slices + at * abi.SLICE_BYTES, address, length);
    address += length;
  }
  return slices;
}

export class TextSink implements Sink<TextProduct> {
  readonly canCast = false;
  /** A cell without text takes five bytes at most, and one with text about as much as it did in the input. */
  mostCells = 4 * BATCH_CELLS;
  arena: Arena | undefined;
  /** The names of the last JSON lines, and the text before each one's cells. */
  private keyed: { readonly names: readonly string[]; readonly keys: readonly Uint8Array[] } | undefined;
  private chunks: Uint8Array[] = [];
  private rows = 0;
  private guardedRows = 0;
  /** Where the kernel counts the rows of the loop that is running. */
  private counts = 0;

  constructor(
    private readonly style: number,
    private readonly dropsFailedRows: boolean,
  ) {}

  beginLoop({ kernel }: WindowLoop): void {
    kernel.piece(WRITERS_PIECE).beginWriting(this.style, this.dropsFailedRows);
    this.counts = kernel.workspace.take(abi.COUNTS_BYTES);
  }

  planStart({ steps, kernel }: WindowLoop, fields: readonly Field[]): void {
    steps.add(kernel.piece(WRITERS_PIECE).beginCellTexts, [fields.length]);
  }

  planColumn({ loop, field, position }: Lane): void {
    const { steps, kernel } = loop;
    const call = kernel.piece(WRITERS_PIECE);
    const { type, scale } = field.state;
    const { kind, array } = TYPES[type];
    const cells = kernel.workspace.region();
    if (kind === "text") {
      const { dictionary } = field;
      if (dictionary !== undefined)
        steps.add(call.spellOutCodesToWrite, [dictionary.address, kernel.workspace.region()]);
      steps.add(call.writeStringColumn, [position, cells]);
      return;
    }
    const onLarge = array === undefined ? largeValuesWriter(loop, scale) : undefined;
    steps.add(call.writeValueColumn, [position, cells, writerOf(type), slotBytes(TYPES[type]), scale], onLarge);
  }

  takeFailedRows({ kernel }: WindowLoop): void {
    if (this.dropsFailedRows) kernel.piece(WRITERS_PIECE).dropFailedRows();
  }

  /** CSV has none. */
  private keysFor(kernel: Kernel, fields: readonly Field[]): readonly Uint8Array[] {
    if ((this.style & abi.STYLE_JSON) === 0) return [];
    const names = fields.map(({ name }) => name);
    if (this.keyed === undefined || !sameNames(this.keyed.names, names))
      this.keyed = { names, keys: keysOf(kernel, names) };
    return this.keyed.keys;
  }

  planEnd({ steps, kernel }: WindowLoop, fields: readonly Field[]): void {
    const keys = this.keysFor(kernel, fields);
    const keyBytes = keys.reduce((sum, { length }) => sum + length, 0);
    const frameBytes = (keyBytes || fields.length) + "{}\n".length;
    const { writeLines } = kernel.piece(WRITERS_PIECE);
    steps.add(writeLines, [fields.length, putSlices(kernel, keys), frameBytes, this.counts], () =>
      this.takeLines(kernel),
    );
    const addedPerCell = fields.reduce((sum, { state }) => sum + state.scale, keyBytes) / (fields.length || 1);
    this.mostCells = Math.min(this.mostCells, Math.ceil(BATCH_ADDED_BYTES / addedPerCell));
  }

  private takeLines(kernel: Kernel): undefined {
    const call = kernel.piece(WRITERS_PIECE);
    const bytes = kernel.view(call.linesAddress(), call.takeLines());
    if (bytes.length > 0) this.chunks.push(copyOf(bytes, this.arena));
  }

  endLoop({ kernel }: WindowLoop): void {
    this.takeLines(kernel);
    this.rows += kernel.words[(this.counts + abi.ROWS_WRITTEN) >> 2];
    this.guardedRows += kernel.words[(this.counts + abi.ROWS_GUARDED) >> 2];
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
