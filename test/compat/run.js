// Runs the cases on a build. A case is { name, input, run }, where `input` is what a report shows, and may have:
//   since        the first release that can run it; 1 by default
//   save         makes what a user would have stored. Only a release runs it, and `run` is given what it made
//   mayGrow      true when the result's objects may gain keys
//   hasTrueRows  true when the result says which of the input's true rows were read. It then only must not lose any
import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { AGGREGATE_CASES } from "./cases/aggregates.js";
import { COMMAND_CASES } from "./cases/command.js";
import { FILE_CASES } from "./cases/files.js";
import { HARD_CASES } from "./cases/hard.js";
import { KNOWN_CASES } from "./cases/known.js";
import { LOG_CASES } from "./cases/logs.js";
import { PACKAGE_CASES } from "./cases/package.js";
import { SEVERAL_FILE_CASES } from "./cases/several-files.js";
import { SPELLING_CASES } from "./cases/spellings.js";
import { STORED_CASES } from "./cases/stored.js";
import { TABLE_CASES } from "./cases/tables.js";
import { TOKEN_CASES } from "./cases/tokens.js";
import { WRITTEN_CASES } from "./cases/written.js";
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
  ...SPELLING_CASES,
  ...LOG_CASES,
  ...SEVERAL_FILE_CASES,
  ...AGGREGATE_CASES,
  ...WRITTEN_CASES,
  ...KNOWN_CASES,
];

export const isRunBy = (release, { since = 1 }) => since <= release.number;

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

async function runCase({ name, save, saved: stored, run }, bench) {
  const saved = stored ?? (await save?.(bench));
  try {
    return { name, saved, result: JSON.parse(toJson(await run(bench, saved))) };
  } catch (error) {
    return { name, saved, result: JSON.parse(toJson(thrownOutcome(error))), message: error.message };
  }
}

/** A `{ name, saved, result, message }` for each case, in order. A case that has no `saved` yet saves with this build. */
export async function runCases(root, cases) {
  const build = await loadBuild(root);
  const scratch = mkdtempSync(join(tmpdir(), "numlane-compat-"));
  const waiting = cases.entries();
  const outcomes = [];
  const work = async () => {
    for (const [position, next] of waiting) {
      outcomes[position] = await runCase(next, workbench(build, mkdtempSync(join(scratch, "case-"))));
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

/** The compiler's complaints, if any, about programs of this folder in a project that has the build installed. */
export async function typeFault(root, programs) {
  const project = mkdtempSync(join(tmpdir(), "numlane-compat-"));
  const compiler = fileURLToPath(new URL("../../node_modules/typescript/bin/tsc", import.meta.url));
  const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2022".split(" ");
  try {
    writeFileSync(join(project, "package.json"), '{ "type": "module" }');
    mkdirSync(join(project, "node_modules"));
    symlinkSync(resolve(root), join(project, "node_modules/numlane"), "junction");
    symlinkSync(resolve(root, "node_modules/apache-arrow"), join(project, "node_modules/apache-arrow"), "junction");
    for (const program of programs) copyFileSync(new URL(program, import.meta.url), join(project, program));
    await promisify(execFile)(process.execPath, [compiler, ...flags, ...programs], { cwd: project });
    return undefined;
  } catch (error) {
    return `a program in test/compat does not compile\n${error.stdout || error.message}`;
  } finally {
    rmSync(project, { recursive: true, force: true });
  }
}
