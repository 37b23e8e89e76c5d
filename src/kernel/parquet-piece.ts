import { PARQUET_PACKED } from "./binary.generated.js";
import type { Piece } from "./module.js";

/**
 * What `assembly/pieces/parquet.ts` exports. The first five calls help to make a slice, and keep no state. To encode
 * slices, call `useWorkspace`, and then `planChunk` and `writeChunk` for each column, with no other user in between.
 */
export interface ParquetExports {
  dropNulls(values: number, rows: number, width: number, nulls: number, failed: number): number;
  toMilliseconds(values: number, count: number): number;
  referToRows(values: number, rows: number, offsets: number): void;
  renumberCodes(codes: number, count: number, slots: number, slotBits: number, used: number): number;
  referToEntries(codes: number, count: number, offsets: number): void;

  useWorkspace(address: number, rows: number, seed: number): void;
  planChunk(kind: number, width: number, cursors: number, sliceCount: number): number;
  writeChunk(out: number, page: number, summary: number): number;
}

export const PARQUET_PIECE: Piece<ParquetExports> = { name: "parquet", packed: PARQUET_PACKED };
