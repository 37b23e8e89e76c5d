// The command: every flag and exit status, and all output that is meant for programs.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { latin1 } from "../../support/helpers.js";
import { arrowFileOutcome } from "../outcome.js";
import { commandCase, PRINTS, since } from "./kinds.js";
import * as samples from "./samples.js";

const { APACHE, APACHE_LOG, LOGS, NGINX, PREFIXES, prefixed, QUOTED, REPORT, SALES, SPELLED_CSV, TYPED, TYPED_CSV } =
  samples;
const { prose, json, jsonLines, places } = PRINTS;
const EVERY_TYPE = `--options ${JSON.stringify(TYPED)}`;

/** Flags share a run to save time, and each of them changes what it prints. */
const flagCase = (name, flags, input) => commandCase(name, `convert data.txt --to jsonl ${flags}`, input);
const optionsCase = (...parts) => ({ ...commandCase(...parts), mayGrow: true });

/** Full inference may come to know more markers for no value. */
const withoutMarkers = (stdout) => JSON.parse(stdout, (key, value) => (key === "missing" ? undefined : value));

export const COMMAND_CASES = [
  commandCase("help", "--help", "", prose),
  commandCase("short help", "-h", "", prose),
  commandCase("version", "--version", "", (stdout) => /^\d+\.\d+\.\d+/.test(stdout)),
  commandCase("unknown", "frobnicate data.txt", SALES),
  commandCase("with an unknown flag", "stats data.txt --colour", SALES),
  commandCase("with a bad value", "stats data.txt --radix many", SALES),
  commandCase("with no such file", "check absent.csv", ""),
  commandCase("stats for people", "stats data.txt --types qty=int8", SALES, prose),
  commandCase("stats of every type", `stats data.txt --json ${EVERY_TYPE}`, TYPED_CSV, json),
  commandCase(
    "stats of inferred types",
    "stats data.txt --json --threads 2",
    "d,p,n\n2024-02-29,5%,1\n2024-03-01,7%,2.5\n",
  ),
  commandCase("stats of a packed log", "stats - --json", gzipSync(LOGS.combined), json),
  commandCase("stats of tokens", "stats - --json --tokens int64 --separator whitespace", "1 2 x 3"),
  commandCase("check that passes", "check data.txt", SALES),
  commandCase("check that fails", "check data.txt --types int8,auto,int8 --max-problems 2", SALES, places),
  commandCase("with failures thrown", "stats data.txt --types qty=int8 --on-error throw", SALES),
  commandCase("with a record limit", "check data.txt --max-record-bytes 100", `a,b\n1,${"x".repeat(5000)}\n`),
  commandCase("with limits that hold", "check data.txt --max-record-bytes 100 --on-error flag", SALES),
  optionsCase("schema of a report", "schema data.txt", REPORT, json),
  optionsCase("schema of a log", "schema -", LOGS.logfmt, json),
  optionsCase("schema of tokens", "schema - --tokens decimal --fill 0", "1.5\n2.25\n", json),
  optionsCase("plan", "plan data.txt --parts 3", QUOTED, jsonLines),
  commandCase("schema as SQL", `schema data.txt --sql ${EVERY_TYPE}`, TYPED_CSV),
  commandCase("convert to Arrow", "convert data.txt --to arrow", REPORT, arrowFileOutcome),
  flagCase("convert of every type", EVERY_TYPE, TYPED_CSV),
  flagCase(
    "with dialect flags",
    "--format csv --delimiter : --quote ' --header x,y --skip-rows 1 --max-rows 2 --comment ! --encoding latin1 --trim",
    latin1("0:0\n1:'a:b'\n!no\n2: \xe9 \n3:c\n"),
  ),
  flagCase(
    "with row flags",
    "--delimiter tab --quote none --no-header --ragged keep --empty-rows skip --no-trim --columns 1,column1",
    'a\tb\n"c\t d \n\t\ne\n',
  ),
  flagCase(
    "with number flags",
    "--header --decimal , --group . --missing -99,x --syntax accounting --round ceil --scale 1 --types decimal",
    "1;2\n(1.200,55);-99\n3,01;x\n",
  ),
  flagCase(
    "with a locale and a unit",
    "--locale de-DE --unit s --types t=timestamp --maxRows 1",
    "n;t\n1.234;2024-02-29\n1;\n",
  ),
  flagCase("with a radix", "--tokens int32 --radix 16 --separator ,", "ff,10"),
  flagCase("with sortable text", "--tokens int8 --sortable --alphabet ACGT", "CTTT\nGACC\n"),
  commandCase(
    "with a pattern",
    ["convert", "-", "--to=jsonl", "--format", "nginx", "--pattern", NGINX.pattern],
    LOGS.nginx,
  ),
  {
    name: "command with a saved split and an output file",
    input: SALES,
    save: async ({ node, file }) => JSON.stringify((await node.planSplits(file(SALES), 2))[1]),
    run: async ({ command, file, path }, split) => {
      const args = ["convert", file(SALES), "--options", file(split, "part.json"), "--output", "out.jsonl"];
      return [(await command(args)).status, readFileSync(path("out.jsonl"), "utf8")];
    },
  },
  ...since(2, [
    // The table is for people, so only which rows it shows is kept.
    ...[
      ["head", "head data.txt"],
      ["head of two rows", "head - -n 2"],
    ].map(([name, args]) =>
      commandCase(
        name,
        args,
        samples.lines(12, (row) => `town${row},1`),
        (stdout) => String(stdout).match(/town\d+/g),
      ),
    ),
    commandCase("head with a bad count", "head data.txt -n many", SALES),
    commandCase("stats with full inference", "stats data.txt --json --infer full", SPELLED_CSV, json),
    commandCase("check with full inference", "check data.txt --infer full", `n\n${"1\n".repeat(20)}1O\n`, places),
    optionsCase("schema with full inference", "schema data.txt --infer full", SPELLED_CSV, withoutMarkers),
    commandCase("schema as SQL with full inference", "schema data.txt --sql --infer full", SPELLED_CSV),
    optionsCase("plan of a W3C log", "plan data.txt --parts 2", samples.W3C, jsonLines),
    flagCase("with basic inference", "--infer basic", SPELLED_CSV),
    flagCase(
      "with an escape and a footer",
      "--delimiter :: --escape \\ --skip-footer 1",
      'a::b\n1::"x\\"y"\n2::z\n3::end\n',
    ),
    flagCase("without an escape", "--escape none", 'id,note\n1,"say \\"hi\\""\n2,"a \\"b\\" c"\n3,x\n'),
    flagCase(
      "with spelling flags",
      "--date-order dmy --epoch s --true-values ja,j --false-values nein --unwrap --types d=timestamp,b=bool,z=string",
      'd;b;z\n01/02/2024;ja;="007"\n1700000000;nein;x\n',
    ),
    flagCase("with percentages", "--tokens float64 --percent", "22.69%\n5\n"),
    flagCase("with one currency", "--tokens decimal --syntax accounting --symbol $", "$5.00\n€6.00\n"),
    flagCase("with a prefix", "--format logfmt --prefix cri", prefixed(PREFIXES.cri, "n=1\nn=2\n")),
    flagCase(
      "without a prefix",
      "--format jsonl --prefix none",
      `{"n":1}\n${prefixed(PREFIXES.cri, '{"n":2}\n'.repeat(3))}`,
    ),
    commandCase("with an Apache pattern", ["convert", "-", "--to=jsonl", "--pattern", APACHE.pattern], APACHE_LOG),
  ]),
];
