import { geometricMean, race } from "./race.js";

export const figure = (value) => (value >= 100 ? value.toFixed(0) : value.toPrecision(value >= 1 ? 3 : 2));

export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows) {
    const cells = row.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column])));
    console.log(`  ${cells.join("  ")}`);
  }
  console.log();
}

/** The verdicts since `worstOfRuns` began its latest run. */
let given = [];

function judged({ measured, target, atMost, unit, met }) {
  if (target === undefined) return `${figure(measured)}${unit}`;
  const goal = `${atMost ? "at most " : ""}${Number(target.toPrecision(3))}${unit}`;
  return `${figure(measured)}${unit} (target ${goal}) ${met ? "met" : "MISSED"}`;
}

/**
 * Prints a measurement beside its target, if it has one, and returns both. With `atMost`, lower is better. `under` names
 * the race, if that was printed above it.
 */
export function verdict(label, measured, target, { atMost = false, unit = "×", under } = {}) {
  const met = target === undefined || (atMost ? measured <= target : measured >= target);
  const result = { label: under === undefined ? label : `${under}, ${label}`, measured, target, atMost, unit, met };
  console.log(`  ${under === undefined ? "" : "  "}${label}: ${judged(result)}`);
  given.push(result);
  return result;
}

/** Runs a group `count` times, prints the worst that each of its verdicts came to, and returns the last run's result. */
export async function worstOfRuns(count, group) {
  const runs = [];
  let result;
  for (let run = 1; run <= count; run++) {
    if (count > 1) console.log(`${run > 1 ? "\n" : ""}  Run ${run} of ${count}`);
    given = [];
    result = await group();
    runs.push(given);
  }
  if (count === 1 || given.length === 0) return result;
  console.log(`\n  The worst of ${count} runs`);
  for (const [at, { label, atMost }] of given.entries()) {
    const all = runs.map((verdicts) => verdicts[at]);
    const worst = all.toSorted((a, b) => a.measured - b.measured).at(atMost ? -1 : 0);
    console.log(`  ${label}: ${judged(worst)}; runs: ${all.map(({ measured }) => figure(measured)).join(", ")}`);
  }
  return result;
}

/** Races numlane, the first contender, against its peers on each workload. `targets` maps a peer to a ratio. */
export async function raceWorkloads(workloads, targets = {}) {
  const results = [];
  for (const create of workloads) {
    const { name, bytes, values, contenders, dropsMisreaders } = await create();
    const times = await race(contenders, { dropsMisreaders });
    const speeds = Object.entries(times).map(([contender, ms]) => ({
      contender,
      megabytesPerSecond: bytes.length / ms / 1000,
      millionValuesPerSecond: values / ms / 1000,
      ratio: ms / times.numlane,
    }));
    printTable([
      [`${name} (${figure(bytes.length / 1e6)} MB)`, "MB/s", "M values/s", "time ÷ numlane"],
      ...speeds.map((speed) => [
        `  ${speed.contender}`,
        figure(speed.megabytesPerSecond),
        figure(speed.millionValuesPerSecond),
        `${figure(speed.ratio)}×`,
      ]),
    ]);
    results.push({ name, speeds });
  }
  const verdicts = Object.entries(targets).flatMap(([peer, target]) => {
    const ratios = results.flatMap(({ speeds }) => speeds.filter((speed) => speed.contender === peer));
    return ratios.length === 0 ? [] : verdict(peer, geometricMean(ratios.map(({ ratio }) => ratio)), target);
  });
  return { workloads: results, verdicts };
}
