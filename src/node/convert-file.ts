import { statSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { demand, ofType } from "../base/checks.js";
import { type OutputName, outputNameOf } from "../write/index.js";
import { type Converted, type Destination, runConversion } from "./conversion.js";
import { copied, InputFile } from "./file.js";
import { Inputs, isRegular, type NamedSource, openInputs, type Paths } from "./inputs.js";
import { checkFileOptions, type FileOptions, type FileSettings } from "./options.js";
import { OutputFile } from "./output-file.js";
import { removeTemporary, temporaryPath } from "./temporary-files.js";

export interface ConvertOptions extends FileOptions {
  /** Default: by the output's extension. */
  readonly to?: OutputName;
  /** A file for the rows that have a failure, as they came. They are then left out of the output. */
  readonly rejects?: string | URL;
  /** Writes text to CSV as it is, even where a spreadsheet would run it as a formula. */
  readonly rawText?: boolean;
}

export interface ConvertResult {
  /** How many rows were written. */
  readonly rows: number;
  readonly rejected: number;
  readonly notes: readonly string[];
}

export interface Outputs {
  /** A path, or something that is open already. */
  readonly output: string | Destination;
  readonly rejects: string | undefined;
  readonly to: OutputName;
  readonly rawText: boolean;
}

function isSameFile(one: string, other: string): boolean {
  const [a, b] = [one, other].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  if (a === undefined || b === undefined) return resolve(one) === resolve(other);
  return a.isFile() && a.dev === b.dev && a.ino === b.ino;
}

function checkAreApart(inputs: Inputs, paths: readonly string[]): void {
  for (const path of paths) {
    const isInput = inputs.sources.some(({ source }) => source instanceof InputFile && isSameFile(source.name, path));
    if (isInput) throw new RangeError(`${path} is the input; choose another name for the output`);
  }
  if (paths.length > 1 && isSameFile(paths[0], paths[1]))
    throw new RangeError("the output and rejects must be different files");
}

/** The same inputs, with those that can be read only once saved to files, whose paths it adds to `saved`. */
export async function rereadable(inputs: Inputs, saved: string[], signal: AbortSignal | undefined): Promise<Inputs> {
  if (inputs.canReadAgain) return inputs;
  const [{ tmpdir }, { writeFile }] = await Promise.all([import("node:os"), import("node:fs/promises")]);
  const sources: NamedSource[] = [];
  for (const { name, source } of inputs.sources) {
    if (isRegular(source)) sources.push({ name, source });
    else {
      const path = temporaryPath(tmpdir());
      saved.push(path);
      await writeFile(path, copied(source.text()), { flag: "wx", mode: 0o600 });
      sources.push({ name, source: await InputFile.open(path, signal) });
    }
  }
  return new Inputs(sources, signal);
}

/** The files appear only when both are complete. */
export async function convertInputs(inputs: Inputs, options: FileSettings, outputs: Outputs): Promise<Converted> {
  const { output, rejects, to, rawText } = outputs;
  const paths = [output, rejects].filter((path) => typeof path === "string");
  checkAreApart(inputs, paths);
  const { signal } = options;
  const files: OutputFile[] = [];
  const saved: string[] = [];
  let readable: Inputs | undefined;
  try {
    // Opened before the work is done, so that a bad path fails early.
    for (const path of paths) files.push(await OutputFile.open(path, { signal }));
    readable = await rereadable(inputs, saved, signal);
    const converted = await runConversion({
      inputs: readable,
      options,
      settings: { to, rawText, dropsFailedRows: rejects !== undefined },
      output: typeof output === "string" ? files[0] : output,
      rejects: rejects === undefined ? undefined : files.at(-1),
    });
    for (const file of files.toReversed()) await file.finish();
    return converted;
  } finally {
    for (const file of files) await file.discard();
    if (readable !== inputs) await readable?.close();
    for (const path of saved) removeTemporary(path);
  }
}

function pathOf(path: unknown, name: string): string {
  demand(typeof path === "string" || path instanceof URL, path !== "", name, "a path", path);
  return path instanceof URL ? fileURLToPath(path) : (path as string);
}

/** Writes one file or several as Arrow, JSON Lines, CSV or Parquet. The output appears only when it is complete. */
export async function convertFile(
  paths: Paths,
  output: string | URL,
  options: ConvertOptions = {},
): Promise<ConvertResult> {
  const { to, rejects, rawText = false, ...reading } = options;
  checkFileOptions(reading);
  ofType("boolean")(rawText, "rawText");
  const path = pathOf(output, "output");
  const outputs = {
    output: path,
    rejects: rejects === undefined ? undefined : pathOf(rejects, "rejects"),
    to: outputNameOf(to, path, "to:"),
    rawText,
  };
  const inputs = await openInputs(paths, reading.signal);
  try {
    const { tally, rejected, notes } = await convertInputs(inputs, reading, outputs);
    const { failedCells } = tally;
    const lost = rejects === undefined && failedCells > 0;
    const loss = `${failedCells === 1 ? "1 cell" : `${failedCells} cells`} failed, and became null; set rejects to keep such rows apart.`;
    return { rows: tally.rowCount - rejected, rejected, notes: lost ? [...notes, loss] : notes };
  } finally {
    await inputs.close();
  }
}
