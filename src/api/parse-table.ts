import type { SchemaOf, Table } from "../column/table.js";
import { Collector } from "../decode/collector.js";
import type { Collected } from "../decode/column-collector.js";
import { readBatches, releasedOnAbort } from "../decode/stream.js";
import { checkTableOptions, type TableOptions } from "../formats/table-options.js";
import { checkSource, type Source } from "../input/source.js";
import type { Chunk } from "../input/transcoder.js";
import { tablesOf, wholeTable } from "../read/results.js";
import { type TableBatch, TableReader } from "../read/table-reader.js";
import { Tally } from "../read/tally.js";

/** The columns of an input that is all at hand, and what there is to say about them. */
export function readWhole(input: Chunk, options: TableOptions): { columns: Collected[]; tally: Tally } {
  checkTableOptions(options);
  options.signal?.throwIfAborted();
  const reader = new TableReader(options, { sink: new Collector(Infinity) });
  const { transcoder } = reader;
  const bytes = transcoder.push(input, true);
  const batch = reader.read({ bytes, final: true, measure: transcoder.measure }).batch as TableBatch<Collected[]>;
  const tally = new Tally(batch.layout);
  tally.add(batch);
  return { columns: batch.product, tally };
}

/** Reads delimited text or a log into typed columns. A bad cell or row is flagged, not thrown. */
export function parseTable<const O extends TableOptions>(input: Chunk, options: O = {} as O): Table<SchemaOf<O>> {
  const { columns, tally } = readWhole(input, options);
  return wholeTable(columns, tally);
}

/** Reads rows as they arrive, in constant memory, and yields a table for each batch. */
export function parseTableStream<const O extends TableOptions>(
  source: Source,
  options: O = {} as O,
): AsyncGenerator<Table<SchemaOf<O>>, void, undefined> {
  checkSource(source);
  checkTableOptions(options);

  const reader = new TableReader(options, { sink: new Collector() });
  return releasedOnAbort(tablesOf(readBatches(source, reader, reader.transcoder, options.signal)), options.signal);
}
