import { expect, test } from "vitest";
import { bundleOf } from "../bench/bundles.js";
import { CORE_PACKED, CSV_PACKED, LOGS_PACKED, STATS_PACKED, WRITERS_PACKED } from "../src/kernel/binary.generated.js";

/** The pieces of the kernel in a bundle. Each is known by the longest run that only it has and no minifier escapes. */
function piecesIn(bundle) {
  const isUnique = (run) => Object.values(pieces).filter((text) => text.includes(run)).length === 1;
  const longestRun = (text) =>
    text
      .match(/[\w !#%&()*+,.:;=?@]+/g)
      .sort((a, b) => b.length - a.length)
      .find(isUnique);
  const pieces = {
    CORE: CORE_PACKED,
    CSV: CSV_PACKED,
    LOGS: LOGS_PACKED,
    STATS: STATS_PACKED,
    WRITERS: WRITERS_PACKED,
  };
  return Object.keys(pieces).filter((piece) => bundle.includes(longestRun(pieces[piece])));
}

const load = (bundle) => import(`data:text/javascript;base64,${Buffer.from(bundle).toString("base64")}`);

test("a bundle of tryParse has no kernel and nothing of tables", async () => {
  const bundle = bundleOf("tryParse");
  expect(piecesIn(bundle)).toEqual([]);
  expect(bundle).not.toMatch(/WebAssembly|delimiter|toArray/);
  expect((await load(bundle)).tryParse("1.234,5", "float64", { locale: "de" })).toBe(1234.5);
});

test("a bundle of parse has only the core of the kernel, and nothing of tables", async () => {
  const bundle = bundleOf("parse");
  expect(piecesIn(bundle)).toEqual(["CORE"]);
  expect(bundle).not.toMatch(/logfmt|skipRows|addToFigures/);
  expect((await load(bundle)).parse("1\nx\n3", "int32").toArray()).toEqual([1, null, 3]);
});

test("a bundle of parseTable has the scanners but no statistics or writers", async () => {
  const bundle = bundleOf("parseTable");
  expect(piecesIn(bundle)).toEqual(["CORE", "CSV", "LOGS"]);
  expect(bundle).not.toMatch(/addToFigures|maxGroups/);
  expect((await load(bundle)).parseTable("a;b\n1;2,5\n").columns[1].toArray()).toEqual([2.5]);
});

test("a bundle of aggregate has the statistics, and no scanner of tables", () => {
  const bundle = bundleOf("aggregate");
  expect(piecesIn(bundle)).toEqual(["CORE", "STATS"]);
  expect(bundle).toMatch(/addToFigures/);
});
