import { type Findings, NO_FINDINGS } from "../decode/column-state.js";
import type { Position } from "../decode/scanner.js";
import { TYPES_ONLY } from "../decode/sink.js";
import { readBatches } from "../decode/stream.js";
import { Transcoder } from "../input/transcoder.js";
import { integerIn } from "../options/checks.js";
import { RowReader } from "../table/table-reader.js";
import { InputFile } from "./file.js";
import { checkSplittable, readHead } from "./file-head.js";
import { endOfRows } from "./file-tail.js";
import { type ByteRange, checkFileOptions, type FileOptions } from "./options.js";
import { savedOptions } from "./saved-options.js";

/** Options for `readTable` that give one part of a file. They survive JSON. */
export interface Split extends FileOptions {
  readonly range: ByteRange;
}

export const checkPartCount = integerIn(1, 1_000_000);

/** Reads the whole file, as only that tells a line end inside quotes from one between rows, and gives the types. */
async function plan(file: InputFile, count: number, options: FileOptions): Promise<Split[]> {
  checkSplittable(file);
  const head = await readHead(file, options);
  checkSplittable(file, head);
  const { layout, position, encoding } = head;
  const end = await endOfRows(file, head);
  const rows = Object.assign(new RowReader(layout, position, NO_FINDINGS, { sink: TYPES_ONLY }), {
    readsEachChunk: true as const,
  });
  let findings: Findings = NO_FINDINGS;
  const cuts: Position[] = [{ ...position, offset: 0, line: 1 }];

  // When the next chunk is asked for, the reader stands at the last record boundary before it.
  async function* chunks(): AsyncGenerator<Uint8Array, void, undefined> {
    const at = (part: number): number => position.offset + Math.floor(((end - position.offset) * part) / count);
    for (let part = 0; part < count; part++) {
      yield* file.chunks(at(part), at(part + 1));
      if (part < count - 1) cuts.push(rows.decoder.position);
    }
  }
  for await (const batch of readBatches(chunks(), rows, new Transcoder(encoding, true), options.signal)) {
    findings = batch;
    options.onProgress?.({ bytesRead: file.bytesRead, totalBytes: file.size, rows: batch.start + batch.rowCount });
  }
  while (cuts.length <= count) cuts.push({ ...rows.decoder.position, offset: file.size });

  const saved = savedOptions(layout, findings) as FileOptions;
  const keys = layout.plan.keys === undefined ? {} : { keys: findings.names };
  return cuts.slice(0, -1).map(({ offset, line, row }, part) => ({
    ...saved,
    ...(options.maxRows === undefined ? {} : { maxRows: cuts[part + 1].row - row }),
    range: { start: offset, end: cuts[part + 1].offset, line, ...keys },
  }));
}

/**
 * Cuts a file into `count` parts of about one size, between records. `readTable(path, split)` gives a part on any
 * machine, with the whole file's dialect and types; the parts in order are the whole.
 */
export async function planSplits(path: string | URL, count: number, options: FileOptions = {}): Promise<Split[]> {
  checkPartCount(count, "count");
  checkFileOptions(options);
  if (options.range !== undefined) throw new TypeError("range does not apply to planSplits, which cuts a whole file");
  const file = await InputFile.open(path, options.signal);
  try {
    return await plan(file, count, options);
  } finally {
    await file.close();
  }
}
