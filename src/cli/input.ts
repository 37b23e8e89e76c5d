// What a command reads, a table or a list of tokens.

import { parse } from "../api/parse.js";
import { counted } from "../base/errors.js";
import { fullMattered } from "../detect/spellings/notes.js";
import { checkFileOptions, type FileSettings } from "../node/options.js";
import { type Pipe, StandardInput } from "../node/pipe.js";
import type { FileBatch } from "../node/run.js";
import { streamRun } from "../node/run.js";
import type { ProductOf, SinkCode, SinkSpec } from "../node/sinks.js";
import { type Report, withNotes } from "../read/results.js";
import { checkType } from "../values/options/token-options.js";
import type { Invocation } from "./arguments.js";
import { notesOnKeys, type Outcome } from "./key-notes.js";
import { printNote, showProgress, warn } from "./terminal.js";

function checkInvocation({ tokens, options }: Invocation): void {
  if (tokens !== undefined) {
    const { threads, fileColumn, ...tokenOptions } = options;
    checkType(tokens, "--tokens");
    checkFileOptions({ threads, fileColumn });
    parse("", tokens, tokenOptions);
  } else if (options.separator !== undefined)
    throw new TypeError("--separator applies to --tokens; a table has --delimiter");
  else checkFileOptions(options);
}

export function printNotes({ notes, columnNotes }: Pick<Report, "notes" | "columnNotes">): void {
  for (const note of [...notes, ...new Set(columnNotes.flat())]) printNote(note);
}

/** For the commands whose default is `--infer full`. */
export function noteFullDefault({ options }: Invocation, tally: Outcome): void {
  if (options.infer === undefined && tally.layout.options.infer === "full" && fullMattered(tally.layout.choices, tally))
    printNote({
      text: "This table was read with --infer full; stats --json, check, schema and convert default to basic.",
    });
}

/** What a command gives to a run. */
export interface CommandInput {
  readonly inputs: readonly (string | Pipe)[];
  readonly options: FileSettings;
}

export function inputOf(invocation: Invocation, standardInput = (): Pipe => new StandardInput()): CommandInput {
  const { files, tokens, options } = invocation;
  checkInvocation(invocation);
  if (files.filter((each) => each === "-").length > 1) throw new RangeError("standard input can be read only once");
  const inputs = files.map((path) => (path === "-" ? standardInput() : path));
  return { inputs, options: { ...options, tokens, onProgress: showProgress } };
}

/** The batches of a single pass, whose notes are printed as they come. There is always at least one. */
export async function* batchesOf<Spec extends SinkSpec>(
  { inputs, options }: CommandInput,
  sink: Spec,
  code?: SinkCode,
): AsyncGenerator<FileBatch<ProductOf<Spec>> & Report, void, undefined> {
  for await (const batch of withNotes(streamRun(inputs, { options, sink, code }))) {
    printNotes(batch);
    yield batch;
  }
}

/** The last words of a command. `used` are further keys that it asked for. */
export async function finish(
  input: CommandInput,
  outcome: Outcome,
  failedCells: number,
  used: readonly string[] = [],
): Promise<void> {
  for (const text of await notesOnKeys(outcome, input, used)) printNote({ text });
  if (failedCells > 0) warn(`${counted(failedCells, "cell")} failed; numlane check lists them`);
}
