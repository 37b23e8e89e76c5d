import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/cli.js");

/** The temporary folder of the test file that is running. */
export let folder;

/** Test files that share a process share this module, so each calls this to have a folder of its own. */
export function useNewFolder() {
  const created = mkdtempSync(join(tmpdir(), "numlane-test-"));
  afterAll(() => rmSync(created, { recursive: true, force: true }));
  folder = created;
}

useNewFolder();

export function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Runs Node in the folder of the saved files. */
export function node(args, options = {}) {
  return spawnSync(process.execPath, args, {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 1e9,
    timeout: 100_000,
    ...options,
  });
}

export const numlane = (args, input) => node([CLI, ...args], { input });
