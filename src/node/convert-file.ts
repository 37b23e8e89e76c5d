import { fileURLToPath } from "node:url";
import { option, say, wordedNote } from "../base/advice.js";
import { demand, ofType } from "../base/checks.js";
import { counted } from "../base/errors.js";
import { type OutputName, outputNameOf } from "../write/index.js";
import { convertInputs } from "./conversion.js";
import type { Inputs } from "./inputs.js";
import { checkFileOptions, type FileOptions } from "./options.js";

export interface ConvertOptions extends FileOptions {
  /** Default: by the output's extension, before any `.gz`. */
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

function pathOf(path: unknown, name: string): string {
  demand(typeof path === "string" || path instanceof URL, path !== "", name, "a path", path);
  return path instanceof URL ? fileURLToPath(path) : (path as string);
}

/** The work of `convertFile`. */
export async function convertToFile(
  paths: Inputs,
  output: string | URL,
  options: ConvertOptions,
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
  const { tally, rejected, notes } = await convertInputs(paths, reading, outputs);
  const { failedCells } = tally;
  const loss = say`${counted(failedCells, "cell")} failed, and became null; set ${option("rejects")} to keep such rows apart.`;
  const all = rejects === undefined && failedCells > 0 ? [...notes, { text: loss }] : notes;
  return { rows: tally.rowCount - rejected, rejected, notes: all.map((note) => wordedNote(note)) };
}
