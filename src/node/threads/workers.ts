// The threads that read parts ahead of their turn. They keep the process alive only while they are waited for.

import { fstatSync } from "node:fs";
import type { Worker } from "node:worker_threads";
import { collectedIn, EntryReceiver } from "../../decode/shared-dictionaries.js";
import type { Plan } from "../../formats/plan.js";
import { compiled } from "../../kernel/module.js";
import { PART_BYTES, type PartResult, type Task } from "../part-reader.js";
import type { OpenFile } from "../regular-file.js";
import type { SinkCode } from "../sinks.js";
import { CALLING_THREAD } from "./board.js";
import { BYTES_PER_THREAD, coreCount, startThread } from "./start.js";

/** What all workers need to read the parts of one file. */
export interface SharedWork {
  readonly plan: Plan;
  readonly passId: number;
  readonly file: OpenFile;
  /** Where each part starts, and the last one ends. */
  readonly bounds: Float64Array;
  readonly board: Int32Array;
  /** The parts use these in turn, as the memory for their products. */
  readonly arenas: readonly ArrayBufferLike[];
  readonly task: Task;
}

export interface Assignment extends SharedWork {
  /** The same modules, so that threads share their optimised code. */
  readonly compiled: typeof compiled;
  /** The worker's number on the board. */
  readonly thread: number;
  /** Set where a descriptor is not valid in another thread, so that the worker has to open the file itself. */
  readonly reopen: { readonly dev: number; readonly ino: number } | undefined;
}

export interface WorkerResult {
  readonly part: number;
  /** Absent when the part could not be read ahead. */
  readonly result: PartResult | undefined;
  /** Set when the part showed nothing new. Its names and states are then left out, as they are those of this task. */
  readonly findingsOfTask: number | undefined;
}

/** Asks for a new buffer whose first `touched` bytes the system has already supplied. */
export interface MemoryOrder {
  readonly size: number;
  readonly touched: number;
}

const MOST_DEFAULT_THREADS = 32;

function warnOfFailure(cause: unknown): void {
  process.emitWarning(`numlane reads on fewer threads than stated, because a worker thread failed: ${cause}`);
}

/** A worker thread. If it fails, the calling thread reads the parts that it had claimed, so no row is lost. */
export class PartWorker {
  /** Set once it can no longer write to any memory. */
  hasExited = false;
  private isDismissed = false;
  private readonly entries = new EntryReceiver();
  private receive: ((message: WorkerResult) => void) | undefined;
  private readonly memoryReceivers: ((buffer: ArrayBuffer) => void)[] = [];
  private wake: (() => void) | undefined;

  /** `isOptional` is for a worker that the caller did not ask for. It is never waited for to start, and fails in silence. */
  constructor(
    private readonly worker: Worker,
    readonly thread: number,
    readonly isOptional: boolean,
  ) {
    worker.on("message", (message: WorkerResult | { readonly buffer: ArrayBuffer }) => {
      if (this.isDismissed) return;
      if ("buffer" in message) return this.memoryReceivers.shift()?.(message.buffer);
      this.entries.unpack(collectedIn(message.result?.batch.product));
      this.receive?.(message);
      this.wake?.();
    });
    worker.on("error", (cause) => this.dismiss(cause));
    worker.on("messageerror", (cause) => this.dismiss(cause));
    worker.on("exit", (code) => {
      this.dismiss(new Error(`it exited with code ${code}`));
      this.hasExited = true;
      this.wake?.();
    });
    // Listening for messages has undone this.
    worker.unref();
  }

  dismiss(cause: unknown): void {
    if (this.isDismissed) return;
    if (!this.isOptional) warnOfFailure(cause);
    this.isDismissed = true;
    void this.worker.terminate();
  }

  /** The first message is its code. A task holds for the parts that the worker claims from then on. */
  send(message: string | Assignment | Task | MemoryOrder): void {
    try {
      if (!this.isDismissed) this.worker.postMessage(message);
    } catch (cause) {
      this.dismiss(cause);
    }
  }

  begin(work: SharedWork, receive: (message: WorkerResult) => void): void {
    const stats = "deno" in process.versions ? fstatSync(work.file.descriptor) : undefined;
    this.receive = receive;
    this.send({ ...work, compiled, thread: this.thread, reopen: stats && { dev: stats.dev, ino: stats.ino } });
  }

  /** `receive` is called when the memory comes, which may be never. */
  orderMemory(order: MemoryOrder, receive: (buffer: ArrayBuffer) => void): void {
    this.memoryReceivers.push(receive);
    this.send(order);
  }

  /** Waits for its next result, or its exit. */
  async progress(): Promise<void> {
    this.worker.ref();
    await new Promise<void>((resolve) => {
      this.wake = resolve;
    });
    this.worker.unref();
  }

  async stop(): Promise<void> {
    this.isDismissed = true;
    this.worker.ref();
    await this.worker.terminate();
  }
}

/** Starts the workers for `bytes` of input: `threads` less the calling one or, by default, as many as pay. */
export async function startWorkers(code: SinkCode, bytes: number, threads: number | undefined): Promise<PartWorker[]> {
  // The calling thread reads the first two parts.
  let count = Math.min(threads === undefined ? bytes / BYTES_PER_THREAD : threads - 1, bytes / PART_BYTES - 2) | 0;
  if (count <= 0) return [];
  const workers: PartWorker[] = [];
  try {
    if (threads === undefined) count = Math.min(count, coreCount() - 1, MOST_DEFAULT_THREADS - 1);
    while (workers.length < count)
      workers.push(new PartWorker(startThread(), CALLING_THREAD + 1 + workers.length, threads === undefined));
  } catch (cause) {
    if (threads !== undefined) warnOfFailure(cause);
  }
  if (workers.length === 0) return workers;
  try {
    const { WORKER_SOURCE } = await code.loadWorker();
    for (const worker of workers) worker.send(WORKER_SOURCE);
  } catch (cause) {
    for (const worker of workers) worker.dismiss(cause);
  }
  return workers;
}

export async function stopWorkers(workers: readonly PartWorker[]): Promise<void> {
  await Promise.allSettled(workers.map((worker) => worker.stop()));
}
