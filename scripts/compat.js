// Holds the build in dist/ against the release: `npm run compat`, or `npm run compat -- WORDS` for the cases so named.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { CASES, FIXTURES, runCases } from "../test/compat/run.js";
import { faultOf, readCorrections } from "../test/compat/verdict.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const CORRECTIONS = "test/compat/corrections.txt";
const PROGRAM = "test/compat/program.ts";

function typeFault() {
  const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2022".split(" ");
  return new Promise((done) => {
    execFile(process.execPath, ["node_modules/typescript/bin/tsc", ...flags, PROGRAM], { cwd: ROOT }, (error, out) =>
      done(error === null ? undefined : `${PROGRAM} no longer compiles\n${out || error.message}`),
    );
  });
}

const words = process.argv.slice(2).join(" ");
const cases = CASES.filter(({ name }) => name.includes(words));
if (cases.length === 0) throw new RangeError(`no case has "${words}" in its name`);

const recorded = readFileSync(FIXTURES, "utf8").trimEnd().split("\n");
const fixtures = new Map(recorded.map((line) => JSON.parse(line)).map((fixture) => [fixture.name, fixture]));
const corrections = readCorrections(readFileSync(ROOT + CORRECTIONS, "utf8"));
const [types, outcomes] = await Promise.all([typeFault(), runCases(ROOT, cases, fixtures)]);

const names = new Set(CASES.map(({ name }) => name));
const strays = (keys, where) => [...keys].filter((name) => !names.has(name)).map((name) => `${name}\n  ${where}`);
const faults = [
  types,
  ...strays(corrections.keys(), "is listed as corrected, but no case has that name"),
  ...strays(fixtures.keys(), "has a fixture, but its case is gone"),
  ...cases.map((one, at) => faultOf(one, fixtures.get(one.name), outcomes[at], corrections.has(one.name))),
].filter((fault) => fault !== undefined);

for (const fault of faults) console.log(`FAIL  ${fault}\n`);
console.log(`cases: ${cases.length}, corrections listed: ${corrections.size}, failures: ${faults.length}`);
if (faults.length > 0) {
  console.log(`If the release was wrong, add a line to ${CORRECTIONS}: "name of the case: What was wrong."`);
  process.exitCode = 1;
}
