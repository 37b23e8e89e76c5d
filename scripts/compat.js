// Holds the build in dist/ against the releases: `npm run compat`, or `npm run compat -- WORDS` for the cases so named.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { programOf, RELEASES, readRecord } from "../test/compat/releases.js";
import { CASES, isRunBy, runCases, typeFault } from "../test/compat/run.js";
import { readList, reportOn } from "../test/compat/verdict.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const CORRECTIONS = "test/compat/corrections.txt";
const OPEN = "test/compat/open.txt";

const words = process.argv.slice(2).join(" ");
const cases = CASES.filter(({ name }) => name.includes(words));
if (cases.length === 0) throw new RangeError(`no case has "${words}" in its name`);

const [corrections, open] = [CORRECTIONS, OPEN].map((file) => readList(readFileSync(ROOT + file, "utf8"), file));
const records = new Map(RELEASES.map((release) => [release.number, readRecord(release)]));

/** Where the cases, the records and the lists do not name the same things. */
function bookkeepingFaults() {
  const unmatched = RELEASES.flatMap((release) => {
    const record = records.get(release.number);
    const names = new Set(CASES.filter((one) => isRunBy(release, one)).map(({ name }) => name));
    const fault = (why) => (name) => `[${release.number}] ${name}\n  ${why}`;
    return [
      ...[...names].filter((name) => !record.has(name)).map(fault("is not recorded; run scripts/compat-record.js")),
      ...[...record.keys()].filter((name) => !names.has(name)).map(fault("is recorded, but its case is gone")),
    ];
  });
  const strays = [...corrections, ...open]
    .filter(({ release, name }) => !records.get(release)?.has(name))
    .map(
      ({ release, name, file }) => `[${release}] ${name}\n  is listed in ${file}, but that release has no such case`,
    );
  return [...unmatched, ...strays];
}

/** A case runs once for all releases, unless each saved something of its own for it. */
function runsOf(one) {
  const releases = [...records.keys()].filter((release) => records.get(release).has(one.name));
  if (one.save === undefined) return [{ ...one, releases }];
  return releases.map((release) => ({ ...one, releases: [release], saved: records.get(release).get(one.name).saved }));
}

function comparisonsOf({ name, releases }, { result, message }) {
  return releases.map((release) => {
    const isAbout = (entry) => entry.release === release && entry.name === name;
    const listed = { corrections: corrections.filter(isAbout), open: open.filter(isAbout) };
    return { release, released: records.get(release).get(name).result, now: result, message, listed };
  });
}

const runs = cases.flatMap(runsOf);
const [types, outcomes] = await Promise.all([typeFault(ROOT, RELEASES.map(programOf)), runCases(ROOT, runs)]);
const reports = runs.map((run, at) => reportOn(run, comparisonsOf(run, outcomes[at])));
const faults = [types, ...bookkeepingFaults(), ...reports].filter((fault) => fault !== undefined);

for (const fault of faults) console.log(`FAIL  ${fault}\n`);
const countCases = (entries) => new Set(entries.map(({ name }) => name)).size;
console.log(
  `cases: ${cases.length}, corrected: ${countCases(corrections)}, open: ${countCases(open)}, failures: ${faults.length}`,
);
if (faults.length > 0) {
  console.log(`If a release was wrong, add the line after "to list" to ${CORRECTIONS}, and say what was wrong.`);
  process.exitCode = 1;
}
