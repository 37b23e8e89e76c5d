// A process's first call pays for loading, for compiling, for unoptimised code and for memory that is new to it.
import { execFileSync } from "node:child_process";
import { median } from "../race.js";
import { lines } from "../random.js";
import { figure, verdict } from "../report.js";
import { mixedTable } from "../samples.js";
import { scratchFile } from "../scratch.js";
import { uniformInt32 } from "./tokens.js";

const load = (specifier) => `await import(${JSON.stringify(import.meta.resolve(specifier))})`;
const NUMLANE = load("../../dist/index.js");
const TOKENS = load("../../dist/tokens.js");

/**
 * Each contender's median time in fresh processes, which take turns. `timed` is an expression that may use `bytes` and
 * what `before` declares; `digest` turns its `result` into a figure on which all must agree.
 */
function raceProcesses(input, contenders, rounds) {
  const path = JSON.stringify(scratchFile("input", input));
  const jobs = Object.entries(contenders).map(([name, { before = "", timed, digest }], index) => {
    const source = `import { readFileSync } from "node:fs";
      const bytes = readFileSync(${path});
      ${before};
      const start = performance.now();
      const result = ${timed};
      console.log(JSON.stringify([performance.now() - start, ${digest}]));`;
    return { name, script: scratchFile(`first-call-${index}.mjs`, source), times: [] };
  });
  const digests = new Set();
  for (let round = 0; round < rounds; round++) {
    for (const { script, times } of jobs) {
      const [ms, digest] = JSON.parse(execFileSync(process.execPath, [script], { env: {} }));
      times.push(ms);
      digests.add(digest);
    }
  }
  if (digests.size > 1) throw new Error(`the contenders disagree: ${[...digests].join(", ")}`);
  console.log(`  ${jobs.map(({ name, times }) => `${name} ${figure(median(times))} ms`).join(", ")}`);
  return Object.fromEntries(jobs.map(({ name, times }) => [name, median(times)]));
}

/** The loop is code that one would have written in the program, so its import is not timed. */
function firstParse(millions, target) {
  const digest = "result.values.reduce((sum, value) => (sum * 31 + value) | 0, 0)";
  const million = lines(1e6, uniformInt32);
  const contenders = {
    numlane: { timed: `(${TOKENS}).parse(bytes, "int32")`, digest },
    loop: {
      before: `const { byteLoop } = ${load("../peers/plain-js.js")}`,
      timed: `byteLoop(bytes, ${millions * 1e6}).run()`,
      digest,
    },
  };
  const { numlane, loop } = raceProcesses(Buffer.concat(Array(millions).fill(million)), contenders, 11);
  return verdict(`import and first parse of ${millions} million int32, JS byte loop ÷ numlane`, loop / numlane, target);
}

/** Import and first table, for a CSV file with a header. The digest is the first column. */
export function firstTable(bytes) {
  const times = raceProcesses(
    bytes,
    {
      numlane: { timed: `(${NUMLANE}).parseTable(bytes)`, digest: "result.columns[0].toArray().join()" },
      "Papa Parse": {
        timed: `(${load("papaparse")}).default.parse(String(bytes), { dynamicTyping: true, skipEmptyLines: true })`,
        digest: "result.data.slice(1).map(([first]) => first).join()",
      },
      uDSV: {
        before: "const read = (udsv, text) => udsv.initParser(udsv.inferSchema(text)).typedCols(text)",
        timed: `read(${load("udsv")}, String(bytes))`,
        digest: "result[0].join()",
      },
    },
    11,
  );
  const job = `import and first table of ${figure(bytes.length / 1000)} KB`;
  return Object.entries({ "Papa Parse": 1.1, uDSV: 0.8 }).map(([peer, target]) =>
    verdict(`${job}, ${peer} ÷ numlane`, times[peer] / times.numlane, target),
  );
}

export const firstCall = () => ({
  verdicts: [firstParse(1, 1.2), firstParse(20, 3), ...firstTable(mixedTable(4000))],
});
