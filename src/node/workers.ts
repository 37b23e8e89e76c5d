// The threads that read parts ahead of their turn. They keep the process alive only while they are waited for.

import { fstatSync } from "node:fs";
import type { Worker } from "node:worker_threads";
import { collectedIn, EntryReceiver } from "../decode/shared-dictionaries.js";
import type { Plan } from "../formats/plan.js";
import { compiled } from "../kernel/module.js";
import { ownLocation } from "../write/optional-packages.js";
import type { Part, PartResult, Task } from "./part-reader.js";
import { PART_BYTES } from "./parts.js";
import type { OpenFile, RegularFile } from "./regular-file.js";

/** Tells a worker which file its next parts are from. */
export interface WorkerSetup {
  /** The same modules, so that threads share their optimised code. */
  readonly compiled: typeof compiled;
  readonly plan: Plan;
  readonly passId: number;
  readonly file: OpenFile;
  /** Set where a descriptor is not valid in another thread, so that the worker has to open the file itself. */
  readonly reopen: { readonly dev: number; readonly ino: number } | undefined;
}

export interface WorkerTask {
  readonly part: Part;
  readonly task: Task;
}

type Receiver = (result: PartResult | undefined) => void;

/** Starting a worker takes about as long as parsing this much. */
const BYTES_PER_THREAD = 24 << 20;
const MOST_DEFAULT_THREADS = 32;

function warnOfFailure(cause: unknown): void {
  process.emitWarning(`numlane reads on fewer threads than stated, because a worker thread failed: ${cause}`);
}

/** A worker thread. If it fails, the calling thread reads its parts, so no row is lost. */
export class PartWorker {
  private isReady = false;
  private hasEnded = false;
  private readonly receivers: Receiver[] = [];
  private readonly entries = new EntryReceiver();
  private wake: (() => void) | undefined;

  /** `isOptional` is for a worker that the caller did not ask for. It gets work only once started, and fails in silence. */
  constructor(
    private readonly thread: Worker,
    private readonly isOptional: boolean,
  ) {
    thread.on("message", (message: PartResult | undefined | "ready") => this.receive(message));
    thread.on("error", (cause) => this.fail(cause));
    thread.on("messageerror", (cause) => this.dismiss(cause));
    thread.on("exit", (code) => this.fail(new Error(`it exited with code ${code}`)));
    thread.unref();
  }

  /** How many parts it has yet to read; Infinity while it takes none. */
  get backlog(): number {
    return this.hasEnded || (this.isOptional && !this.isReady) ? Infinity : this.receivers.length;
  }

  private receive(message: PartResult | undefined | "ready"): void {
    if (message === "ready") this.isReady = true;
    else if (!this.hasEnded) {
      this.entries.unpack(collectedIn(message?.batch.product));
      this.receivers.shift()?.(message);
      this.wake?.();
    }
  }

  /** Stops the worker. Its parts go back to the calling thread only when it has exited, as it may still write to their memory. */
  private dismiss(cause: unknown): void {
    if (this.hasEnded) return;
    if (!this.isOptional) warnOfFailure(cause);
    this.hasEnded = true;
    void this.thread.terminate();
  }

  private fail(cause: unknown): void {
    if (!this.hasEnded && !this.isOptional) warnOfFailure(cause);
    this.hasEnded = true;
    for (const receiver of this.receivers.splice(0)) receiver(undefined);
    this.wake?.();
  }

  private send(message: WorkerSetup | WorkerTask): void {
    try {
      this.thread.postMessage(message);
    } catch (cause) {
      this.dismiss(cause);
    }
  }

  begin(plan: Plan, { descriptor, name }: RegularFile, passId: number): void {
    const stats = "deno" in process.versions ? fstatSync(descriptor) : undefined;
    this.send({
      compiled,
      plan,
      passId,
      file: { name, descriptor },
      reopen: stats && { dev: stats.dev, ino: stats.ino },
    });
  }

  submit(task: WorkerTask, receive: Receiver): void {
    this.receivers.push(receive);
    this.send(task);
  }

  /** Waits for its next result. */
  async progress(): Promise<void> {
    if (this.receivers.length === 0) return;
    this.thread.ref();
    await new Promise<void>((resolve) => {
      this.wake = resolve;
    });
    this.thread.unref();
  }

  /** Waits until it reads no more, so that its file can be closed. */
  async rest(): Promise<void> {
    while (this.receivers.length > 0) await this.progress();
  }

  async stop(): Promise<void> {
    this.hasEnded = true;
    this.thread.ref();
    await this.thread.terminate();
  }
}

/** Starts the workers for `bytes` of input: `threads` less the calling one or, by default, as many as pay. */
export async function startWorkers(bytes: number, threads: number | undefined): Promise<PartWorker[]> {
  // The calling thread reads the first two parts.
  let count = Math.min(threads === undefined ? bytes / BYTES_PER_THREAD : threads - 1, bytes / PART_BYTES - 2) | 0;
  if (count <= 0) return [];
  const workers: PartWorker[] = [];
  try {
    if (threads === undefined) {
      const cores = process.getBuiltinModule("node:os").availableParallelism();
      count = Math.min(count, cores - 1, MOST_DEFAULT_THREADS - 1);
    }
    while (workers.length < count) {
      const { Worker } = process.getBuiltinModule("node:worker_threads");
      const { WORKER_SOURCE } = await import("./worker.generated.js");
      // Flags of the main script, such as --input-type, may not suit a worker.
      const thread = new Worker(WORKER_SOURCE, { eval: true, workerData: ownLocation(), execArgv: [], env: {} });
      workers.push(new PartWorker(thread, threads === undefined));
    }
  } catch (cause) {
    if (threads !== undefined) warnOfFailure(cause);
  }
  return workers;
}

export async function stopWorkers(workers: readonly PartWorker[]): Promise<void> {
  await Promise.allSettled(workers.map((worker) => worker.stop()));
}
