// As much of a browser's Worker as the manual uses, on a real thread, so that messages are cloned and transferred.
import { parentPort, Worker as Thread, workerData } from "node:worker_threads";

export class Worker extends Thread {
  constructor(url) {
    super(new URL(import.meta.url), { workerData: { script: String(url) }, execArgv: [] });
    this.on("message", (data) => this.onmessage({ data }));
    this.on("error", (error) => this.onerror(error));
  }
}

if (workerData?.script) {
  globalThis.self = { postMessage: (data, transfer) => parentPort.postMessage(data, transfer) };
  await import(workerData.script);
  parentPort.on("message", (data) => self.onmessage({ data }));
}
