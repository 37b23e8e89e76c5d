// The table of output formats.
import { quote } from "../base/errors.js";
import { ARROW } from "./arrow/writer.js";
import type { OutputFormat } from "./format.js";
import { PARQUET } from "./parquet/writer.js";
import { CSV_OUTPUT, JSON_LINES } from "./text-formats.js";

const OUTPUTS = { arrow: ARROW, jsonl: JSON_LINES, csv: CSV_OUTPUT, parquet: PARQUET };
export type OutputName = keyof typeof OUTPUTS;

export const outputFormat = (name: string): OutputFormat => OUTPUTS[name as OutputName] as OutputFormat;

export const isGzipName = (path: string): boolean => /\.gz$/i.test(path);

/**
 * The format that `to` names, or else the one that the path's ending does, before any `.gz`. `option` is how the caller
 * spells `to`.
 */
export function outputNameOf(to: unknown, path: string, option: string): OutputName {
  const names = Object.keys(OUTPUTS) as OutputName[];
  const ending = /\.(\w+)(?:\.gz)?$/i.exec(path)?.[1].toLowerCase() ?? "";
  const name = names.find((each) => (to === undefined ? OUTPUTS[each].extensions.includes(ending) : each === to));
  if (name !== undefined) return name;
  const choices = names.map((each) => `${option} ${each}`).join(" or ");
  if (to !== undefined) throw new RangeError(`convert needs ${choices}, not ${quote(String(to))}`);
  const endings = names.flatMap((each) => OUTPUTS[each].extensions.map((known) => `.${known}`)).join(", ");
  throw new RangeError(`convert needs ${choices}, or an output that ends in one of ${endings}, with or without .gz`);
}
