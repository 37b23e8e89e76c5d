// Ordinary variations of an input, each against the plain input with the same number of cells.
import { parse, parseStream, parseTable, parseTableStream } from "../../dist/index.js";
import { race } from "../race.js";
import { lines } from "../random.js";
import { verdict } from "../report.js";
import { INTEGER_HEADER, integerRow, MIXED_HEADER, mixedRow } from "../samples.js";
import { badToken } from "./tokens.js";

const TOKENS = 1_000_000;
const ROWS = 500_000;

function tokens(type, token, options, end) {
  const bytes = lines(TOKENS, token, { end });
  return { run: () => parse(bytes, type, options), bytes };
}

function table(header, row, { between = ",", end, count = ROWS, options } = {}) {
  const bytes = lines(count, (random, index) => row(random, index).join(between), {
    header: header.replaceAll(",", between),
    end,
  });
  return { run: () => parseTable(bytes, options), bytes };
}

function streamed({ bytes }, size, read) {
  const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
    bytes.subarray(at * size, (at + 1) * size),
  );
  async function run() {
    let last;
    for await (const batch of read(chunks)) last = batch;
    return last;
  }
  return { run, async: true };
}

const integer = (random) => random.digits(1, 9);
const price = (random) => (random.digits(2, 8) / 100).toFixed(2);
const grouped = (text, mark) => String(text).replace(/\B(?=(\d{3})+(?!\d))/g, mark);
const german = (text) => grouped(text.replace(".", ","), ".");
const instant = (random) => new Date(1.6e12 + random.between(0, 1e8) * 1001).toISOString();
const indian = (value) => String(value).replace(/\B(?=(\d\d)*\d{3}$)/g, ",");
const fortran = (random) => Number(price(random)).toExponential(5).replace("e+", "D+0").replace("e-", "D-0");
const MARKERS = `NA N/A n/a #N/A NULL null None \\N - . .. ... -- ? – — n.a. nil
  #DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL! #SPILL!`.split(/\s+/);

/** Prices as the locale writes them, a quarter of them negative. */
function amounts(locale, currency) {
  const { format } = new Intl.NumberFormat(locale, { style: "currency", currency });
  const amount = (random) => format(price(random) * random.pick([1, 1, 1, -1]));
  return tokens("float64", amount, { locale, syntax: "accounting" });
}

const eachCell = (row, change) => (random, index) => row(random, index).map((cell) => change(cell, random));
const plainIntegers = () => tokens("int32", integer);
const plainTable = () => table(INTEGER_HEADER, integerRow);
const plainMixed = () => table(MIXED_HEADER, mixedRow);
const asIntegers = (chunks) => parseStream(chunks, "int32");
const wideHeader = Array.from({ length: 1000 }, (_, at) => `c${at}`).join();
const wideRow = (random, index) =>
  Array.from({ length: 167 }, () => integerRow(random, index))
    .flat()
    .slice(0, 1000);

const SHORT_CELLS = [
  integer,
  price,
  (random) => random.pick(["red", "green", "dark blue"]),
  (random) => instant(random).slice(0, 10),
  (random) => random.pick(["yes", "no"]),
];

/** With many columns and few rows, choosing their spellings is most of the work. */
function wideAndShort(infer, cells) {
  const names = Array.from({ length: 1700 }, (_, at) => `c${at}`);
  const row = (random) => names.map((_, at) => cells[at % cells.length](random));
  return table(names.join(), row, { count: 24, options: { infer } });
}

/** An int64 column of as many bytes as these tokens: as many cells too, unless they would have over 18 digits. */
function integersLike({ length }) {
  const digits = Math.min(Math.round(length / TOKENS) - 1, 18);
  const token = (random) => `${random.digits(9, 9)}${random.digits(9, 9)}`.slice(0, digits);
  const bytes = lines(Math.round(length / (digits + 1)), token);
  return { run: () => parse(bytes, "int64"), bytes };
}

const english = (options) => new Intl.DateTimeFormat("en-US", { timeZone: "UTC", ...options }).format;
const TIME_SPELLINGS = {
  "2024/02/29": [(date) => date.toISOString().slice(0, 10).replaceAll("-", "/")],
  "2/9/2024": [english({}), { dateOrder: "mdy" }],
  "2/9/24, 3:04 PM": [english({ dateStyle: "short", timeStyle: "short" }), { dateOrder: "mdy" }],
  "09-Feb-24": [(date) => date.toUTCString().replace(/.{5}(..) (...) ..(..).*/, "$1-$2-$3")],
  "February 9, 2024": [english({ dateStyle: "long" })],
  "in full": [english({ dateStyle: "full", timeStyle: "long" })],
  "RFC 2822": [(date) => date.toUTCString()],
  "as Go writes them": [
    (date) =>
      date
        .toISOString()
        .replace("T", " ")
        .replace(/\.?0*Z/, " +0000 UTC"),
  ],
  "epoch seconds": [(date) => String(Math.floor(date / 1000)), { epoch: "s" }],
  "epoch seconds with a fraction": [(date) => (date / 1000).toFixed(3), { epoch: "s" }],
  "epoch milliseconds": [(date) => String(date.getTime()), { epoch: "ms" }],
};

/** The plain input, and its variations, each with the most times slower that it may be. */
const FAMILIES = [
  [
    plainIntegers,
    {
      "integers, all bad": [() => tokens("int32", badToken), 5],
      "integers, CRLF": [() => tokens("int32", integer, {}, "\r\n")],
      "integers, padded": [() => tokens("int32", (random) => String(integer(random)).padStart(10))],
      "integers, half missing": [
        () => tokens("int32", (random) => random.pick(["", "NA", integer(random), integer(random)])),
      ],
      "integers, as 100.0": [() => tokens("int32", (random) => `${integer(random)}.0`)],
      "integers, grouped": [() => tokens("int32", (random) => grouped(integer(random), ","), { group: "," })],
      "integers, Indian groups": [() => tokens("int32", (random) => indian(integer(random)), { locale: "en-IN" })],
      "integers, French groups": [
        () => tokens("int32", (random) => grouped(integer(random), "\u202f"), { locale: "fr-FR" }),
      ],
      "integers, accounting": [
        () => tokens("int32", (random) => `$${grouped(integer(random), ",")}`, { syntax: "accounting" }),
      ],
      "integers, base 36": [() => tokens("int32", (random) => integer(random).toString(36), { radix: 36 })],
      "integers, hexadecimal": [() => tokens("int32", (random) => integer(random).toString(16), { radix: 16 })],
      "integers, 1 KB chunks": [() => streamed(plainIntegers(), 1024, asIntegers)],
    },
  ],
  [
    () => tokens("float64", price),
    {
      "floats, decimal comma": [() => tokens("float64", (random) => price(random).replace(".", ","), { decimal: "," })],
      "floats, euros": [
        () => tokens("float64", (random) => `${german(price(random))} €`, { locale: "de-DE", syntax: "accounting" }),
      ],
      "floats, half in brackets": [
        () =>
          tokens("float64", (random) => random.pick([price(random), `(${price(random)})`]), { syntax: "accounting" }),
      ],
      "floats, percentages": [() => tokens("float64", (random) => `${price(random)}%`, { percent: true })],
      "floats, French percentages": [
        () =>
          tokens("float64", (random) => `${price(random).replace(".", ",")}\u00a0%`, { locale: "fr", percent: true }),
      ],
      "floats, Swiss francs": [() => amounts("de-CH", "CHF")],
      "floats, reais": [() => amounts("pt-BR", "BRL")],
      "floats, kronor": [() => amounts("sv", "SEK")],
      "floats, złoty": [() => amounts("pl", "PLN")],
      "floats, D exponents": [() => tokens("float64", fortran, { syntax: "literal" })],
      "floats, 1% missing of 25 markers": [
        () =>
          tokens("float64", (random, index) => (index % 100 ? price(random) : random.pick(MARKERS)), {
            missing: MARKERS,
          }),
      ],
      "floats, de-DE": [() => tokens("float64", (random) => german(price(random)), { locale: "de-DE" })],
    },
  ],
  [
    () => tokens("int64", (random) => `${random.digits(9, 9)}${random.digits(9, 9)}0`.replace(/^9/, "1")),
    { "timestamps of 19 bytes": [() => tokens("timestamp", (random) => instant(random).slice(0, 19)), 2] },
  ],
  ...Object.entries(TIME_SPELLINGS).map(([name, [spell, options]]) => {
    const time = (random) => spell(new Date(1.6e12 + random.between(0, 1e8) * 1001));
    const times = () => tokens("timestamp", time, options);
    return [() => integersLike(times().bytes), { [`timestamps, ${name}`]: [times, 2] }];
  }),
  [
    () => tokens("bool", (random) => random.pick(["true", "false"])),
    {
      "bools, yes and no": [
        () =>
          tokens("bool", (random) => random.pick(["Yes", "No"]), {
            trueValues: ["yes", "y", "t"],
            falseValues: ["no", "n", "f"],
          }),
      ],
    },
  ],
  [
    plainTable,
    {
      "table, CRLF": [() => table(INTEGER_HEADER, integerRow, { end: "\r\n" })],
      "table, all quoted": [
        () =>
          table(
            INTEGER_HEADER,
            eachCell(integerRow, (cell) => `"${cell}"`),
          ),
      ],
      "table, padded": [() => table(INTEGER_HEADER, integerRow, { between: ", " })],
      "table, :: between": [() => table(INTEGER_HEADER, integerRow, { between: "::", options: { delimiter: "::" } })],
      "table, ¦ between": [() => table(INTEGER_HEADER, integerRow, { between: "¦", options: { delimiter: "¦" } })],
      "table, a comma after each row": [
        () => table(INTEGER_HEADER, (random, index) => [...integerRow(random, index), ""]),
      ],
      "table, single quotes": [
        () =>
          table(
            INTEGER_HEADER,
            eachCell(integerRow, (cell) => `'${cell}'`),
            { options: { quote: "'" } },
          ),
      ],
      "table, aligned": [
        () =>
          table(
            INTEGER_HEADER,
            eachCell(integerRow, (cell) => String(cell).padStart(9)),
            { between: " " },
          ),
      ],
      "table, half missing": [
        () =>
          table(
            INTEGER_HEADER,
            eachCell(integerRow, (cell, random) => random.pick([cell, ""])),
          ),
      ],
      "table, 1,000 columns": [() => table(wideHeader, wideRow, { count: (ROWS * 6) / 1000 })],
      "table, 1 KB chunks": [() => streamed(plainTable(), 1024, parseTableStream)],
    },
  ],
  ...Object.entries({ numbers: [integer, price], "five kinds": SHORT_CELLS }).map(([name, cells]) => [
    () => wideAndShort("basic", cells),
    { [`1,700 columns of ${name}, full inference`]: [() => wideAndShort("full", cells), 2] },
  ]),
  [
    plainMixed,
    {
      "table, non-ASCII text": [
        () =>
          table(
            MIXED_HEADER,
            eachCell(mixedRow, (cell) => String(cell).replace(/[ao]/g, "ö").replace("e", "東")),
          ),
      ],
      "table, backslash escapes": [
        () => table(MIXED_HEADER, (random) => mixedRow(random).with(1, '"a \\"b\\" c"'), { options: { escape: "\\" } }),
      ],
      "table, cells of two lines": [() => table(MIXED_HEADER, (random) => mixedRow(random).with(1, '"one,\ntwo"'))],
      "table, a lost quote in 1% of rows": [
        () => table(MIXED_HEADER, (random, index) => mixedRow(random).with(1, index % 100 === 99 ? '"a b' : '"a b"')),
      ],
      "table, stray quotes": [
        () => table(MIXED_HEADER, (random) => mixedRow(random).with(1, `${random.between(1, 30)}" pan`)),
      ],
    },
  ],
];

export async function cliffs() {
  const verdicts = [];
  for (const [createPlain, variations] of FAMILIES) {
    const plain = { ...createPlain(), name: "plain" };
    for (const [name, [create, most = 3]] of Object.entries(variations)) {
      const times = await race([plain, { ...create(), name }], { roundMs: 150 });
      verdicts.push(verdict(`${name} ÷ plain`, times[name] / times.plain, most, { atMost: true }));
    }
  }
  return { verdicts };
}
