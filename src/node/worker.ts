// The build turns this file, with all that it imports, into the text that a worker thread is started from.

import { closeSync, fstatSync, openSync } from "node:fs";
import { parentPort } from "node:worker_threads";
import { collectedIn, EntrySender } from "../decode/shared-dictionaries.js";
import { compiled } from "../kernel/module.js";
import { PartReader } from "./part-reader.js";
import type { OpenFile } from "./regular-file.js";
import { Sinks } from "./sinks.js";
import type { WorkerSetup, WorkerTask } from "./workers.js";

const entries = new EntrySender();
let pass: { readonly id: number; readonly sinks: Sinks } | undefined;
let reader: PartReader | undefined;
let ownDescriptor: number | undefined;

function fileOf({ file, reopen }: WorkerSetup): OpenFile {
  if (reopen === undefined) return file;
  if (ownDescriptor !== undefined) closeSync(ownDescriptor);
  ownDescriptor = openSync(file.name, "r");
  const { dev, ino } = fstatSync(ownDescriptor);
  if (dev !== reopen.dev || ino !== reopen.ino) throw new Error(`${file.name} is now another file`);
  return { name: file.name, descriptor: ownDescriptor };
}

parentPort?.on("message", (message: WorkerSetup | WorkerTask) => {
  if ("plan" in message) {
    Object.assign(compiled, message.compiled);
    reader?.close();
    if (pass?.id !== message.passId) {
      pass?.sinks.close();
      pass = { id: message.passId, sinks: new Sinks() };
    }
    reader = new PartReader(message.plan, fileOf(message), pass.sinks);
    return;
  }
  const result = reader?.guess(message.part, message.task);
  entries.pack(collectedIn(result?.batch.product));
  parentPort?.postMessage(result);
});
parentPort?.postMessage("ready");
