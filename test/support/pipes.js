import { execFileSync } from "node:child_process";
import { readdirSync, readlinkSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { folder } from "./files.js";

/** These tests need FIFOs that can be opened without blocking, and /proc. */
export const IS_LINUX = process.platform === "linux";

let count = 0;

export function newFifo() {
  const path = join(realpathSync(folder), `fifo-${count++}`);
  execFileSync("mkfifo", [path]);
  return path;
}

/** What a process has open, as paths. */
export function openPaths(pid = process.pid) {
  return readdirSync(`/proc/${pid}/fd`).flatMap((descriptor) => {
    try {
      return [readlinkSync(`/proc/${pid}/fd/${descriptor}`)];
    } catch {
      return [];
    }
  });
}

export const timesOpen = (path, pid) => openPaths(pid).filter((open) => open === path).length;

/** For `expect.poll`, on a busy machine. */
export const PATIENTLY = { timeout: 30_000, interval: 10 };
