// A worker is started from text, which goes wherever a user's bundler puts the rest. A file would be left behind. There
// is one text for each kind of job, so that a thread parses no sink that it will not use.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const FOLDER = "src/node/threads";
const KINDS = ["columns", "stats", "output"];

/** A worker is sent the compiled pieces of the kernel, so it needs none of their code. */
const withoutKernel = {
  name: "without-kernel",
  setup({ onLoad }) {
    onLoad({ filter: /binary\.generated/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/(_PACKED: string = ).*/g, '$1"";'),
      loader: "ts",
    }));
  },
};

export async function buildWorker(output, withLeanBuiltins) {
  for (const kind of KINDS) {
    const { outputFiles } = await build({
      ...output,
      entryPoints: [`${FOLDER}/${kind}-worker.ts`],
      plugins: [withoutKernel],
      // Only the code that starts workers refers to their texts, and that is shaken out.
      external: ["*-worker.generated.js"],
      minifyIdentifiers: true,
      write: false,
      bundle: true,
      format: "esm",
      platform: "neutral",
      packages: "external",
      logLevel: "warning",
    });
    const source = `"use strict";(()=>{${withLeanBuiltins(outputFiles[0].text)}
})()`;
    writeFileSync(
      `${FOLDER}/${kind}-worker.generated.ts`,
      `// Written by scripts/build-worker.js.\nexport const WORKER_SOURCE: string = ${JSON.stringify(source)};\n`,
    );
  }
}
