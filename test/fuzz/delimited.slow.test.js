// The scanner of delimited text against a plain one, and random tables read back through detection.
import { parseTable, parseTableStream } from "../../src/index.ts";
import { bytes, collect, cutAtRandom, joinedOutcomes, outcomes } from "../support/helpers.js";
import { assertSameCells, fuzz } from "./harness.js";
import { mutate } from "./mutate.js";
import { referenceRows } from "./reference-delimited.js";
import { assertStreamAgrees } from "./stream-agrees.js";

fuzz("delimited text is cut as a plain scanner cuts it, for any chunking", 150_000, async (random) => {
  const width = random.pick([1, 2, 3, 7, 40]);
  const options = {
    delimiter: random.pick([",", ",", ";", "\t", "whitespace", "::", ", ", "¦", "<=>=<=>="]),
    escape: random.pick([null, null, "\\"]),
    quote: random.pick(['"', '"', '"', "'", null]),
    comment: random.pick([undefined, undefined, "#"]),
    trim: random.fraction() < 0.2,
    ragged: random.pick(["flag", "keep"]),
    header: Array.from({ length: width }, (_, at) => `c${at}`),
    skipRows: 0,
    types: random.pick(["string", "category"]),
    maxProblems: Infinity,
  };
  const between = options.delimiter === "whitespace" ? " " : options.delimiter;
  const quote = options.quote ?? '"';
  const end = random.pick(["\n", "\n", "\r\n", "\r"]);
  const pieces = [
    between,
    between,
    quote,
    quote,
    quote + quote,
    end,
    "\n",
    "\r",
    " ",
    "\t",
    "#",
    `${end}#`,
    "é",
    "\\",
    between[0],
  ];
  const escapes = options.escape ? [between, quote, end, "\\", "N"].map((text) => `\\${text}`) : [];
  const [quoting, tricky, dirt] = [
    [0, 0.1, 1],
    [0, 0, 0.2],
    [0, 0.001, 0.05, 0.5],
  ].map(random.pick);
  const word = () => "abcdefghijklmnopqrstuvwxyz".repeat(4).slice(0, random.between(0, random.pick([2, 9, 100])));
  const inner = () => (random.fraction() < tricky ? random.pick([between, quote + quote, end, ...escapes]) : "");
  const escaped = () => (options.escape && random.fraction() < tricky ? random.pick(escapes) : "");
  const cell = () => (random.fraction() < quoting ? quote + word() + inner() + inner() + quote : word() + escaped());
  const row = () => mutate(Array.from({ length: width }, cell).join(between), random, pieces, dirt);
  const rowCount = Math.ceil(random.pick([1, 5, 100, 1000, 18000]) / width);
  const text = Array.from({ length: rowCount }, row).join(end) + random.pick(["", end]);

  const { rows: expected, hasSpareFields } = referenceRows(text, width, options);
  const input = bytes(text);
  const table = parseTable(input, options);
  const context = (index) => ({
    records: expected.slice(Math.max(index - 1, 0), index + 4),
    options: { ...options, header: width },
  });
  if (hasSpareFields && options.ragged === "flag") {
    // A whole input judges empty extra fields by all its rows, and a stream by those before.
    const streamed = joinedOutcomes(await collect(parseTableStream(cutAtRandom(input, random), options)));
    for (const [at, name] of options.header.entries())
      assertSameCells(
        streamed[name],
        expected.map(({ cells }) => cells[at]),
        context,
      );
    return expected.length * width;
  }
  for (const [at, column] of table.columns.entries()) {
    assertSameCells(
      outcomes(column),
      expected.map(({ cells }) => cells[at]),
      context,
    );
  }
  const ragged = table.problems.filter(({ code }) => code === "row");
  assertSameCells(
    ragged.map(({ line }) => line),
    ragged.map(({ index }) => expected[index].line),
    context,
  );
  await assertStreamAgrees(table, input, options, random, context);
  return expected.length * width;
});

fuzz("a table saved in any dialect reads back with no options but its types", 30_000, async (random) => {
  const delimiter = random.pick([",", ";", "\t", "|"]);
  const decimal = random.pick([".", ","]);
  const end = random.pick(["\n", "\r\n", "\r"]);
  const quotesAll = random.fraction() < 0.3;
  const kinds = {
    int64: () => BigInt(random.word() | 0) * BigInt(random.digits(1, 9)),
    float64: () => random.between(-99999, 99999) + random.pick([0.5, 0.25]),
    bool: () => random.fraction() < 0.5,
    string: () => random.pick(["Oslo", "São Paulo", "a, b", 'the "x"', "two\nlines", "x;y", "NA", "東京"]),
  };
  const types = ["int64", ...Array.from({ length: random.between(1, 6) }, () => random.pick(Object.keys(kinds)))];
  const names = types.map((_, at) => `col ${"abcdefg"[at]}`);
  const rows = Array.from({ length: random.pick([3, 20, 1500]) }, (_, row) =>
    types.map((type, at) => (row > 1 && at > 0 && random.fraction() < 0.1 ? null : kinds[type]())),
  );
  const write = (value) => {
    const text = typeof value === "number" ? String(value).replace(".", decimal) : String(value ?? "");
    const needsQuotes = text.includes(delimiter) || /["\n]/.test(text);
    return needsQuotes || (quotesAll && value !== null) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const above = random.pick(["", "", `sep=${delimiter}${end}`, `Monthly report${end}${end}`]);
  const text = above + [names, ...rows].map((row) => row.map(write).join(delimiter)).join(end) + random.pick(["", end]);
  const input = random.pick([bytes(text), bytes(`\ufeff${text}`), Buffer.from(`\ufeff${text}`, "utf16le")]);

  const declared = names
    .map((name, at) => [name, types[at]])
    .filter(([, type]) => type === "int64" || type === "string");
  const options = { types: Object.fromEntries(declared) };
  const table = parseTable(input, options);
  const context = () => ({ text: text.slice(0, 400), notes: table.notes });
  assertSameCells(table.names, names, context);
  for (const [at, column] of table.columns.entries())
    assertSameCells(
      outcomes(column),
      rows.map((row) => row[at]),
      context,
    );
  await assertStreamAgrees(table, input, options, random, context);
  return rows.length * types.length;
});
