// Any line of a log may lack any key, so a mistyped key is no error. It gets a note with the likely one.

import { statSync } from "node:fs";
import { isRecord } from "../base/checks.js";
import { quote } from "../base/errors.js";
import type { Findings } from "../decode/column-state.js";
import { formatOf } from "../formats/index.js";
import type { Layout } from "../formats/plan.js";
import type { Inputs } from "../node/inputs.js";
import type { FileSettings } from "../node/options.js";
import { streamRun } from "../node/run.js";
import type { CommandInput } from "./input.js";
import { closest } from "./suggest.js";

const SAMPLED_ROWS = 1000;

export interface Outcome extends Findings {
  readonly layout: Layout;
}

/** A read of chosen keys never learns the others, so this looks at the first lines again. */
async function firstKeys(paths: Inputs, settings: FileSettings): Promise<readonly string[]> {
  const { format, prefix, encoding, skipRows, comment } = settings;

  const sampling = { format, prefix, encoding, skipRows, comment, maxRows: SAMPLED_ROWS, threads: 1 };
  let names: readonly string[] = [];
  try {
    for await (const batch of streamRun(paths, { options: sampling, sink: { kind: "types" } })) names = batch.names;
  } catch {
    // Lines that fail as a whole, as with too many keys, may have been fine for the chosen ones.
  }

  return names;
}

/** `used` are the keys of --by and --stats. */
export async function notesOnKeys(
  { layout: { plan }, names }: Outcome,
  { inputs, options: settings }: CommandInput,
  used: readonly string[],
): Promise<string[]> {
  const { columns = [], types } = settings;
  const wanted = new Set([...used, ...columns.map(String), ...(isRecord(types) ? Object.keys(types) : [])]);
  if (wanted.size === 0 || !formatOf(plan.format).isKeyed) return [];
  const areFiles = inputs.every(
    (input) => typeof input === "string" && statSync(input, { throwIfNoEntry: false })?.isFile(),
  );
  const known = areFiles ? await firstKeys(inputs, settings) : names;
  const others = known.filter((key) => !wanted.has(key));
  return [...wanted].flatMap((key) => {
    const meant = known.includes(key) ? undefined : closest(key, others);
    return meant === undefined ? [] : `The first lines have no key ${quote(key)}; did you mean ${quote(meant)}?`;
  });
}
