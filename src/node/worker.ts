// The build turns this file, with all that it imports, into the text that a worker thread is started from.

import { closeSync, fstatSync, openSync } from "node:fs";
import { parentPort } from "node:worker_threads";
import type { Collected } from "../decode/column-collector.js";
import { collectedIn, EntrySender } from "../decode/shared-dictionaries.js";
import { compiled } from "../kernel/module.js";
import { PartReader } from "./part-reader.js";
import { Sinks } from "./sinks.js";
import type { WorkerSetup, WorkerTask } from "./workers.js";

const entries = new EntrySender();
let pass: { readonly id: number; readonly sinks: Sinks } | undefined;
let reader: PartReader | undefined;
let ownDescriptor: number | undefined;

function descriptorOf({ descriptor, reopen }: WorkerSetup): number {
  if (reopen === undefined) return descriptor;
  if (ownDescriptor !== undefined) closeSync(ownDescriptor);
  ownDescriptor = openSync(reopen.path, "r");
  const { dev, ino } = fstatSync(ownDescriptor);
  if (dev !== reopen.dev || ino !== reopen.ino) throw new Error(`${reopen.path} is now another file`);
  return ownDescriptor;
}

/** Those that can be handed over without a copy. An arena is shared already. */
function ownBuffersOf({ values }: Collected): ArrayBuffer[] {
  const arrays = Array.isArray(values) ? [] : "offsets" in values ? [values.bytes, values.offsets] : [values];
  return arrays.map(({ buffer }) => buffer).filter((buffer) => buffer instanceof ArrayBuffer);
}

parentPort?.on("message", (message: WorkerSetup | WorkerTask) => {
  if ("plan" in message) {
    Object.assign(compiled, message.compiled);
    reader?.close();
    if (pass?.id !== message.passId) pass = { id: message.passId, sinks: new Sinks() };
    reader = new PartReader(message.plan, descriptorOf(message), pass.sinks);
    return;
  }
  const result = reader?.guess(message.part, message.task);
  const columns = collectedIn(result?.batch.part);
  entries.pack(columns);
  parentPort?.postMessage(result, columns.flatMap(ownBuffersOf));
});
parentPort?.postMessage("ready");
