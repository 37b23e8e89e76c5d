import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { chartOf } from "./chart.js";
import { cliffs } from "./groups/cliffs.js";
import { encodings } from "./groups/encodings.js";
import { data, file } from "./groups/files.js";
import { firstCall } from "./groups/first-call.js";
import { jobs, jobsOnNode24 } from "./groups/jobs.js";
import { logs, presets } from "./groups/logs.js";
import { memory, scaling } from "./groups/memory.js";
import { parquet } from "./groups/parquet.js";
import { profile } from "./groups/profile.js";
import { shapes } from "./groups/shapes.js";
import { single } from "./groups/single.js";
import { size } from "./groups/size.js";
import { smallJobs } from "./groups/small-jobs.js";
import { tables } from "./groups/tables.js";
import { threads } from "./groups/threads.js";
import { floats, integers } from "./groups/tokens.js";
import { weakSpots } from "./groups/weak-spots.js";
import { worstOfRuns } from "./report.js";

const GROUPS = {
  jobs: () => jobs(flags),
  jobs24: () => jobsOnNode24(flags),
  single: () => single(flags),
  profile,
  integers,
  floats,
  tables,
  logs,
  presets,
  parquet,
  threads,
  small: smallJobs,
  first: firstCall,
  size,
  cliffs,
  encodings,
  memory,
  scaling,
  shapes,
  weak: weakSpots,
};
const USAGE = `npm run bench -- [GROUP...] [--chart OUT.svg]    groups: ${Object.keys(GROUPS).join(", ")}
npm run bench -- GROUP... --runs N               repeats each group, and ends with the worst of each ratio
npm run bench -- jobs single --only TEXT         the races with TEXT in their names
npm run bench -- jobs --quick                    races only the peers of the main targets
npm run bench -- --file FILE [--type TYPE]       types: int32, int64, float64, csv, combined, logfmt, jsonl
npm run bench -- --data FOLDER                   the public files that docs/performance.md lists`;

const [text, bare] = [{ type: "string" }, { type: "boolean" }];
const options = { file: text, type: text, data: text, chart: text, only: text, runs: text, quick: bare, help: bare };
const { values: flags, positionals } = parseArgs({ allowPositionals: true, options });
const runs = Number(flags.runs ?? 1);
if (flags.help || !Number.isInteger(runs) || runs < 1 || !positionals.every((name) => Object.hasOwn(GROUPS, name))) {
  console.log(USAGE);
  process.exit(flags.help ? 0 : 2);
}

// npm runs scripts in the package's folder, but paths are the caller's.
const fromCaller = (path) => resolve(process.env.INIT_CWD ?? ".", path);
const machine = `${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`;
console.log(`${machine}\n`);
if (flags.file) await file(fromCaller(flags.file), flags.type);
if (flags.data) await data(fromCaller(flags.data));

const results = {};
for (const name of positionals.length > 0 || flags.file || flags.data ? positionals : Object.keys(GROUPS)) {
  console.log(`\n${name}\n`);
  results[name] = await worstOfRuns(runs, GROUPS[name]);
}
if (flags.chart) writeFileSync(fromCaller(flags.chart), chartOf(results, machine));
