// The calling thread's side of reading the parts of a file ahead of their turn, on all threads.

import { type PartReader, type PartResult, partAt, type Task } from "../part-reader.js";
import { nextTurnOfEventLoop } from "../waiting.js";
import { Board, CALLING_THREAD } from "./board.js";
import type { PartWorker, SharedWork, WorkerResult } from "./workers.js";

/** How many parts may be under way at once. Each thread can start its next while its last waits for its turn. */
export const partsUnderWay = (workers: number): number => (workers === 0 ? 1 : 2 * (workers + 1) + 1);

export class ReadAhead {
  private readonly board: Board;
  /** By their ids, the tasks that the workers have been sent. */
  private readonly tasks = new Map<number, Task>();
  /** By part, what has been read and not yet taken. */
  private readonly results = new Map<number, PartResult | undefined>();
  /** The first part that has not been taken. */
  private turn = 1;

  /** The calling thread has read the first part, which shows most types, and compiles the pieces of the kernel. */
  constructor(
    private readonly workers: readonly PartWorker[],
    private readonly reader: PartReader,
    private readonly work: Omit<SharedWork, "board">,
  ) {
    const board = Board.forParts(work.bounds.length - 1);
    this.board = board;
    this.tasks.set(work.task.id, work.task);
    board.claim(0, CALLING_THREAD);
    board.horizon = this.turn + work.arenas.length;
    // A worker that the caller asked for always has a part, so that its failure is seen.
    for (const [at, { isOptional, thread }] of workers.entries())
      if (!isOptional && board.horizon - 1 - at > 0) board.claim(board.horizon - 1 - at, thread);
    for (const worker of workers) worker.begin({ ...work, board: board.words }, (message) => this.receive(message));
  }

  private receive({ part, result, findingsOfTask }: WorkerResult): void {
    if (result !== undefined && findingsOfTask !== undefined)
      Object.assign(result.batch, this.tasks.get(findingsOfTask)?.findings);
    this.results.set(part, result);
  }

  /** The worker that is still to deliver a part, if any. */
  private awaitedFor(part: number): PartWorker | undefined {
    const worker = this.workers[this.board.ownerOf(part) - CALLING_THREAD - 1];
    return worker === undefined || worker.hasExited || this.results.has(part) ? undefined : worker;
  }

  /**
   * Waits for the next part, if a worker has claimed it, and meanwhile reads later ones. Gives nothing for a part that has
   * to be read in its turn. The memory of all earlier parts is used again from now on.
   */
  async takeNext(task: Task): Promise<PartResult | undefined> {
    const { board, results, turn } = this;
    const { bounds, arenas } = this.work;
    if (!this.tasks.has(task.id)) for (const worker of this.workers) worker.send(task);
    this.tasks.set(task.id, task);
    board.horizon = turn + arenas.length;
    await nextTurnOfEventLoop();
    board.claim(turn, CALLING_THREAD);
    for (let worker = this.awaitedFor(turn); worker !== undefined; worker = this.awaitedFor(turn)) {
      const part = board.claimNext(CALLING_THREAD, turn + 1);
      if (part === undefined) await worker.progress();
      else {
        results.set(part, this.reader.guess(partAt(bounds, part), task, arenas[part % arenas.length]));
        await nextTurnOfEventLoop();
      }
    }
    const result = results.get(turn);
    results.delete(this.turn++);
    return result;
  }

  /** Waits until no worker reads any more, so that the file can be closed. */
  async close(): Promise<void> {
    const { horizon } = this.board;
    this.board.close();
    for (let part = this.turn; part < horizon; part++)
      for (let worker = this.awaitedFor(part); worker !== undefined; worker = this.awaitedFor(part))
        await worker.progress();
  }
}
