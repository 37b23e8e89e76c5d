import { constants } from "node:os";
import { counted } from "../../base/errors.js";
import type { Destination } from "../../node/conversion.js";
import { convertInputs } from "../../node/conversion.js";
import { destinationOf } from "../../node/output-file.js";
import { STOP_SIGNALS } from "../../node/temporary-files.js";
import { isGzipName, outputFormat, outputNameOf } from "../../write/index.js";
import type { Invocation } from "../arguments.js";
import { finish, inputOf } from "../input.js";
import { notesForSpark } from "../spark-notes.js";
import { printNote, warn } from "../terminal.js";

const STANDARD_OUTPUT = 1;

const PRINTED: Destination = {
  // The bytes are used again, so this waits until they are written, and not only queued.
  write: (bytes) =>
    new Promise((resolve, reject) => process.stdout.write(bytes, (error) => (error ? reject(error) : resolve()))),
  canRestart: false,
  restart: async () => {},
};

function sayWhenStopped(): void {
  for (const signal of STOP_SIGNALS) {
    process.on(signal, () => {
      warn(`numlane: stopped by ${signal}; no output was saved`);
      process.exit(128 + constants.signals[signal]);
    });
  }
}

/** A closed standard output is otherwise a quiet end, as its reader has seen enough. Here a named output is lost. */
function failOnClosedPipe({ code }: NodeJS.ErrnoException): void {
  if (code !== "EPIPE") return;
  warn("numlane: a pipe was closed before all was written to it; no output was saved");
  process.exit(2);
}

export async function convert(invocation: Invocation): Promise<void> {
  const { output = "-", rejects, rawText } = invocation;
  const to = outputNameOf(invocation.to, output, "--to");
  const isStandardOutput = output === "-" || destinationOf(output) === STANDARD_OUTPUT;
  const isGzipped = isGzipName(output);
  if ((isGzipped || outputFormat(to).isBinary) && isStandardOutput && process.stdout.isTTY) {
    throw new RangeError(`${isGzipped ? "gzip" : to} is binary: name a file with -o, or redirect the output`);
  }
  const isPrinted = isStandardOutput && !isGzipped;
  const input = inputOf(invocation);
  const outputs = { output: isPrinted ? PRINTED : output, rejects, to, rawText };
  sayWhenStopped();
  const converting = convertInputs(input.inputs, input.options, outputs);
  if (!isPrinted || rejects !== undefined) {
    process.stdout.prependListener("error", failOnClosedPipe);
    converting.catch(failOnClosedPipe);
  }
  const { tally, rejected, notes } = await converting;
  for (const note of notes) printNote(note);
  if (to === "parquet") for (const note of notesForSpark(tally)) printNote(note);
  if (rejected > 0) warn(`${counted(rejected, "row")} failed, and went to ${rejects}`);
  await finish(input, tally, rejected > 0 ? 0 : tally.failedCells);
}
