// What detection is given and what it gives, for any format.
import type { Message } from "../base/advice.js";
import type { Dialect, TableSettings } from "../formats/options.js";
import type { Heading } from "./heading.js";
import type { Census } from "./numbers/census.js";
import type { MarksPool } from "./numbers/pool.js";
import type { SampleRecord } from "./sample.js";

export interface Detected {
  /** The stated options and the detected ones. */
  readonly options: TableSettings;
  readonly names: readonly string[];
  readonly notes: readonly Message[];
  /** The bytes before the first row. */
  readonly skipped: number;
  readonly habits?: Dialect;
  /** Columns that stay text, as their numbers are ambiguous. */
  readonly textColumns?: readonly string[];
  /** By column: its `pointSigns`, where rows after the head may yet put its points in doubt. */
  readonly pointSigns?: ReadonlyMap<string, number>;
  /** What other files can learn from this one. Only delimited text that has a first line has it. */
  readonly evidence?: DialectEvidence;
}

/** What the head of a file can tell the files that are read with it. */
export interface DialectEvidence {
  readonly header: Heading["header"];
  /** The first line of the table, whatever it was taken for. */
  readonly top: SampleRecord;
  /** The first rows below the header. */
  readonly rows: readonly SampleRecord[];
  readonly census: Census | undefined;
}

/** Gives the pooled evidence of the files with these names and this delimiter. */
export type MarksLookup = (names: readonly string[], delimiter: string | undefined) => MarksPool | undefined;

export interface Surroundings {
  /** The lines that precede the input. */
  readonly skippedLines: number;
  /** Makes the error for the record at a byte of the input. */
  refuse(at: number, code: "limit" | "syntax", message: Message): Error;
  /** Given for one of several files. */
  readonly marksOf: MarksLookup | undefined;
}
