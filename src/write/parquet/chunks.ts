// Has the kernel encode slices as column chunks.
import * as abi from "../../base/parquet-abi.js";
import type { Block } from "../../kernel/block.js";
import type { ColumnType } from "../../values/types.js";
import { STORAGE } from "./schema.js";
import type { Space } from "./space.js";

/** Encodes neighbouring columns of one row group. What it returns are views of the kernel. */
export class ChunkEncoder {
  /** How much of the chunks is dictionaries. */
  dictionaryBytes = 0;
  private length = 0;
  private columnCount = 0;
  private readonly out: Block;
  private readonly page: Block;
  private readonly firstSummary: number;

  constructor(
    private readonly space: Space,
    rows: number,
    columns: number,
  ) {
    this.firstSummary = space.block().reserve(columns * abi.SUMMARY_BYTES);
    const workspace = space.block().reserve(abi.WORKSPACE_FIXED_BYTES + rows * abi.WORKSPACE_ROW_BYTES);
    space.call.useWorkspace(workspace, rows, Math.random());
    this.page = space.block();
    this.out = space.block();
  }

  /** Encodes the next column. `cursors` has the address of each of its slices, and is moved on to the next slices. */
  add(type: ColumnType, cursors: number, sliceCount: number): void {
    const { kernel, call } = this.space;
    const { kind, width } = STORAGE[type];
    const mostPageBytes = call.planChunk(kind, width, cursors, sliceCount);
    const page = this.page.reserve(mostPageBytes);
    const out = this.out.reserve(this.length + Math.ceil((mostPageBytes * 7) / 6), this.length);
    const summary = this.firstSummary + this.columnCount++ * abi.SUMMARY_BYTES;
    this.length += call.writeChunk(out + this.length, page, summary);
    this.dictionaryBytes += kernel.words[(summary + abi.SUMMARY_DICTIONARY_BYTES) >> 2];
  }

  get chunks(): Uint8Array {
    return this.space.kernel.view(this.out.address, this.length);
  }

  get summaries(): Uint8Array {
    return this.space.kernel.view(this.firstSummary, this.columnCount * abi.SUMMARY_BYTES);
  }
}
