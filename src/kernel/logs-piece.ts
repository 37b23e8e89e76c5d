import { LOGS_PACKED } from "./binary.generated.js";
import type { Piece } from "./module.js";

/** What `assembly/pieces/logs.ts` exports. base/kernel-calls.ts has the order of the calls. */
export interface LogsExports {
  beginLog(comment: number, prefix: number): void;
  cutAccessLog(columns: number, pattern: number, segments: number, needed: number): number;
  cutKeyedLog(keys: number, isJson: boolean): number;
  reportLoss(keys: number): number;
  cutW3c(columns: number, fieldColumns: number, fields: number, date: number, time: number): number;
  reportOtherLines(): number;
  endPrefixedLines(): number;
  useLogColumn(column: number): number;
  respellColumn(mark: number, row: number): number;
}

export const LOGS_PIECE: Piece<LogsExports> = { name: "logs", packed: LOGS_PACKED };
