// The releases that the build is held against. Each has a record of its results, and a program written for its types.
import { readFileSync, writeFileSync } from "node:fs";

export const RELEASES = [
  { number: 1, commit: "4adbfd3" },
  { number: 2, commit: "0d64573" },
];

export const programOf = ({ number }) => `program-${number}.ts`;

const recordFile = ({ number }) => new URL(`records/${number}.jsonl`, import.meta.url);

/** A map from the name of a case to its `{ saved, result }`. */
export function readRecord(release) {
  const lines = readFileSync(recordFile(release), "utf8").split("\n").filter(Boolean);
  return new Map(lines.map((line) => JSON.parse(line)).map((entry) => [entry.name, entry]));
}

export function writeRecord(release, outcomes) {
  const lines = outcomes.map(({ name, saved, result }) => `${JSON.stringify({ name, saved, result })}\n`);
  writeFileSync(recordFile(release), lines.join(""));
}
