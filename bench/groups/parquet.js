// Parquet files beside those that DuckDB writes of the same rows: their size, and how fast DuckDB scans a wide one.
import { rmSync, statSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import { convertFile } from "../../dist/node.js";
import { writeEvents, writeReadings, writeTrips } from "../jobs/inputs.js";
import { lines } from "../random.js";
import { verdict } from "../report.js";
import { LOGS } from "../samples.js";
import { scratchFile } from "../scratch.js";

const MOST_SIZE = 1.2;
const MOST_SCAN_TIME = 1.5;
const SCANS = 5;

function writeGrid(path, columns, rows, cell) {
  const each = (text) => Array.from({ length: columns }, (_, column) => text(column)).join();
  return scratchFile(
    path,
    lines(rows, (random) => each(() => cell(random)), { header: each((at) => `c${at}`) }),
  );
}

const TABLES = [
  {
    name: "the trips",
    write: () => writeTrips(scratchFile("in.csv")),
    options: { types: { pickup: "timestamp", dropoff: "timestamp" } },
  },
  { name: "JSON lines", write: () => writeEvents(scratchFile("in.jsonl")), options: { types: { ts: "timestamp" } } },
  { name: "readings", write: () => writeReadings(scratchFile("in.csv"), 5e6) },
  { name: "an access log", write: () => scratchFile("in.log", LOGS.combined(500_000)) },
  {
    name: "100 columns of prices",
    write: () => writeGrid("in.csv", 100, 150_000, ({ between }) => between(0, 2000) / 100),
    isScanned: true,
  },
  {
    name: "2,000 float columns",
    write: () => writeGrid("in.csv", 2000, 12_000, ({ between }) => between(0, 999_999) / 1000),
    isScanned: true,
  },
];

/** The shortest time of each file. They take turns, so that a busy moment spares neither. */
async function scanTimes(duckdb, paths) {
  const times = paths.map(() => Infinity);
  for (let turn = 0; turn < SCANS; turn++) {
    for (const [index, path] of paths.entries()) {
      const start = performance.now();
      await duckdb.runAndReadAll(`SELECT sum(COLUMNS(*)) FROM '${path}'`);
      times[index] = Math.min(times[index], performance.now() - start);
    }
  }
  return times;
}

export async function parquet() {
  const duckdb = await (await DuckDBInstance.create(":memory:")).connect();
  const verdicts = [];
  for (const [index, { name, write, options, isScanned }] of TABLES.entries()) {
    // DuckDB caches what it has read under a file's name.
    const [input, ours, theirs] = [write(), scratchFile(`ours${index}.parquet`), scratchFile(`theirs${index}.parquet`)];
    await convertFile(input, ours, options);
    // DuckDB cannot read a log, so it writes again what numlane has read.
    await duckdb.run(`COPY (FROM '${input.endsWith(".log") ? ours : input}') TO '${theirs}'`);
    const size = statSync(ours).size / statSync(theirs).size;
    verdicts.push(verdict(`${name}, size ÷ DuckDB's`, size, MOST_SIZE, { atMost: true }));
    if (isScanned) {
      const [ourTime, theirTime] = await scanTimes(duckdb, [ours, theirs]);
      verdicts.push(
        verdict(`${name}, scan time ÷ that of DuckDB's`, ourTime / theirTime, MOST_SCAN_TIME, { atMost: true }),
      );
    }
    for (const path of [input, ours, theirs]) rmSync(path);
  }
  return { verdicts };
}
