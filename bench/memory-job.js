// One measurement of peak memory, in a process of its own. Prints bytes as JSON.
import { createReadStream, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, parseStream, parseTable, parseTableStream } from "../dist/index.js";
import { aggregateFile, convertFile, readTable, readTableStream } from "../dist/node.js";
import { SHAPES } from "./shapes.js";

const [mode, path, type, streamBytes] = process.argv.slice(2);
const isTable = type === "table";
const peak = () => process.resourceUsage().maxRSS * 1024;
const idle = process.memoryUsage.rss();

function sizeOf({ values, errors, validity }) {
  const arrays = values.offsets === undefined ? [values] : [values.bytes, values.offsets];
  return [...arrays, errors, validity].reduce((sum, array) => sum + array.byteLength, 0);
}

function* repeated(bytes) {
  for (let sent = 0; sent < Number(streamBytes); sent += bytes.length) {
    for (let at = sent === 0 ? 0 : bytes.indexOf("\n") + 1; at < bytes.length; at += 65536)
      yield bytes.subarray(at, at + 65536);
  }
}

function batchesOfShape({ type, options }) {
  return type === undefined ? readTableStream(path, options) : parseStream(createReadStream(path), type, options);
}

function batchesOfMode() {
  if (mode === "shape") return batchesOfShape(SHAPES[type]);
  if (mode === "file") return readTableStream(path, { threads: Number(streamBytes) });
  const chunks = repeated(readFileSync(path));
  return isTable ? parseTableStream(chunks) : parseStream(chunks, type);
}

const filesIn = (folder) => readdirSync(folder).map((name) => join(folder, name));

/** Jobs on files, by `type`. */
const FILE_JOBS = {
  async calls() {
    for (const file of filesIn(path)) await readTable(file);
  },
  async stream() {
    for await (const _ of readTableStream(filesIn(path)));
  },
  parquet: () => convertFile(filesIn(path), `${path}.parquet`),
  groups: () => aggregateFile(path, { by: ["url", "id"], stats: { a: "sum", b: "mean" } }),
};

if (mode === "files") {
  const start = performance.now();
  await FILE_JOBS[type]();
  console.log(JSON.stringify({ used: peak() - idle, ms: performance.now() - start }));
} else if (mode === "whole") {
  const input = readFileSync(path);
  const columns = isTable ? parseTable(input).columns : [parse(input, type)];
  console.log(
    JSON.stringify({
      used: peak() - idle,
      input: input.length,
      output: columns.reduce((sum, column) => sum + sizeOf(column), 0),
    }),
  );
} else {
  let rows = 0;
  for await (const batch of batchesOfMode()) rows += batch.rowCount ?? batch.length;
  console.log(JSON.stringify({ used: peak() - idle, rows }));
}
