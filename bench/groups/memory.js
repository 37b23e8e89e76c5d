import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parse, parseTable } from "../../dist/index.js";
import { race } from "../race.js";
import { lines } from "../random.js";
import { verdict } from "../report.js";
import { LOGS, mixedTable } from "../samples.js";
import { scratchFile } from "../scratch.js";
import { largeFile } from "./threads.js";
import { badToken, uniformInt32 } from "./tokens.js";

const JOB = fileURLToPath(new URL("../memory-job.js", import.meta.url));
export const MB = 1e6;
export const IN_MB = { atMost: true, unit: " MB" };

/** A name, a type, about 2 MB of input, and the length of the stream to make of it. */
const INPUTS = [
  ["tokens", "int32", () => lines(200_000, uniformInt32), 5e9],
  ["bad tokens", "int32", () => lines(300_000, badToken), 1e9],
  ["table", "table", () => mixedTable(30_000), 5e9],
  ["log", "table", () => LOGS.jsonl(12_000), 5e9],
];

// A shell in between keeps this process's peak from being inherited.
export const measure = (...args) =>
  JSON.parse(execFileSync("sh", ["-c", '"$@"; exit', "sh", process.execPath, JOB, ...args.map(String)]));

function times(bytes, count) {
  return Buffer.concat([bytes, ...Array(count - 1).fill(bytes.subarray(bytes.indexOf("\n") + 1))]);
}

export async function memory() {
  const verdicts = [];
  for (const [name, type, create, streamBytes] of INPUTS) {
    const bytes = create();
    const { used, input, output } = measure("whole", scratchFile("input", times(bytes, 100)), type);
    verdicts.push(verdict(`${name}, peak of a whole parse`, used / MB, (input + 1.5 * output) / MB + 32, IN_MB));
    const streamed = measure("stream", scratchFile("input", bytes), type, streamBytes);
    verdicts.push(verdict(`${name}, peak of a ${streamBytes / 1e9} GB stream`, streamed.used / MB, 64, IN_MB));
  }
  const path = largeFile();
  for (const threads of [1, 2]) {
    verdicts.push(
      verdict(
        `500 MB file, peak of a stream on ${threads} thread(s)`,
        measure("file", path, "table", threads).used / MB,
        64 + 48 * (threads - 1),
        IN_MB,
      ),
    );
  }
  return { verdicts };
}

/** Both sizes are beyond the caches, and beyond what the allocator reuses, so that they pay alike for each byte. */
export async function scaling() {
  const verdicts = [];
  for (const [name, type, create] of INPUTS) {
    const bytes = create();
    const contenders = [50, 500].map((count) => {
      const input = times(bytes, count);
      return { name: String(count), run: () => (type === "table" ? parseTable(input) : parse(input, type)) };
    });
    const ms = await race(contenders);
    verdicts.push(verdict(`${name}, 1 GB ÷ 100 MB`, ms[500] / ms[50], 12, { atMost: true }));
  }
  return { verdicts };
}
