import { Worker } from "node:worker_threads";
import { compiled } from "../kernel/module.js";
import type { Collected } from "../sinks/column-collector.js";
import type { Plan } from "../table/plan.js";
import type { Part, PartResult, Task } from "./part-reader.js";
import { EntryReceiver } from "./shared-dictionaries.js";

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

/** A thread that reads parts ahead of their turn. It keeps the process alive only while it is waited for. */
export class PartWorker {
  private readonly thread: Worker;
  private readonly receivers: ((result: PartResult | undefined) => void)[] = [];
  private readonly entries = new EntryReceiver();
  private failure: Error | undefined;
  private wake: (() => void) | undefined;

  constructor(plan: Plan, descriptor: number) {
    const workerData: WorkerSetup = { compiled, plan, descriptor };
    // Flags of the main script, such as --input-type, may not suit a worker.
    this.thread = new Worker(new URL("./worker.js", import.meta.url), { workerData, execArgv: [] });
    this.thread.on("message", (result: PartResult | undefined) => {
      if (result?.kind === "collect") this.entries.unpack(result.batch.part as Collected[]);
      this.receivers.shift()?.(result);
      this.wake?.();
    });
    this.thread.on("error", (cause) => this.fail(cause));
    this.thread.on("messageerror", (cause) => this.fail(cause));
    this.thread.on("exit", (code) => this.fail(new Error(`it exited with code ${code}`)));
    this.thread.unref();
  }

  get backlog(): number {
    return this.receivers.length;
  }

  private fail(cause: Error): void {
    this.failure ??= new Error(`a worker thread failed (threads: 1 reads without any): ${cause.message}`, { cause });
    this.wake?.();
  }

  submit(task: WorkerTask, receive: (result: PartResult | undefined) => void): void {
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
    if (this.failure !== undefined) throw this.failure;
  }

  async stop(): Promise<void> {
    this.thread.ref();
    await this.thread.terminate();
  }
}
