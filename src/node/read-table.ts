import type { FixedStore } from "../column/stores.js";
import type { SchemaOf, Table } from "../column/table.js";
import { WholeCollector } from "../decode/collector.js";
import type { Collected } from "../decode/column-collector.js";
import { releasedOnAbort } from "../decode/stream.js";
import { tablesOf, wholeTable } from "../read/results.js";
import type { Paths, TableInput } from "./inputs.js";
import type { FileOptions } from "./options.js";
import { checkFileOptions } from "./options.js";
import type { FileBatch, WholeJob } from "./run.js";
import { run, streamRun } from "./run.js";
import type { PartWorker } from "./threads/workers.js";

const COLLECT = { kind: "collect" } as const;

/** With fewer workers, the calling thread makes up for its joining by parsing fewer parts. */
const LEAST_SUPPLYING_WORKERS = 3;
const LEAST_SUPPLIED_BYTES = 1 << 20;

/**
 * Only the calling thread can write to the columns, and most of that time goes to the first touch of their pages. So the
 * workers touch the memory, and hand it over. `growth` is how many times its present length a column should end at.
 */
function orderColumnMemory(stores: readonly FixedStore[], growth: number, workers: readonly PartWorker[]): void {
  for (const [at, store] of stores.entries()) {
    const { slots, used } = store;
    if (slots === undefined || slots.byteLength < LEAST_SUPPLIED_BYTES) continue;
    const order = { size: slots.byteLength, touched: Math.min(used * growth, slots.length) * slots.BYTES_PER_ELEMENT };
    workers[at % workers.length].orderMemory(order, (buffer) => store.moveTo(buffer, slots));
  }
}

/** Joins all rows in one set of columns. */
class Collecting implements WholeJob<typeof COLLECT> {
  readonly sink = COLLECT;
  readonly direct = new WholeCollector();
  readonly canCast = true;
  readonly holdsRows = true;

  private storedBytes = 0;
  private textBytes = 0;
  private hasOrdered = false;

  constructor(readonly options: FileOptions) {}

  begin(inputs: readonly TableInput[]): void {
    const { start = 0, end = inputs.reduce((sum, { size }) => sum + size, 0) } = this.options.range ?? {};
    this.storedBytes = this.direct.expectedBytes = end - start;
  }

  start(): void {
    this.textBytes = 0;
    this.hasOrdered = false;
    this.direct.clear();
  }

  add({ product, rowCount, consumed, after, progress, workers }: FileBatch<Collected[]>): undefined {
    const { direct: collector } = this;
    this.textBytes += consumed;
    const projectedBytes = (this.textBytes * progress.totalBytes) / (progress.bytesRead || 1);
    collector.expectedBytes = Math.max(projectedBytes, this.storedBytes);
    if (product !== collector.joined) collector.merge(product, rowCount, consumed, after.line);
    const share = this.textBytes / collector.expectedBytes;
    // The columns have their final size once the collector trusts its estimate.
    if (!this.hasOrdered && workers.length >= LEAST_SUPPLYING_WORKERS && collector.trustsEstimate) {
      this.hasOrdered = true;
      if (share < 1 / 8) orderColumnMemory(collector.fixedStores, 1 / share, workers);
    }
    return undefined;
  }
}

/** Reads files of any size, plain or gzip, into one table. The result does not depend on `threads`. */
export async function readTable<const O extends FileOptions>(
  paths: Paths,
  options: O = {} as O,
): Promise<Table<SchemaOf<O>>> {
  checkFileOptions(options);
  const job = new Collecting(options);
  const tally = await run(paths, job);
  return wholeTable(job.direct.finish(), tally);
}

/** Reads files in constant memory, and yields a table for each batch. The batches do not depend on `threads`. */
export function readTableStream<const O extends FileOptions>(
  paths: Paths,
  options: O = {} as O,
): AsyncGenerator<Table<SchemaOf<O>>, void, undefined> {
  checkFileOptions(options);
  const batches = streamRun(paths, { options: { ...options, threads: options.threads ?? 1 }, sink: COLLECT });
  return releasedOnAbort(tablesOf(batches), options.signal);
}
