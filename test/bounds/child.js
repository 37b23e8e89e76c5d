import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { serialize } from "node:v8";
import { folder, ROOT } from "../support/files.js";

export const MB = 1e6;
/** Only ends a job that would never finish: each needs a small part of this. */
const GIVE_UP_MS = 60_000;
const MODULES = ["test/bounds/meter.js", "dist/index.js", "dist/node.js", "bench/shapes.js"];

/**
 * Runs `job(tools, input)` in a process of its own with a small heap, and returns its result through JSON. The job
 * sees nothing of the file that it is written in. `tools` has the exports of MODULES, `fs`, and `peak()`: the most
 * memory that the process has had, above what it had when idle.
 */
export function inChild(job, input, { heapMB = 128 } = {}) {
  const urls = MODULES.map((path) => pathToFileURL(join(ROOT, path)).href);
  const script = `(async () => {
    const tools = { fs: require("node:fs") };
    for (const url of ${JSON.stringify(urls)}) Object.assign(tools, await import(url));
    const input = require("node:v8").deserialize(tools.fs.readFileSync(0));
    const idle = process.memoryUsage.rss();
    tools.peak = () => process.resourceUsage().maxRSS * 1024 - idle;
    console.log(JSON.stringify(await (${job})(tools, input)));
  })()`;
  // A process inherits its parent's peak, so a small one stands in between.
  const relay = `
    const { status, error } = require("node:child_process").spawnSync(process.execPath, process.argv.slice(1), {
      stdio: "inherit", timeout: ${GIVE_UP_MS}, killSignal: "SIGKILL" });
    if (error) console.error("did not finish:", error.code);
    process.exitCode = status ?? 1;`;
  const args = [`--max-old-space-size=${heapMB}`, "-e", script];
  const { status, stdout, stderr } = spawnSync(process.execPath, ["-e", relay, "--", ...args], {
    cwd: folder,
    input: serialize(input),
    maxBuffer: 1e8,
  });
  if (status !== 0) {
    const [cause] = String(stderr).match(/^(FATAL ERROR|\w*Error\b|did not finish).*/m) ?? [`exit code ${status}`];
    throw new Error(`${cause}\n${String(stderr).slice(0, 1500)}`);
  }
  return JSON.parse(stdout);
}
