import { WRITERS_PACKED } from "./binary.generated.js";
import type { Piece } from "./module.js";

/** What `assembly/pieces/writers.ts` exports. `assembly/write/steps.ts` describes the calls. */
export interface WritersExports {
  beginWriting(style: number, dropsFailedRows: boolean): void;
  beginCellTexts(columns: number): number;
  writeValueColumn(column: number, region: number, writer: number, width: number, scale: number): number;
  spellOutCodesToWrite(dictionary: number, region: number): number;
  writeStringColumn(column: number, region: number): number;
  dropFailedRows(): number;
  writeLines(columns: number, keys: number, frameBytes: number, counts: number): number;
  takeLines(): number;
  linesAddress(): number;
  writeStrings(
    rows: number,
    slices: number,
    region: number,
    text: number,
    ends: number,
    marks: number,
    style: number,
  ): number;
}

export const WRITERS_PIECE: Piece<WritersExports> = { name: "writers", packed: WRITERS_PACKED };
