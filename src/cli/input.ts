// What a command reads, a table or a list of tokens.

import { parse } from "../api/parse.js";
import { fullMattered } from "../detect/spellings/notes.js";
import { type FileBatch, streamBatches } from "../node/file-batches.js";
import { type Inputs, openInputs } from "../node/inputs.js";
import { checkFileOptions, type FileSettings } from "../node/options.js";
import { savedOptions } from "../node/saved-options.js";
import type { PartOf, SinkOrder } from "../node/sink-orders.js";
import { StandardInput } from "../node/standard-input.js";
import { type Joiner, readWhole } from "../node/whole-file.js";
import { type Report, withNotes } from "../read/results.js";
import type { Tally } from "../read/tally.js";
import { checkType } from "../values/options/token-options.js";
import type { Invocation } from "./arguments.js";
import { notesOnKeys, type Outcome } from "./key-notes.js";
import { counted, printNote, showProgress, warn } from "./terminal.js";

function checkInvocation({ tokens, options }: Invocation): void {
  if (tokens !== undefined) {
    const { threads, ...tokenOptions } = options;
    checkType(tokens, "--tokens");
    checkFileOptions({ threads });
    parse("", tokens, tokenOptions);
  } else if (options.separator !== undefined)
    throw new TypeError("--separator applies to --tokens; a table has --delimiter");
  else checkFileOptions(options);
}

function printNotes({ notes, columnNotes }: Pick<Report, "notes" | "columnNotes">): void {
  for (const note of [...notes, ...columnNotes.flat()]) printNote(note);
}

/** For the commands whose default is `--infer full`. */
export function noteFullDefault({ options }: Invocation, tally: Outcome): void {
  if (options.infer === undefined && tally.layout.options.infer === "full" && fullMattered(tally.layout.choices, tally))
    printNote("This table was read with --infer full; stats --json, check, schema and convert default to basic.");
}

export class Input {
  /** Of the pass that ran last. */
  failedCells = 0;
  private latest: FileBatch | undefined;

  private constructor(
    readonly inputs: Inputs,
    readonly settings: FileSettings,
    private readonly files: readonly string[],
  ) {}

  static async open(invocation: Invocation, standardInput = new StandardInput()): Promise<Input> {
    const { files, tokens, options } = invocation;
    checkInvocation(invocation);
    if (files.filter((each) => each === "-").length > 1) throw new RangeError("standard input can be read only once");
    const inputs = await openInputs(files, undefined, (path) => (path === "-" ? standardInput : undefined));
    return new Input(inputs, { ...options, tokens, onProgress: showProgress }, files);
  }

  /** Reads all rows into a joiner, and prints the notes. */
  async readWhole<O extends SinkOrder>(joiner: Joiner<O>): Promise<Tally> {
    const tally = await readWhole(this.inputs, this.settings, joiner);
    this.failedCells = tally.failedCells;
    printNotes(tally);
    return tally;
  }

  /** There is always at least one batch. The first pass prints the notes; a second has the types that the first ended with. */
  async *parts<O extends SinkOrder>(order: O): AsyncGenerator<FileBatch<PartOf<O>> & Report, void, undefined> {
    const { latest, inputs, settings } = this;
    this.failedCells = 0;
    for await (const batch of withNotes(streamBatches<PartOf<O>>(inputs, settings, { order }, latest))) {
      if (latest === undefined) printNotes(batch);
      this.failedCells += batch.failedCells;
      this.latest = batch;
      yield batch;
    }
  }

  /** Of `parts`, once it has given a batch. */
  get last(): Outcome {
    return this.latest as FileBatch;
  }

  savedOptions(): object {
    return this.latest === undefined ? {} : savedOptions(this.latest.layout, this.latest);
  }

  /** `used` are further keys that the command asked for. */
  async noteMistypedKeys(outcome: Outcome, used: readonly string[] = []): Promise<void> {
    const paths = this.inputs.canReadAgain && !this.files.includes("-") ? this.files : undefined;
    for (const note of await notesOnKeys(outcome, this.settings, paths, used)) printNote(note);
  }

  /** The last words of a command. */
  async finish(outcome = this.last, used: readonly string[] = []): Promise<void> {
    await this.noteMistypedKeys(outcome, used);
    if (this.failedCells > 0) warn(`${counted(this.failedCells, "cell")} failed; numlane check lists them`);
  }
}
