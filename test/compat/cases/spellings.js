// The spellings and table options that came with the second release, stated and inferred.
import { bytes, cutEvery } from "../../support/helpers.js";
import { joinedOutcome } from "../outcome.js";
import { callCase, fileCase, listCase, optionCases, since, splitCase, tableCase, tokenCase } from "./kinds.js";
import { FULL, LARGE_CSV, LOGS, lines, REPORT, SALES, SPELLED_CSV } from "./samples.js";

const list = (text) => text.split("|");
const DATES = list(
  "2024/2/29|29.02.2024|29 Feb 2024|February 29, 2024 at 3:04 PM|29-Feb-24|Thu, 29 Feb 2024 12:30:45 GMT|2024-02-29 9:30:45.123 PST|2024-02-29 12:30 GMT+1|Thu Feb 29 2024 12:30:45 GMT+0100 (CET)|Fri, 29 Feb 2024|2024-02-29 13:00 PM|2024-02-29 12:30 IST",
);
const ORDERED = list("01/02/2024|25/02/2024|02/25/2024|1-2-2024|01/02/24|01.02.24|01/02/69|2024/02/01");
const EPOCHS = list("1700000000|1700000000.123|-1|0|2024-02-29|x");
const SHARES = list("22.69%|7 %|-0.07%|0|5|100%|x");
const AMOUNTS = list("$1,200.50|($3.00)|€6.00|USD 7|12 kg|5k|8");
const WORDS = list("Yes|NO|true|1|0|maybe|");

/** Each is one column, which full inference gives a type or rightly leaves as text. */
const INFERRED = {
  percentages: "22.69%|7%|--|0.07%",
  dollars: "$1,200.50|(12.50)|$3.00",
  euros: "1.200,50 €|19,75 €|-3,00 €",
  "Fortran exponents": "1.0D+03|2.5D-01",
  "yes and no": "yes|No|YES",
  "y and n": "y|n|y",
  "t and f": "t|f|f",
  "ISO days": "2024-02-29|2024-03-01",
  microseconds: "2024-02-29T12:00:00.000001Z|2024-03-01T00:00:00+01:00",
  nanoseconds: "2024-02-29T12:00:00.000000001Z|2024-03-01T00:00:00Z",
  "named months": "29 Feb 2024|1 Mar 2024",
  "days first": "01/02/2024|25/02/2024",
  "months first": "01/02/2024|02/25/2024",
  "dates in either order": "01/02/2024|03/04/2024",
  "distant dates": "1650-03-01|9999-12-31",
  durations: "32.6ms|1m3s|250µs",
  "markers for no value": "1|.|..|...|--|?|–|—|n.a.|nil|#DIV/0!|2",
  "wrapped codes": '="00123"|="00601"',
  "one typo": `${"12|".repeat(20)}1O`,
  "padded codes": "00123|30301",
  "phone numbers": "+15550100|+15550101",
  versions: "1.10.12|1.2.3",
  scores: "3-1|2-2",
  decades: "1990s|2000s",
  "one letter": "F|F",
  "shares and numbers": "5%|5|6%|6",
  "two currencies": "$5.00|€6.00|$7.00|€8.00",
};
const asTable = (cells) => `id\tv\n${lines(list(cells).length, (row) => `${row}\t${list(cells)[row]}`)}`;

const TABLES = [
  ["full inference", SPELLED_CSV, FULL],
  ["full inference of a report", REPORT, FULL],
  ["full inference and declared columns", SPELLED_CSV, { ...FULL, types: { day: "string", share: "category" } }],
  ["full inference and a date order", "d,n\n01/02/2024,1\n03/04/2024,2\n", { ...FULL, dateOrder: "mdy", unit: "s" }],
  ["full inference and a locale", "d;n\n01/02/2024;1.200 €\n03/04/2024;5 €\n", { ...FULL, locale: "de-DE" }],
  ["full inference of logfmt", LOGS.logfmt, FULL],
  ["basic inference stated", SPELLED_CSV, { infer: "basic" }],
  ["declared dates that show their order", "d,n\n01/02/2024,1\n25/02/2024,2\n", { types: { d: "timestamp" } }],
  ["percent for all columns", "id,share\n1,7%\n2,0.07%\n", { percent: true }],
  [
    "an epoch by column",
    "t,d\n1,1.5\n",
    { epoch: "ms", types: { t: "timestamp", d: { type: "duration", epoch: "s" } } },
  ],
  ["a footer skipped", `${SALES}Total,31.25,2\n\n`, { skipFooter: 1 }],
  ["a stated escape", 'a,b\n1,x\\,y\n2,"q\\"r"\n3,\\N\n', { escape: "\\" }],
  ["no escape", 'p,n\n"C:\\tmp\\",1\n', { escape: null }],
];

export const SPELLING_CASES = since(2, [
  listCase("spelled dates", DATES, "timestamp", { unit: "ms" }),
  listCase("dates without an order", ORDERED, "timestamp"),
  ...optionCases("dateOrder", ["dmy", "mdy", "ymd"], ORDERED, ["timestamp"]),
  ...optionCases("locale", ["en-US", "en-GB"], ORDERED, ["timestamp"]),
  ...optionCases("epoch", ["s", "ms", "us", "ns"], EPOCHS, ["timestamp", "duration"]),
  ...optionCases("percent", [true], SHARES, ["float32", "float64", "decimal", "int32"]),
  ...["$", "€"].map((symbol) =>
    tokenCase(`amounts in ${symbol} only`, AMOUNTS, "decimal", { syntax: "accounting", symbol }),
  ),
  ...optionCases("trueValues", [["yes", "1"]], WORDS, ["bool"], { falseValues: ["no", "0"] }),
  listCase("inference with words for a bool", ["Yes", "NO", "true"], "auto", {
    trueValues: ["yes"],
    falseValues: ["no"],
  }),
  tokenCase("tokens with a word in both lists", "x", "bool", { trueValues: ["x"], falseValues: ["X"] }),
  tokenCase("tokens unwrapped", '="00123"\n=1\nx', "string", { unwrap: true }),
  ...["percentages", "days first", "yes and no", "one typo"].map((name) =>
    tokenCase(`tokens of ${name} fully inferred`, list(INFERRED[name]).join("\n"), "auto", FULL),
  ),
  ...Object.entries(INFERRED).map(([name, cells]) => tableCase(`${name} fully inferred`, asTable(cells), FULL)),
  ...TABLES.map(([name, ...rest]) => tableCase(`table with ${name}`, ...rest)),
  callCase("stream with full inference", (core) =>
    joinedOutcome(core.parseTableStream(cutEvery(bytes(SPELLED_CSV), 5), FULL)),
  ),
  fileCase("file with full inference on two threads", LARGE_CSV, { ...FULL, threads: 2 }),
  splitCase("splits with full inference", SPELLED_CSV, 2, FULL),
]);
