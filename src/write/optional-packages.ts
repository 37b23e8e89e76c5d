// An import statement cannot explain a missing package, so in Node an optional one is loaded by hand.
import { createRequire } from "node:module";
import type * as Arrow from "apache-arrow";

/** Where packages are looked for from. A CommonJS bundle has no `import.meta`. */
const ownLocation = (): string => import.meta.url ?? __filename;

/**
 * Throws when apache-arrow is not installed, and otherwise returns a function that loads it. That takes its ES module,
 * so that the classes are those that the caller imports.
 */
export function arrowLoader(): () => typeof Arrow {
  const require = createRequire(ownLocation());
  try {
    const path = require.resolve("apache-arrow").replace(/\.js$/, ".mjs");
    return () => require(path);
  } catch (cause) {
    throw new Error('Arrow output needs the package apache-arrow: run "npm install apache-arrow"', { cause });
  }
}
