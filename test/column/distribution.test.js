import { expect, test } from "vitest";
import { seeded } from "../../bench/random.js";
import { Distribution, roundestIn } from "../../src/stats/distribution.ts";

const SHAPES = {
  constant: () => -2.5,
  "small integers": (random) => random.between(0, 9),
  "both signs": (random) => (random.fraction() - 0.5) * 10 ** random.between(-200, 200),
  negative: (random) => -100 - random.fraction(),
  "zeros and negatives": (random) => random.pick([0, -0, -random.fraction()]),
  "a rising clock": (_, at) => 1.7e12 + at * at,
  infinite: (random) => random.pick([-Infinity, random.fraction(), random.fraction(), Infinity]),
};

function counted(values) {
  const distribution = new Distribution();
  distribution.addValues(values);
  return distribution;
}

test.each(Object.keys(SHAPES))("percentiles are within 0.5%%, however runs are merged: %s", (shape) => {
  const random = seeded(1);
  const values = Array.from({ length: 1000 }, (_, at) => SHAPES[shape](random, at));
  const merged = new Distribution();
  for (let at = 0, size = 1; at < values.length; at += size++)
    merged.merge(structuredClone(counted(values.slice(at, at + size))));
  expect(merged.buckets()).toEqual(counted(values.toReversed()).buckets());

  const sorted = values.toSorted((a, b) => (a < b ? -1 : Number(a > b)));
  for (const rank of [1, 2, 250, 500, 501, 950, 999, 1000]) {
    const bounds = merged.percentile(rank / 10);
    const value = sorted[rank - 1];
    expect(bounds.low <= value && value <= bounds.high).toBe(true);
    expect(Math.abs((roundestIn(bounds) - value) / value) || 0).toBeLessThan(0.005);
  }
});

test("a narrow range gets buckets to match", () => {
  const { low, high } = counted(Array.from({ length: 86_400 }, (_, at) => 1.7e12 + at * 1000)).percentile(50);
  expect(high - low).toBeLessThan(86_400_000 / 1000);
});

test("NaN is left out", () => {
  expect(counted([NaN]).percentile(50)).toBeUndefined();
});

test("counts go past 32 bits", () => {
  const distribution = counted([1, 2, 3]);
  for (let turn = 0; turn < 33; turn++) distribution.merge(structuredClone(distribution));
  distribution.merge(counted([-1]));
  expect(distribution.buckets().map(({ count }) => count)).toEqual([1, 2 ** 33, 2 ** 33, 2 ** 33]);
});
