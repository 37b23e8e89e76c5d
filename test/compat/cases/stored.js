// What users keep: schemas, plans, sortable text, hashes and Arrow files, as each release wrote them.
import { readFileSync } from "node:fs";
import { latin1 } from "../../support/helpers.js";
import { arrowFileOutcome, arrowOutcome, columnOutcome, tableOutcome } from "../outcome.js";
import { readSplits, since, writeFiles } from "./kinds.js";
import * as samples from "./samples.js";

const { APACHE, APACHE_LOG, FULL, LOGS, logOptions, PREFIXES, PRESET_LOGS, prefixed, QUOTED, REPORT } = samples;
const { SALES, SPELLED_CSV, TYPE_SAMPLES, TYPED, TYPED_CSV, TYPES, W3C } = samples;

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
  ["keys that come late", '{"a":1}\n{"a":2}\n{"a":3.5,"b":{"c":"x"}}\n{"d":true}\n', {}],
  ["a delimiter after every row", "a,b\n1,2,\n3,,\n5,6,\n", {}],
  ["one token a line", "1.5\n\n2.25\nx\n", { header: false, types: "decimal" }],
  ["a column without values", "a,b,c\n1,,x\n2,,y\n", {}],
];

const FILES_SINCE_2 = [
  ["full inference", SPELLED_CSV, FULL],
  ["full inference in German", "Tag;Betrag;Anteil\n01.03.2024;1.204,50 €;7,5 %\n02.03.2024;19,75 €;.\n", FULL],
  ["full inference of a keyed log", LOGS.logfmt, FULL],
  ["full inference of JSON", '{"t":"2024-02-29T12:00:00.5Z","p":"5%"}\n{"t":"2024-03-01","p":"7%"}\n', FULL],
  ["times as numbers", "t,took\n1700000000.5,1.5\n", { types: { t: "timestamp" }, epoch: "s", unit: "ms" }],
  ["a footer", "item,qty\na,1\nb,2\nc,4\nTotal,7\n", { skipFooter: 1 }],
  ["escaped quotes", 'id,note,n\n1,"say \\"hi\\"",5\n2,"pipe 12\\"",6\n3,"x",7\n', {}],
  ["a long delimiter", "1::10::5\n1::20::3\n", { delimiter: "::" }],
  ["row names", "ctl\ttrt\ngeneA\t10\t12\ngeneB\t20\t25\n", {}],
  ["a row of units", "time,temp\ns,degC\n0,20.5\n1,20.7\n", {}],
  ["a repeated header", "id,v\n1,2.5\nid,v\n2,3.5\n", {}],
  ["Windows-1252", latin1("name,price\nJos\xe9,5\nZo\xeb,6\n"), {}],
  ["apache", APACHE_LOG, APACHE],
  ["w3c", W3C, {}],
  ...Object.entries(PRESET_LOGS).map(([format, log]) => [format, log, {}]),
  ...Object.entries(PREFIXES).map(([name, prefix]) => [
    `JSON after a ${name} prefix`,
    prefixed(prefix, LOGS.jsonl),
    {},
  ]),
  ["combined after a prefix", prefixed(PREFIXES.syslog, LOGS.combined), {}],
];

const TOKEN_LISTS = [
  ["decimal tokens", "--tokens decimal --fill 0", "1.5\n2.25\nNA\n"],
  ["inferred tokens", "--tokens auto --separator whitespace --comment #", "# ids\n1 2\t9007199254740993\n"],
  ["hexadecimal tokens", "--tokens uint8 --radix 16 --separator ,", "ff,10\n100\n"],
];
const TOKEN_LISTS_SINCE_2 = [["fully inferred tokens", "--tokens auto --infer full", "22.69%\n--\n7%\n"]];

const SEVERAL_FILES = [
  ["files that widen", { "a.csv": "k,v\na,1\n", "b.csv": "k,v\nb,2.5\n" }, []],
  ["files with other columns", { "a.csv": "k,v\na,1\n", "b.csv": "w,k\ntrue,b\n" }, []],
  ["several keyed logs", { "a.log": '{"a":1}\n', "b.log": '{"b":"x","a":2.5}\n' }, []],
  ["several files with full inference", { "a.csv": SPELLED_CSV, "b.csv": SPELLED_CSV }, ["--infer", "full"]],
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

/** The options of a token list are the command's own, so it is the command that reads them. */
const tokenSchemaCase = ([name, flags, input]) => ({
  name: `saved schema of ${name}`,
  input,
  save: async ({ command }) => JSON.parse((await command(["schema", "-", ...flags.split(" ")], input)).stdout),
  run: async ({ command }, schema) => {
    const run = (...args) => command([...args, "-", "--options", JSON.stringify(schema)], input);
    const [rows, stats] = await Promise.all([run("convert", "--to", "jsonl"), run("stats", "--json")]);
    return { rows: String(rows.stdout), stats: JSON.parse(stats.stdout) };
  },
});

const severalFilesSchemaCase = ([name, files, flags]) => ({
  name: `saved schema of ${name}`,
  input: files,
  save: async ({ command, file }) =>
    JSON.parse((await command(["schema", ...writeFiles(file, files), ...flags])).stdout),
  run: async ({ node, file }, schema) => tableOutcome(await node.readTable(writeFiles(file, files), schema)),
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
  ...TOKEN_LISTS.map(tokenSchemaCase),
  ...since(2, [
    ...FILES_SINCE_2.map(schemaCase),
    ...FILES_SINCE_2.map(planCase),
    ...TOKEN_LISTS_SINCE_2.map(tokenSchemaCase),
    ...SEVERAL_FILES.map(severalFilesSchemaCase),
    hashCase("lrc", "string"),
    hashCase("lrc", "category"),
  ]),
];
