import { LOGS_PACKED } from "./binary.generated.js";
import type { Piece } from "./module.js";

/** What `assembly/pieces/logs.ts` exports. base/kernel-calls.ts has the order of the calls. */
export interface LogsExports {
  beginLog(columns: number, mostRows: number, comment: number, mirror: number, prefix: number, isLast: boolean): void;
  endPrefixedLines(rows: number): number;
  scanAccessLog(text: number, end: number, pattern: number, steps: number, needed: number, cutOff: boolean): number;
  scanLogfmt(text: number, end: number, keys: number): number;
  scanJsonLines(text: number, end: number, keys: number): number;
  respellNumbers(befores: number, ends: number, rows: number, text: number, mark: number): void;
  scanW3c(text: number, end: number, columns: number, count: number, date: number, time: number): number;
}

export const LOGS_PIECE: Piece<LogsExports> = { name: "logs", packed: LOGS_PACKED };
