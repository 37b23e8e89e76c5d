// An import statement cannot explain a missing package, so in Node the optional ones are loaded by hand.
import { createRequire } from "node:module";
import type * as Arrow from "apache-arrow";
import type * as ParquetWasm from "parquet-wasm/node";

/** Where packages are looked for from. A CommonJS bundle has no `import.meta`. */
export const ownLocation = (): string => import.meta.url ?? __filename;

/** Throws when the package is not installed, and otherwise returns a function that loads it. */
function loader<Module>(format: string, name: string, entry = (path: string): string => path): () => Module {
  const require = createRequire(ownLocation());
  try {
    const path = entry(require.resolve(name));
    return () => require(path);
  } catch (cause) {
    throw new Error(`${format} output needs the package ${name}: run "npm install ${name}"`, { cause });
  }
}

/** Loads its ES module, so that the classes are those that the caller imports. */
export const arrowLoader = (): (() => typeof Arrow) =>
  loader("Arrow", "apache-arrow", (path) => path.replace(/\.js$/, ".mjs"));

export const parquetLoader = (): (() => typeof ParquetWasm) => loader("Parquet", "parquet-wasm");
