// Grouping: of a table, of a stream, of files, and by the command.
import { gzipSync } from "node:zlib";
import { bytes, cutEvery } from "../../support/helpers.js";
import { csvRecords, tableOutcome } from "../outcome.js";
import { commandCase, PRINTS, since, writeFiles } from "./kinds.js";
import { FULL, LARGE, LARGE_CSV, LOGS, lines, NGINX, SALES, SPELLED_CSV, TYPED, TYPED_CSV, TYPES } from "./samples.js";

const EXACT = ["count", "errors", "sum", "min", "max", "mean"];
const ORDERS = "city,kind,qty,price\nGraz,a,2,0.10\nLima,a,NA,0.20\nGraz,b,3,0.70\n,a,5,1.10\nGraz,a,7,2.25\n";
const TIMES = `t,n\n1969-12-31T23:59:59Z,1\n${lines(9, (row) => `2024-02-2${row}T0${row}:0${row}:00Z,${row}`)}`;
const FINE_TIME = "t,n\n2024-01-02T03:04:05.123456Z,1\n";
const BY_DAY = { by: [{ column: "t", every: "1d" }] };
const STRAY = "k,v\na,1\na,2\na,x\n";
const DECIMALS = ["v\n1.5\n", "v\n1.25\n"];
const MEASURED = TYPES.filter((type) => !["string", "category", "timestamp", "bool"].includes(type));

const GROUPINGS = [
  ["by one key", ORDERS, { by: ["city"], stats: { qty: EXACT, price: EXACT } }],
  [
    "by two keys",
    ORDERS,
    { by: ["kind", { column: "city" }], stats: { price: ["sum"] } },
    { types: { price: "decimal" } },
  ],
  ["without keys", ORDERS, { stats: { qty: ["sum"] } }],
  ["without lists", ORDERS, { by: "kind", stats: { qty: "max" } }],
  ["without rows", "k,v\n", { by: ["k"], stats: { v: ["count"] } }, { types: { k: "string", v: "int32" } }],
  ["of every type", TYPED_CSV, { stats: Object.fromEntries(MEASURED.map((type) => [type, EXACT])) }, TYPED],
  ["of times", TYPED_CSV, { stats: { timestamp: ["count", "min", "max", "mean"] } }, TYPED],
  ["by every type", TYPED_CSV, { by: TYPES }, TYPED],
  ["of sums past 64 bits", `n\n${"9223372036854775807\n".repeat(3)}`, { stats: { n: ["sum", "mean"] } }],
  ["of floats that cancel", "x\n1e100\n0.1\n-1e100\n0.2\n", { stats: { x: ["sum"] } }],
  ["of text with a stray cell", SALES, { by: ["city"], stats: { qty: EXACT } }],
  ["by a declared key that fails", SALES, { by: ["qty"] }, { types: { qty: "int8" } }],
  ...["5m", "36h", "1d"].map((every) => [
    `by every ${every}`,
    TIMES,
    { by: [{ column: "t", every }], stats: { n: ["sum"] } },
    { types: { t: "timestamp" } },
  ]),
  ["with full inference", SPELLED_CSV, { by: ["paid"], stats: { price: ["sum"], took: ["max"] } }, FULL],
  ["of a log", LOGS.nginx, { by: ["status"], stats: { request_time: ["mean"] } }, NGINX],
  ["by the day of finer times", FINE_TIME, BY_DAY, FULL],
  ["by the day of times with a stray cell", `${FINE_TIME}soon,2\n`, BY_DAY, FULL],
  ["by the day of declared text", FINE_TIME, BY_DAY, { ...FULL, types: { t: "string" } }],
  ["by the day in a stated unit", TIMES, BY_DAY, { unit: "ms" }],
  ["of durations in a stated unit", "d\n2s\n5ms\n", { stats: { d: ["sum"] } }, { unit: "ms" }],
  ["of a blank column", "k,v\na,\n", { stats: { v: ["min", "sum"] } }],
  ["of bools with a stray number", "v\ntrue\ntrue\n14\n", { stats: { v: ["count", "min"] } }, { header: true }],
  ["of text with a locale", "k;v\na;1.250\na;2.500\na;offen\n", { stats: { v: ["sum"] } }, { locale: "de-DE" }],
  ["that counts text", ORDERS, { stats: { city: ["count", "errors"] } }],
  ["that counts numbers with a stray cell", STRAY, { stats: { v: ["count", "errors"] } }],
  ["that counts declared text", STRAY, { stats: { v: ["count", "errors"] } }, { types: { v: "string" } }],
  ["that adds up declared text", STRAY, { stats: { v: EXACT } }, { types: { v: "string" } }],
  ["past the group limit", ORDERS, { by: ["city"], maxGroups: 2 }],
  ["by an unknown column", ORDERS, { by: ["nope"] }],
  ["with an unknown statistic", ORDERS, { stats: { qty: ["nope"] } }],
];

const groupingCases = ([name, input, spec, options]) => [
  {
    name: `aggregate ${name}`,
    input: { spec, options, input },
    run: ({ core }) => tableOutcome(core.aggregate(core.parseTable(input, options), spec)),
  },
  filesCase(name, { "data.txt": input }, spec, options),
];

const filesCase = (name, files, spec, options) => ({
  name: `aggregateFile ${name}`,
  input: { spec, options, files },
  run: async ({ node, file }) => tableOutcome(await node.aggregateFile(writeFiles(file, files), spec, options)),
});

const LATENCIES = Array.from({ length: 2000 }, (_, row) => 1 + ((row * 7919) % 3001) ** 2);
const LATENCY_CSV = `ms\n${LATENCIES.join("\n")}\n`;
const PERCENTS = [0, 25, 50, 95, 99.9, 100];
const PERCENTILES = PERCENTS.map((percent) => `p${percent}`);

/** An estimate may move, so all that is kept is whether it is within 0.5% of the value at the nearest rank. */
function estimatesOutcome(row) {
  const sorted = LATENCIES.toSorted((a, b) => a - b);
  return PERCENTS.map((percent) => {
    const exact = sorted[Math.max(Math.ceil((percent * sorted.length) / 100), 1) - 1];
    const estimate = row[`ms_p${percent}`];
    return Math.abs(estimate - exact) <= exact * 0.005 ? "within its bound" : `${estimate} for ${exact}`;
  });
}

const kindsOf = ({ names, columns }) => columns.map(({ type, unit }, at) => ({ name: names[at], type, unit }));

const percentileCase = (name, group) => ({
  name: `percentiles of ${name}`,
  input: LATENCY_CSV,
  run: async (build) => {
    const table = await group(build, { stats: { ms: PERCENTILES } });
    return { columns: kindsOf(table), estimates: estimatesOutcome(table.toObjects()[0]) };
  },
});

const groupCase = (name, flags, ...rest) => commandCase(`group ${name}`, `group data.txt ${flags}`, ...rest);

export const AGGREGATE_CASES = since(2, [
  ...GROUPINGS.flatMap(groupingCases),
  {
    name: "aggregate of a stream",
    input: ORDERS,
    run: async ({ core }) => {
      const options = { delimiter: ",", header: true, skipRows: 0, decimal: "." };
      const batches = core.parseTableStream(cutEvery(bytes(ORDERS), 9), options);
      return tableOutcome(await core.aggregate(batches, { by: ["kind"], stats: { qty: EXACT } }));
    },
  },
  {
    name: "aggregate of a stream of decimals whose scale grows",
    input: DECIMALS,
    run: async ({ core }) => {
      async function* batches() {
        for (const text of DECIMALS) yield core.parseTable(text, { types: { v: "decimal" } });
      }
      return tableOutcome(await core.aggregate(batches(), { stats: { v: ["min", "sum"] } }));
    },
  },
  filesCase(
    "on two threads",
    { "a.csv": LARGE_CSV },
    { by: ["city"], stats: { price: EXACT, qty: EXACT } },
    { ...LARGE, threads: 2 },
  ),
  filesCase(
    "of rotated logs",
    { "a.log": LOGS.combined, "a.log.1.gz": gzipSync(LOGS.combined) },
    { by: ["status"], stats: { bytes: ["sum"] } },
  ),
  filesCase("with the group limit as an option", { "a.csv": ORDERS }, { by: ["city"] }, { maxGroups: 2 }),
  percentileCase("a table", ({ core }, spec) => core.aggregate(core.parseTable(LATENCY_CSV), spec)),
  percentileCase("a file", ({ node, file }, spec) => node.aggregateFile(file(LATENCY_CSV), spec)),
  {
    name: "types of percentiles",
    input: TYPED_CSV,
    run: ({ core }) => {
      const stats = Object.fromEntries([...MEASURED, "timestamp"].map((type) => [type, ["p50"]]));
      return kindsOf(core.aggregate(core.parseTable(TYPED_CSV, TYPED), { stats }));
    },
  },
  groupCase("for people", "--by city", ORDERS, PRINTS.prose),
  groupCase("as JSON Lines", `--by city,kind --stats qty=${EXACT.join("+")},price=sum --to jsonl`, ORDERS),
  groupCase("of the top keys as CSV", "--by qty --top 2 --to csv", "qty\n1\n2\n3\n3\n2\n3\n", csvRecords),
  groupCase("by the day", "--by t/1d --stats n=sum --to jsonl", TIMES),
  groupCase("with full inference by default", "--by paid --stats share=max,price=sum --to jsonl", SPELLED_CSV),
  groupCase("with percentiles", `--stats ms=${PERCENTILES.join("+")} --to jsonl`, LATENCY_CSV, (stdout) =>
    estimatesOutcome(JSON.parse(stdout)),
  ),
  groupCase("past the group limit", "--by city --max-groups 2", ORDERS),
  groupCase("within the group limit", "--by city --max-groups 3 --to jsonl", ORDERS),
  groupCase("by an unknown column", "--by cty", ORDERS),
]);
