// What convertFile needs of an output format: a sink for the threads that parse, and a writer for the calling one.
import type { Sink } from "../decode/sink.js";
import type { TableBatch } from "../read/table-reader.js";

/** Plain data, as it goes to every thread. */
export interface OutputSettings {
  readonly to: string;
  /** Whether a row with a failed cell is left out. Otherwise such a cell is written as a missing one. */
  readonly dropsFailedRows: boolean;
  /** Whether CSV has text as it is, even where a spreadsheet would run it. */
  readonly rawText: boolean;
  /** The `bigint` and `bigdecimal` columns that Arrow and Parquet hold as text, as they have over 38 digits. */
  readonly textColumns?: readonly string[];
}

export interface Writer<Part> {
  /** All batches have the same columns and types, and there is at least one. A part is good until this resolves. */
  add(batch: TableBatch<Part>): Promise<void>;
  /** Writes what is left, and returns the notes. */
  finish(): Promise<string[]>;
}

export interface OutputFormat<Part = unknown> {
  /** The endings of its files, without the dot. */
  readonly extensions: readonly string[];
  readonly isBinary: boolean;
  createSink(settings: OutputSettings): Sink<Part>;
  /** Rejects, naming the command that installs it, when an optional package is missing. */
  createWriter(settings: OutputSettings, write: (bytes: Uint8Array) => Promise<void>): Promise<Writer<Part>>;
}
