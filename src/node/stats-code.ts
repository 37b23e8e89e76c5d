import { makeStatsSink } from "../stats/sink.js";
import type { SinkCode } from "./sinks.js";

/** For the jobs that group or summarise. */
export const STATS_CODE: SinkCode = {
  makeSink: makeStatsSink,
  loadWorker: () => import("./threads/stats-worker.generated.js"),
};
