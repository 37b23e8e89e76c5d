// Compiles the kernel, embeds it, bundles the entry points and writes the declarations.
//
// A small job is mostly loading, so several steps here serve the time of the import. Each states its gain: the median
// CPU time of 41 imports with and without it, on Node 20, where `numlane` takes 27 ms and `numlane/node` 36 ms.
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build, transformSync } from "esbuild";
import { parseAst } from "vite";
import { buildCommonJs } from "./build-commonjs.js";
import { buildKernel } from "./build-kernel.js";
import { buildWorker } from "./build-worker.js";
import { shakeable } from "./shakeable.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

await buildKernel();

const ENTRIES = {
  index: "src/index.ts",
  node: "src/node/index.ts",
  arrow: "src/arrow/index.ts",
  "arrow-node": "src/arrow/node.ts",
  cli: "src/cli/main.ts",
};

/**
 * Makes the core one file, by having every entry import all of it: esbuild makes a chunk for each set of entries that
 * share code. Saves 3 ms.
 */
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

/**
 * Gives each importer its own copy of the embedded kernel, which tree shaking cuts down to the piece that it uses.
 * The writers' piece thus stays out of the core's chunk.
 */
const ownPieces = {
  name: "own-pieces",
  setup({ onResolve }) {
    const path = resolve("src/kernel/binary.generated.ts");
    onResolve({ filter: /binary\.generated/ }, ({ importer }) => ({ path, suffix: `?${basename(importer)}` }));
  },
};

/** Stops the build when a step below finds nothing to work on, so that it cannot lapse unnoticed. */
function demand(holds, what) {
  if (!holds) throw new Error(`the build expected ${what}: mend that step of scripts/build.js, or remove it`);
}

/**
 * Takes Node's modules from `process.getBuiltinModule`. An `import` of `node:fs` reads all its exports, and so loads
 * the streams and more. Saves 7 ms. The worker needs this too, as it is a script and cannot import.
 */
function withLeanBuiltins(source) {
  const isBuiltin = (node) => node.type === "ImportDeclaration" && node.source.value.startsWith("node:");
  let lean = source;
  for (const { specifiers, source: id, start, end } of parseAst(source).body.filter(isBuiltin).reverse()) {
    const whole = specifiers.find(({ imported }) => imported === undefined);
    demand(whole === undefined || specifiers.length === 1, `either names or the whole of ${id.value} in one import`);
    const names = whole?.local.name ?? `{${specifiers.map(({ imported, local }) => `${imported.name}:${local.name}`)}}`;
    lean = `${lean.slice(0, start)}const ${names}=process.getBuiltinModule("${id.value}");${lean.slice(end)}`;
  }
  return lean;
}

/**
 * Shortens local names, and keeps those of top-level functions and classes for stack traces: given no `export`,
 * esbuild takes them for globals. Saves 2 ms.
 */
function withShortLocals(source) {
  const { body } = parseAst(source);
  const { type, start } = body.at(-1);
  demand(!body.some((node) => node.type === "ImportDeclaration"), "the core to be one file, which imports nothing");
  demand(type === "ExportNamedDeclaration", "the core to end with its exports");
  return transformSync(source.slice(0, start), { ...OUTPUT, minifyIdentifiers: true }).code + source.slice(start);
}

/** One character beyond ASCII makes V8 keep a whole file in two bytes a character. Saves 1 ms. */
function inAscii(source) {
  return source.replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const OUTPUT = {
  // A Unicode class in a regular expression literal is resolved on loading; in `new RegExp`, only when used. Saves 3
  // ms.
  supported: { "regexp-unicode-property-escapes": false },
  minifyWhitespace: true,
  minifySyntax: true,
  // Node prints the whole line of an uncaught error.
  lineLimit: 160,
  target: "es2023",
};

await buildWorker(OUTPUT, withLeanBuiltins);

const { outputFiles, metafile } = await build({
  ...OUTPUT,
  entryPoints: ENTRIES,
  plugins: [wholeCore, ownPieces],
  ignoreAnnotations: true,
  write: false,
  metafile: true,
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  packages: "external",
  logLevel: "warning",
});
const [corePath] = Object.entries(metafile.outputs).find(([, { inputs }]) => "src/api/parse-one.ts" in inputs);
const core = outputFiles.find(({ path }) => path === resolve(corePath));
const edges = outputFiles.filter((file) => file !== core);
demand(
  edges.some(({ text }) => withLeanBuiltins(text) !== text),
  "some file to import a module of Node",
);
demand(inAscii(core.text) !== core.text, "esbuild to leave characters beyond ASCII in the core");
writeFileSync(core.path, shakeable(inAscii(withShortLocals(core.text))));
for (const { path, text } of edges) writeFileSync(path, inAscii(withLeanBuiltins(text)));
chmodSync("dist/cli.js", 0o755);

// Cloudflare compiles no WebAssembly from bytes, but gives an imported file as a compiled module.
writeFileSync(
  "dist/workerd.js",
  'import { init } from "./index.js";\nimport kernel from "./kernel.wasm";\ninit(kernel);\nexport * from "./index.js";\n',
);

process.exitCode = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" }).status ?? 1;
await buildCommonJs(OUTPUT);
