import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const SOURCE = fileURLToPath(new URL("../src", import.meta.url));

/** From the bottom up. A folder may import from itself and from earlier lines, but not from one on its own line. */
const LAYERS = [
  ["base"],
  ["values"],
  ["kernel"],
  ["input", "column"],
  ["decode"],
  ["formats"],
  ["detect"],
  ["read"],
  ["stats", "write"],
  ["api"],
  ["index.ts", "tokens.ts", "node", "arrow"],
  ["cli"],
];

const folderOf = (path) => path.split(sep)[0];
const layerOf = (path) => LAYERS.findIndex((folders) => folders.includes(folderOf(path)));

/** Each `[importer, imported]` among the source files, imports of types included. */
const IMPORTS = readdirSync(SOURCE, { recursive: true })
  .filter((path) => path.endsWith(".ts") && !path.includes(".generated."))
  .flatMap((path) =>
    Array.from(
      readFileSync(join(SOURCE, path), "utf8").matchAll(/(?:from |import\(?\s?)"(\.[^"]+)\.js"/g),
      ([, name]) => [path, relative(SOURCE, join(SOURCE, dirname(path), `${name}.ts`))],
    ),
  );

test("every folder of the source has its place among the layers", () => {
  expect(readdirSync(SOURCE).sort()).toEqual(LAYERS.flat().sort());
});

test("a folder imports only from the layers below it, so no folders form a cycle", () => {
  const crossing = IMPORTS.filter(([from, to]) => folderOf(from) !== folderOf(to));
  expect(crossing.length).toBeGreaterThan(0);
  expect(crossing.filter(([from, to]) => layerOf(to) >= layerOf(from)).map((pair) => pair.join(" → "))).toEqual([]);
});
