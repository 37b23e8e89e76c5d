import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Bench } from "tinybench";

const ROUNDS = 5;
const SINGLE_CALLS = 9;
const WARM_UP_CALLS = 2;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, each) => sum + Math.log(each), 0) / values.length);

function assertSame(expected, actual, what) {
  const differs = (cell, index) => !Object.is(cell, actual[index]);
  const index =
    expected.length === actual.length ? expected.findIndex(differs) : Math.min(expected.length, actual.length);
  if (index >= 0)
    throw new Error(`${what} differs from numlane at cell ${index}: ${actual[index]}, ${expected[index]}`);
}

async function thoseThatAgree(entrants, dropsMisreaders) {
  const agreeing = [];
  let expected;
  for (const entrant of entrants) {
    try {
      const actual = (await entrant.cells?.(await entrant.run())) ?? [];
      expected ??= actual;
      assertSame(expected, actual, entrant.name);
      agreeing.push(entrant);
    } catch (error) {
      if (!dropsMisreaders || expected === undefined) throw error;
      console.log(`  ${entrant.name} sits out: ${JSON.stringify(error.message.slice(0, 120))}`);
    }
  }
  return agreeing;
}

/**
 * Times contenders in interleaved rounds, and returns each one's median in milliseconds by name. A contender has
 * `run`; `cells` turns its result into a flat array, which must equal the first contender's. One that runs in
 * another process has `time` instead, and reports its own.
 */
export async function race(entrants, { roundMs = 300, dropsMisreaders = false } = {}) {
  const contenders = await thoseThatAgree(entrants, dropsMisreaders);
  const samples = new Map(contenders.map(({ name }) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, run, time, async = false } of contenders) {
      if (time !== undefined) {
        samples.get(name).push(time());
        continue;
      }
      const bench = new Bench({ time: roundMs, iterations: 1, warmup: false, throws: true });
      const [task] = await bench.add(name, run, { async }).run();
      samples.get(name).push(task.result.latency.p50);
    }
  }
  return Object.fromEntries([...samples].map(([name, times]) => [name, median(times)]));
}

/** As `race`, but each time is that of one call after a garbage collection, which gives the last result's memory back. */
export async function raceSingleCalls(entrants) {
  setFlagsFromString("--expose-gc");
  const collectGarbage = runInNewContext("gc");
  const samples = (await thoseThatAgree(entrants, false)).map(({ name, run }) => ({ name, run, times: [] }));
  for (let round = 0; round < WARM_UP_CALLS + SINGLE_CALLS; round++) {
    for (const { run, times } of samples) {
      collectGarbage();
      const start = performance.now();
      run();
      times.push(performance.now() - start);
    }
  }
  return Object.fromEntries(samples.map(({ name, times }) => [name, median(times.slice(WARM_UP_CALLS))]));
}
