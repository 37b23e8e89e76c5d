import { integerIn } from "../base/checks.js";
import type { Position } from "../decode/scanner.js";
import { type ByteRange, checkFileOptions, type FileOptions } from "./options.js";
import type { FileBatch } from "./run.js";
import { streamRun } from "./run.js";
import { savedOptions } from "./saved-options.js";

/** Options for `readTable` that give one part of a file. They survive JSON. */
export interface Split extends FileOptions {
  readonly range: ByteRange;
}

export const checkPartCount = integerIn(1, 1_000_000);

/**
 * Cuts a file into `count` parts of about one size, between records. `readTable(path, split)` gives a part on any
 * machine, with the whole file's dialect and types; the parts in order are the whole.
 */
export async function planSplits(path: string | URL, count: number, options: FileOptions = {}): Promise<Split[]> {
  checkPartCount(count, "count");
  checkFileOptions(options);
  if (options.range !== undefined) throw new TypeError("range does not apply to planSplits, which cuts a whole file");
  if (Array.isArray(path)) throw new TypeError("planSplits takes one path");
  let wanted: number[] = [];
  const cutsOf = (start: number, end: number): number[] => {
    wanted = Array.from({ length: count - 1 }, (_, part) => start + Math.floor(((end - start) * (part + 1)) / count));
    return wanted;
  };
  // The whole file is read, as only that tells a line end inside quotes from one between rows, and gives the types.
  const cuts: Position[] = [{ row: 0, offset: 0, line: 1, startsLine: true }];
  let last: FileBatch | undefined;
  for await (const batch of streamRun(path, { options, sink: { kind: "types" }, cutsOf })) {
    while (batch.after.offset > wanted[cuts.length - 1]) cuts.push(last?.after ?? batch.layout.firstRow);
    last = batch;
  }
  const { layout, after, input, names } = last as FileBatch;
  while (cuts.length <= count) cuts.push({ ...after, offset: input.size });
  const saved = savedOptions(layout, last as FileBatch) as FileOptions;
  const keys = layout.plan.keys === undefined ? {} : { keys: names };
  return cuts.slice(0, -1).map(({ offset, line, row, fields = "" }, part) => ({
    ...saved,
    ...(options.maxRows === undefined ? {} : { maxRows: cuts[part + 1].row - row }),
    range: {
      start: offset,
      end: cuts[part + 1].offset,
      line,
      ...keys,
      ...(layout.plan.format === "w3c" ? { fields } : {}),
    },
  }));
}
