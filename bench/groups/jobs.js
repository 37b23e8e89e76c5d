// Whole jobs: a fresh process, a file on disk, default threads, start-up included.
import { existsSync, rmSync, statSync } from "node:fs";
import {
  accessLog,
  CLI,
  events,
  here,
  isInstalled,
  NODE_24,
  readings,
  run,
  TRIP_TYPES,
  trips,
} from "../jobs/commands.js";
import { groupFigures, ofSummary, tableFigures } from "../jobs/figures.js";
import { race } from "../race.js";
import { figure, verdict } from "../report.js";
import { scratchFile } from "../scratch.js";

/** GoAccess has no way to make one report alone, so it is told to leave out all others. */
const OTHER_PANELS =
  "VISITORS REQUESTS REQUESTS_STATIC NOT_FOUND HOSTS OS BROWSERS VISIT_TIMES VIRTUAL_HOSTS REFERRERS " +
  "REFERRING_SITES KEYPHRASES REMOTE_USER CACHE_STATUS GEO_LOCATION ASN MIME_TYPE TLS_TYPE";

/** Each contender has a `command`, and `figures` that show what it has made. */
function jobsOn(node) {
  const script = (name, ...args) => [node, here(`${name}.js`), ...args];
  const numlane = (...args) => [node, CLI, ...args, ...TRIP_TYPES];
  const loading = (command) => ({ command, figures: () => JSON.parse(run([...command, "check"])) });
  const printing = (command, figuresIn = JSON.parse) => ({ command, figures: () => figuresIn(run(command)) });

  const load = (job, input) => ({
    numlane: loading(script("numlane", job, input)),
    Polars: loading(script("polars", job, input)),
    DuckDB: loading(script("duckdb", job, input)),
    ...(job === "trips" && isInstalled("Rscript") ? { fread: loading(["Rscript", here("fread.R"), job, input]) } : {}),
  });

  /** The table for people is checked by the figures of --json. It adds medians and histograms, which DuckDB is spared. */
  function ourStats(...flags) {
    const figuresIn = (json) => {
      const { rows, columns } = JSON.parse(json);
      return tableFigures(
        rows,
        columns.map((column) => ofSummary(column.type, column)),
      );
    };
    const { figures } = printing(numlane("stats", trips(), ...new Set([...flags, "--json"])), figuresIn);
    return { command: numlane("stats", trips(), ...flags), figures };
  }
  const stats = (...flags) => ({ numlane: ourStats(...flags), DuckDB: printing(script("duckdb", "stats", trips())) });
  const statsByThreads = () => ({
    numlane: ourStats("--json", "--threads", "2"),
    "one thread": ourStats("--json", "--threads", "1"),
  });

  function convert(to, peer) {
    // This Polars takes a path for an Arrow file only if it ends in .ipc.
    const output = scratchFile(`out.${to === "arrow" ? "ipc" : to}`);
    const readBack = to === "arrow" ? script("polars", "read-ipc", output) : script("duckdb", "read", output);
    const writing = (command) => ({ command, output, figures: () => [run(command), JSON.parse(run(readBack))][1] });
    return {
      numlane: writing(numlane("convert", trips(), "--to", to, "-o", output)),
      [peer]: writing(
        to === "arrow" ? script("polars", "ipc", trips(), output) : script("duckdb", to, trips(), output),
      ),
    };
  }

  function bytesByStatus() {
    const group = ["group", accessLog(), "--by", "status", "--stats", "bytes=sum", "--to", "jsonl"];
    const ours = (lines) =>
      groupFigures(
        lines
          .trim()
          .split("\n")
          .map((line) => Object.values(JSON.parse(line))),
      );
    const theirs = (json) =>
      groupFigures(
        JSON.parse(json)
          .status_codes.data.flatMap(({ items }) => items)
          .map(({ data, hits, bytes }) => [Number.parseInt(data, 10), hits.count, bytes.count]),
      );
    const panels = OTHER_PANELS.split(" ").map((panel) => `--ignore-panel=${panel}`);
    const goaccess = ["goaccess", accessLog(), "--no-global-config", "--log-format=COMBINED", "-o", "json", ...panels];
    return {
      numlane: printing([node, CLI, ...group], ours),
      ...(isInstalled("goaccess") ? { GoAccess: printing(goaccess, theirs) } : {}),
    };
  }

  // `main` and `others` map a peer to its target. `mostSize` is the target for the size of the output, against a peer's.
  return [
    {
      name: "readTable, trips",
      create: () => load("trips", trips()),
      main: { Polars: 2.1 },
      others: { fread: 2, DuckDB: 4 },
    },
    {
      name: "readTable, JSON Lines",
      create: () => load("events", events()),
      main: { Polars: 2.4 },
      others: { DuckDB: 2.5 },
    },
    { name: "stats --json", create: () => stats("--json"), main: { DuckDB: 4.5 } },
    { name: "stats --json on two threads", create: statsByThreads, main: { "one thread": 1.4 } },
    { name: "stats", create: () => stats(), main: { DuckDB: 3 } },
    { name: "convert to JSON Lines", create: () => convert("jsonl", "DuckDB"), others: { DuckDB: 2 } },
    { name: "convert to CSV", create: () => convert("csv", "DuckDB"), others: { DuckDB: 1.5 } },
    { name: "convert to Arrow", create: () => convert("arrow", "Polars"), others: { Polars: 1.3 } },
    { name: "convert to Parquet", create: () => convert("parquet", "DuckDB"), main: { DuckDB: 2 }, mostSize: 1.2 },
    {
      name: "aggregateFile, readings",
      create: () => load("readings", readings()),
      main: { DuckDB: 4 },
      others: { Polars: 4 },
    },
    { name: "group, access log", create: bytesByStatus, others: { GoAccess: 1 } },
  ];
}

/** Sums and means of floats depend on the order of their terms. */
function isSameFigure(ours, theirs) {
  if (typeof ours !== "number" || (Number.isInteger(ours) && Number.isInteger(theirs))) return ours === theirs;
  return Math.abs(ours - theirs) <= Math.max(Math.abs(ours), 1) * 1e-9;
}

function assertAgree(contenders) {
  const [[, expected], ...others] = contenders.map(([name, { figures }]) => [name, figures()]);
  for (const [name, actual] of others) {
    if (actual.length !== expected.length)
      throw new Error(`${name} has ${actual.length} figures, and numlane ${expected.length}`);
    const at = expected.findIndex((value, index) => !isSameFigure(value, actual[index]));
    if (at >= 0) throw new Error(`figure ${at} is ${actual[at]} for ${name}, and ${expected[at]} for numlane`);
  }
}

/** The time of one run, and the size of its output. That is removed at once, so that no later run pays to store it. */
function measure({ command, output }) {
  const start = performance.now();
  run(command);
  const ms = performance.now() - start;
  if (output === undefined) return { ms };
  const { size } = statSync(output);
  rmSync(output);
  return { ms, size };
}

/** The jobs whose contenders have agreed, by Node and name. A further run need not check them again. */
const checked = new Set();

async function raceJob(node, { name, create, main = {}, others = {}, mostSize }, quick) {
  const contenders = Object.entries(create()).filter(([each]) => !quick || !(each in others));
  if (contenders.length > 1 && !checked.has(`${node} ${name}`)) assertAgree(contenders);
  checked.add(`${node} ${name}`);
  for (const [, { output }] of contenders) if (output !== undefined) rmSync(output, { force: true });

  const sizes = {};
  const timed = ([each, contender]) => ({
    name: each,
    time() {
      const { ms, size } = measure(contender);
      sizes[each] = size;
      return ms;
    },
  });
  const times = await race(contenders.map(timed));
  const listed = Object.entries(times).map(([each, ms]) => {
    const size = mostSize === undefined ? "" : ` for ${figure(sizes[each] / 1e6)} MB`;
    return `${each} ${figure(ms)} ms${size}`;
  });
  console.log(`  ${name}: ${listed.join(", ")}`);
  for (const [peer, target] of Object.entries({ ...main, ...others }).filter(([peer]) => peer in times)) {
    verdict(peer, times[peer] / times.numlane, target, { under: name });
    if (mostSize !== undefined)
      verdict(`size ÷ ${peer}'s`, sizes.numlane / sizes[peer], mostSize, { under: name, atMost: true });
  }
  return { name, times };
}

/** With `quick`, a job that has no main target is timed without a peer. */
async function raceJobs(node, { only = "", quick = false }) {
  console.log(`  Node ${run([node, "--version"]).trim()}; trips: ${figure(statSync(trips()).size / 1e6)} MB\n`);
  const jobs = [];
  for (const job of jobsOn(node).filter(({ name }) => name.includes(only))) jobs.push(await raceJob(node, job, quick));
  return { jobs };
}

export const jobs = (flags) => raceJobs(process.execPath, flags);

export function jobsOnNode24(flags) {
  if (existsSync(NODE_24)) return raceJobs(NODE_24, flags);
  console.log("  skipped: the peers include Node 24 on x64 Linux only");
  return {};
}
