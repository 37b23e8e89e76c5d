// Inputs that the first release misreads or refuses, and their near neighbours, which a correction must leave alone.
import { chmodSync, statSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { latin1 } from "../../support/helpers.js";
import { commandCase, fileCase, PRINTS, splitCase, tableCase, tokenCase } from "./kinds.js";
import { lines, REQUEST, SALES } from "./samples.js";

const nginx = (pattern) => ({ format: "nginx", pattern });
const LIST_BESIDE_FRACTIONS = 'id,secs,tags\n1,1.250,"1,2"\n2,2.500,3\n3,3.750,5';
const BLANK_UNDER_TEXT = "name,score\nann,absent\n\nbo,ill\ncy,5\ndi,6";
const CUT_LOG = `192.0.2.1 ${REQUEST}\n192.0.2.1 ${REQUEST.replace(/17 .*/, "12")}`;
const SORTABLE = { sortable: true, types: { a: "int8" } };
const PROSE = "It was a dark night.\nThe rain fell.\n";

const TABLES = [
  ["extra empty field that hides a shift", "id,price,qty,note\n1,950,2,\n2,1,200,3,\n3,80,4,"],
  [
    "run of shifted rows that alone fill the last column",
    `id,price,qty,note\n${"1,950,2,\n".repeat(100)}${"2,1,200,3,\n".repeat(16)}`,
  ],
  ["extra empty field on every row", "x,y\n1,2,\n3,4,"],
  ["quoted list beside fractions", LIST_BESIDE_FRACTIONS],
  ["quoted list beside declared fractions", LIST_BESIDE_FRACTIONS, { types: { secs: "float64" } }],
  ["quoted list among many fractions", `${LIST_BESIDE_FRACTIONS}\n${"4,1.125,6\n".repeat(50_000)}`],
  ["points that may be thousands", "k;n\na;12.500\nb;980\nc;1.000"],
  ["coordinates beside decimal commas", "lat;price\n48.137;1,50\n52.520;2,25"],
  ["one column with a stated decimal comma", "1,5\n2,25\n3,75", { decimal: "," }],
  ["amount with more digits than a double", "amt\n12345678901234567.89\n1.5"],
  ["number too small for a double", "amt\n1e-400"],
  ["long integer with a zero fraction", "id\n1234567890123456789.0"],
  ["no header and an empty cell", "Ann,1920,1998\nBob,1931,\nCy,1900,1980"],
  ["years as names", "region,1990,2000,2015\nn,1.5,2.5,3.5\ns,4.5,5.5,6.5"],
  ["one year as a name", "state,2022\nAL,-29.17\nAK,-14.6\nAZ,-7.2"],
  ["bad first cell in a declared column", "12x\n1\n2\n3", { types: "int32" }],
  ["detection limit in the first row", "s1,<0.5\ns2,1.5\ns3,6"],
  ["blank line under the first row", BLANK_UNDER_TEXT],
  ["blank line under the first row with a stated header", BLANK_UNDER_TEXT, { header: true }],
  ["comment above the header", "# made by tool, v2\nx,y\n1,2\n3,4"],
  ["Matrix Market comments", "%%MatrixMarket matrix\n% id: 35\n2 2 2\n1 1 0.5\n2 2 1.5"],
  ["names in a comment", "# x y\n1 2\n3 4"],
  ["account details above the header", "Account,12345\nCurrency,EUR\n\ndate,amt\n2024-01-01,5\n2024-01-02,6"],
  ["row of units", "time,temp\ns,degC\n0,20.5\n1,20.7"],
  ["repeated header", "id,v\n1,2.5\nid,v\n2,3.5"],
  ["row of totals", "item,qty\na,1\nb,2\nTotal,3"],
  ["header one name short", "ctl\ttrt\ngeneA\t10\t12\ngeneB\t20\t25"],
  ["blank quoted extra field", 'a;b\n1;2;"\n"\n3;4;"\n"'],
  ["quotes escaped by backslashes", 'id,note,n\n1,"say \\"hi\\"",5\n2,"pipe 12\\"",6\n3,"x",7'],
  ["quoted path that ends in a backslash", 'p,n\n"C:\\tmp\\",1'],
  ["single quotes", "1,'di4.wav',4\n2,'a, b.wav',5\n3,'c.wav',6"],
  ["delimiter of two characters", "1::10::5\n1::20::3", { delimiter: "::" }],
  ["hash sign as delimiter", "a#b#Main St, 6#1\nc#d#High St#2"],
  ["stray quotes that swallow rows", 'id\ttitle\tn\n1\t"Open\t5\n2\tplain\t6\n3\tPipe 12"\t7\n4\tz\t8'],
  ["delimiter lost before a quote", 'id,name,text\n1,Hat,"warm, dry"\n2,Cap"light, thin"'],
  ["inch mark", 'id,name\n1,9" pan\n2,lid'],
  ["quote that never closes", 'a,b\n1,x\n2,"y\n3,z\n4,w'],
  ["unstated Windows-1252", latin1("name,price\nJos\xe9,\xa35")],
  ["unstated Russian code page", latin1("name,n\n\xcc\xee\xf1\xea\xe2\xe0,5")],
  ["unstated Japanese code page", latin1("name,n\n\x93\xfa\x96\x7b\x8c\xea,5")],
  ["cell that looks hexadecimal", "house\n12\n16a\n7"],
  ["rows that are all too long", `a,b,c\n${"1,2,3,4,5\n".repeat(120)}`, { header: true, skipRows: 0 }],
];

/** Without an option that asks for more, these keep their released reading. */
const SPELLINGS = [
  ["percentages", "share\n22.69%\n7%\n0.07%"],
  ["dashes for no value", "team,p\nA,0.5\nB,--\nC,0.25"],
  ["dated areas with a point for no value", "day;name;km2\n31.12.2015;Land;357385,71\n31.12.2015;Ort;."],
  ["one typo among numbers", `n\n${lines(500, (row) => row)}12O5`],
  ["dates with the day first", "d\n01/02/2024\n25/02/2024"],
  ["dates with the month first", "d\n01/02/2024\n02/25/2024"],
  ["dates in either order", "d\n01/02/2024\n03/04/2024"],
  ["distant dates", "d\n1650-03-01\n9999-12-31"],
  ["version numbers", "v\n1.2.3\n1.10.12"],
  ["an address", "ip\n10.1.12.20"],
  ["scores", "score\n3-1\n2-2"],
];

const AMOUNTS = {
  "de-CH": ["CHF\u00a01’234.50", "CHF-1’234.50"],
  "pt-BR": ["R$\u00a01.234,50", "-R$\u00a01.234,50"],
  sv: ["1\u00a0234,50\u00a0kr", "−1\u00a0234,50\u00a0kr"],
  pl: ["1234,50\u00a0zł", "-12\u00a0345,50\u00a0zł"],
};

const LOGS = [
  ["virtual host before the address", `example.com:80 192.0.2.1 ${REQUEST}`],
  ["virtual host with combined stated", `example.com:80 192.0.2.1 ${REQUEST}`, { format: "combined" }],
  ["syslog prefix", `Jan 12 00:00:00 web1 nginx: 192.0.2.1 ${REQUEST}`],
  ["container prefix", '2026-01-02T00:00:00Z stdout F {"ms":5}\n'.repeat(2)],
  ["prose as jsonl", PROSE, { format: "jsonl" }],
  ["prose as logfmt", PROSE, { format: "logfmt" }],
  ["decimal comma in JSON", '{"id":1,"price":19,75}'],
  ["JSON number with a locale", '{"t":1.250}', { locale: "de-DE" }],
  ["dotted and nested JSON keys that collide", '{"a.b":1,"a":{"b":2}}'],
  ["empty JSON string", '{"n":1,"referer":""}'],
  ["field after the combined format", `192.0.2.1 ${REQUEST} 0.123`],
  ["field after the common format", `192.0.2.1 ${REQUEST.replace(/17 .*/, "17 1234")}`],
  ["method with a hyphen", `192.0.2.1 ${REQUEST.replace("GET", "M-SEARCH")}`],
  ["quoted logfmt key", 'status=200 "the query"="a status=500 b"'],
  ["Go escapes in logfmt", 'n=1 msg="bell\\a \\U0001F600"'],
  ["unquoted spaces in logfmt", "time=2026-01-02 13:45:10 msg=disk full n=1"],
  ["unquoted list in logfmt", "up=0.100 : 0.200", { format: "logfmt" }],
  [
    "upstream lists between commas",
    "502,502, 502,0.000, 0.000,0.001",
    nginx("$status,$upstream_status,$upstream_response_time,$request_time"),
  ],
  ["IPv6 address before a port", "2001:db8::1:443", nginx("$remote_addr:$remote_port")],
  ["space in a logged path", "/a b 200", nginx("$uri $status")],
  ["log_format in double quotes", "::1 200", nginx('log_format main "$remote_addr $status";')],
  ["log_format with a comment", "::1 200", nginx("log_format main '$remote_addr ' # who's there\n  '$status';")],
  ["log_format without escapes", "200 C:\\new", nginx("log_format main escape=none '$status $uri';")],
  ["W3C log", "#Version: 1.0\n#Fields: date time sc-status sc-bytes\n2026-01-02 10:00:00 200 512"],
];

const PACKED_STARTS = { bzip2: "BZh91AY&SY", xz: "\xfd7zXZ\0\0\x04", zstd: "\x28\xb5\x2f\xfd\x04\x58" };

export const HARD_CASES = [
  ...[...TABLES, ...LOGS].map((parts) => tableCase(...parts)),
  ...SPELLINGS.map(([name, input]) => tableCase(`${name} by default`, input)),
  ...Object.entries(AMOUNTS).map(([locale, amounts]) =>
    tokenCase(`amounts in ${locale}`, amounts, "decimal", { locale, syntax: "accounting" }),
  ),
  tokenCase("seconds as a timestamp by default", "1700000000.123", "timestamp"),
  tokenCase("seconds as a timestamp with an epoch", "1700000000.123", "timestamp", { epoch: "s" }),
  tokenCase("Korean extended character", latin1("\x8c\x63"), "string", { encoding: "windows-949" }),
  tokenCase("nulls before an array's values", [...Array(300).fill(null), ...Array(1000).fill("12345")], "int32"),
  tokenCase(
    "ever smaller big decimals",
    lines(60, (row) => `1e-${row + 1}`),
    "bigdecimal",
  ),
  tokenCase("bad cells in a code page", latin1("\xe9\n".repeat(300)), "int32", {
    encoding: "windows-1252",
    maxProblems: Infinity,
  }),
  ...Object.entries(PACKED_STARTS).map(([name, start]) => fileCase(`${name} file`, latin1(`${start}a,b\n1,2\n`))),
  fileCase(
    "gzip member after zero padding",
    Buffer.concat([gzipSync("a,b\n1,2\n"), Buffer.alloc(8), gzipSync("3,4\n")]),
  ),
  fileCase("log cut in its last number", CUT_LOG),
  splitCase("log cut in its last number in splits", CUT_LOG, 3),
  fileCase("sortable text with one declared column", "a,b\n127,133", SORTABLE),
  splitCase("sortable text with one declared column in splits", "a,b\n127,133", 2, SORTABLE),
  commandCase("check of prose as jsonl", "check data.txt --format jsonl", PROSE, PRINTS.places),
  commandCase("SQL for a system column's name", "schema data.txt --sql", "xmin,n\n1,2\n"),
  commandCase("stats of one long integer", "stats data.txt --json", `t\n${"1445680800424\n".repeat(3)}`),
  {
    name: "command convert onto an existing file",
    input: "an output file of mode 666",
    run: async ({ command, file }) => {
      const output = file("", "out.jsonl");
      chmodSync(output, 0o666);
      const { status } = await command(["convert", "-", "-o", output], SALES);
      return { status, mode: (statSync(output).mode & 0o777).toString(8) };
    },
  },
];
