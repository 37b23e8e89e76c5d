// Copies the built library to dist/cjs, for tools that cannot `require` an ES module, such as Jest. Node itself can, so
// it never loads this copy.
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { transform } from "esbuild";

const NEVER_REQUIRED = ["cli.js", "workerd.js", "tokens-workerd.js", "arrow-node.js"];

/** Jest's jsdom environment hides TextEncoder and TextDecoder. */
const TEXT_CODECS =
  'const {TextEncoder,TextDecoder}=globalThis.TextEncoder&&globalThis.TextDecoder?globalThis:process.getBuiltinModule("node:util");';

export async function buildCommonJs(output) {
  const names = readdirSync("dist");
  const filter = (path) => path.endsWith(".d.ts") || statSync(path).isDirectory();
  for (const name of names) cpSync(`dist/${name}`, `dist/cjs/${name}`, { recursive: true, filter });
  writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');

  for (const name of names.filter((each) => each.endsWith(".js") && !NEVER_REQUIRED.includes(each))) {
    const source = readFileSync(`dist/${name}`, "utf8");
    const { code } = await transform(source, {
      ...output,
      format: "cjs",
      platform: "node",
      supported: { ...output.supported, "dynamic-import": false },
      define: { "import.meta.url": "__filename" },
      banner: `"use strict";${/\bText(En|De)coder\b/.test(source) ? TEXT_CODECS : ""}`,
    });
    writeFileSync(`dist/cjs/${name}`, code);
    // apache-arrow has other classes for `require` than for `import`. This copy lies in dist, so it
    // gets the classes for `require` and yet shares the ES core.
    if (name === "arrow.js") writeFileSync("dist/arrow.cjs", code);
  }
  // The `module` condition, which bundlers take, has to name an ES module.
  writeFileSync("dist/arrow-required.js", 'export { toArrow, toIPC } from "./arrow.cjs";\n');
}
