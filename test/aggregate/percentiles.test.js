import { aggregate, parseTable } from "numlane";
import { expect, test } from "vitest";
import { seeded } from "../../bench/random.js";
import { at, columnsOf } from "./routes.js";

const NOON = at("2024-06-01T12:00Z");
const TIME = { type: "timestamp", epoch: "ns" };

/** A type, and how to draw a cell of it. */
const SHAPES = {
  "one value": ["float64", () => -2.5],
  "small integers": ["int8", (random) => random.between(0, 9)],
  "integers in a narrow range": ["int64", (random) => 4e15 + random.between(0, 1e5)],
  latitudes: ["float64", (random) => 47.07 + random.fraction() / 100],
  "both signs": ["float64", (random) => (random.fraction() - 0.5) * 10 ** random.between(-200, 200)],
  "values around a power of two": ["float64", (random) => -1024 + (random.fraction() - 0.5) / 1e6],
  "values up to four times the least": ["float64", (random) => 1 + random.fraction() * 3.01],
  "subnormal doubles": ["float64", (random) => random.between(-1e6, 1e6) * Number.MIN_VALUE],
  "a narrow range between infinities": [
    "float64",
    (random) => random.pick([-Infinity, Infinity, ...[0, 0, 0].map(() => 9 + random.fraction() / 99)]),
  ],
  decimals: ["decimal", (random) => (1000 + random.fraction()).toFixed(6)],
  "decimals of a large scale": ["bigdecimal", (random) => `0.${"0".repeat(30)}${random.between(5e5, 6e5)}`],
  bigints: ["bigint", (random) => BigInt(random.between(1e6, 1.01e6)) * 10n ** 30n],
  "times microseconds apart": [TIME, (random) => NOON + BigInt(random.between(0, 5000))],
  "times seconds apart": [TIME, (random) => NOON + BigInt(random.between(0, 3e10))],
  "times before and after 1970": [TIME, (random) => BigInt(random.between(-9e15, 9e15)) * 1000n],
};
const PERCENTS = [0, 1, 25, 50, 77.7, 99, 100];
const SPEC = { by: "k", stats: { v: PERCENTS.map((percent) => `p${percent}`) } };

const ascending = (a, b) => (a < b ? -1 : Number(a > b));
const distance = (a, b) => (a === b ? 0 : Math.abs(Number(a - b)));

test.each(Object.keys(SHAPES))(
  "percentiles of %s are close to the truth, in any order and any batches",
  async (shape) => {
    const [type, draw] = SHAPES[shape];
    const random = seeded(shape.length);
    const rows = Array.from({ length: 6000 }, (_, row) => [row % 3 === 0 ? 0 : 1, draw(random)]);
    const tableOf = (some) =>
      parseTable(`k,v\n${some.join("\n")}\n`, { types: { v: type }, header: true, delimiter: "," });
    const byKey = (table) => table.toObjects().sort((a, b) => a.k - b.k);
    const valueIn = ([, cell]) => (type === TIME ? cell : Number(cell));
    async function* sortedBatches() {
      const sorted = rows.toSorted((a, b) => ascending(valueIn(b), valueIn(a)));
      for (let start = 0, size = 1; start < sorted.length; start += size, size *= 2)
        yield tableOf(sorted.slice(start, start + size));
    }
    const groups = byKey(aggregate(tableOf(rows), SPEC));
    expect(byKey(await aggregate(sortedBatches(), SPEC))).toEqual(groups);

    const finite = rows
      .map(valueIn)
      .filter((value) => Number.isFinite(Number(value)))
      .sort(ascending);
    const range = distance(finite.at(-1), finite[0]);
    for (const group of groups) {
      const values = rows
        .filter(([key]) => key === group.k)
        .map(valueIn)
        .sort(ascending);
      for (const percent of PERCENTS) {
        const estimate = group[`v_p${percent}`];
        const truth = values[Math.max(Math.ceil((percent * 10 * values.length) / 1000), 1) - 1];
        expect(distance(estimate, truth)).toBeLessThanOrEqual(0.005 * Math.min(Math.abs(Number(truth)), range));
        expect(estimate >= values[0] && estimate <= values.at(-1)).toBe(true);
      }
    }
  },
);

test("the median of 1,000 times on 1 June and one on 29 June is on 1 June", () => {
  const times = Array.from({ length: 1000 }, (_, minute) => new Date(Date.UTC(2024, 5, 1, 0, minute)).toISOString());
  const table = aggregate(parseTable(`t\n${times.join("\n")}\n2024-06-29T00:00:00Z\n`), {
    stats: { t: ["median", "p50"] },
  });
  const { t_median, t_p50 } = table.toObjects({ plain: true })[0];
  expect([t_median.toISOString().slice(0, 13), t_median]).toEqual(["2024-06-01T08", t_p50]);
});

test("counts of rows and buckets carry on when integers become floats", async () => {
  async function* tables() {
    for (const text of ["v\n1\n3\n3\n", "v\n3.0\n0.5\n"]) yield parseTable(text);
  }
  const table = await aggregate(tables(), { stats: { v: ["p20", "p40", "p60", "distinct", "sum"] } });
  expect(Object.values(columnsOf(table)).flat()).toEqual([5, 0.5, 1, 3, 3, 10.5]);
});
