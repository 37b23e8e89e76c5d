// A worker is started from text, which goes wherever a user's bundler puts the rest. A file would be left behind.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";

export async function buildWorker(output, withLeanBuiltins) {
  const worker = await build({
    ...output,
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
}
