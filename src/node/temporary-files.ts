// Files that must not outlive the process. It is listened to only while there are any.
import { rmSync } from "node:fs";
import { hiddenPathIn } from "../write/nameless-file.js";

export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const paths = new Set<string>();

function removeAll(): void {
  for (const path of paths) removeTemporary(path);
}

/** A program that has its own listener decides whether the signal ends it. Any other ends as it would have. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 0) return;
  removeAll();
  process.kill(process.pid, signal);
}

/** As `hiddenPathIn`, for a file that must not stay. End with `removeTemporary`, also after a rename. */
export function temporaryPath(folder: string): string {
  if (paths.size === 0) {
    process.on("exit", removeAll);
    // First and once, so that it is gone when another listener asks whether it is the only one.
    for (const signal of STOP_SIGNALS) process.prependOnceListener(signal, onSignal);
  }
  const path = hiddenPathIn(folder);
  paths.add(path);
  return path;
}

export function removeTemporary(path: string): void {
  paths.delete(path);
  if (paths.size === 0) {
    process.off("exit", removeAll);
    for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
  }
  try {
    rmSync(path, { force: true });
  } catch {
    // The error that led here says more.
  }
}
