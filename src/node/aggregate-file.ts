import { quote } from "../base/errors.js";
import type { SchemaOf, Table } from "../column/table.js";
import { formatOf } from "../formats/index.js";
import type { Tally } from "../read/tally.js";
import { Groups } from "../stats/groups.js";
import { groupingLayout } from "../stats/layout.js";
import { tableOfGroups } from "../stats/result.js";
import { type Aggregated, type AggregateSpec, checkMaxGroups, groupingOf } from "../stats/spec.js";
import { rereadable } from "./convert-file.js";
import { type Inputs, openInputs, type Paths } from "./inputs.js";
import { checkFileOptions, type FileOptions, type FileSettings } from "./options.js";
import { removeTemporary } from "./temporary-files.js";
import { readWhole } from "./whole-file.js";

export interface AggregateOptions extends FileOptions {
  /** As in the spec, which comes first. */
  readonly maxGroups?: number;
}

export interface AggregatedInputs<S> {
  /** Its notes have those of the reading. */
  readonly table: Table<S>;
  /** Of the rows that were read: their count, layout, problems and failed cells. */
  readonly tally: Tally;
}

/** A misspelt key is no error, as any line may lack any key; but it should not pass unseen. */
function notesOnAbsentKeys({ layout, names, states, problemCounts, rowCount }: Tally): string[] {
  if (!formatOf(layout.plan.format).isKeyed || rowCount === 0) return [];
  const absent = names.filter((_, at) => !states[at].hasValues && !problemCounts[at]);
  return absent.map((name) => `No line has a value for the key ${quote(name)}; check its spelling.`);
}

/** The spec says which columns are read, whatever `columns` says. */
export async function aggregateInputs<S = Record<never, never>>(
  inputs: Inputs,
  spec: AggregateSpec,
  { maxGroups, ...options }: FileSettings & Pick<AggregateOptions, "maxGroups">,
): Promise<AggregatedInputs<S>> {
  const grouping = groupingOf(spec, maxGroups);
  const columns = [...new Set([...grouping.keys, ...grouping.measures].map(({ name }) => name))];
  const settings = { ...options, columns, finishLayout: groupingLayout(grouping) };
  const saved: string[] = [];
  let readable: Inputs | undefined;
  let groups: Groups | undefined;
  try {
    // A late cell can turn a key into text, and then the rows are read again.
    readable = await rereadable(inputs, saved, options.signal);
    const tally = await readWhole(readable, settings, {
      order: { kind: "group", grouping },
      canCast: true,
      add({ part, after, progress, file }) {
        groups ??= new Groups(grouping, part.types);
        groups.castTo(part.types);
        groups.merge(part);
        const { offset, line } = after;
        groups.checkLimit({ index: progress.rows - 1, offset, line, ...(file !== undefined && { file }) });
      },
      clear() {
        groups?.finish();
        groups = undefined;
      },
    });
    const { names, problems } = tally;
    const table = tableOfGroups<S>(grouping, (groups as Groups).finish(), {
      notes: [...tally.notes, ...notesOnAbsentKeys(tally), ...tally.columnNotes.flat()],
      problemOf: (name) => problems[names.indexOf(name)]?.[0],
    });
    return { table, tally };
  } catch (error) {
    // The caller named the column in the spec, not in that option.
    if (error instanceof RangeError) error.message = error.message.replace(/^in columns, /, "");
    throw error;
  } finally {
    if (readable !== inputs) await readable?.close();
    for (const path of saved) removeTemporary(path);
  }
}

/** `aggregate` over files of any size, plain or gzip, without keeping their rows. The result does not depend on `threads`. */
export async function aggregateFile<const Spec extends AggregateSpec, const O extends AggregateOptions>(
  paths: Paths,
  spec: Spec,
  options: O = {} as O,
): Promise<Table<Aggregated<SchemaOf<O>, Spec>>> {
  const { maxGroups, ...reading } = options;
  checkFileOptions(reading);
  if (maxGroups !== undefined) checkMaxGroups(maxGroups, "maxGroups");
  const inputs = await openInputs(paths, options.signal);
  try {
    return (await aggregateInputs<Aggregated<SchemaOf<O>, Spec>>(inputs, spec, options)).table;
  } finally {
    await inputs.close();
  }
}
