import { parentPort } from "node:worker_threads";
import { compiled } from "../kernel/module.js";
import type { Collected } from "../sinks/column-collector.js";
import { PartReader } from "./part-reader.js";
import { collectedIn, EntrySender } from "./shared-dictionaries.js";
import type { WorkerSetup, WorkerTask } from "./workers.js";

const entries = new EntrySender();
let reader: PartReader | undefined;

/** Those that can be handed over without a copy. An arena is shared already. */
function ownBuffersOf({ values }: Collected): ArrayBuffer[] {
  const arrays = Array.isArray(values) ? [] : "offsets" in values ? [values.bytes, values.offsets] : [values];
  return arrays.map(({ buffer }) => buffer).filter((buffer) => buffer instanceof ArrayBuffer);
}

parentPort?.on("message", (message: WorkerSetup | WorkerTask) => {
  if ("plan" in message) {
    Object.assign(compiled, message.compiled);
    reader?.close();
    reader = new PartReader(message.plan, message.descriptor);
    return;
  }
  const result = reader?.guess(message.part, message.task);
  const columns = collectedIn(result?.batch.part);
  entries.pack(columns);
  parentPort?.postMessage(result, columns.flatMap(ownBuffersOf));
});
parentPort?.postMessage("ready");
