import { bytesOf, type Chunk } from "./transcoder.js";

/** Any iterable or async iterable of bytes or strings, including Node and web streams. */
export type Source = Iterable<Chunk> | AsyncIterable<Chunk> | ReadableStream<Chunk>;

type Pulled = IteratorResult<unknown>;

interface Puller {
  next(): Pulled | PromiseLike<Pulled>;
  return?(): unknown;
}

function pullerOf(source: Source): Puller {
  if (typeof source === "string" || bytesOf(source) !== undefined) return [source].values();
  if ("getReader" in source) {
    const reader = source.getReader();
    return {
      next: () => reader.read() as Promise<Pulled>,
      return: () => reader.cancel().then(() => reader.releaseLock()),
    };
  }
  return Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
}

export function checkSource(source: unknown): void {
  if (typeof source === "string" || bytesOf(source) !== undefined) return;
  const isObject = typeof source === "object" && source !== null;
  if (!isObject || !(Symbol.asyncIterator in source || Symbol.iterator in source || "getReader" in source)) {
    throw new TypeError("the source must be an iterable or async iterable of bytes or strings");
  }
}

const isServerRequest = (source: object): boolean =>
  "httpVersion" in source && "method" in source && typeof source.method === "string";

/** Enough turns of the microtask queue for an async generator or a stream that has data to hand it over. */
const MICROTASK_TURNS = 8;

async function settlesAtOnce(step: PromiseLike<Pulled>): Promise<boolean> {
  let settled = false;
  step.then(
    () => {
      settled = true;
    },
    () => {},
  );
  for (let turn = 0; turn < MICROTASK_TURNS && !settled; turn++) await undefined;
  return settled;
}

/** Pulls chunks from a source of any kind. An abort ends even a wait for a source that has gone quiet. */
export class SourceReader {
  private readonly puller: Puller;
  private early: Pulled | PromiseLike<Pulled> | undefined;
  private interrupt: ((reason: unknown) => void) | undefined;
  private readonly onAbort = (): void => this.interrupt?.(this.signal?.reason);

  constructor(
    private readonly source: Source,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.puller = pullerOf(source);
    signal?.addEventListener("abort", this.onAbort);
  }

  next(): Pulled | PromiseLike<Pulled> {
    this.signal?.throwIfAborted();
    const step = this.early ?? this.puller.next();
    this.early = undefined;
    if (this.signal === undefined) return step;
    return new Promise((resolve, reject) => {
      this.interrupt = reject;
      Promise.resolve(step).then(resolve, reject);
    });
  }

  /** Asks for the next chunk now, and says whether it is there without a wait. A failure shows in `next`. */
  hasMoreAtHand(): boolean | Promise<boolean> {
    try {
      this.early = this.puller.next();
    } catch (error) {
      this.early = Promise.reject(error);
    }
    return "then" in this.early ? settlesAtOnce(this.early) : true;
  }

  async close(exhausted: boolean): Promise<void> {
    this.signal?.removeEventListener("abort", this.onAbort);
    if (exhausted) return;
    const isWaiting = this.signal?.aborted === true || this.early !== undefined;
    // A Node stream's iterator does not let go while it waits for data, or before it has started. But to destroy the
    // request of an HTTP server would close its socket, so that the server could not answer.
    if (isWaiting && !isServerRequest(Object(this.source))) (this.source as { destroy?(): void }).destroy?.();
    const released = Promise.resolve(this.puller.return?.()).catch(() => undefined);
    // With a request outstanding the source may be stuck, and its clean-up queued behind that.
    if (!isWaiting) await released;
  }
}
