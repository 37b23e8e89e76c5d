// The threads that read parts ahead of their turn. They keep the process alive only while they are waited for.
import type { Worker } from "node:worker_threads";
import { compiled } from "../kernel/module.js";
import type { Plan } from "../table/plan.js";
import type { Part, PartResult, Task } from "./part-reader.js";
import { collectedIn, EntryReceiver } from "./shared-dictionaries.js";

/** Tells a worker which file its next parts are from. */
export interface WorkerSetup {
  /** The same modules, so that threads share their optimised code. */
  readonly compiled: typeof compiled;
  readonly plan: Plan;
  readonly descriptor: number;
}

export interface WorkerTask {
  readonly part: Part;
  readonly task: Task;
}

type Receiver = (result: PartResult | undefined) => void;

/** Starting a worker takes about as long as parsing this much. */
const BYTES_PER_THREAD = 24 << 20;
const MOST_DEFAULT_THREADS = 32;

export class PartWorker {
  private isReady = false;
  private failure: Error | undefined;
  private readonly receivers: Receiver[] = [];
  private readonly entries = new EntryReceiver();
  private wake: (() => void) | undefined;

  /** One that `isOptional` gets work only once it has started, and its failure only leaves the work to others. */
  constructor(
    private readonly thread: Worker,
    private readonly isOptional: boolean,
  ) {
    thread.on("message", (message: PartResult | undefined | "ready") => this.receive(message));
    thread.on("error", (cause) => this.fail(cause));
    thread.on("messageerror", (cause) => this.fail(cause));
    thread.on("exit", (code) => this.fail(new Error(`it exited with code ${code}`)));
    thread.unref();
  }

  /** How many parts it has yet to read; Infinity while it takes none. */
  get backlog(): number {
    return this.isOptional && (!this.isReady || this.failure !== undefined) ? Infinity : this.receivers.length;
  }

  private receive(message: PartResult | undefined | "ready"): void {
    if (message === "ready") this.isReady = true;
    else {
      this.entries.unpack(collectedIn(message?.batch.part));
      this.receivers.shift()?.(message);
      this.wake?.();
    }
  }

  private fail(cause: Error): void {
    this.failure ??= new Error(`a worker thread failed (threads: 1 reads without any): ${cause.message}`, { cause });
    if (this.isOptional) for (const receiver of this.receivers.splice(0)) receiver(undefined);
    this.wake?.();
  }

  begin(plan: Plan, descriptor: number): void {
    this.thread.postMessage({ compiled, plan, descriptor } satisfies WorkerSetup);
  }

  submit(task: WorkerTask, receive: Receiver): void {
    this.receivers.push(receive);
    this.thread.postMessage(task);
  }

  /** Waits for its next result. */
  async progress(): Promise<void> {
    if (this.failure === undefined) {
      this.thread.ref();
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      this.thread.unref();
    }
    if (this.failure !== undefined && !this.isOptional) throw this.failure;
  }

  /** Waits until it reads no more, so that its file can be closed. */
  async rest(): Promise<void> {
    while (this.receivers.length > 0 && this.failure === undefined) await this.progress().catch(() => {});
  }

  async stop(): Promise<void> {
    this.thread.ref();
    await this.thread.terminate();
  }
}

/** Starts the workers for `bytes` of input: `threads` less the calling one or, by default, as many as pay. */
export async function startWorkers(bytes: number, threads: number | undefined, busyCores = 1): Promise<PartWorker[]> {
  // A part is a mebibyte, and the calling thread reads the first two.
  let count = Math.min(threads === undefined ? bytes / BYTES_PER_THREAD : threads - 1, bytes / 2 ** 20 - 2) | 0;
  if (count <= 0) return [];
  if (threads === undefined)
    count = Math.min(count, (await import("node:os")).availableParallelism() - busyCores, MOST_DEFAULT_THREADS - 1);
  const { Worker } = await import("node:worker_threads");
  const workers: PartWorker[] = [];
  try {
    while (workers.length < count) {
      // Flags of the main script, such as --input-type, may not suit a worker.
      const thread = new Worker(new URL("./worker.js", import.meta.url), { execArgv: [], env: {} });
      workers.push(new PartWorker(thread, threads === undefined));
    }
  } catch (error) {
    if (threads === undefined) return workers;
    await stopWorkers(workers);
    throw error;
  }
  return workers;
}

export async function stopWorkers(workers: readonly PartWorker[]): Promise<void> {
  await Promise.allSettled(workers.map((worker) => worker.stop()));
}
