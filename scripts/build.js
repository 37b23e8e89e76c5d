// Compiles the kernel, embeds it, bundles the entry points and writes the declarations.
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build, transformSync } from "esbuild";
import { buildCommonJs } from "./build-commonjs.js";
import { buildKernel } from "./build-kernel.js";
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

/** Each importer gets a copy of the embedded kernel, cut down to its own piece, which so stays out of other chunks. */
const ownPieces = {
  name: "own-pieces",
  setup({ onResolve }) {
    const path = resolve("src/kernel/binary.generated.ts");
    onResolve({ filter: /binary\.generated/ }, ({ importer }) => ({ path, suffix: `?${basename(importer)}` }));
  },
};

/** An import of `node:fs` reads all its exports, and so loads the streams and more. This way reads the used ones. */
function withLeanBuiltins(source) {
  const imports = /\bimport\s*(?:\*\s*as\s+([\w$]+)|(\{[^}]*\}))\s*from\s*("node:[\w/]+")/g;
  return source.replace(
    imports,
    (_, whole, names, id) => `const ${whole ?? names.replace(/\s+as\s+/g, ":")}=process.getBuiltinModule(${id})`,
  );
}

/** Shortens local names. Given no `export`, esbuild takes the top-level ones for globals and leaves them. */
function withShortLocals(source) {
  const exportsAt = source.lastIndexOf("export{");
  const options = { ...OUTPUT, minifyIdentifiers: true };
  return transformSync(source.slice(0, exportsAt), options).code + source.slice(exportsAt);
}

// A small job is mostly loading. Each file costs Node a millisecond, and so does each Unicode class in a regular
// expression literal, or one character beyond ASCII. Names of functions and classes are kept, for stack traces.
const OUTPUT = {
  supported: { "regexp-unicode-property-escapes": false },
  minifyWhitespace: true,
  minifySyntax: true,
  // Node prints the whole line of an uncaught error.
  lineLimit: 160,
  target: "es2023",
};

// A worker is started from text, which goes wherever a user's bundler puts the rest. A file would be left behind.
const worker = await build({
  ...OUTPUT,
  entryPoints: ["src/node/worker.ts"],
  minifyIdentifiers: true,
  define: { "import.meta.url": "starterLocation" },
  write: false,
  bundle: true,
  format: "esm",
  platform: "neutral",
  packages: "external",
  logLevel: "warning",
});
const workerSource = `"use strict";(starterLocation=>{${withLeanBuiltins(worker.outputFiles[0].text)}
})(process.getBuiltinModule("node:worker_threads").workerData)`;
writeFileSync(
  "src/node/worker.generated.ts",
  `// Written by scripts/build.js.\nexport const WORKER_SOURCE: string = ${JSON.stringify(workerSource)};\n`,
);

const { outputFiles } = await build({
  ...OUTPUT,
  entryPoints: ENTRIES,
  plugins: [wholeCore, ownPieces],
  ignoreAnnotations: true,
  write: false,
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  packages: "external",
  logLevel: "warning",
});
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
for (const { path, text } of outputFiles) {
  const isCore = text.includes("function tryParse(");
  const ascii = (isCore ? withShortLocals(text) : withLeanBuiltins(text)).replace(/[\u0080-\uffff]/g, escaped);
  writeFileSync(path, isCore ? shakeable(ascii) : ascii);
}
chmodSync("dist/cli.js", 0o755);

// Cloudflare compiles no WebAssembly from bytes, but gives an imported file as a compiled module.
writeFileSync(
  "dist/workerd.js",
  'import { init } from "./index.js";\nimport kernel from "./kernel.wasm";\ninit(kernel);\nexport * from "./index.js";\n',
);

process.exitCode = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" }).status ?? 1;
await buildCommonJs(OUTPUT);
