// Writes the fixtures of the compatibility check. The folder is a built checkout of the release, commit 4adbfd3.
import { writeFileSync } from "node:fs";
import { CASES, FIXTURES, runCases } from "../test/compat/run.js";

if (process.argv.length !== 3) {
  console.error("usage: node scripts/compat-record.js FOLDER_OF_THE_BUILT_RELEASE");
  process.exit(2);
}

const names = CASES.map(({ name }) => name);
const unfit = names.find((name, position) => name.includes(":") || names.indexOf(name) !== position);
if (unfit !== undefined) throw new RangeError(`a case needs a name of its own, without a colon: "${unfit}"`);

const outcomes = await runCases(process.argv[2], CASES);
writeFileSync(
  FIXTURES,
  outcomes.map(({ name, saved, result }) => `${JSON.stringify({ name, saved, result })}\n`).join(""),
);

// A mistake in a case would be recorded as an error too, so these are worth reading.
for (const { name, message } of outcomes) if (message !== undefined) console.log(`throws  ${name}: ${message}`);
console.log(`recorded ${outcomes.length} cases`);
