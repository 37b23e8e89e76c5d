import { aggregate, parseTable, summarize } from "numlane";
import { expect, test } from "vitest";
import { seeded } from "../../bench/random.js";
import { numlane, saved } from "../support/files.js";
import { checkAgreement } from "./agreement.js";
import { checkGroups } from "./oracle.js";
import { sample, VALUES } from "./samples.js";

test.each([1, 2, 3, 4, 5])(
  "tables, streams and files agree on random options, keys and measures: seed %i",
  async (seed) => {
    const random = seeded(seed);
    for (let turn = 0; turn < 20; turn++) await checkAgreement(random);
  },
);

test("summarize, stats --json and a group of all rows agree with plain arithmetic", () => {
  const kinds = Object.keys(VALUES);
  const samples = kinds.map((kind, at) => sample([], kind, 5000, at));
  const lines = samples[0].lines.map((_, row) => samples.map(({ lines }) => lines[row].split(",")[0]));
  const text = `${[kinds, ...lines].join("\n")}\n`;
  const typeOf = (kind, at) =>
    VALUES[kind].type ?? (samples[at].rows.some(({ value }) => typeof value === "bigint") ? "bigint" : "float64");
  const types = Object.fromEntries(kinds.map((kind, at) => [kind, kind === "integers" ? "int32" : typeOf(kind, at)]));
  const table = parseTable(text, { types });
  const printed = numlane(["stats", saved("all.csv", text), "--json", "--options", JSON.stringify({ types })]);
  for (const [at, kind] of kinds.entries()) {
    const group = aggregate(table, { stats: { [kind]: samples[at].spec.stats.v } });
    checkGroups(group, samples[at].rows, VALUES[kind].scale);
    const stats = ["count", "errors", "sum", "min", "max", "mean"];
    const wanted = stats.map((stat) => String(group.column(`${kind}_${stat}`).get(0)));
    for (const summary of [summarize(table.column(kind)), JSON.parse(printed.stdout).columns[at]])
      expect(stats.map((stat) => String(summary[stat]))).toEqual(wanted);
  }
});
