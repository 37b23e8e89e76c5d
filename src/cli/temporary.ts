import { rmSync } from "node:fs";
import { constants } from "node:os";
import { freshPath } from "../node/output-file.js";
import { warn } from "./terminal.js";

const paths: string[] = [];

/** A fresh path in `folder`, which is removed when the process ends, by a signal too. */
export function temporaryPath(folder: string): string {
  if (paths.length === 0) {
    process.on("exit", () => {
      for (const path of paths) rmSync(path, { force: true });
    });
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      process.on(signal, () => {
        warn(`numlane: stopped by ${signal}; no output was saved`);
        process.exit(128 + constants.signals[signal]);
      });
    }
  }
  paths.push(freshPath(folder));
  return paths[paths.length - 1];
}
