// The installed package in other runtimes and tools, which come from runtimes/. The programs that use it are in user/.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { folder, ROOT } from "../support/files.js";

const tool = (path) => join(ROOT, "test/e2e/runtimes/node_modules", path);
// The oldest releases of 20 and 22 that `engines` admits. Node 22.12 still calls `require` of an ES module an experiment.
const NODES = {
  "Node 20": [tool("node-20/bin/node")],
  "Node 22": [tool("node-22/bin/node"), "--disable-warning=ExperimentalWarning"],
  "Node 24": [tool("node-24/bin/node")],
};
const RUNTIMES = {
  ...NODES,
  Bun: [tool("@oven/bun-linux-x64/bin/bun"), "--no-install"],
  Deno: [
    tool("@deno/linux-x64-glibc/deno"),
    "run",
    "--no-remote",
    "--allow-read",
    "--allow-write",
    "--allow-env",
    "--allow-sys",
  ],
};
const PASSED = { status: 0, stdout: "passed\n", stderr: "" };

const ROWS = 1_500_000;
const CITIES = ["Graz", "Lima", "Malmö"];
const groups = CITIES.map((city) => [city, 0, 0]);
const cwd = join(inject("project"), "user");

function run([command, ...args], more = {}) {
  const quiet = { NO_COLOR: "1", DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1", DENO_DIR: join(folder, "deno") };
  const env = { PATH: process.env.PATH, HOME: folder, ...quiet, ...more };
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: "utf8", timeout: 100_000 });
  if (error) throw error;
  return { status, stdout, stderr };
}

beforeAll(() => {
  cpSync(join(ROOT, "test/e2e/user"), cwd, { recursive: true });
  const lines = Array.from({ length: ROWS }, (_, row) => {
    const [group, qty] = [groups[row % CITIES.length], (row * 7919) % 10_007];
    group[1] += 1;
    group[2] += qty;
    return `${group[0]},${qty},${1e6 + row}.25\n`;
  });
  // Over 24 MiB, from where a worker starts by default.
  writeFileSync(join(cwd, "large.csv"), `city,qty,price\n${lines.join("")}`);
  writeFileSync(join(cwd, "small.csv.gz"), gzipSync("id\n123456789\nabc\ndef\n"));
});

describe.each(Object.entries(RUNTIMES))("%s", (_, runtime) => {
  test("imports numlane, and reads a large file on threads", () => {
    expect(run([...runtime, "import.mjs", JSON.stringify(groups)])).toEqual(PASSED);
  });

  test("requires the copy that it imports", () => {
    expect(run([...runtime, "require.cjs"])).toEqual(PASSED);
  });
});

test("where workers are forbidden, one thread reads", () => {
  const code = `const { aggregateFile } = require("numlane/node");
    for (const threads of [undefined, 2]) aggregateFile("large.csv", {}, { threads }).then((all) => console.log(all.toObjects()[0].rows))`;
  const { stdout, stderr } = run([...NODES["Node 24"], "--permission", "--allow-fs-read=*", "-e", code]);
  expect(stdout).toBe(`${ROWS}\n${ROWS}\n`);
  expect(stderr.match(/fewer threads than stated/g)).toHaveLength(1);
});

test.each([
  ["numlane", "cloudflare.mjs"],
  ["numlane/tokens alone", "cloudflare-tokens.mjs"],
])("workerd needs no init for %s", async (_, program) => {
  // As Wrangler bundles.
  await build({
    absWorkingDir: cwd,
    entryPoints: { cloudflare: program },
    outdir: "cloudflare",
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    loader: { ".wasm": "copy" },
    assetNames: "[name]",
  });
  const { status, stdout, stderr } = run([tool("@cloudflare/workerd-linux-64/bin/workerd"), "test", "workerd.capnp"]);
  expect([status, stdout], stderr).toEqual([0, "passed\n"]);
});

test.each([
  ["esm", "mjs"],
  ["cjs", "cjs"],
])("an esbuild bundle (%s) has threads, and leaves the application's worker.js alone", async (format, extension) => {
  // Outside the project, so that it cannot fall back on the installed package.
  const outfile = join(folder, format, `server.${extension}`);
  const options = { absWorkingDir: cwd, entryPoints: ["import.mjs"], bundle: true, minify: true, platform: "node" };
  expect((await build({ ...options, format, outfile })).warnings).toEqual([]);
  const mark = join(folder, format, "ran");
  const ownWorker = `process.getBuiltinModule("node:fs").writeFileSync(${JSON.stringify(mark)}, "")`;
  writeFileSync(join(folder, format, "worker.js"), ownWorker);
  expect(run([process.execPath, outfile, JSON.stringify(groups)])).toEqual(PASSED);
  expect(existsSync(mark)).toBe(false);
});

test("an esbuild bundle of a CommonJS program has one copy", async () => {
  const outfile = join(folder, "required.cjs");
  await build({ absWorkingDir: cwd, entryPoints: ["require.cjs"], bundle: true, platform: "node", outfile });
  expect(run([process.execPath, outfile])).toEqual(PASSED);
});

test.each([
  ["node", "Node 20", 4],
  ["node", "Node 24", 4],
  ["jsdom", "Node 22", 3],
])("Jest runs numlane in its %s environment, on %s", (testEnvironment, runtime, count) => {
  const config = JSON.stringify({ rootDir: cwd, testEnvironment, testRegex: "/jest\\.cjs$" });
  const flags = ["--config", config, "--runInBand", "--no-watchman", "--cacheDirectory", join(folder, "jest")];
  const { status, stderr } = run([...NODES[runtime], tool("jest/bin/jest.js"), ...flags], {
    GROUPS: JSON.stringify(groups),
  });
  expect(status, stderr).toBe(0);
  expect(stderr).toContain(`${count} passed, ${count} total`);
  expect(stderr).not.toContain("worker thread failed");
});

test.each([
  ["node10", "commonjs", "commonjs"],
  ["node16", "node16", "commonjs"],
  ["node16", "node16", "module"],
])("tsc resolves numlane by %s, for module %s in a package of type %s", (moduleResolution, module, type) => {
  const project = join(cwd, `${moduleResolution}-${type}`);
  cpSync(join(cwd, "typed.ts"), join(project, "typed.ts"));
  symlinkSync(join(ROOT, "node_modules/@types"), join(project, "types"));
  const compilerOptions = {
    moduleResolution,
    module,
    target: "es2022",
    strict: true,
    typeRoots: ["types"],
    types: ["node"],
  };
  writeFileSync(join(project, "package.json"), JSON.stringify({ type }));
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["typed.ts"] }));
  expect(run([process.execPath, tool("typescript/bin/tsc"), "-p", project])).toMatchObject({ status: 0, stdout: "" });
  expect(run([process.execPath, join(project, "typed.js")])).toEqual({ ...PASSED, stdout: `2 1 ${ROWS} true\n` });
});

test("the Python example passes Ruff", () => {
  const { PositionEncoding, Workspace } = createRequire(import.meta.url)(tool("@astral-sh/ruff-wasm-nodejs"));
  const ruff = new Workspace({ "line-length": 120, lint: { select: ["E", "F", "W", "B"] } }, PositionEncoding.Utf16);
  expect(ruff.check("import os\n").map(({ code }) => code)).toEqual(["F401"]);
  expect(ruff.check(readFileSync(join(ROOT, "examples/dask/convert.py"), "utf8"))).toEqual([]);
});
