import { test } from "vitest";
import { seeded } from "../../bench/random.js";

const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
export const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 1);

/** Runs `round` with one seed after another until it has checked `cases` cells. It returns how many it checked. */
export function fuzz(name, cases, round) {
  test(name, { timeout: 120_000 * SCALE }, async () => {
    let checked = 0;
    let seed = FIRST_SEED;
    for (; checked < cases * SCALE; seed++) {
      try {
        checked += await round(seeded(seed));
      } catch (error) {
        error.message = `npm run fuzz -- --seed ${seed}: ${error.message}`;
        throw error;
      }
    }
    if (SCALE > 1) console.log(`${name}: ${checked} cells in ${seed - FIRST_SEED} inputs`);
  });
}

/** Much quicker than toEqual on long lists, and says where they part. */
export function assertSameCells(actual, expected, context) {
  const index = expected.findIndex((cell, at) => !Object.is(cell, actual[at]));
  if (index < 0 && actual.length === expected.length) return;
  const show = (value) => JSON.stringify(value, (_, part) => (typeof part === "bigint" ? `${part}n` : part));
  const found =
    index < 0
      ? `${actual.length} cells, not ${expected.length}`
      : `${show(actual[index])}, not ${show(expected[index])}`;
  throw new Error(`cell ${index}: ${found}; ${show(context(index))}`);
}
