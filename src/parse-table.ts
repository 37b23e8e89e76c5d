import { readBatches, releasedOnAbort } from "./decode/stream.js";
import { checkSource, type Source } from "./input/source.js";
import type { Chunk } from "./input/transcoder.js";
import { Collector } from "./sinks/collector.js";
import type { Collected } from "./sinks/column-collector.js";
import { transcoderFor } from "./table/input-head.js";
import { tablesOf, wholeTable } from "./table/results.js";
import type { SchemaOf, Table } from "./table/table.js";
import { checkTableOptions, type TableOptions } from "./table/table-options.js";
import { type TableBatch, TableReader } from "./table/table-reader.js";
import { Tally } from "./table/tally.js";

/** Reads delimited text or a log into typed columns. A bad cell or row is flagged, not thrown. */
export function parseTable<const O extends TableOptions>(input: Chunk, options: O = {} as O): Table<SchemaOf<O>> {
  checkTableOptions(options);
  options.signal?.throwIfAborted();
  const transcoder = transcoderFor(options);
  const bytes = transcoder.push(input, true);
  const reader = new TableReader(options, transcoder, { sink: new Collector(Infinity) });
  const batch = reader.read({ bytes, final: true, measure: transcoder.measure }).batch as TableBatch<Collected[]>;
  const tally = new Tally(batch.layout);
  tally.add(batch);
  return wholeTable(batch.part, tally);
}

/** Reads rows as they arrive, in constant memory, and yields a table for each batch. */
export function parseTableStream<const O extends TableOptions>(
  source: Source,
  options: O = {} as O,
): AsyncGenerator<Table<SchemaOf<O>>, void, undefined> {
  checkSource(source);
  checkTableOptions(options);
  const transcoder = transcoderFor(options);
  const reader = new TableReader(options, transcoder, { sink: new Collector() });
  return releasedOnAbort(tablesOf(readBatches(source, reader, transcoder, options.signal)), options.signal);
}
