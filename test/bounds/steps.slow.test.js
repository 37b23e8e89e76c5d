// The kernel runs the windows by itself, and JavaScript is entered only when something happens.
import { expect, test } from "vitest";
import { LOGS, mixedTable } from "../../bench/samples.js";
import { saved } from "../support/files.js";
import { inChild } from "./child.js";

const WINDOW_BYTES = 65536;
const repeated = (bytes, times) =>
  Buffer.concat([bytes, ...Array(times - 1).fill(bytes.subarray(bytes.indexOf("\n") + 1))]);

const INPUTS = {
  csv: [() => mixedTable(20_000), "city", "price"],
  combined: [() => LOGS.combined(5000), "status", "bytes"],
  jsonl: [() => LOGS.jsonl(5000), "status", "bytes"],
  logfmt: [() => LOGS.logfmt(5000), "status", "bytes"],
};

/** The calls that the second file takes beyond the first, which leaves out those of detection. */
async function addedCalls({ counted, readTable, aggregateFile, convertFile }, { paths, job, key, measure }) {
  const options = { threads: 1 };
  const jobs = {
    collect: (path) => readTable(path, options),
    group: (path) => aggregateFile(path, { by: key, stats: { [measure]: ["sum", "p50"] } }, options),
    csv: (path) => convertFile(path, "out.csv", options),
    parquet: (path) => convertFile(path, "out.parquet", options),
  };
  const calls = [];
  for (const path of paths) {
    const { kernelCalls, handlerCalls } = await counted(() => jobs[job](path));
    calls.push(kernelCalls + handlerCalls);
  }
  return calls[1] - calls[0];
}

test.each(Object.keys(INPUTS))(
  "a window of %s takes fewer than two calls between the kernel and JavaScript",
  (format) => {
    const [create, key, measure] = INPUTS[format];
    const bytes = Buffer.from(create());
    const files = [20e6, 80e6].map((size) => repeated(bytes, Math.ceil(size / bytes.length)));
    const paths = files.map((file, at) => saved(`${format}-${at}.txt`, file));
    const windows = (files[1].length - files[0].length) / WINDOW_BYTES;
    for (const job of ["collect", "group", "csv", "parquet"])
      expect(inChild(addedCalls, { paths, job, key, measure }) / windows, job).toBeLessThan(2);
  },
);
