// What convertFile needs of an output format: a sink for the threads that parse, and a writer for the calling one.
import type { Message } from "../base/advice.js";
import type { Sink } from "../decode/sink.js";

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

/**
 * Turns the products that a format's sink has made into the bytes of a file. It may work only as its pieces are asked
 * for, so take them all, and be done with each before the next.
 */
export interface Writer<Product> {
  /** All products have the same columns and types, and there is at least one. */
  add(product: Product): Iterable<Uint8Array>;
  /** What is left to write. */
  finish(): Iterable<Uint8Array>;
  /** Gives up its temporary files, whether it has finished or not. */
  close?(): void;
  readonly notes: readonly Message[];
}

export interface OutputFormat<Product = unknown> {
  /** The endings of its files, without the dot. */
  readonly extensions: readonly string[];
  readonly isBinary: boolean;
  createSink(settings: OutputSettings): Sink<Product>;
  createWriter(settings: OutputSettings): Writer<Product>;
}
