// Waits for pipes and devices. None blocks a thread: a blocked one cannot be interrupted, and Node cannot exit past it.

import { constants } from "node:fs";
import type { Readable } from "node:stream";
import { setImmediate } from "node:timers";

/** Only Linux tells a FIFO that has had no writer yet from one that has ended, so elsewhere calls still block. */
export const WITHOUT_BLOCKING: number = process.platform === "linux" ? constants.O_NONBLOCK : 0;
const LONGEST_PAUSE_MS = 20;

export const pause = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

/** A stream's chunks. An abort destroys the stream, and throws its reason. */
export async function* chunksOf(
  stream: Readable,
  signal: AbortSignal | undefined,
): AsyncGenerator<Uint8Array, void, undefined> {
  const stop = (): void => void stream.destroy();
  signal?.addEventListener("abort", stop);
  try {
    signal?.throwIfAborted();
    yield* stream;
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener("abort", stop);
    stop();
  }
}

/** Repeats a call for as long as it fails with `notYet`, the code that says that the other end is not ready. */
export async function whenReady<T>(
  attempt: () => Promise<T>,
  notYet: string,
  signal: AbortSignal | undefined,
): Promise<T> {
  for (let tries = 0; ; tries++) {
    signal?.throwIfAborted();
    try {
      return await attempt();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== notYet) throw error;
    }
    await pause(Math.min(tries, LONGEST_PAUSE_MS));
  }
}

/** Lets messages from workers, and the host's own events, through. */
export const nextTurnOfEventLoop = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));
