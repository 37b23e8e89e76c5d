// Single calls in a warm process, with a garbage collection before each: what a program that parses now and then sees.
import { readFileSync } from "node:fs";
import { inferSchema, initParser } from "udsv";
import { parse, parseTable } from "../../dist/index.js";
import { writeTrips } from "../jobs/inputs.js";
import { flatten, papaParse, polarsTable, udsv } from "../peers/csv.js";
import { jsonParse, split } from "../peers/plain-js.js";
import { raceSingleCalls } from "../race.js";
import { lines } from "../random.js";
import { figure, verdict } from "../report.js";
import { scratchFile } from "../scratch.js";
import { uniformInt32 } from "./tokens.js";

const trips = () => readFileSync(writeTrips(scratchFile("few-trips.csv"), 240_000));

/** uDSV reads the trips' Y and N as booleans. */
const withLetters = (contender) => ({
  ...contender,
  cells: (result) => contender.cells(result).map((cell) => (typeof cell === "boolean" ? (cell ? "Y" : "N") : cell)),
});

function tokens(type, token) {
  const bytes = lines(1e6, token);
  const numlane = { name: "numlane", run: () => parse(bytes, type), cells: (column) => column.toArray() };
  return [numlane, split(bytes, type), jsonParse(bytes)];
}

function columns() {
  const bytes = trips();
  const numlane = { name: "numlane", run: () => parseTable(bytes), cells: (table) => flatten(table.columns) };
  return [numlane, { ...polarsTable(bytes), name: "Polars on one thread" }, withLetters(udsv(bytes)), papaParse(bytes)];
}

function objects() {
  const bytes = trips();
  const cells = (rows) => flatten([Object.keys(rows[0]), ...rows.map(Object.values)]);
  const typedObjects = (text) => initParser(inferSchema(text)).typedObjs(text);
  return [
    { name: "numlane", run: () => parseTable(bytes).toObjects(), cells },
    withLetters({ name: "uDSV", run: () => typedObjects(bytes.toString()), cells }),
  ];
}

const RACES = [
  ["a million int32", () => tokens("int32", uniformInt32)],
  [
    "a million doubles with six decimals",
    () => tokens("float64", ({ fraction }) => (fraction() * 360 - 180).toFixed(6)),
  ],
  ["240,000 trips as columns", columns],
  ["240,000 trips as objects", objects, { uDSV: 1.1 }],
];

export async function single({ only = "" }) {
  for (const [name, create, targets] of RACES.filter(([name]) => name.includes(only))) {
    const { numlane, ...peers } = await raceSingleCalls(create());
    const listed = Object.entries({ numlane, ...peers }).map(([contender, ms]) => `${contender} ${figure(ms)} ms`);
    console.log(`  ${name}: ${listed.join(", ")}`);
    for (const [peer, ms] of Object.entries(peers)) verdict(peer, ms / numlane, targets?.[peer], { under: name });
  }
  return {};
}
