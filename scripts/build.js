// Compiles the kernel, embeds it, bundles the entry points and writes the declarations.
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildKernel } from "./build-kernel.js";
import { shakeable } from "./shakeable.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

await buildKernel();

const ENTRIES = {
  index: "src/index.ts",
  node: "src/node/index.ts",
  worker: "src/node/worker.ts",
  arrow: "src/arrow/index.ts",
  "arrow-node": "src/arrow/node.ts",
  cli: "src/cli/main.ts",
};

/** esbuild makes a chunk for each set of entries that share code. If all have the whole core, the core is one file. */
const wholeCore = {
  name: "whole-core",
  setup({ onLoad }) {
    const edges = Object.values(ENTRIES).slice(1);
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (!edges.some((edge) => resolve(edge) === path)) return undefined;
      return { contents: `${readFileSync(path, "utf8")}\nimport "../index.js";`, loader: "ts" };
    });
  },
};

// A small job is mostly loading. Each file costs Node a millisecond, and so does each Unicode class in a regular
// expression literal, or one character beyond ASCII. Names are kept, for stack traces.
const { outputFiles } = await build({
  entryPoints: ENTRIES,
  plugins: [wholeCore],
  ignoreAnnotations: true,
  supported: { "regexp-unicode-property-escapes": false },
  minifyWhitespace: true,
  minifySyntax: true,
  // Node prints the whole line of an uncaught error.
  lineLimit: 160,
  write: false,
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  packages: "external",
  target: "es2023",
  logLevel: "warning",
});
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
for (const { path, text } of outputFiles) {
  const ascii = text.replace(/[\u0080-\uffff]/g, escaped);
  writeFileSync(path, ascii.includes("function tryParse(") ? shakeable(ascii) : ascii);
}
chmodSync("dist/cli.js", 0o755);

process.exitCode = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" }).status ?? 1;
