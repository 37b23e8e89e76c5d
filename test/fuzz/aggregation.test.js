// Grouping by random keys against a plain oracle.
import { aggregate, parseTable, parseTableStream } from "numlane";
import { aggregateFile } from "numlane/node";
import { checkAgreement } from "../aggregate/agreement.js";
import { checkGroups } from "../aggregate/oracle.js";
import { KEYS, sample, VALUES } from "../aggregate/samples.js";
import { saved } from "../support/files.js";
import { bytes, cutAtRandom } from "../support/helpers.js";
import { fuzz } from "./harness.js";

fuzz("a table, a stream and a file agree with plain grouping", 8000, async (random) => {
  const keys = Array.from({ length: random.between(0, 3) }, () => random.pick(Object.keys(KEYS)));
  const value = random.pick(Object.keys(VALUES));
  const { header, lines, rows, spec, options } = sample(keys, value, random.pick([200, 3000]), random.word());
  const text = header + lines.join("");
  for (const table of [
    aggregate(parseTable(text, options), spec),
    await aggregate(parseTableStream(cutAtRandom(bytes(text), random), options), spec),
    await aggregateFile(saved("groups.csv", text), spec, options),
  ])
    checkGroups(table, rows, VALUES[value].scale);
  return rows.length;
});

fuzz("tables, streams and files agree on random options, keys and measures", 4000, checkAgreement);
