// Decides which modules share a file of dist. Left to itself, esbuild makes a file for each set of entries and dynamic
// imports that share code, and each further file costs Node half a millisecond or more.
import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";

/**
 * A chunk has all that its roots import, but for what an earlier chunk has. Whoever needs some of it loads all of it.
 * What only an `import()` reaches is in no chunk, and so is loaded on demand.
 */
const CHUNKS = [
  // The command loads this alone, before all else.
  { roots: ["src/node/threads/start.ts"] },
  { roots: ["src/tokens.ts"] },
  // Statistics and Parquet share the second, and a writer should not load the statistics for it.
  { roots: ["src/api/parse-table.ts", "src/kernel/block.ts"] },
  { roots: ["src/api/aggregate.ts", "src/stats/summarize.ts"] },
  // `numlane/arrow` runs in browsers, so what it shares with `numlane/node` must stay out of the chunks below.
  { roots: ["src/arrow/index.ts"], isLeftToEsbuild: true },
  { roots: ["src/node/read-table.ts", "src/node/plan-splits.ts"] },
  { roots: ["src/cli/input.ts", "src/cli/rows.ts", "src/cli/layout.ts"] },
];

const staticImportsOf = (inputs, path) =>
  inputs[path].imports.filter(({ kind, external }) => kind === "import-statement" && !external).map(({ path }) => path);

function reachedFrom(inputs, roots) {
  const lost = roots.find((root) => !(root in inputs));
  if (lost !== undefined) throw new Error(`no entry imports ${lost}: mend CHUNKS in scripts/chunks.js`);
  const reached = new Set(roots);
  for (const path of reached) for (const imported of staticImportsOf(inputs, path)) reached.add(imported);
  return reached;
}

/**
 * Keeps each of `CHUNKS` in one file, by having a module that imports from a chunk import the chunk's roots too.
 * `inputs` is the graph of imports, from the metafile of a build without this plugin.
 */
export function wholeChunks(inputs) {
  const chunkOf = new Map();
  for (const chunk of CHUNKS)
    for (const path of reachedFrom(inputs, chunk.roots)) if (!chunkOf.has(path)) chunkOf.set(path, chunk);
  const whole = CHUNKS.filter(({ isLeftToEsbuild }) => !isLeftToEsbuild);
  const addedImports = new Map(
    Object.keys(inputs).map((path) => {
      const used = staticImportsOf(inputs, path).map((imported) => chunkOf.get(imported));
      const others = whole.filter((chunk) => used.includes(chunk) && chunk !== chunkOf.get(path));
      return [resolve(path), others.flatMap(({ roots }) => roots.map((root) => resolve(root)))];
    }),
  );
  return {
    name: "whole-chunks",
    setup({ onLoad }) {
      onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const imports = (addedImports.get(path) ?? []).map((root) => `import ${JSON.stringify(root)};`);
        return { contents: [readFileSync(path, "utf8"), ...imports].join("\n"), loader: "ts" };
      });
    },
  };
}

/**
 * Gives each importer its own copy of the embedded kernel, which tree shaking cuts down to the piece that it uses.
 * Each piece thus lies in the chunk of the code that calls it.
 */
export const ownPieces = {
  name: "own-pieces",
  setup({ onResolve }) {
    const path = resolve("src/kernel/binary.generated.ts");
    onResolve({ filter: /binary\.generated/ }, ({ importer }) => ({ path, suffix: `?${basename(importer)}` }));
  },
};
