// Runs the cases on a build. A case is { name, input, run }, where `input` is what a report shows, and may have:
//   save     makes what a user would have stored. Only the release runs it, and `run` is given what it made
//   mayGrow  true when the result's objects may gain keys
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { COMMAND_CASES } from "./cases/command.js";
import { FILE_CASES } from "./cases/files.js";
import { HARD_CASES } from "./cases/hard.js";
import { PACKAGE_CASES } from "./cases/package.js";
import { STORED_CASES } from "./cases/stored.js";
import { TABLE_CASES } from "./cases/tables.js";
import { TOKEN_CASES } from "./cases/tokens.js";
import { thrownOutcome, toJson } from "./outcome.js";

/** The file of an entry point where no condition applies. */
const defaultOf = (target) => (typeof target === "string" ? target : defaultOf(target.default));

export const CASES = [
  ...PACKAGE_CASES,
  ...COMMAND_CASES,
  ...STORED_CASES,
  ...FILE_CASES,
  ...TOKEN_CASES,
  ...TABLE_CASES,
  ...HARD_CASES,
];

export const FIXTURES = new URL("released.jsonl", import.meta.url);

/** The entries of a built package, found as a user's import would find them. */
async function loadBuild(root) {
  const manifestPath = resolve(root, "package.json");
  const manifest = JSON.parse(readFileSync(manifestPath, "utf8"));
  const load = (path) => import(pathToFileURL(path));
  const locate = createRequire(manifestPath).resolve;
  return {
    manifest,
    locate,
    cli: resolve(root, manifest.bin.numlane),
    core: await load(locate("numlane")),
    node: await load(locate("numlane/node")),
    arrow: await load(locate("numlane/arrow")),
    browserArrow: await load(resolve(root, defaultOf(manifest.exports["./arrow"]))),
  };
}

/** What a case works with: the build, and a folder of its own for files and commands. */
function workbench(build, folder) {
  const path = (name) => join(folder, name);
  const file = (content, name = "data.txt") => {
    writeFileSync(path(name), content);
    return path(name);
  };
  const command = (args, input = "") =>
    new Promise((done) => {
      const settings = { cwd: folder, env: {}, encoding: "buffer", maxBuffer: 1e8, timeout: 60_000 };
      const child = execFile(process.execPath, [build.cli, ...args], settings, (_error, stdout) =>
        done({ status: child.exitCode ?? child.signalCode, stdout }),
      );
      // A command that refuses its arguments ends without reading its input.
      child.stdin.on("error", () => {}).end(input);
    });
  return { ...build, path, file, command };
}

async function runCase({ name, save, run }, bench, fixtures) {
  const saved = fixtures === undefined ? await save?.(bench) : fixtures.get(name)?.saved;
  try {
    return { name, saved, result: JSON.parse(toJson(await run(bench, saved))) };
  } catch (error) {
    return { name, saved, result: JSON.parse(toJson(thrownOutcome(error))), message: error.message };
  }
}

/** A `{ name, saved, result, message }` for each case, in order. Without fixtures, the build saves its own files. */
export async function runCases(root, cases, fixtures) {
  const build = await loadBuild(root);
  const scratch = mkdtempSync(join(tmpdir(), "numlane-compat-"));
  const waiting = cases.entries();
  const outcomes = [];
  const work = async () => {
    for (const [position, next] of waiting) {
      outcomes[position] = await runCase(next, workbench(build, mkdtempSync(join(scratch, "case-"))), fixtures);
    }
  };
  // One case looks at the mode of a file, which would otherwise depend on the caller.
  process.umask(0o022);
  try {
    await Promise.all(Array.from({ length: availableParallelism() + 1 }, work));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return outcomes;
}
