// Which thread reads which part of a file. Threads claim their parts here, in shared memory, so none waits to be told.

const HORIZON = 0;
const IS_CLOSED = 1;
/** Counts the changes of those two. Workers wait on it. */
const CHANGES = 2;
const FIRST_OWNER = 3;
const NOBODY = 0;

/** Workers have the numbers after this one. */
export const CALLING_THREAD = 1;

export class Board {
  /** The part up to which this thread has seen that all are taken. */
  private searched = 0;

  /** `words` is what another thread needs to open the same board. */
  constructor(readonly words: Int32Array) {}

  static forParts(count: number): Board {
    return new Board(new Int32Array(new SharedArrayBuffer(4 * (FIRST_OWNER + count))));
  }

  /** The parts before this one may be claimed. Later ones would have no memory for their results. */
  get horizon(): number {
    return Atomics.load(this.words, HORIZON);
  }

  set horizon(part: number) {
    Atomics.store(this.words, HORIZON, Math.min(part, this.words.length - FIRST_OWNER));
    this.wakeWorkers();
  }

  private wakeWorkers(): void {
    Atomics.add(this.words, CHANGES, 1);
    Atomics.notify(this.words, CHANGES);
  }

  ownerOf(part: number): number {
    return Atomics.load(this.words, FIRST_OWNER + part);
  }

  /** Returns whether the part is now this thread's. It may have been before. */
  claim(part: number, thread: number): boolean {
    const owner = Atomics.compareExchange(this.words, FIRST_OWNER + part, NOBODY, thread);
    return owner === NOBODY || owner === thread;
  }

  /** The next part for this thread, from `first` on; nothing if there is none before the horizon. */
  claimNext(thread: number, first = 0): number | undefined {
    this.searched = Math.max(this.searched, first);
    while (this.searched < this.horizon) if (this.claim(this.searched++, thread)) return this.searched - 1;
    return undefined;
  }

  /** Blocks a worker until there may be a part to claim. Returns false if there never will be. */
  waitForParts(): boolean {
    const { searched, words } = this;
    const changes = Atomics.load(words, CHANGES);
    if (searched === words.length - FIRST_OWNER || Atomics.load(words, IS_CLOSED) !== 0) return false;
    if (searched >= this.horizon) Atomics.wait(words, CHANGES, changes);
    return true;
  }

  /** After this, no part can get an owner. A worker still finds a part that it was given. */
  close(): void {
    while (this.claimNext(CALLING_THREAD) !== undefined);
    Atomics.store(this.words, IS_CLOSED, 1);
    this.wakeWorkers();
  }
}
