// Random texts, options and specs, on which all ways to aggregate have to agree.
import { deepStrictEqual as same } from "node:assert";
import { aggregate, parseTable, parseTableStream, revive } from "numlane";
import { aggregateFile } from "numlane/node";
import { saved } from "../support/files.js";
import { bytes, cutEvery } from "../support/helpers.js";
import { cellsOf } from "./oracle.js";
import { typesOf } from "./routes.js";

const two = (number) => String(number).padStart(2, "0");
const CELLS = {
  integer: (random) => random.between(-5, 30),
  long: (random) => random.pick(["3000000000", "9007199254740993", "1".repeat(25), "7"]),
  padded: (random) => two(random.between(1, 20)),
  point: (random) => (random.between(-500, 500) / 4).toFixed(2),
  grouped: (random) => `${random.between(1, 9)}.${random.between(100, 999)}`,
  comma: (random) => `${random.between(1, 9)},${random.between(1, 9)}`,
  hex: (random) => random.between(10, 255).toString(16),
  amount: (random) => `$${random.between(1, 99)}.50`,
  word: (random) => random.pick(["Graz", "Lima", "東京", "x"]),
  bool: (random) => random.pick(["true", "false"]),
  duration: (random) => `${random.between(1, 90)}${random.pick(["ms", "s"])}`,
  iso: (random) => `2024-03-0${random.between(1, 3)}T${two(random.between(0, 23))}:00:00Z`,
  fine: (random) => `2024-03-01T10:00:0${random.between(0, 9)}.${random.between(100001, 999999)}Z`,
  dayFirst: (random) => `${two(random.between(1, 28))}/02/2024`,
  blank: (random) => random.pick(["", "NA", "?"]),
};
const KINDS = Object.keys(CELLS);
const TIMES = ["iso", "fine", "dayFirst"];
const NAMES = ["a", "b", "c"];
const OPTIONS = [
  { locale: "de-DE" },
  { radix: 16 },
  { dateOrder: "dmy" },
  { missing: ["?", "x"] },
  { unit: "ms", round: "floor" },
  { syntax: "accounting" },
  { types: { a: "string" } },
  { types: { b: "category" } },
  { types: { c: "decimal" } },
];
const STATS = ["count", "errors", "distinct", "sum", "min", "max", "mean", "median", "p90"];

const some = (random, items, share) => items.filter(() => random.fraction() < share);

function randomCase(random) {
  const kinds = NAMES.map(() => [random.pick(KINDS), random.pick(KINDS), random.pick([0, 0, 0.03, 0.3, 0.5])]);
  const lines = Array.from({ length: random.between(6, 120) }, () => {
    const cells = kinds.map(([usual, other, share]) => CELLS[random.fraction() < share ? other : usual](random));
    return `${cells.join("|")}|.\n`;
  });
  const options = Object.assign(
    { delimiter: "|", header: true },
    random.pick([{}, ...OPTIONS]),
    random.pick([{}, {}, { infer: "full" }]),
  );
  if (options.locale === undefined) options.decimal = ".";
  const isTime = (name) => TIMES.includes(kinds[NAMES.indexOf(name)][0]) && options.types?.[name] !== "decimal";
  const by = some(random, NAMES, 0.35).map((column) =>
    isTime(column) ? { column, every: random.pick(["1d", "2s"]) } : column,
  );
  const stats = some(random, NAMES, 0.6).map((name) => [
    name,
    some(random, random.pick([STATS, STATS.slice(0, 3)]), 0.5),
  ]);
  return { header: "a|b|c|d\n", lines, options, spec: { by, stats: Object.fromEntries(stats) } };
}

const contents = (table) => ({ types: typesOf(table), columns: table.columns.map(cellsOf) });

function inAnyOrder(table) {
  const { types, columns } = contents(table);
  const rows = Array.from({ length: table.rowCount }, (_, row) => columns.map((cells) => String(cells[row])).join("|"));
  return { types, rows: rows.sort() };
}

/** Returns how many rows it has checked. */
export async function checkAgreement(random) {
  const { header, lines, options, spec } = randomCase(random);
  const text = header + lines.join("");
  const table = parseTable(text, options);
  const wanted = aggregate(table, spec);
  try {
    same(contents(await aggregateFile(saved("whole.csv", text), spec, options)), contents(wanted), "a file");
    same(contents(aggregate(revive(structuredClone(table)), spec)), contents(wanted), "a revived table");
    same(
      contents(await aggregate(parseTableStream(cutEvery(bytes(text), 97), options), spec)),
      contents(wanted),
      "a stream",
    );
    const cut = random.between(1, lines.length - 1);
    const paths = [lines.slice(cut), lines.slice(0, cut)].map((part, at) =>
      saved(`part${at}.csv`, header + part.join("")),
    );
    same(inAnyOrder(await aggregateFile(paths, spec, options)), inAnyOrder(wanted), "two files");
  } catch (error) {
    error.message += ` differs for ${JSON.stringify({ options, spec, text })}`;
    throw error;
  }
  return lines.length;
}
