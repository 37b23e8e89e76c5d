import { execFileSync } from "node:child_process";
import { parse, tryParse } from "../../dist/index.js";
import { split } from "../peers/plain-js.js";
import { median, race } from "../race.js";
import { lines, seeded } from "../random.js";
import { figure, verdict } from "../report.js";
import { scratchFile } from "../scratch.js";

const LIBRARY = new URL("../../dist/tokens.js", import.meta.url).href;

/** Import and first parse are timed inside a fresh process; Node's start-up is the wall time of an empty one.
 * Neither inherits the environment, where settings such as NODE_EXTRA_CA_CERTS slow Node down. */
function startUp() {
  const empty = scratchFile("empty.mjs", "");
  const job = scratchFile(
    "first.mjs",
    `const start = performance.now();
     const { parse } = await import(${JSON.stringify(LIBRARY)});
     parse("1\\n2\\n3\\n", "int32");
     const ms = performance.now() - start;
     console.log(ms);`,
  );
  // Starting a process from this one, with its large heap, would make Node's start-up look longer.
  const launcher = scratchFile(
    "launch.mjs",
    `import { execFileSync } from "node:child_process";
     const [node, numlane] = [[], []];
     for (let round = 0; round < 21; round++) {
       const start = performance.now();
       execFileSync(process.execPath, [process.argv[2]], { env: {} });
       node.push(performance.now() - start);
       numlane.push(Number(execFileSync(process.execPath, [process.argv[3]], { env: {} })));
     }
     console.log(JSON.stringify({ node, numlane }));`,
  );
  const { node, numlane } = JSON.parse(execFileSync(process.execPath, [launcher, empty, job]));
  console.log(`  import and first parse ${figure(median(numlane))} ms, Node's start-up ${figure(median(node))} ms`);
  return verdict("import and first parse ÷ Node's start-up", median(numlane) / median(node), 1 / 3, { atMost: true });
}

/** One call is too short for the clock. */
const repeated = (contender) => ({
  ...contender,
  run() {
    for (let turn = 1; turn < 1000; turn++) contender.run();
    return contender.run();
  },
});

async function hundredTokens() {
  const bytes = lines(100, (random) => random.digits(1, 9));
  const numlane = { name: "numlane", run: () => parse(bytes, "int32"), cells: (column) => column.toArray() };
  const [ours, theirs] = Object.values(await race([numlane, split(bytes, "int32")].map(repeated)));
  console.log(`  100 tokens: numlane ${figure(ours)} µs, split + Number ${figure(theirs)} µs`);
  return verdict("100 tokens, split + Number ÷ numlane", theirs / ours, 1);
}

async function singleTokens(type, pattern, token) {
  const random = seeded(2);
  const texts = Array.from({ length: 10000 }, () => (random.fraction() < 0.1 ? "12abc" : token(random)));
  const cells = (values) => values;
  const times = await race([
    { name: "tryParse", run: () => texts.map((text) => tryParse(text, type)), cells },
    { name: "pattern", run: () => texts.map((text) => (pattern.test(text) ? Number(text) : null)), cells },
  ]);
  return verdict(`one ${type}, regular expression + Number ÷ tryParse`, times.pattern / times.tryParse, 1);
}

const GROUPED = /^[+-]?(?:\d+|\d{1,3}(?:\.\d{3})+)(?:,\d+)?$/;
const INTEGER = /^[+-]?\d+$/;
const amount = (random) => random.digits(1, 9) / 100;
/** A token, the call with its options as a new literal each time, and what one would write by hand. */
const WITH_OPTIONS = {
  strict: [
    (random) => String(random.digits(1, 9)),
    (text) => tryParse(text, "int32", { syntax: "strict" }),
    (text) => (INTEGER.test(text) ? Number(text) : null),
  ],
  "missing markers": [
    (random) => String(random.fraction() < 0.1 ? -999 : random.digits(1, 9)),
    (text) => tryParse(text, "int32", { missing: ["-999", "?"] }),
    (text) => (text !== "-999" && INTEGER.test(text) ? Number(text) : null),
  ],
  "a locale": [
    (random) => amount(random).toLocaleString("de"),
    (text) => tryParse(text, "float64", { locale: "de" }),
    (text) => (GROUPED.test(text) ? Number(text.replaceAll(".", "").replace(",", ".")) : null),
  ],
  "radix 16": [
    (random) => Number(random.digits(1, 9)).toString(16),
    (text) => tryParse(text, "uint32", { radix: 16 }),
    (text) => (/^[\da-f]+$/i.test(text) ? Number.parseInt(text, 16) : null),
  ],
};

async function tokensWithOptions(name, [token, ours, byHand]) {
  const random = seeded(3);
  const texts = Array.from({ length: 10000 }, () => token(random));
  const cells = (values) => values;
  const times = await race([
    { name: "tryParse", run: () => texts.map(ours), cells },
    { name: "pattern", run: () => texts.map(byHand), cells },
  ]);
  return verdict(`${name}, tryParse ÷ regular expression + Number`, times.tryParse / times.pattern, 3, {
    atMost: true,
  });
}

export async function smallJobs() {
  const float = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?$/;
  const verdicts = [
    startUp(),
    await hundredTokens(),
    await singleTokens("int32", /^[+-]?\d+$/, (random) => String(random.digits(1, 9))),
    await singleTokens("float64", float, (random) => random.fraction().toFixed(random.between(1, 17))),
  ];
  for (const [name, job] of Object.entries(WITH_OPTIONS)) verdicts.push(await tokensWithOptions(name, job));
  return { verdicts };
}
