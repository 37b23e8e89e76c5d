// Compiles the kernel, embeds it, bundles the entry points and writes the declarations.
//
// A small job is mostly loading, so several steps here serve the time of the import. Each states its gain: the median
// CPU time of 41 imports with and without it, on Node 20.
import { spawnSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build, transformSync } from "esbuild";
import { parseAst } from "vite";
import { buildCommonJs } from "./build-commonjs.js";
import { buildKernel } from "./build-kernel.js";
import { buildWorker } from "./build-worker.js";
import { ownPieces, wholeChunks } from "./chunks.js";
import { shakeable } from "./shakeable.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

await buildKernel();

const ENTRIES = {
  index: "src/index.ts",
  tokens: "src/tokens.ts",
  node: "src/node/index.ts",
  arrow: "src/arrow/index.ts",
  "arrow-node": "src/arrow/node.ts",
  cli: "src/cli/main.ts",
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
  const isLink = ({ type }) => /^(Import|ExportNamed)Declaration$/.test(type);
  const code = body.filter((node) => !isLink(node));
  // `import.meta` tells esbuild that the names are a module's own, as `export` does.
  if (code.length === 0 || source.includes("import.meta")) return source;
  const [start, end] = [code[0].start, code.at(-1).end];
  demand(
    body.every((node) => !isLink(node) || node.end <= start || node.start >= end),
    "a file's imports and exports to stand around its code",
  );
  const short = transformSync(source.slice(start, end), { ...OUTPUT, minifyIdentifiers: true }).code;
  return source.slice(0, start) + short + source.slice(end);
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

const BUNDLING = {
  ...OUTPUT,
  entryPoints: ENTRIES,
  ignoreAnnotations: true,
  write: false,
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  packages: "external",
  logLevel: "warning",
};

const { metafile } = await build({ ...BUNDLING, metafile: true, plugins: [ownPieces] });
const { outputFiles } = await build({ ...BUNDLING, plugins: [wholeChunks(metafile.inputs), ownPieces] });

let files = outputFiles.map(({ path, text }) => ({ path, text }));
for (const step of [withLeanBuiltins, withShortLocals, inAscii, shakeable]) {
  const before = files;
  files = before.map(({ path, text }) => ({ path, text: step(text) }));
  demand(
    files.some(({ text }, at) => text !== before[at].text),
    `${step.name} to change some file`,
  );
}
for (const { path, text } of files) writeFileSync(path, text);
chmodSync("dist/cli.js", 0o755);

// Cloudflare compiles no WebAssembly from bytes, but gives an imported file as a compiled module.
writeFileSync(
  "dist/tokens-workerd.js",
  'import kernel from "./kernel.wasm";\nimport { init } from "./tokens.js";\ninit(kernel);\nexport * from "./tokens.js";\n',
);
writeFileSync("dist/workerd.js", 'import "./tokens-workerd.js";\nexport * from "./index.js";\n');

process.exitCode = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" }).status ?? 1;
await buildCommonJs(OUTPUT);
