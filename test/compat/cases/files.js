// Files: plain and packed, on threads, and in splits.
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { joinedOutcome } from "../outcome.js";
import { fileCase, splitCase } from "./kinds.js";
import { LARGE, LARGE_CSV, LOGS, logOptions, QUOTED, REPORT, SALES } from "./samples.js";

const PACKED = gzipSync(LARGE_CSV, { level: 1 });

const streamCase = (name, input, options) => ({
  name,
  input: { options, input },
  run: ({ node, file }) => joinedOutcome(node.readTableStream(file(input), options)),
});

export const FILE_CASES = [
  fileCase("file on one thread", LARGE_CSV, { ...LARGE, threads: 1 }),
  fileCase("file on two threads", LARGE_CSV, { ...LARGE, threads: 2 }),
  fileCase("file that widens late on two threads", `${LARGE_CSV}0.5,dear,a,b,1\n`, { threads: 2 }),
  fileCase("file with a row limit", LARGE_CSV, { ...LARGE, maxRows: 10, columns: ["id", "qty"] }),
  fileCase("file of log lines on two threads", LOGS.combined.repeat(3200), { threads: 2, columns: ["ip", "bytes"] }),
  fileCase("file that is empty", ""),
  fileCase("gzip file", PACKED, LARGE),
  fileCase("gzip file of two members", Buffer.concat([gzipSync("a,b\n1,2\n"), gzipSync("3,4\n")])),
  streamCase("file stream on two threads", LARGE_CSV, { ...LARGE, threads: 2 }),
  streamCase("gzip file stream", PACKED, LARGE),
  splitCase("splits of a large table", LARGE_CSV, 3, LARGE),
  splitCase("splits of quoted lines", QUOTED, 7),
  splitCase("splits of a report", REPORT, 2),
  ...Object.entries(LOGS).map(([format, log]) => splitCase(`splits of ${format}`, log, 3, logOptions(format))),
  { name: "file that does not exist", run: ({ node, path }) => node.readTable(path("absent.csv")) },
  {
    name: "file by URL with progress",
    input: SALES,
    mayGrow: true,
    run: async ({ node, file }) => {
      const reports = [];
      await node.readTable(pathToFileURL(file(SALES)), { onProgress: (progress) => reports.push(progress) });
      return reports.at(-1);
    },
  },
];
