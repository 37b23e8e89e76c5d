// Token lists, single tokens, and the operations on columns.
import { cutEvery, latin1 } from "../../support/helpers.js";
import { joinedOutcome } from "../outcome.js";
import { callCase, listCase, optionCases, tokenCase } from "./kinds.js";
import { lines, TYPE_SAMPLES, TYPES } from "./samples.js";

const NUMBERS =
  `0|-0|+5|007| 42 |−3|127|128|-129|256|32768|65536|2147483648|4294967296|9007199254740993|9223372036854775808|18446744073709551616|100.00|1e3|.5|5.|2.5|-3.5|1E-7|NaN|-inf|Infinity||NA|null|-|\\N|12abc|1 2|0x1F|١٢٣|１２|true|False`.split(
    "|",
  );
const FLOATS =
  `0.1|5e-324|2.2250738585072011e-308|1.7976931348623157e308|1e309|3.4028236e38|16777217|1.00000005960464477539062501|0.1234567890123456789|9007199254740993.0|1e23`.split(
    "|",
  );
const TIMES =
  `2024-02-29|2023-02-29|2024-02-29T12:30|2024-02-29 12:30:45.123+01:00|20240229T123045Z|[29/Feb/2024:12:30:45 +0100]|2024-02-29T12:30:45 UTC|2016-12-31T23:59:60Z|1500-01-01|1969-12-31T23:59:59.999999999Z|soon`.split(
    "|",
  );
const DURATIONS = "1m30s|32.6ms|250µs|250us|-1.5h|0|1ns|5|3000000h|soon".split("|");
const GROUPED = "1234|1,234|1.234|1,234.5|1.234,5|12,34,567|1 234,5|1\u202f234|1’234.5|1'234|1,2|-0,5".split("|");
const SPELLED =
  "12|+5| 7|-1|1.5|1e3|NaN|NA|0x1F|#1F|0o17|017|0b11|1_000|5L|5n|1.5f|2d|$1,200.50|(12.50)|12.50-|5 €".split("|");
const HALVES = "0.5|1.5|2.5|-0.5|-1.5|-2.51|1.25|1.35|127.5|3".split("|");
const DIGITS = "0|101|ff|FF|0xff|-10|z|null|777|ACGT".split("|");

const sampleCase = (operation, act) => (type) => ({
  name: `${operation} ${type}`,
  input: TYPE_SAMPLES[type],
  run: ({ core }) => act(core, core.parse(TYPE_SAMPLES[type].join("\n"), type)),
});

const text = (bytes) => Buffer.from(bytes).toString();
const MANY = lines(20_000, (row) => (row % 997 === 5 ? "bad" : ((row * 2654435761) % 2 ** 31) >> (row % 31)));
const ROUNDINGS = ["exact", "trunc", "floor", "ceil", "halfExpand", "halfEven"];

function convertToEveryType(core, column) {
  const outcome = (type) => {
    try {
      const converted = core.convert(column, type);
      return [converted.toArray(), converted.problems.map(({ index, code }) => `${index} ${code}`)].flat();
    } catch (error) {
      return error.name;
    }
  };
  return Object.fromEntries([...TYPES, "auto"].map((type) => [type, outcome(type)]));
}

export const TOKEN_CASES = [
  ...[...TYPES, "auto"].map((type) => listCase(`numbers as ${type}`, NUMBERS, type)),
  ...["float32", "float64"].map((type) => listCase(`hard floats as ${type}`, FLOATS, type)),
  ...optionCases("unit", ["s", "ms", "us", "ns"], TIMES, ["timestamp"]),
  ...optionCases("unit", ["s", "ms", "us", "ns"], DURATIONS, ["duration"]),
  ...optionCases("syntax", ["lenient", "strict", "literal", "accounting"], SPELLED, ["int32", "float64", "decimal"]),
  ...optionCases("locale", ["en-US", "de-DE", "en-IN", "fr-FR", "de-CH"], GROUPED, ["int32", "float64"]),
  ...optionCases("decimal", [","], GROUPED, ["float32", "bigdecimal"]),
  ...optionCases("group", [",", " ", "'"], GROUPED, ["decimal"]),
  ...optionCases("round", ROUNDINGS, HALVES, ["int8"]),
  ...optionCases("round", ROUNDINGS, HALVES, ["decimal"], { scale: 1 }),
  ...optionCases("radix", [2, 8, 16, 36], DIGITS, ["int32", "bigint"]),
  ...optionCases("alphabet", ["ACGT"], DIGITS, ["uint64"]),
  ...optionCases("missing", [["NA", -99], []], ["NA", "-99", "-99.0", "null", "", "1"], ["int32", "string"]),
  ...["int8", "float64"].map((type) => tokenCase(`${type} with a fill`, "1\n\nx", type, { fill: -1 })),
  ...Object.entries({
    booleans: "true|FALSE|NA",
    "small integers": "1|-2||3",
    "long integers": "1|9007199254740993",
    "huge integers": "1|9007199254740993|123456789012345678901234567890",
    "integers and fractions": "1|2.5|1e3|NaN",
    "a fraction and a long integer": "0.5|9007199254740993",
    "padded codes": "00601|30301",
    "no values": "NA||null",
    "many digits": "0.1234567890123456789|1",
  }).map(([name, tokens]) => listCase(`inference of ${name}`, tokens.split("|"), "auto")),
  tokenCase("empty token list", "", "int32"),
  tokenCase("tokens with mixed line ends", "\ufeff1\r\n2\r3\n\n4\n", "int16"),
  tokenCase("tokens with a separator", "1,2\n3,,x", "int32", { separator: "," }),
  tokenCase("tokens with white space and comments", "# ids\n1  2\t3\n", "int32", {
    separator: "whitespace",
    comment: "#",
  }),
  tokenCase("tokens in an array", ["1", null, "", "x", "2\n"], "int32"),
  tokenCase("packed tokens", { bytes: latin1("12x345"), offsets: Int32Array.of(0, 2, 3, 3, 6) }, "int32"),
  tokenCase("tokens in an ArrayBuffer", latin1("1\n2").buffer, "uint8"),
  tokenCase("tokens in UTF-16", Buffer.from("\ufeff1\nx\n3", "utf16le"), "int32"),
  tokenCase("tokens in a stated code page", latin1("caf\xe9\n\xa35"), "string", { encoding: "windows-1252" }),
  tokenCase("tokens in Shift JIS", latin1("\x93\xfa\x96\x7b\n1"), "string", { encoding: "shift_jis" }),
  tokenCase("tokens that are not UTF-8", latin1("a\n\xff\xfe\xfd\nb"), "category", { encoding: "utf-8" }),
  tokenCase("tokens into an array", "1\nx\n3", "int32", { into: new Int32Array(5) }),
  tokenCase("tokens into too short an array", "1\n2", "int32", { into: new Int32Array(1) }),
  tokenCase("tokens with few problems kept", "a\nb\nc", "int32", { maxProblems: 2 }),
  tokenCase("tokens past the default number of problems", "x\n".repeat(150), "int32"),
  tokenCase("tokens that throw", "1\n300", "uint8", { onError: "throw" }),
  tokenCase("tokens past the record limit", `1\n${"2".repeat(5000)}\n`, "string", { maxRecordBytes: 100 }),
  tokenCase("tokens after an abort", "1", "int8", { signal: AbortSignal.abort() }),
  tokenCase("tokens of an unknown type", "1", "int7"),
  tokenCase("tokens with an unknown option", "1", "int8", { colour: 1 }),
  tokenCase("tokens with a bad radix", "1", "int8", { radix: 99 }),
  ...["int32", "float64", "auto"].map((type) => tokenCase(`many tokens as ${type}`, MANY, type)),
  ...["int64", "category"].map((type) =>
    callCase(`token stream of ${type}`, (core) =>
      joinedOutcome(core.parseStream(cutEvery(latin1(MANY), 4099), type, { maxProblems: Infinity })),
    ),
  ),
  callCase("one token", (core) => [core.parseOne("ff", "uint8", { radix: 16 }), core.tryParse(null, "int8")]),
  callCase("one bad token", (core) => core.parseOne("300", "uint8")),
  callCase("one missing token", (core) => core.parseOne("NA", "int8")),
  callCase("narrowest types", (core) => [...NUMBERS, ...FLOATS].map((token) => core.inferType(token))),
  ...TYPES.map(sampleCase("summarize", (core, column) => core.summarize(column))),
  ...TYPES.map(sampleCase("format", (core, column) => text(core.format(column)))),
  ...TYPES.map(sampleCase("convert", convertToEveryType)),
  callCase("convert with rounding", (core) =>
    ROUNDINGS.map((round) => core.convert(core.parse(HALVES, "float64"), "int8", { round }).toArray()),
  ),
  callCase("format with options", (core) =>
    [{ radix: 16, separator: "," }, { alphabet: "ACGT" }, { separator: "whitespace" }].map((options) =>
      text(core.format(core.parse("255\n\n-16", "int32"), options)),
    ),
  ),
];
