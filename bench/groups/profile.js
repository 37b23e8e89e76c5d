// Where the processor time of a whole job goes, from the samples that Linux's perf takes of all its threads.
import { rmSync } from "node:fs";
import { CLI, here, isInstalled, run, TRIP_TYPES, trips } from "../jobs/commands.js";
import { figure, printTable } from "../report.js";
import { scratchFile } from "../scratch.js";

const SAMPLES_PER_MS = 2;
const ROUNDS = 5;
const [KERNEL, COMPILING, JAVASCRIPT, SYSTEM] = [
  "the kernel",
  "V8 compiling",
  "JavaScript, GC, Node",
  "system, copies",
];
const SHARES = [KERNEL, COMPILING, JAVASCRIPT, SYSTEM];

const WASM_CODE = /wasm-function|-turbofan|-liftoff/;
const COMPILER_CODE =
  /wasm::|turboshaft|compiler::|maglev|Zone|Parser|Scanner|Scope|Ast|interpreter::|Bytecode[A-Z]|baseline::|Literal/;

/** `file` is the library that has the symbol. For code that V8 has made, it is the map that Node wrote for perf. */
function shareOf(symbol, file) {
  if (/^\[kernel|\/libc[.-]/.test(file)) return SYSTEM;
  if (/\/perf-\d+\.map$/.test(file)) return WASM_CODE.test(symbol) && !symbol.includes("wrapper") ? KERNEL : JAVASCRIPT;
  return COMPILER_CODE.test(symbol) && !/Builtins_|HandleScope/.test(symbol) ? COMPILING : JAVASCRIPT;
}

function millisecondsByShare(args) {
  const data = scratchFile("perf.data");
  const record = ["perf", "record", "-q", "-N", "-e", "cpu-clock", "-F", String(1000 * SAMPLES_PER_MS), "-o", data];
  run([...record, process.execPath, "--perf-basic-prof", "--no-logfile-per-isolate", "--logfile=/dev/null", ...args]);
  const samples = run(["perf", "script", "-i", data, "-F", "pid,ip,sym,dso"]);
  const times = Object.fromEntries(SHARES.map((share) => [share, 0]));
  for (const [, symbol, file] of samples.matchAll(/^ *\d+ +\w+ (.*) \((.*)\)$/gm))
    times[shareOf(symbol, file)] += 1 / SAMPLES_PER_MS;
  // Node always writes its map to this folder, and leaves it there.
  rmSync(`/tmp/perf-${Number.parseInt(samples, 10)}.map`, { force: true });
  return Object.values(times);
}

const totalOf = (times) => times.reduce((sum, ms) => sum + ms);

/** The round with the median total, as the cost of fresh memory can vary threefold from one to the next. */
function medianProfile(args) {
  const rounds = Array.from({ length: ROUNDS }, () => millisecondsByShare(args));
  return rounds.sort((a, b) => totalOf(a) - totalOf(b))[ROUNDS >> 1];
}

/** The system may keep its counters from ordinary users. */
function canRecord() {
  if (!isInstalled("perf")) return false;
  try {
    run(["perf", "record", "-q", "-N", "-e", "cpu-clock", "-o", scratchFile("perf.data"), "true"]);
    return true;
  } catch {
    return false;
  }
}

export function profile() {
  if (!canRecord()) {
    console.log("  skipped: it needs perf, and permission to record with it");
    return {};
  }
  const jobs = {
    "stats --json": [CLI, "stats", trips(), "--json", ...TRIP_TYPES],
    readTable: [here("numlane.js"), "trips", trips()],
    stats: [CLI, "stats", trips(), ...TRIP_TYPES],
  };
  const rows = Object.entries(jobs).map(([name, args]) => {
    const times = medianProfile(args);
    const total = totalOf(times);
    return [name, ...times.map((ms) => `${figure(ms)} ms, ${Math.round((100 * ms) / total)}%`), `${figure(total)} ms`];
  });
  printTable([["processor time", ...SHARES, "all"], ...rows]);
  return {};
}
