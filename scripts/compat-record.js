// Writes the records of the compatibility check, given a built checkout of each release in order.
import { execFileSync } from "node:child_process";
import { programOf, RELEASES, readRecord, writeRecord } from "../test/compat/releases.js";
import { CASES, isRunBy, runCases, typeFault } from "../test/compat/run.js";

const folders = process.argv.slice(2);
if (folders.length !== RELEASES.length) {
  console.error(`usage: node scripts/compat-record.js ${RELEASES.map(({ commit }) => `BUILD_OF_${commit}`).join(" ")}`);
  process.exit(2);
}

const names = CASES.map(({ name }) => name);
const unfit = names.find((name, position) => /[:()]/.test(name) || names.indexOf(name) !== position);
if (unfit !== undefined) throw new RangeError(`a case needs a name of its own, without ":", "(" or ")": "${unfit}"`);

for (const [position, release] of RELEASES.entries()) {
  const head = execFileSync("git", ["-C", folders[position], "rev-parse", "HEAD"], { encoding: "utf8" });
  if (!head.startsWith(release.commit)) throw new Error(`${folders[position]} is not at commit ${release.commit}`);
  const fault = await typeFault(folders[position], [programOf(release)]);
  if (fault !== undefined) throw new Error(`with release ${release.number}, ${fault}`);

  const earlier = readRecord(release);
  const outcomes = await runCases(
    folders[position],
    CASES.filter((one) => isRunBy(release, one)),
  );
  writeRecord(release, outcomes);

  // A mistake in a new case would be recorded as an error too. An old case changes only if it was edited, or if the
  // checkout was not built afresh. Both are worth reading.
  for (const { name, result, message } of outcomes) {
    if (!earlier.has(name)) {
      if (message !== undefined) console.log(`throws   [${release.number}] ${name}: ${message}`);
    } else if (JSON.stringify(earlier.get(name).result) !== JSON.stringify(result)) {
      console.log(`changed  [${release.number}] ${name}`);
    }
  }
  console.log(`recorded ${outcomes.length} cases of release ${release.number}`);
}
