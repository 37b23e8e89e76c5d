// Reads generated tables with the source, counts the outcomes, and shows the shortest failures of each kind.
// node scripts/saved-tables.js [--files N] [--seed FIRST] [--show EXAMPLES] [--groups N] [--list OUTCOMES] [--only SEED]
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { savedFile } from "../test/saved-tables/saved-file.js";

// The judge reads the notes' data, and so imports TypeScript.
const entry = fileURLToPath(new URL("../test/saved-tables/outcome.js", import.meta.url));
const bundle = new URL(`../node_modules/.cache/saved-tables-${process.pid}.mjs`, import.meta.url);
await build({ entryPoints: [entry], outfile: fileURLToPath(bundle), bundle: true, format: "esm", logLevel: "warning" });
const { OUTCOMES, outcomeOf } = await import(bundle);
rmSync(bundle);

/** Notes on clean files are counted beside the outcomes. */
const TITLES = { ...OUTCOMES, noisy: "a note on a clean file" };
const MOST_NOISY = 0.02;

const defaults = {
  files: "10000",
  seed: "1",
  show: "2",
  groups: "15",
  list: "silent,noisy,needless,refused",
  only: "",
};
const options = Object.fromEntries(
  Object.entries(defaults).map(([name, value]) => [name, { type: "string", default: value }]),
);
const { values } = parseArgs({ options });
const [files, firstSeed, show, groups] = [values.files, values.seed, values.show, values.groups].map(Number);

const cut = (text, length) => (text.length > length ? `${text.slice(0, length)}…` : text);
const visible = (text) =>
  text
    .replace(/\r\n|\n/g, "⏎")
    .replaceAll("\r", "␍")
    .replaceAll("\t", "⇥");

function showOne(seed) {
  const file = savedFile(seed);
  const { outcome, why, notes } = outcomeOf(file);
  console.log(file.text.replace(/\r\n?/g, "\n"));
  console.log({
    outcome,
    why,
    notes,
    features: file.features,
    damagedRow: file.damage?.row,
    names: file.names,
  });
}

/** Groups failures by features. A group joins one with some of its features, unless it fails far more often. */
function grouped(failures, totals) {
  const exact = new Map();
  for (const failure of failures) {
    const key = failure.features.join(" + ");
    if (!exact.has(key)) exact.set(key, { key, features: failure.features, members: [] });
    exact.get(key).members.push(failure);
  }
  const kept = [];
  for (const group of [...exact.values()].sort((a, b) => a.features.length - b.features.length)) {
    const rate = group.members.length / totals.get(group.key);
    const within = kept.filter(
      ({ features }) => features.length > 0 && features.every((one) => group.features.includes(one)),
    );
    const [cause] = within.sort((a, b) => b.rate - a.rate);
    if (cause && (cause.rate * 3 >= rate || group.members.length < 5)) cause.members.push(...group.members);
    else kept.push({ ...group, rate });
  }
  return kept.sort((a, b) => b.members.length - a.members.length);
}

function showFailures(outcome, failures, totals) {
  const all = grouped(failures, totals);
  console.log(`\n${TITLES[outcome]}: ${Math.min(groups, all.length)} of ${all.length} groups`);
  for (const { key, members, rate } of all.slice(0, groups)) {
    console.log(`${members.length} × ${key || "clean"} (${(rate * 100).toFixed(1)}% of files with just that)`);
    members.sort((a, b) => a.features.length - b.features.length || a.length - b.length);
    for (const { seed, why, notes } of members.slice(0, show)) {
      const note = notes.length > 0 ? ` [${cut(notes.join(" "), 170)}]` : "";
      console.log(
        `  ${seed}: ${cut(visible(savedFile(seed).text), 150)}\n    → ${cut(visible(why ?? ""), 170)}${note}`,
      );
    }
  }
}

function showAll() {
  const counts = Object.fromEntries(Object.keys(TITLES).map((outcome) => [outcome, 0]));
  const listed = new Map(values.list.split(",").map((outcome) => [outcome, []]));
  const totals = new Map();
  let [clean, damaged] = [0, 0];
  for (let seed = firstSeed; seed < firstSeed + files; seed++) {
    const file = savedFile(seed);
    const { outcome, why, notes } = outcomeOf(file);
    const key = file.features.join(" + ");
    totals.set(key, (totals.get(key) ?? 0) + 1);
    if (file.isClean) clean++;
    if (file.damage) damaged++;
    for (const kind of file.isClean && notes.length > 0 ? [outcome, "noisy"] : [outcome]) {
      counts[kind]++;
      listed.get(kind)?.push({ seed, why, notes, features: file.features, length: file.text.length });
    }
  }
  console.log(`${files} files from seed ${firstSeed}: ${clean} clean, ${damaged} damaged`);
  for (const [outcome, count] of Object.entries(counts)) {
    console.log(`${String(count).padStart(7)}  ${outcome.padEnd(8)}  ${TITLES[outcome]}`);
  }
  for (const [outcome, failures] of listed)
    if (failures.length > 0 && show > 0) showFailures(outcome, failures, totals);
  process.exitCode = counts.silent > 0 || counts.noisy > MOST_NOISY * clean ? 1 : 0;
}

if (values.only) showOne(Number(values.only));
else showAll();
