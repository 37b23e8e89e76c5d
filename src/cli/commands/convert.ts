import { realpathSync, statSync } from "node:fs";
import { quote } from "../../errors.js";
import { destinationOf, OutputFile } from "../../node/output-file.js";
import type { Invocation } from "../arguments.js";
import { arrowEncoder, jsonLines } from "../encoders.js";
import { Input } from "../input.js";
import { survey } from "../survey.js";
import { temporaryPath } from "../temporary.js";
import { write } from "../terminal.js";

const STANDARD_OUTPUT = 1;

function formatOf({ to, output = "" }: Invocation): "arrow" | "jsonl" {
  const format =
    to ?? (/\.(?:arrow|feather|ipc)$/.test(output) ? "arrow" : /\.(?:jsonl|ndjson)$/.test(output) ? "jsonl" : "");
  if (format === "arrow" || format === "jsonl") return format;
  throw new RangeError(`convert needs --to arrow or --to jsonl${to === undefined ? "" : `, not ${quote(to)}`}`);
}

function isSameFile(one: string, other: string): boolean {
  const areFiles = [one, other].every((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  return areFiles && realpathSync.native(one) === realpathSync.native(other);
}

/** Reads the input twice, because its last row may widen a type and the output has one schema. */
export async function convert(invocation: Invocation): Promise<void> {
  const { file, output = "-" } = invocation;
  const format = formatOf(invocation);
  const isPrinted = output === "-" || destinationOf(output) === STANDARD_OUTPUT;
  if (format === "arrow" && isPrinted && process.stdout.isTTY) {
    throw new RangeError("an Arrow file is binary: name it with -o, or redirect the output");
  }
  if (output !== "-" && isSameFile(file, output)) {
    throw new RangeError(`${output} is the input; choose another name for the output`);
  }
  const encode = format === "arrow" ? arrowEncoder() : jsonLines;
  const input = await Input.open(invocation, true);
  // Opened before the work is done, so that a bad path fails early.
  const saved = isPrinted ? undefined : await OutputFile.open(output, { temporaryPath });
  try {
    const columns = await survey(input);
    for await (const chunk of encode(input.batches(), columns)) await (saved?.write(chunk) ?? write(chunk));
    await saved?.finish();
  } finally {
    await saved?.discard();
  }
  input.reportFailures();
}
