// The files of the whole jobs, each made on first use, and how a job is started.
import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { LOGS } from "../samples.js";
import { scratchFile } from "../scratch.js";
import { writeEvents, writeReadings, writeTrips } from "./inputs.js";

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const NODE_24 = here("../node_modules/node24/bin/node");
export const CLI = here("../../dist/cli.js");
export const TRIP_TYPES = ["--types", "pickup=timestamp,dropoff=timestamp"];

export const isInstalled = (program) => spawnSync(program, ["--version"]).error === undefined;

// Settings such as NODE_EXTRA_CA_CERTS slow every start of Node.
const OPTIONS = { env: { PATH: process.env.PATH }, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 26 };
/** Returns what the command printed. */
export const run = ([program, ...args]) => execFileSync(program, args, OPTIONS);

function once(create) {
  let value;
  return () => (value ??= create());
}
export const trips = once(() => writeTrips(scratchFile("trips.csv")));
export const events = once(() => writeEvents(scratchFile("events.jsonl")));
export const readings = once(() => writeReadings(scratchFile("readings.csv")));
export const accessLog = once(() => scratchFile("access.log", LOGS.combined(500_000)));
