// Every way to read an input gives what parseTable gives. Workers start from the bundle, so this runs on it.
import { deepStrictEqual as same } from "node:assert";
import { gzipSync } from "node:zlib";
import { parseTable, parseTableStream, summarize } from "../../dist/index.js";
import { planSplits, readTable, readTableStream } from "../../dist/node.js";
import { numlane, saved } from "../support/files.js";
import { collect, cutAtRandom } from "../support/helpers.js";
import { fuzz } from "./harness.js";
import { randomTable } from "./random-tables.js";
import { assertBatchesAgree, assertPartsAgree, assertSameTable } from "./same-tables.js";
import { spelledTable } from "./spelled-tables.js";

function assertStatsAgree(stats, whole) {
  const asJson = (figure) =>
    typeof figure === "bigint" || (typeof figure === "number" && !Number.isFinite(figure)) ? String(figure) : figure;
  const expected = whole.columns.map((column, index) => {
    const figures = Object.entries(summarize(column)).map(([name, figure]) => [name, asJson(figure)]);
    return { name: whole.names[index], type: column.type, ...Object.fromEntries(figures) };
  });
  same(stats, JSON.parse(JSON.stringify({ rows: whole.rowCount, columns: expected })));
}

/** Each way by name: how it reads, and how its result is held against the whole. */
function waysToRead({ bytes, options }, random, { threads, statsOdds }) {
  const path = saved("input.txt", bytes);
  const someThreads = { ...options, threads: random.pick(threads) };
  const readParts = async () => {
    const splits = JSON.parse(JSON.stringify(await planSplits(path, random.between(1, 6), options)));
    return Promise.all(splits.map((split) => readTable(path, split)));
  };
  const readStats = () => {
    const { stdout, stderr } = numlane(["stats", path, "--json", "--options", JSON.stringify(options)]);
    if (stdout === "") throw new Error(stderr);
    return JSON.parse(stdout);
  };
  return [
    ["parseTableStream", () => collect(parseTableStream(cutAtRandom(bytes, random), options)), assertBatchesAgree],
    ["readTableStream", () => collect(readTableStream(path, someThreads)), assertBatchesAgree],
    ...threads.map((count) => [
      `${count} threads`,
      () => readTable(path, { ...options, threads: count }),
      assertSameTable,
    ]),
    ["gzip", () => readTable(saved("input.gz", gzipSync(bytes, { level: 1 })), options), assertSameTable],
    ["splits", readParts, assertPartsAgree],
    ...(random.fraction() < statsOdds ? [["stats", readStats, assertStatsAgree]] : []),
  ];
}

const settle = async (read) => {
  try {
    return { result: await read() };
  } catch (error) {
    return { error };
  }
};

/** Returns how many inputs it compared: none when every way refuses this one. */
async function checkWays(random, leastBytes, settings) {
  const input = (settings.makeInput ?? randomTable)(random, leastBytes);
  const whole = await settle(() => parseTable(input.bytes, input.options));
  for (const [name, read, assertAgrees] of waysToRead(input, random, settings)) {
    const { result, error } = await settle(read);
    try {
      if (whole.error !== undefined) same(error !== undefined, true, `parseTable alone threw ${whole.error}`);
      else if (error !== undefined) throw error;
      else assertAgrees(result, whole.result, input);
    } catch (cause) {
      const start = JSON.stringify(input.bytes.toString("latin1", 0, 600));
      throw new Error(`${name} with ${JSON.stringify(input.options)} on ${start}: ${cause.message}`, { cause });
    }
  }
  return whole.error === undefined ? 1 : 0;
}

fuzz("small inputs read the same every way", 120, (random) => checkWays(random, 0, { threads: [1], statsOdds: 0.01 }));
fuzz("inputs of several batches read the same every way", 6, (random) =>
  checkWays(random, 150_000, { threads: [1], statsOdds: 0.2 }),
);
fuzz("inputs large enough for threads read the same every way", 2, (random) =>
  checkWays(random, 4_500_000, { threads: [1, 2, 3], statsOdds: 0.4 }),
);

function fullyInferred(random, leastBytes) {
  if (random.fraction() < 0.6) return spelledTable(random, leastBytes);
  const input = randomTable(random, leastBytes);
  return { ...input, options: { ...input.options, infer: "full" } };
}

fuzz("full inference reads small inputs the same every way", 80, (random) =>
  checkWays(random, 0, { threads: [1], statsOdds: 0.02, makeInput: fullyInferred }),
);
fuzz("full inference reads large inputs the same every way", 2, (random) =>
  checkWays(random, 4_500_000, { threads: [1, 3], statsOdds: 0.4, makeInput: spelledTable }),
);
