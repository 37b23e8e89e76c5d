// Whole jobs: a fresh process, a file on disk, default threads, start-up included.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, rmSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { writeEvents, writeReadings, writeTrips } from "../jobs/inputs.js";
import { race } from "../race.js";
import { figure, verdict } from "../report.js";
import { LOGS } from "../samples.js";
import { scratchFile } from "../scratch.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const NODE_24 = here("../node_modules/node24/bin/node");
const isInstalled = (program) => spawnSync(program, ["--version"]).error === undefined;

// Settings such as NODE_EXTRA_CA_CERTS slow every start of Node.
const OPTIONS = { env: { PATH: process.env.PATH }, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 26 };
const run = ([program, ...args]) => execFileSync(program, args, OPTIONS);
const numbersIn = (text) => text.trim().split(" ").map(Number);

function once(create) {
  let value;
  return () => (value ??= create());
}
const trips = once(() => writeTrips(scratchFile("trips.csv")));
const events = once(() => writeEvents(scratchFile("events.jsonl")));
const readings = once(() => writeReadings(scratchFile("readings.csv")));
const accessLog = once(() => scratchFile("access.log", LOGS.combined(500_000)));

/** GoAccess has no way to make one report alone, so it is told to leave out all others. */
const OTHER_PANELS =
  "VISITORS REQUESTS REQUESTS_STATIC NOT_FOUND HOSTS OS BROWSERS VISIT_TIMES VIRTUAL_HOSTS REFERRERS " +
  "REFERRING_SITES KEYPHRASES REMOTE_USER CACHE_STATUS GEO_LOCATION ASN MIME_TYPE TLS_TYPE";

/** Each contender has a `command`, and `figures` that show what it has made. */
function jobsOn(node) {
  const script = (name, ...args) => [node, here(`../jobs/${name}.js`), ...args];
  const numlane = (...args) => [
    node,
    here("../../dist/cli.js"),
    ...args,
    "--types",
    "pickup=timestamp,dropoff=timestamp",
  ];
  const loading = (command) => ({ command, figures: () => numbersIn(run([...command, "check"])) });
  const printing = (command, figuresIn = numbersIn) => ({ command, figures: () => figuresIn(run(command)) });

  const load = (job, input) => ({
    numlane: loading(script("numlane", job, input)),
    Polars: loading(script("polars", job, input)),
    DuckDB: loading(script("duckdb", job, input)),
    ...(job === "trips" && isInstalled("Rscript")
      ? { fread: loading(["Rscript", here("../jobs/fread.R"), job, input]) }
      : {}),
  });

  function stats(...flags) {
    const figuresIn = (json) => {
      const { rows, columns } = JSON.parse(json);
      const [passengers, total] = ["passengers", "total"].map((name) => columns.find((each) => each.name === name));
      return [rows, passengers.count, total.max, total.sum];
    };
    const { figures } = printing(numlane("stats", trips(), "--json"), figuresIn);
    return {
      numlane: { command: numlane("stats", trips(), ...flags), figures },
      DuckDB: printing(script("duckdb", "stats", trips())),
    };
  }

  function convert(to, peer) {
    // This Polars takes a path for an Arrow file only if it ends in .ipc.
    const output = scratchFile(`out.${to === "arrow" ? "ipc" : to}`);
    const readBack = to === "arrow" ? script("polars", "read-ipc", output) : script("duckdb", "read", output);
    const writing = (command) => ({ command, output, figures: () => [run(command), numbersIn(run(readBack))][1] });
    return {
      numlane: writing(numlane("convert", trips(), "--to", to, "-o", output)),
      [peer]: writing(
        to === "arrow" ? script("polars", "ipc", trips(), output) : script("duckdb", to, trips(), output),
      ),
    };
  }

  function bytesByStatus() {
    const totals = (groups) => groups.sort(([a], [b]) => a - b).flat();
    const group = ["group", accessLog(), "--by", "status", "--stats", "bytes=sum", "--to", "jsonl"];
    const ours = (lines) =>
      totals(
        lines
          .trim()
          .split("\n")
          .map((line) => Object.values(JSON.parse(line))),
      );
    const theirs = (json) =>
      totals(
        JSON.parse(json)
          .status_codes.data.flatMap(({ items }) => items)
          .map(({ data, hits, bytes }) => [Number.parseInt(data, 10), hits.count, bytes.count]),
      );
    const panels = OTHER_PANELS.split(" ").map((panel) => `--ignore-panel=${panel}`);
    const goaccess = ["goaccess", accessLog(), "--no-global-config", "--log-format=COMBINED", "-o", "json", ...panels];
    return {
      numlane: printing([node, here("../../dist/cli.js"), ...group], ours),
      ...(isInstalled("goaccess") ? { GoAccess: printing(goaccess, theirs) } : {}),
    };
  }

  return [
    ["readTable, trips", () => load("trips", trips()), { Polars: 2, fread: 2, DuckDB: 4 }],
    ["readTable, JSON Lines", () => load("events", events()), { Polars: 2.5, DuckDB: 2.5 }],
    ["stats --json", () => stats("--json"), { DuckDB: 2 }],
    ["stats", () => stats(), { DuckDB: 1.3 }],
    ["convert to JSON Lines", () => convert("jsonl", "DuckDB"), { DuckDB: 2 }],
    ["convert to CSV", () => convert("csv", "DuckDB"), { DuckDB: 1.5 }],
    ["convert to Arrow", () => convert("arrow", "Polars"), { Polars: 1.3 }],
    ["convert to Parquet", () => convert("parquet", "DuckDB"), { DuckDB: 1 }],
    ["aggregateFile, readings", () => load("readings", readings()), { Polars: 4, DuckDB: 4 }],
    ["group, access log", bytesByStatus, { GoAccess: 1 }],
  ];
}

/** Sums of floats depend on their order, and some contenders round times to seconds. */
function assertAgree(contenders) {
  const [[, expected], ...others] = Object.entries(contenders).map(([name, { figures }]) => [name, figures()]);
  for (const [name, actual] of others) {
    const isClose = (value, at) => Math.abs(value - actual[at]) <= Math.abs(value) * 1e-9;
    if (actual.length !== expected.length || !expected.every(isClose))
      throw new Error(`${name} has ${actual}, and numlane ${expected}`);
  }
}

function millisecondsOf({ command, output }) {
  if (output !== undefined) rmSync(output, { force: true });
  const start = performance.now();
  run(command);
  return performance.now() - start;
}

async function raceJobs(node, only) {
  console.log(`  Node ${run([node, "--version"]).trim()}; trips: ${figure(statSync(trips()).size / 1e6)} MB\n`);
  const jobs = [];
  for (const [name, create, targets] of jobsOn(node).filter(([name]) => name.includes(only))) {
    const contenders = create();
    assertAgree(contenders);
    const times = await race(
      Object.entries(contenders).map(([name, each]) => ({ name, time: () => millisecondsOf(each) })),
    );
    const listed = Object.entries(times).map(([contender, ms]) => `${contender} ${figure(ms)} ms`);
    console.log(`  ${name}: ${listed.join(", ")}`);
    for (const peer of Object.keys(targets))
      if (peer in times) verdict(`  ${peer}`, times[peer] / times.numlane, targets[peer]);
    jobs.push({ name, times });
  }
  return { jobs };
}

export const jobs = (only = "") => raceJobs(process.execPath, only);

export function jobsOnNode24(only = "") {
  if (existsSync(NODE_24)) return raceJobs(NODE_24, only);
  console.log("  skipped: the peers include Node 24 on x64 Linux only");
  return {};
}
