// What users keep: schemas, plans, sortable text, hashes and Arrow files, as the release wrote them.
import { readFileSync } from "node:fs";
import { arrowFileOutcome, arrowOutcome, columnOutcome, tableOutcome } from "../outcome.js";
import { readSplits } from "./kinds.js";
import { LOGS, logOptions, QUOTED, REPORT, SALES, TYPE_SAMPLES, TYPED, TYPED_CSV, TYPES } from "./samples.js";

const FILES = [
  ["every type", TYPED_CSV, TYPED],
  ["a report", REPORT, {}],
  ["quoted lines", QUOTED, {}],
  ["aligned numbers without a header", " 1  2.5\n10 -3.0\n", {}],
  ["a chosen column", SALES, { columns: ["qty"], missing: ["NA", "two"], fill: -1 }],
  ...Object.entries(LOGS).map(([format, log]) => [format, log, logOptions(format)]),
  // Detection may come to read these otherwise, but options that were saved for them read as they did.
  ["a comment for a header", "# made by tool, v2\nx,y\n1,2\n3,4\n", {}],
  ["single quotes", "1,'a.wav',4\n2,'b.wav',5\n3,'c.wav',6\n", {}],
  ["backslashes", 'p,n\n"C:\\tmp\\",1\n"a\\\\b",2\n', {}],
  ["spellings left as text", "d,p,b\n2024-02-29,5%,yes\n2024-03-01,7%,no\n", {}],
];

const schemaCase = ([name, input, options]) => ({
  name: `saved schema of ${name}`,
  input,
  save: async ({ command }) =>
    JSON.parse((await command(["schema", "-", "--options", JSON.stringify(options)], input)).stdout),
  run: ({ core }, schema) => tableOutcome(core.parseTable(input, schema)),
});

const planCase = ([name, input, options]) => ({
  name: `saved plan of ${name}`,
  input,
  save: async ({ node, file }) => JSON.parse(JSON.stringify(await node.planSplits(file(input), 2, options))),
  run: ({ node, file }, splits) => readSplits(node, file(input), splits),
});

function sortableCase(type, digits = {}) {
  const options = { sortable: true, ...digits };
  const write = ({ core }) => Buffer.from(core.format(core.parse(TYPE_SAMPLES[type], type), options)).toString();
  return {
    name: ["sortable text of", type, ...Object.entries(digits).flat()].join(" "),
    input: TYPE_SAMPLES[type],
    save: write,
    run: (build, text) => ({ written: write(build), read: columnOutcome(build.core.parse(text, type, options)) }),
  };
}

const HASHED = ["abc", "", null, "é😀", "The quick brown fox ".repeat(9)];
const hashCase = (algorithm, type) => ({
  name: `${algorithm} hash of ${type}`,
  input: HASHED,
  run: ({ core, node }) => columnOutcome(node.hash(core.parse(HASHED, type), algorithm)),
});

const arrowFileCase = (name, write) => ({
  name: `Arrow file ${name}`,
  input: TYPED_CSV,
  save: async (build) => Buffer.from(await write(build)).toString("base64"),
  run: async (build, stored) => ({
    stored: arrowFileOutcome(Buffer.from(stored, "base64")),
    written: arrowFileOutcome(await write(build)),
  }),
});

export const STORED_CASES = [
  arrowFileCase("from the command", async ({ command, path }) => {
    await command(["convert", "-", "--options", JSON.stringify(TYPED), "-o", "out.arrow"], TYPED_CSV);
    return readFileSync(path("out.arrow"));
  }),
  arrowFileCase("from toIPC", ({ core, arrow }) => arrow.toIPC(core.parseTable(TYPED_CSV, TYPED))),
  {
    name: "Arrow table in milliseconds",
    input: TYPED_CSV,
    run: ({ core, arrow }) => arrowOutcome(arrow.toArrow(core.parseTable(TYPED_CSV, { ...TYPED, unit: "ms" }))),
  },
  ...FILES.map(schemaCase),
  ...FILES.map(planCase),
  ...TYPES.filter((type) => type !== "string" && type !== "category").map((type) => sortableCase(type)),
  ...["int32", "float64", "bigint"].flatMap((type) => [
    sortableCase(type, { radix: 36 }),
    sortableCase(type, { alphabet: "ACGT" }),
  ]),
  ...["crc32", "java", "md5"].flatMap((algorithm) => [hashCase(algorithm, "string"), hashCase(algorithm, "category")]),
];
