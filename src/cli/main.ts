#!/usr/bin/env node
// A worker takes as long to start as the command takes to load, so for a large file it is started first.
import { statSync } from "node:fs";
import { BYTES_PER_THREAD, startSpareThread } from "../node/threads/start.js";

function isLargeFile(path: string): boolean {
  try {
    return (statSync(path, { throwIfNoEntry: false })?.size ?? 0) >= BYTES_PER_THREAD;
  } catch {
    return false;
  }
}

// The arguments have not been read yet, so this is a guess. A wrong one costs only some time on another core.
const words = process.argv.slice(2);
const mayReadAlone = words.some((word) => /^(?:head$|--threads|--max-rows)|\.gz$/.test(word));
if (!mayReadAlone && words.some(isLargeFile)) startSpareThread();

await import("./command.js");
