// The one way through files. A run owns its inputs and its workers, reads the inputs as one table, and starts again when
// a late row changes how earlier ones read. What becomes of the rows is up to its job.

import type { Message } from "../base/advice.js";
import { messageOf, say } from "../base/advice.js";
import { ParseError, parseError } from "../base/errors.js";
import type { Findings } from "../decode/column-state.js";
import { NO_FINDINGS, sameNames } from "../decode/column-state.js";
import { restartsAtOnce } from "../decode/decoder.js";
import { collectedIn, SharedDictionaries } from "../decode/shared-dictionaries.js";
import type { Sink } from "../decode/sink.js";
import type { TableSettings } from "../formats/options.js";
import { resultColumns } from "../formats/plan.js";
import type { Replanner } from "../read/head-reader.js";
import { readLayout } from "../read/head-reader.js";
import type { Member } from "../read/several-files.js";
import { SeveralFiles } from "../read/several-files.js";
import type { TableBatch } from "../read/table-reader.js";
import { Tally } from "../read/tally.js";
import type { Turn } from "./file-batches.js";
import { batchesOfInput, isSplittable } from "./file-batches.js";
import type { Inputs, TableInput } from "./inputs.js";
import { HeldInputs, reopen } from "./inputs.js";
import type { FileSettings, Progress } from "./options.js";
import { tableOptionsOf } from "./options.js";
import { Pipe } from "./pipe.js";
import { RegularFile } from "./regular-file.js";
import type { ProductOf, SinkCode, SinkSpec } from "./sinks.js";
import { COLUMNS_CODE, Pass } from "./sinks.js";
import { type PartWorker, startWorkers, stopWorkers } from "./threads/workers.js";
import { nextTurnOfEventLoop } from "./waiting.js";

/** What a run reads, and what each thread makes of the rows. */
export interface Job<Spec extends SinkSpec> {
  readonly options: FileSettings;
  /** It is looked at before each pass. */
  readonly sink: Spec;
  /** Not needed for a sink that collects columns, or only checks them. */
  readonly code?: SinkCode | undefined;
  readonly replanner?: Replanner;
  readonly cutsOf?: Turn["cutsOf"];
  /** Called when the inputs are open, before any is read. */
  begin?(inputs: readonly TableInput[]): void | Promise<void>;
}

/** What a job answers when it has learnt something that the rows so far must be read again for. */
export const READ_AGAIN = "read again";
export type Answer = typeof READ_AGAIN | undefined;
/** As READ_AGAIN, when the job's replanner will now plan other fields, so that the types found so far are void. */
export const REPLAN = "replan";

/** A job with one result for all rows. It joins the products that the sinks make, in the order of the input. */
export interface WholeJob<Spec extends SinkSpec> extends Job<Spec> {
  /** A sink that joins as it goes, for the rows that the calling thread reads in their turn. */
  readonly direct?: Sink<ProductOf<Spec>>;
  /** Whether it can cast the rows that it has to a wider type, and add a column to them. */
  readonly canCast: boolean;
  /** Set when what it does with a row cannot be undone. The types of the whole input are then found first. */
  readonly needsTypesFirst?: boolean;
  /** Set when it keeps all rows in memory, so that the copy of a pipe may as well be there. */
  readonly holdsRows?: boolean;

  /** Called before each pass, with the types known so far. It drops all that it has of an earlier pass. */
  start(findings: Findings): void | Promise<void>;
  /** The batch's product is good until this has returned, or resolved. */
  add(batch: FileBatch<ProductOf<Spec>>): Answer | Promise<Answer>;
  /** Called after a pass over all rows. */
  end?(tally: Tally): Answer | typeof REPLAN;
}

/** It has all the columns that the files so far have had. Its offsets and lines are those of its own file. */
export interface FileBatch<Product = unknown> extends TableBatch<Product> {
  readonly progress: Progress;
  readonly input: TableInput;
  readonly workers: readonly PartWorker[];
}

/** Has each problem, and each cell that a note will name, say which file it is in. */
function markWithFile({ problems, states }: TableBatch<unknown>, file: string): void {
  for (const problem of problems.flat()) Object.assign(problem, { file });
  for (const { widenedBy, lostDigits } of states)
    for (const cell of [widenedBy, lostDigits]) if (cell) cell.file ??= file;
}

/** `earlierRows` are those of the files before, where the error is to count on from them. */
function inFile(error: unknown, file: string, earlierRows: number): unknown {
  return error instanceof ParseError
    ? parseError({ ...error, file, index: earlierRows + error.index, message: say`${file}: ${messageOf(error)}` })
    : error;
}

class Run<Spec extends SinkSpec> {
  private held: HeldInputs | undefined;
  private inputs: readonly TableInput[] = [];
  /** By input, as the caller gave them. */
  private paths: readonly string[] = [];
  private workers: readonly PartWorker[] = [];
  /** By input. */
  private members: readonly Member[] = [];
  private several: SeveralFiles | undefined;
  /** Progress does not go back when the files are read again. */
  private furthestByte = 0;

  constructor(private readonly job: Job<Spec>) {}

  /** `whole` is the job, if it may need more than one pass. */
  async open(paths: Inputs, whole?: WholeJob<Spec>): Promise<void> {
    const { job } = this;
    const { signal, range, threads, maxRows = Infinity } = job.options;
    this.held = paths instanceof HeldInputs ? paths : new HeldInputs(paths, signal);
    const inputs = await this.held.openAll();
    this.inputs = inputs;
    if (inputs.length > 1 && range !== undefined) throw new TypeError("range applies to one file, not to several");
    this.paths = this.held.paths.map((path) => (path instanceof Pipe ? path.name : String(path)));
    await job.begin?.(inputs);
    const splittableBytes = inputs.reduce((sum, input) => sum + (isSplittable(input) ? input.size : 0), 0);
    const sharedBytes = range === undefined ? splittableBytes : range.end - range.start;
    this.workers = await startWorkers(job.code ?? COLUMNS_CODE, maxRows === Infinity ? sharedBytes : 0, threads);

    const options = tableOptionsOf(job.options);
    this.members = inputs.map((input) => memberOf(input, options, signal));
    const pipes = inputs.filter((input) => input instanceof Pipe);
    if (whole !== undefined || inputs.length > 1)
      for (const pipe of pipes) pipe.keepCopy(whole?.holdsRows ? Infinity : undefined);
    if (inputs.length === 1) return;
    // One program may be writing the pipes in turn, and would never get to the head of the second.
    for (const pipe of pipes.slice(0, -1)) await pipe.drain();
    this.several = await SeveralFiles.survey(this.members, options, job.replanner);
    if (whole === undefined) for (const pipe of pipes) pipe.stopKeeping();
  }

  async close(): Promise<void> {
    await stopWorkers(this.workers);
    await this.held?.close();
  }

  get areSeveral(): boolean {
    return this.inputs.length > 1;
  }

  /** 0 when the size of an input is unknown. */
  private get totalBytes(): number {
    const { range } = this.job.options;
    if (range !== undefined) return range.end - range.start;
    return this.inputs.some((input) => input instanceof Pipe)
      ? 0
      : this.inputs.reduce((sum, { size }) => sum + size, 0);
  }

  private turnOf(index: number, pass: Pass, findings: Findings, earlierRows: number): Turn {
    const { replanner, cutsOf, options: stated } = this.job;
    const { signal, range, maxRows, fileColumn, columns = [] } = stated;
    const member = this.members[index];
    const named = columns.filter((column): column is string => typeof column === "string" && column !== fileColumn);
    const known = findings.names.length > 0 ? findings.names : named;
    const otherFiles = this.several?.otherFilesOf(member, known);
    const options = maxRows === undefined ? member.options : { ...member.options, maxRows: maxRows - earlierRows };
    const context = {
      isStored: this.inputs[index] instanceof RegularFile,
      path: this.paths[index],
      otherFiles,
      replanner,
    };
    return { options, context, findings, pass, workers: this.workers, signal, range, cutsOf };
  }

  /** One pass over all inputs. `known` are the findings of earlier passes. There is always at least one batch. */
  async *batches(pass: Pass, known: Findings): AsyncGenerator<FileBatch<ProductOf<Spec>>, void, undefined> {
    const { range, onProgress, maxRows = Infinity } = this.job.options;
    const { totalBytes, several } = this;
    const dictionaries = new SharedDictionaries();
    let sharedNotes: readonly Message[] | undefined = several?.notes;
    let findings = known;
    let [rows, earlierBytes] = [0, 0];
    for (const [index, input] of this.inputs.entries()) {
      const file = several && input.name;
      const earlierRows = rows;
      const turn = this.turnOf(index, pass, findings, rows);
      // Small files are read without a wait, and an abort has to get its turn.
      if (index > 0) await nextTurnOfEventLoop();
      const close = await reopen(input);
      try {
        for await (const batch of batchesOfInput(input, turn)) {
          if (input instanceof RegularFile) await input.checkUnchanged();
          if (file !== undefined) markWithFile(batch, file);
          dictionaries.recode(collectedIn(batch.product));
          findings = { names: batch.names, states: batch.states };
          const start = rows;
          rows += batch.rowCount;
          const ownBytes = Math.min(input.bytesRead, range?.end ?? (input.size || Infinity)) - (range?.start ?? 0);
          const progress = { bytesRead: earlierBytes + ownBytes, totalBytes, rows };
          if (progress.bytesRead >= this.furthestByte) onProgress?.(progress);
          this.furthestByte = Math.max(this.furthestByte, progress.bytesRead);
          yield Object.assign(batch, { start, progress, input, workers: this.workers, file, sharedNotes }) as FileBatch<
            ProductOf<Spec>
          >;
          sharedNotes = undefined;
        }
      } catch (error) {
        throw file === undefined ? error : inFile(error, file, pass.isJoined ? earlierRows : 0);
      } finally {
        pass.sinks.close();
        await close();
      }
      earlierBytes += input.bytesRead;
      if (rows >= maxRows) return;
    }
    if (rows > 0) several?.checkWantedColumns();
  }
}

function memberOf(input: TableInput, options: TableSettings, signal: AbortSignal | undefined): Member {
  return {
    name: input.name,
    options,
    async readLayout(context) {
      const close = await reopen(input);
      return readLayout(input.text(), this.options, context, signal).finally(close);
    },
  };
}

/** The batches of a single pass. Their types can widen from one batch to the next. */
export async function* streamRun<Spec extends SinkSpec>(
  inputs: Inputs,
  job: Job<Spec>,
): AsyncGenerator<FileBatch<ProductOf<Spec>>, void, undefined> {
  const current = new Run(job);
  try {
    await current.open(inputs);
    yield* current.batches(new Pass(job.sink, job.code, false), NO_FINDINGS);
  } finally {
    await current.close();
  }
}

/** How a pass ended. */
interface PassOutcome {
  readonly findings: Findings;
  /** Absent when the rows have to be read again. */
  readonly tally?: Tally;
  /** Whether `findings` are those of the whole input, so that no type can widen any more. */
  readonly areFinal: boolean;
}

async function findTypes<Spec extends SinkSpec>(current: Run<Spec>): Promise<PassOutcome> {
  let findings = NO_FINDINGS;
  for await (const batch of current.batches(new Pass({ kind: "types" }, undefined, true), NO_FINDINGS))
    findings = resultColumns(batch.layout.plan, batch);
  return { findings, areFinal: true };
}

async function joinRows<Spec extends SinkSpec>(
  current: Run<Spec>,
  job: WholeJob<Spec>,
  before: PassOutcome,
  restarts: number,
): Promise<PassOutcome> {
  await job.start(before.findings);
  // Each file has dictionaries of its own, which have to be brought to one before its rows are joined.
  const pass = new Pass(job.sink, job.code, true, current.areSeveral ? undefined : job.direct);
  let { findings } = before;
  let tally: Tally | undefined;
  let holds = true;
  for await (const batch of current.batches(pass, findings)) {
    findings = { names: batch.names, states: batch.states };
    tally ??= new Tally(batch.layout, job.holdsRows);
    if (!holds) continue;
    holds = tally.holdsWith(batch, job.canCast);
    if (holds) {
      tally.add(batch);
      pass.earlierProblems = tally.problemCounts;
      if ((await job.add(batch)) === READ_AGAIN) return before.areFinal ? before : { findings, areFinal: false };
      continue;
    }
    if (before.areFinal) throw new Error(`${batch.input.name} changed while it was being read`);
    if (restartsAtOnce(batch.progress.bytesRead / batch.progress.totalBytes, restarts))
      return { findings, areFinal: false };
    pass.turnToTypes();
  }
  const { layout } = tally as Tally;

  const all = job.canCast ? findings : resultColumns(layout.plan, findings);
  const answer = holds && sameNames(all.names, findings.names) ? job.end?.(tally as Tally) : READ_AGAIN;
  if (answer === REPLAN) return { findings: NO_FINDINGS, areFinal: false };
  return { findings: all, areFinal: true, ...(answer !== READ_AGAIN && { tally }) };
}

/** Gives all rows to the job, in the types that the whole input needs. */
export async function run<Spec extends SinkSpec>(inputs: Inputs, job: WholeJob<Spec>): Promise<Tally> {
  const current = new Run(job);
  try {
    await current.open(inputs, job);
    let outcome: PassOutcome = job.needsTypesFirst
      ? await findTypes(current)
      : { findings: NO_FINDINGS, areFinal: false };
    for (let restarts = 0; outcome.tally === undefined; restarts++)
      outcome = await joinRows(current, job, outcome, restarts);
    return outcome.tally;
  } finally {
    await current.close();
  }
}
