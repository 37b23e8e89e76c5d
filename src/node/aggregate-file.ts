import { wordedNote } from "../base/advice.js";
import { unknownColumn, wordedProblem } from "../base/errors.js";
import type { SchemaOf, Table } from "../column/table.js";
import type { Tally } from "../read/tally.js";
import { Groups } from "../stats/groups.js";
import { groupingReplanner } from "../stats/layout.js";
import { tableOfGroups } from "../stats/result.js";
import { type Aggregated, type AggregateSpec, checkMaxGroups, groupingOf } from "../stats/spec.js";
import type { Inputs, Paths } from "./inputs.js";
import { checkFileOptions, type FileOptions, type FileSettings } from "./options.js";
import { run } from "./run.js";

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

/** The spec says which columns are read, whatever `columns` says. */
export async function aggregateInputs<S = Record<never, never>>(
  inputs: Inputs,
  spec: AggregateSpec,
  { maxGroups, ...options }: FileSettings & Pick<AggregateOptions, "maxGroups">,
): Promise<AggregatedInputs<S>> {
  const grouping = groupingOf(spec, maxGroups);
  const columns = [...new Set([...grouping.keys, ...grouping.measures].map(({ name }) => name))];
  let groups: Groups | undefined;
  try {
    const tally = await run(inputs, {
      options: { ...options, columns },
      replanner: groupingReplanner(grouping),
      sink: { kind: "group", grouping },
      canCast: true,
      add({ part, after, progress, file }) {
        groups ??= new Groups(grouping, part.types);
        groups.castTo(part.types);
        groups.merge(part);
        const { offset, line } = after;
        groups.checkLimit({ index: progress.rows - 1, offset, line, ...(file !== undefined && { file }) });
        return undefined;
      },
      start() {
        groups?.finish();
        groups = undefined;
      },
    });
    const { names, problems } = tally;
    const table = tableOfGroups<S>(grouping, (groups as Groups).finish(), {
      notes: [...tally.notes, ...tally.columnNotes.flat()].map((note) => wordedNote(note)),
      problemOf: (name) => problems[names.indexOf(name)]?.map((problem) => wordedProblem(problem))[0],
    });
    return { table, tally };
  } catch (error) {
    // The caller named the column in the spec, not in that option.
    const { wanted = "", names } = ((error as Error | undefined)?.cause ?? {}) as { wanted?: string; names?: string[] };
    if (names !== undefined && columns.includes(wanted)) throw unknownColumn(wanted, names);
    throw error;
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
  return (await aggregateInputs<Aggregated<SchemaOf<O>, Spec>>(paths, spec, options)).table;
}
