import { parse, parseTable } from "../../dist/index.js";
import { readTable } from "../../dist/node.js";
import { verdict } from "../report.js";
import { scratchFile } from "../scratch.js";
import { grid, SHAPES } from "../shapes.js";
import { IN_MB, MB, measure, STREAM_MB } from "./memory.js";

/** The smaller `n` of each shape. */
const SIZES = {
  "more rows of a wide table": 2000,
  "more columns": 1600,
  "sparse keyed log": 20_000,
  "short rows": 12_000,
  "long rows": 20_000,
  "all missing": 500_000,
  "all bad": 500_000,
  gzip: 500_000,
  "one long record": 600_000,
  "array of nulls": 1_000_000,
  "growing decimal scale": 20_000,
  "windows-1252 with every problem kept": 20_000,
};
/** A stream has to hold a record, so this one stays at the smaller size. */
const STREAMED_SMALL = "one long record";
const ROUNDS = 3;

function readerOf({ create, type, options, isPacked }, n) {
  const input = create(n);
  if (!isPacked) return () => (type === undefined ? parseTable(input, options) : parse(input, type, options));
  const path = scratchFile(`shape-${n}.gz`, input);
  return () => readTable(path, { ...options, threads: 1 });
}

/** The best time of each, in turns. */
async function bestTimes(readers) {
  const best = readers.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, read] of readers.entries()) {
      const start = performance.now();
      await read();
      best[index] = Math.min(best[index], performance.now() - start);
    }
  }
  return best;
}

function streamPeak(name, n) {
  const input = SHAPES[name].create(n);
  const text = Array.isArray(input) ? "\n".repeat(input.length) : input;
  return measure("shape", scratchFile("shape", text), name).used;
}

/** `scale` multiplies every size. */
export async function shapes(scale = 1) {
  const verdicts = [];
  for (const [name, shape] of Object.entries(SHAPES)) {
    const n = SIZES[name] * scale;
    const [small, large] = await bestTimes([readerOf(shape, n), readerOf(shape, 10 * n)]);
    verdicts.push(verdict(`${name}, ten times the input`, large / small, 12, { atMost: true }));
    const peak = streamPeak(name, name === STREAMED_SMALL ? n : 10 * n);
    verdicts.push(verdict(`${name}, peak of a stream`, peak / MB, STREAM_MB, IN_MB));
  }
  // Each batch has its own objects for every column, and V8 lets several batches' worth pile up.
  const widePeak = measure("shape", scratchFile("shape", grid(16_000, 500 * scale, "17")), "more columns").used;
  verdicts.push(verdict("500 rows of 16,000 columns, peak of a stream", widePeak / MB, STREAM_MB, IN_MB));
  return { verdicts };
}
