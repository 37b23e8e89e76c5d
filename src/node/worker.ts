import { parentPort, workerData } from "node:worker_threads";
import { compiled } from "../kernel/module.js";
import type { Collected } from "../sinks/column-collector.js";
import { readFullySync } from "./file.js";
import { PartReader } from "./part-reader.js";
import type { WorkerSetup, WorkerTask } from "./part-worker.js";
import { EntrySender } from "./shared-dictionaries.js";

const { plan, descriptor, ...setup } = workerData as WorkerSetup;
Object.assign(compiled, setup.compiled);
const reader = new PartReader(plan);
const entries = new EntrySender();
let buffer = new Uint8Array(0);

function buffersOf({ values }: Collected): ArrayBuffer[] {
  const arrays = Array.isArray(values) ? [] : "offsets" in values ? [values.bytes, values.offsets] : [values];
  return arrays.map((array) => array.buffer as ArrayBuffer);
}

parentPort?.on("message", ({ part, task }: WorkerTask) => {
  const length = part.end - part.from;
  if (buffer.length < length) buffer = new Uint8Array(length);
  const result = reader.guess(readFullySync(descriptor, buffer.subarray(0, length), part.from), part, task);
  const columns = result?.kind === "collect" ? (result.batch.part as Collected[]) : [];
  entries.pack(columns);
  parentPort?.postMessage(result, columns.flatMap(buffersOf));
});
