// Converted files and their rejects. What counts is the types and values that they read back as, not their bytes.
import { readFileSync } from "node:fs";
import { arrowFileOutcome, csvRecords, parquetFileOutcome, tableOutcome } from "../outcome.js";
import { commandCase, since, writeFiles } from "./kinds.js";
import { FULL, LOGS, QUOTED, REPORT, SALES, SPELLED_CSV, TYPED, TYPED_CSV } from "./samples.js";

/** How readers other than numlane see each format. `JSON.parse` would round long numbers, so JSON stays text. */
const READERS = { arrow: arrowFileOutcome, parquet: parquetFileOutcome, csv: csvRecords, jsonl: String };
const FORMATS = Object.keys(READERS);
const FORMULAS = "t,n\n=1,-5\n-2+cmd,2\n@x,3\n+a(),4\n";
const SIGNED_TEXT = "t,n\n-,1\n-5%,2\n+43 660 1001,3\n-€5,4\nx,5\n";
const HIDDEN_FORMULAS = 't,n\n"\n=1",1\n＝1,2\n＋a,3\n－a,4\n＠a,5\n';
const QTY = { types: { qty: "int32" } };

/** Each has its input files, the options to convert them, and those that read the text formats back. */
const CONVERSIONS = [
  ["every type", [TYPED_CSV], TYPED, TYPED],
  ["times in seconds", ["t,d\n2024-02-29T12:00:01Z,90s\n"], { types: ["timestamp", "duration"], unit: "s" }, FULL],
  ["edges of floats", ["x,n\n-0.0,1\nNaN,2\n5e-324,3\n1.7976931348623157e308,4\n"], {}, {}],
  ["quoted lines", [QUOTED], {}, {}],
  ["full inference", [SPELLED_CSV], FULL, FULL],
  ["a keyed log", [LOGS.jsonl], {}, {}],
  ["several files that widen", ["k,v\na,1\n", "k,v,w\nb,2.5,true\n"], {}, {}],
];

const storedFileCase = (format, [name, inputs, options, readOptions]) => {
  const write = async ({ node, file, path }) => {
    const files = Object.fromEntries(inputs.map((input, at) => [`part${at}.txt`, input]));
    await node.convertFile(writeFiles(file, files), path(`out.${format}`), options);
    return readFileSync(path(`out.${format}`));
  };
  const readBack = ({ core }, bytes) => ({
    byOthers: READERS[format](bytes),
    byNumlane: format === "csv" || format === "jsonl" ? tableOutcome(core.parseTable(bytes, readOptions)) : undefined,
  });
  return {
    name: `${format} file of ${name}`,
    input: { options, inputs },
    save: async (build) => (await write(build)).toString("base64"),
    run: async (build, stored) => ({
      stored: readBack(build, Buffer.from(stored, "base64")),
      written: readBack(build, await write(build)),
    }),
  };
};

const convertCase = (name, input, output, format, options) => ({
  name: `convertFile ${name}`,
  input: { output, options, input },
  run: async ({ node, file, path }) => {
    const rejects = options?.rejects && path(options.rejects);
    const { rows, rejected, notes } = await node.convertFile(file(input), path(output), { ...options, rejects });
    return {
      counts: [rows, rejected],
      hasNotes: Array.isArray(notes),
      output: READERS[format](readFileSync(path(output))),
      rejects: rejects && readFileSync(rejects, "latin1"),
    };
  },
});

const rejectsCommandCase = (format) => ({
  name: `command convert to ${format} with rejects`,
  input: SALES,
  run: async ({ command, path }) => {
    const args = ["convert", "-", "--types", "qty=int32", "-o", `out.${format}`, "--rejects", "bad.csv"];
    const { status } = await command(args, SALES);
    const output = READERS[format](readFileSync(path(`out.${format}`)));
    return { status, output, rejects: readFileSync(path("bad.csv"), "utf8") };
  },
});

export const WRITTEN_CASES = since(2, [
  ...FORMATS.flatMap((format) => [
    ...CONVERSIONS.map((conversion) => storedFileCase(format, conversion)),
    convertCase(`to ${format} with rejects`, SALES, "out.data", format, { ...QTY, to: format, rejects: "bad.csv" }),
    rejectsCommandCase(format),
  ]),
  ...FORMATS.map((format) => convertCase(`of an access log to ${format}`, LOGS.combined, `out.${format}`, format)),
  ...Object.entries({ ndjson: "jsonl", feather: "arrow", ipc: "arrow" }).map(([ending, format]) =>
    convertCase(`by the ending ${ending}`, REPORT, `out.${ending}`, format),
  ),
  convertCase("with an unknown ending", SALES, "out.data", "csv"),
  convertCase("with failures as null", SALES, "out.csv", "csv", QTY),
  convertCase("with formulas guarded", FORMULAS, "out.csv", "csv"),
  convertCase("with signs that start no formula", SIGNED_TEXT, "out.csv", "csv"),
  convertCase("with formulas after a line feed or a full-width sign", HIDDEN_FORMULAS, "out.csv", "csv"),
  convertCase("with raw text", FORMULAS, "out.csv", "csv", { rawText: true }),
  convertCase("with rejects of several lines", QUOTED, "out.csv", "csv", {
    types: { note: "int8" },
    rejects: "bad.csv",
  }),
  convertCase("with rejects of a log", '{"a":1}\nnot JSON\n{"a":3}\n', "out.jsonl", "jsonl", { rejects: "bad.log" }),
  convertCase("with nothing to reject", SALES, "out.csv", "csv", { rejects: "bad.csv" }),
  commandCase("convert to CSV", "convert data.txt --to csv", FORMULAS, csvRecords),
  commandCase("convert to CSV with raw text", "convert data.txt --to csv --raw-text", FORMULAS, csvRecords),
  commandCase("convert to Parquet", "convert data.txt --to parquet", REPORT, parquetFileOutcome),
]);
