// Reads a whole file into something that joins its batches, a second time if a late cell changes how earlier ones read.
import { type Findings, NO_FINDINGS } from "../decode/column-state.js";
import { restartsAtOnce } from "../decode/decoder.js";
import type { Sink } from "../decode/sink.js";
import { withAbsentKeys } from "../formats/plan.js";
import { Tally } from "../read/tally.js";
import { type FileBatch, fileBatches, streamBatches, workersFor } from "./file-batches.js";
import type { Inputs } from "./inputs.js";
import type { FileSettings, Progress } from "./options.js";
import type { Job, PartOf, SinkOrder } from "./sink-orders.js";
import { type PartWorker, stopWorkers } from "./workers.js";

/** The calling thread's side of a sink: it joins the parts, in the order of the input. */
export interface Joiner<O extends SinkOrder> {
  readonly order: O;
  /** A sink that joins as it goes, for when one thread reads all rows. */
  readonly direct?: Sink<PartOf<O>> | undefined;
  /** Whether it can cast the rows that it has to a wider type, and add a column to them. */
  readonly canCast: boolean;
  /** How many cores the joining keeps busy, which get no worker by default. */
  readonly busyCores?: number;
  /** The batch's part is good until this has returned, or resolved. */
  add(batch: FileBatch<PartOf<O>>): void | Promise<void>;
  /** Drops all that it has, because the rows will come again. */
  clear(): void | Promise<void>;
  /** Called instead when the input cannot be read again. The batch is then added. */
  cannotReadAgain?(batch: FileBatch<PartOf<O>>, tally: Tally): void;
}

/** Progress that does not go back when the file is read again. */
function onlyForward(onProgress: FileSettings["onProgress"]): FileSettings["onProgress"] {
  let furthest = 0;
  return (progress: Progress): void => {
    if (progress.bytesRead < furthest) return;
    furthest = progress.bytesRead;
    onProgress?.(progress);
  };
}

async function readUntilItHolds<O extends SinkOrder>(
  inputs: Inputs,
  options: FileSettings,
  joiner: Joiner<O>,
  workers: readonly PartWorker[],
  known: Findings,
): Promise<Tally> {
  const settings = { ...options, onProgress: onlyForward(options.onProgress) };
  let findings = known;
  let hasSeenAll = false;
  for (let restarts = 0; ; restarts++) {
    const job: Job = { order: joiner.order, direct: joiner.direct, isJoined: true };
    let tally: Tally | undefined;
    let holds = true;
    let stoppedEarly = false;
    for await (const batch of fileBatches<PartOf<O>>(inputs, settings, job, workers, findings)) {
      tally ??= new Tally(batch.layout);
      findings = { names: batch.names, states: batch.states };
      if (!holds) continue;
      if (!tally.holdsWith(batch, joiner.canCast)) {
        holds = !inputs.canReadAgain;
        if (holds) joiner.cannotReadAgain?.(batch, tally);
      }
      if (holds) {
        tally.add(batch);
        job.earlierProblems = tally.problemCounts;
        await joiner.add(batch);
        continue;
      }
      if (hasSeenAll) throw new Error(`${batch.file ?? inputs.sources[0].name} changed while it was being read`);
      await joiner.clear();
      stoppedEarly = restartsAtOnce(batch.progress.bytesRead / batch.progress.totalBytes, restarts);
      if (stoppedEarly) break;
      Object.assign(job, { order: { kind: "types" }, direct: undefined });
    }
    if (holds) return tally as Tally;
    hasSeenAll = !stoppedEarly;
  }
}

/** `findings` are those of an earlier pass over the same input. */
export async function readWhole<O extends SinkOrder>(
  inputs: Inputs,
  options: FileSettings,
  joiner: Joiner<O>,
  { findings = NO_FINDINGS }: { findings?: Findings | undefined } = {},
): Promise<Tally> {
  const workers = await workersFor(inputs, options, joiner.busyCores);
  try {
    return await readUntilItHolds(inputs, options, joiner, workers, findings);
  } finally {
    await stopWorkers(workers);
  }
}

/** The columns and types of the whole input, for an output that cannot begin again. */
export async function surveyTypes(inputs: Inputs, options: FileSettings): Promise<Findings> {
  let last!: FileBatch;
  for await (last of streamBatches(inputs, options, { order: { kind: "types" } }));
  return withAbsentKeys(last.layout.plan, last);
}
