// The first write to a page of fresh memory costs microseconds, which is half of loading a table, and all on the one
// thread that owns the columns. Filling those pages ahead of time moves that cost to Node's pool. The pool can only
// fill them with random bytes or from a file, and on some virtual machines a page that a file filled is paid for twice.
import type { FixedStore } from "../column/stores.js";

/** Below this size, arrays come from memory that the process has had before. */
const LEAST_BYTES = 1 << 20;
// How many batches ahead of the writing the pool stays, and how many batches' worth of pages it fills at once.
const LEAD = 4;
const STRIDE = 8;

interface PreparedPages {
  usedBytes: number;
  /** Where the pages that have been asked for end. */
  readyBytes: number;
  underWay: { readonly from: number; readonly done: Promise<void> } | undefined;
}

export class Pager {
  private readonly progress = new WeakMap<Uint8Array, PreparedPages>();
  private readonly underWay = new Set<Promise<void>>();

  private readonly randomFill = process.getBuiltinModule("node:crypto").randomFill;

  /** Call it after each batch. `growth` is how many times their present length the stores will end at. */
  async prepare(stores: readonly FixedStore[], growth: number): Promise<void> {
    for (const store of stores) {
      const { bytes, usedBytes } = store;
      if (bytes === undefined || bytes.length < LEAST_BYTES) continue;
      const progress = this.progress.get(bytes) ?? { usedBytes, readyBytes: 0, underWay: undefined };
      this.progress.set(bytes, progress);
      const step = usedBytes - progress.usedBytes;
      const lead = usedBytes + LEAD * step;
      progress.usedBytes = usedBytes;
      if (progress.underWay !== undefined && progress.underWay.from < lead - step) await progress.underWay.done;
      if (progress.underWay !== undefined || progress.readyBytes > lead + STRIDE * step) continue;
      const from = Math.max(progress.readyBytes, lead);
      const to = Math.min(from + STRIDE * step, Math.floor(usedBytes * growth), bytes.length);
      if (to - from >= LEAST_BYTES / 16) this.fill(store, bytes.subarray(from, to), from, progress);
    }
  }

  private fill(store: FixedStore, pages: Uint8Array, from: number, progress: PreparedPages): void {
    const giveBack = store.lend(from, from + pages.length);
    const done = new Promise<void>((resolve) => {
      // A failure only leaves the pages as they were.
      this.randomFill(pages, () => {
        giveBack();
        progress.underWay = undefined;
        this.underWay.delete(done);
        resolve();
      });
    });
    this.underWay.add(done);
    Object.assign(progress, { readyBytes: from + pages.length, underWay: { from, done } });
  }

  async close(): Promise<void> {
    await Promise.all(this.underWay);
  }
}
