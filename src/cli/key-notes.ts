// Any line of a log may lack any key, so a mistyped key is no error. It gets a note with the likely one.

import { isRecord } from "../base/checks.js";
import { quote } from "../base/errors.js";
import type { Findings } from "../decode/column-state.js";
import { formatOf } from "../formats/index.js";
import type { Layout } from "../formats/plan.js";
import { streamBatches } from "../node/file-batches.js";
import { openInputs } from "../node/inputs.js";
import type { FileSettings } from "../node/options.js";
import { closest } from "./suggest.js";

const SAMPLED_ROWS = 1000;

export interface Outcome extends Findings {
  readonly layout: Layout;
}

/** A read of chosen keys never learns the others, so this looks at the first lines again. */
async function firstKeys(paths: readonly string[], settings: FileSettings): Promise<readonly string[]> {
  const { format, prefix, encoding, skipRows, comment } = settings;
  const inputs = await openInputs(paths, undefined);
  const sampling = { format, prefix, encoding, skipRows, comment, maxRows: SAMPLED_ROWS, threads: 1 };
  let names: readonly string[] = [];
  try {
    for await (const batch of streamBatches(inputs, sampling, { order: { kind: "types" } })) names = batch.names;
  } catch {
    // Lines that fail as a whole, as with too many keys, may have been fine for the chosen ones.
  }
  await inputs.close();
  return names;
}

/** `paths` are absent for input that cannot be read again. `used` are the keys of --by and --stats. */
export async function notesOnKeys(
  { layout: { plan }, names }: Outcome,
  settings: FileSettings,
  paths: readonly string[] | undefined,
  used: readonly string[],
): Promise<string[]> {
  const { columns = [], types } = settings;
  const wanted = new Set([...used, ...columns.map(String), ...(isRecord(types) ? Object.keys(types) : [])]);
  if (wanted.size === 0 || plan.format === "tokens" || !formatOf(plan.format).isKeyed) return [];
  const known = paths === undefined ? names : await firstKeys(paths, settings);
  const others = known.filter((key) => !wanted.has(key));
  return [...wanted].flatMap((key) => {
    const meant = known.includes(key) ? undefined : closest(key, others);
    return meant === undefined ? [] : `The first lines have no key ${quote(key)}; did you mean ${quote(meant)}?`;
  });
}
