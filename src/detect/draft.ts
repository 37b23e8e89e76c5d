// The plan of delimited text while the phases of detection fill it in.
//
// There is one policy for notes. A reading that keeps to plain CSV needs none. One that departs from it says so, and so
// does one with a rival that the evidence does not rule out. The advice gives the other reading, to the letter.
import type { Message } from "../base/advice.js";
import { advice, option, say } from "../base/advice.js";
import type { TableSettings } from "../formats/options.js";
import { countLines, type Head, partOf } from "../input/lines.js";
import { statesConvention } from "../values/options/convention.js";
import { HEAD_BYTES } from "./head.js";
import { readSample, type SampleRecord } from "./sample.js";

/** A note lists names up to this length in all. */
const LONGEST_NAMES = 500;

/** Whether anything is left to detect. If not, quotes, escapes and comments are as stated too. */
export function needsSample(options: TableSettings): boolean {
  const { delimiter, header, skipRows, types, syntax, percent } = options;
  const knowsNumbers = statesConvention(options) || types === "string" || types === "category" || syntax === "strict";
  return percent === true || [delimiter, header, skipRows].includes(undefined) || !knowsNumbers;
}

export class Draft {
  /** The stated options, and those that have been detected so far. */
  options: TableSettings;
  /** Where the lines start that have not been passed over. */
  from = 0;
  /** The first records from there on. */
  records: readonly SampleRecord[] = [];
  readonly notes: Message[] = [];
  private skipping: TableSettings = {};

  /** `skippedLines` precede the input. */
  constructor(
    readonly input: Head,
    readonly stated: TableSettings,
    private readonly skippedLines: number,
  ) {
    this.options = { ...stated, format: "csv" };
  }

  /** False where the options give the names, or say that there are none. */
  get mayHaveHeader(): boolean {
    return (this.stated.header ?? true) === true;
  }

  /** The head from a byte on. */
  headFrom(at: number): Head {
    return partOf(this.input, at, HEAD_BYTES);
  }

  /** The first records from a byte on, under the options so far and `changes`. */
  sample(at: number, changes?: TableSettings): SampleRecord[] {
    return readSample(this.headFrom(0), at, { ...this.options, ...changes }).records;
  }

  lineAt(at: number): number {
    return this.skippedLines + countLines(this.input.bytes, at) + 1;
  }

  /** Notes a departure from plain CSV, with the options that undo it. */
  departs(what: string, override: Message): void {
    this.notes.push(say`${what}; set ${override} to override.`);
  }

  /** Notes a guess that has a rival, with the options that give the rival reading. */
  doubts(what: string, rival: string, remedy: Message): void {
    this.notes.push(say`${what}, but ${rival}; if so, set ${remedy}.`);
  }

  /** Passes over the lines from `start` to `end`. */
  skips(start: number, end: number, how: string): void {
    const [first, last] = [this.lineAt(start), this.lineAt(end) - 1];
    const lines = first === last ? `line ${first}` : `lines ${first} to ${last}`;
    this.departs(`Skipped ${lines} above the table ${how}`, advice({ skipRows: first - 1 }));
    this.from = end;
    this.skipping = { skipRows: last };
  }

  /** Advice for the table as it was found. Under the new options, the lines above it might be judged otherwise. */
  adviceBelowTitles(options: TableSettings): Message {
    return advice({ ...options, ...this.skipping });
  }

  /** Advice to read the rows from the byte `at` on under these names. */
  namesAdvice(names: readonly string[], at: number): Message {
    const skipRows = this.lineAt(at) - 1;
    if (names.join().length <= LONGEST_NAMES) return advice({ header: names, skipRows });
    return say`${option("header")} to all the names (and ${option("skipRows")} to ${skipRows})`;
  }
}
