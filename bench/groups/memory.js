import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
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

/** Above an idle process: the most that any stream may hold, and that each further thread may add. */
export const STREAM_MB = 100;
const THREAD_MB = 48;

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
    verdicts.push(verdict(`${name}, peak of a ${streamBytes / 1e9} GB stream`, streamed.used / MB, STREAM_MB, IN_MB));
  }
  const path = largeFile();
  const [one, two, four] = [1, 2, 4].map((threads) => measure("file", path, "table", threads).used / MB);
  verdicts.push(
    verdict("500 MB file, peak of a stream", one, STREAM_MB, IN_MB),
    verdict("what a second thread adds", two - one, THREAD_MB, IN_MB),
    verdict("what a third and a fourth each add", (four - two) / 2, THREAD_MB, IN_MB),
  );
  return { verdicts: [...verdicts, ...tinyFiles(), ...lateWidening()] };
}

function tinyFiles() {
  const folder = scratchFile("tiny");
  mkdirSync(folder);
  const text = mixedTable(5);
  for (let file = 0; file < 1000; file++) scratchFile(`tiny/${file}.csv`, text);
  return [
    ["calls", "1,000 reads of a tiny file"],
    ["stream", "a stream of 1,000 tiny files"],
    ["parquet", "1,000 tiny files to Parquet"],
  ].map(([job, name]) => verdict(name, measure("files", folder, job).used / MB, STREAM_MB, IN_MB));
}

/** 900,000 groups, with a row that widens a type at the end against the same row at the start. */
function lateWidening() {
  const rowOf = (row, id = row, a = row % 7) =>
    `https://example.com/${"section/".repeat(12)}${row},${id},${a},${row % 9}\n`;
  const rows = Array.from({ length: 900_000 }, (_, row) => rowOf(row)).join("");
  return [
    ["key", rowOf(0, 3_000_000_000)],
    ["measure", rowOf(0, 0, 0.5)],
  ].flatMap(([what, odd]) => {
    const [early, late] = [odd + rows, rows + odd].map((text) =>
      measure("files", scratchFile("groups.csv", `url,id,a,b\n${text}`), "groups"),
    );
    return ["used", "ms"].map((figure) =>
      verdict(
        `a ${what} that widens last ÷ first, ${figure === "ms" ? "time" : "memory"}`,
        late[figure] / early[figure],
        1.5,
        { atMost: true },
      ),
    );
  });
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
