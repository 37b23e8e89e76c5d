// Ordinary tables and logs, whole and as streams.
import { gzipSync } from "node:zlib";
import { bytes, cutEvery, latin1 } from "../../support/helpers.js";
import { joinedOutcome } from "../outcome.js";
import { tableCase } from "./kinds.js";
import * as samples from "./samples.js";

const { LARGE, LARGE_CSV, LOGS, logOptions, NGINX, QUOTED, REPORT, REQUEST, SALES, TYPED, TYPED_CSV } = samples;

const BODY = [
  ["1", "Ann", "2.5", "true"],
  ["2", "Bo", "-0.25", "false"],
  ["3", "Cy", "1e3", "true"],
];
const NAMES = ["id", "name", "score", "ok"];
const HEADINGS = {
  "a header": [NAMES],
  "no header": [],
  "a quoted header": [NAMES.map((name) => `"${name}"`)],
  "a title": [["Results"], [], NAMES],
};
const DELIMITERS = { commas: ",", semicolons: ";", tabs: "\t", bars: "|", spaces: "  ", "padded commas": ", " };

const DIALECTS = Object.entries(DELIMITERS).flatMap(([dialect, delimiter]) =>
  Object.entries(HEADINGS).map(([heading, rows]) => [
    `${dialect} and ${heading}`,
    [...rows, ...BODY].map((row) => `${row.join(delimiter)}\n`).join(""),
  ]),
);

const TABLES = [
  ["every type", TYPED_CSV, TYPED],
  ["inferred types", SALES],
  ["a title and decimal commas", REPORT],
  ["quotes and CRLF", QUOTED],
  ["CR line ends", "a,b\r1,2\r3,4"],
  ["a byte-order mark", "\ufeffa,b\n1,é\n"],
  ["UTF-16", Buffer.from("\ufeffa\tb\r\n1\té\r\n", "utf16le")],
  ["a stated code page", latin1("a,b\n1,caf\xe9\n"), { encoding: "windows-1252" }],
  ["one broken byte", Buffer.concat([bytes("a,b\n1,é\n2,ü\n3,"), latin1("\xff\n")])],
  ["a sep line", "sep=;\na;b\n1,5;2\n"],
  ["nothing", ""],
  ["a header alone", "a,b,c\n"],
  ["one row of numbers", "1,2,3"],
  ["one column and a blank line", "n\n1\n\n3\n"],
  ["numbers alone", "1,2,3\n4,5,6\n7,8,9\n"],
  ["text alone", "name,city\nAnn,Graz\nBo,Lima\n"],
  ["repeated and empty names", "a,a, b ,,__proto__\n1,2,3,4,5\n"],
  ["an unnamed index", ",x,y\n0,1.5,2\n1,2.5,3\n"],
  ["blank lines", "a,b\n\n1,2\n\n\n3,4\n\n"],
  ["a delimiter after every row", "a,b,\n1,2,\n3,4,\n"],
  ["missing markers", "n,s\n1,NA\nNA,x\nnull,\n-,y\n"],
  ["codes, dates and shares", "zip,day,share,paid\n00601,2024-02-29,12.5%,yes\n30301,2024-03-01,7%,no\n"],
  ["quoted thousands", 'k,n\na,"1,234.50"\nb,"12,000.25"\n'],
  ["unsettled numbers", "id;w\n1;1,234\n2;2,000\n"],
  ["apostrophes", "id,text\n1,it's\n2,'80s\n3,rock 'n' roll\n"],
  ["hash signs in cells", "id,colour\n1,#fff\n2,#000\n"],
  ["aligned columns", "  PID  CPU CMD\n    1  0.5 init\n  204 12.0 node\n"],
  ["ragged rows", "a,b,c\n1,2,3\n4,5\n6,7,8,9\n1,2,3\n4,5,6\n"],
  ["ragged rows kept", "a,b,c\n1,2,3\n4,5\n6,7,8,9\n1,2,3\n", { ragged: "keep" }],
  ["empty rows", "a,b\n1,2\n,\n3,4\n"],
  ["empty rows skipped", "a,b\n1,2\n,\n3,4\n", { emptyRows: "skip" }],
  ["a stated delimiter and quote", "a:b\n1:'x:y'\n", { delimiter: ":", quote: "'" }],
  ["no quote", 'a,b\n1,"x\n2,y"\n', { quote: null }],
  ["a header stated", "1,2\n3,4\n", { header: true }],
  ["a header denied", SALES, { header: false }],
  ["given names", "1,2\n3,4\n", { header: ["x", "y"] }],
  ["rows skipped and limited", `a,b,c\n${SALES}`, { skipRows: 1, maxRows: 2 }],
  ["comments", "# one\na,b\n1,2\n# two\n3,4\n", { comment: "#" }],
  ["trimming", "a,b\n x ,1\ny, 2\n", { trim: true }],
  ["no trimming", "a, b\n1, x\n2, y\n", { trim: false }],
  ["chosen columns", SALES, { columns: ["qty", 0] }],
  ["an unknown column", SALES, { columns: ["nope"] }],
  ["types by position", SALES, { types: ["category", { type: "decimal", scale: 3 }, "int8"] }],
  ["one type for all", SALES, { types: "float32", maxProblems: 2, fill: 0 }],
  ["options by column", "h,n\nff,-99\n10,5\n", { types: { h: { type: "uint8", radix: 16 }, n: { missing: [-99] } } }],
  ["a locale", "a;b\n1.234;5,5\n", { locale: "de-DE" }],
  ["a failure thrown", SALES, { types: { qty: "int8" }, onError: "throw" }],
  ["too long a record", `a,b\n1,${"x".repeat(5000)}\n`, { maxRecordBytes: 100 }],
  ["a JSON array", '[{"a":1},\n{"a":2}]'],
  ["late widening", `a,b,c\n${"1,2,3\n".repeat(3000)}2.5,9007199254740993,x\n`],
];

const LOG_TABLES = [
  ...Object.entries(LOGS).map(([format, log]) => [`${format} lines`, log, logOptions(format)]),
  ["the common format", '::1 - - [10/Oct/2000:13:55:36 -0700] "GET /a HTTP/1.0" 304 -\n'],
  ["chosen combined columns", LOGS.combined, { format: "combined", columns: ["time", "bytes"], unit: "s" }],
  [
    "a handshake for a request",
    `192.0.2.1 ${REQUEST.replace("GET /a HTTP/1.1", "\\x16\\x03")}\n`,
    { format: "combined" },
  ],
  ["a cut combined line", `${LOGS.combined}192.0.2.1 ${REQUEST.slice(0, 40)}\n${LOGS.combined}`],
  ["a pasted nginx directive", LOGS.nginx, { format: "nginx", pattern: `log_format main '${NGINX.pattern}';` }],
  ["declared logfmt keys", LOGS.logfmt, { format: "logfmt", types: { took: "duration" }, unit: "us" }],
  ["chosen JSON keys", LOGS.jsonl, { format: "jsonl", columns: ["a", "id", "absent"] }],
  ["a cut JSON line", '{"a":1,"b":2}\n{"a":3,"b":4\n{"a":5,"b":6}\n'],
];

const streamCase = (name, input, size, options) => ({
  name: `stream of ${name}`,
  input: { options, input },
  run: ({ core }) => joinedOutcome(core.parseTableStream(cutEvery(bytes(input), size), options)),
});

export const TABLE_CASES = [
  ...[...DIALECTS, ...TABLES].map(([name, ...rest]) => tableCase(`table with ${name}`, ...rest)),
  ...LOG_TABLES.map(([name, ...rest]) => tableCase(`log with ${name}`, ...rest)),
  tableCase("table that is still packed", gzipSync("a,b\n")),
  ...Object.entries(LOGS).map(([format, log]) => streamCase(format, log, 50, { ...logOptions(format), format })),
  streamCase("every type", TYPED_CSV, 7, TYPED),
  streamCase("a report", REPORT, 3),
  streamCase("a stated dialect", QUOTED, 1, { delimiter: ",", header: true, skipRows: 0, decimal: "." }),
  streamCase("a large table", LARGE_CSV, 65_537, LARGE),
];
