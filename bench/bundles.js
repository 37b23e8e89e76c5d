import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/** What a minifying bundler ships to a browser for one function of the built package. */
export function bundleOf(name, entry = "index") {
  const stdin = {
    contents: `export { ${name} } from "./dist/${entry}.js";`,
    resolveDir: fileURLToPath(new URL("..", import.meta.url)),
  };
  return buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].text;
}
