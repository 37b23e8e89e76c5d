// Starts threads, which then wait to be sent their code. The command loads this before all else, so it imports nothing.

import type { Worker } from "node:worker_threads";

/** Starting a worker takes about as long as parsing this much. */
export const BYTES_PER_THREAD = 24 << 20;

const WAIT_FOR_CODE = `process.getBuiltinModule("node:worker_threads").parentPort.once("message", (code) => {
  process.getBuiltinModule("node:vm").runInThisContext(code, "numlane-worker");
})`;

let spare: Worker | undefined;

export const coreCount = (): number => process.getBuiltinModule("node:os").availableParallelism();

/** Its first message has to be the text of a script. It does not keep the process alive. */
export function startThread(): Worker {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  // Flags of the main script, such as --input-type, may not suit a worker. It prints nothing, so its output is not
  // joined to the process's, which would have Node load its streams.
  const thread = spare ?? new Worker(WAIT_FOR_CODE, { eval: true, execArgv: [], env: {}, stdout: true, stderr: true });
  spare = undefined;
  thread.unref();
  return thread;
}

/** Starts the thread that `startThread` will give next. If that fails, the job finds out when it starts its own. */
export function startSpareThread(): void {
  const forget = (): void => {
    spare = undefined;
  };
  try {
    if (coreCount() > 1) spare = startThread().on("error", forget).on("exit", forget);
  } catch {
    forget();
  }
}
