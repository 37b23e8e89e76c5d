// The table of output formats.
import { quote } from "../base/errors.js";
import { ARROW } from "./arrow/writer.js";
import type { OutputFormat } from "./format.js";
import { PARQUET } from "./parquet/writer.js";
import { CSV_OUTPUT, JSON_LINES } from "./text-formats.js";

const OUTPUTS = { arrow: ARROW, jsonl: JSON_LINES, csv: CSV_OUTPUT, parquet: PARQUET };
export type OutputName = keyof typeof OUTPUTS;

export const outputFormat = (name: string): OutputFormat => OUTPUTS[name as OutputName] as OutputFormat;

/** The format that `to` names, or else the one that the path's ending does. `option` is how the caller spells `to`. */
export function outputNameOf(to: unknown, path: string, option: string): OutputName {
  const names = Object.keys(OUTPUTS) as OutputName[];
  const ending = /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? "";
  const name = names.find((each) => (to === undefined ? OUTPUTS[each].extensions.includes(ending) : each === to));
  if (name !== undefined) return name;
  const choices = names.map((each) => `${option} ${each}`).join(" or ");
  throw new RangeError(`convert needs ${choices}${to === undefined ? "" : `, not ${quote(String(to))}`}`);
}
