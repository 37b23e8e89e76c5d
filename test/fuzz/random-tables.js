// Random tables and logs whose columns change on the way, with random options to read them.
import { mutate } from "./mutate.js";

const integer = (random) => String(random.between(-99, 130));
const oneOf =
  (...cells) =>
  (random) =>
    random.pick(cells);
const marker = oneOf("", "NA", "null", "N/A");
const word = oneOf("red", "café", "£5", "two words", "x", "16a");

/** What a column holds early and late, and the declarations that suit it. */
const COLUMNS = [
  [integer, integer, ["int8", "uint8", "float32", "category", "bigint", { type: "int16", radix: 16 }]],
  [integer, oneOf("4294967296", "9007199254740993"), ["int32", "int64", "float64"]],
  [oneOf("7", "9007199254740993"), oneOf("0.5", `1${"0".repeat(30)}`), ["bigdecimal", "uint64"]],
  [oneOf("-0", "3", ""), oneOf("0.5", "1e3", "NaN", "-Infinity"), ["float64", "int32"]],
  [oneOf("NA", "+1", "2", "null"), word, ["string", "category", "int32"]],
  [oneOf("1.50", "2", "NA"), word, ["decimal", "float64"]],
  [oneOf("1", "2.5", ""), oneOf("0.125", "1e-7", "3.00"), ["decimal", "bigdecimal", { type: "decimal", scale: 2 }]],
  [marker, oneOf("5", "true", "2.5", "text", "4294967296"), ["category", "decimal"]],
  [oneOf("true", "false", ""), oneOf("1", "maybe", "true"), ["bool"]],
  [word, (random) => `k${random.between(0, 999)}`, ["category", { type: "category", missing: ["x"] }]],
  [oneOf("plain", 'say "hi"', "a\nb", '\n1,"",2\n', "a\r\nb;c"), word, ["string", "category"]],
  [oneOf("12", "1.250"), oneOf("1,5", "1.234,5"), [{ type: "float64", locale: "de-DE" }]],
  [
    oneOf("2024-01-02T03:04:05Z", ""),
    oneOf("2024-02-30", "2024-03-01"),
    ["timestamp", { type: "timestamp", unit: "s" }],
  ],
];

const OPTIONS = {
  missing: [[], ["NA", 7], ["red", "-0"]],
  fill: [1, 0, 7],
  maxProblems: [0, 1, 5, 1000],
  radix: [16, 8],
  sortable: [true],
  locale: ["de-DE", "en-US"],
  syntax: ["strict", "literal", "accounting"],
  round: ["halfEven", "trunc"],
};
const CSV_OPTIONS = { ragged: ["keep"], emptyRows: ["skip"], trim: [true, false], skipFooter: [1, 2, 7] };

const chance = (random, odds) => random.fraction() < odds;
const someOf = (choices, random, odds) =>
  Object.fromEntries(
    Object.entries(choices).flatMap(([name, values]) => (chance(random, odds) ? [[name, random.pick(values)]] : [])),
  );

// Each format gives a header, a line for some [name, cell] pairs, its options, and the names if it has its own.
function csv(random, names) {
  const delimiter = random.pick([",", ",", ";", "\t", "|"]);
  const field = (cell) => (/["\r\n]/.test(cell) || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return {
    header: names.join(delimiter),
    line: (pairs) => pairs.map(([, cell]) => field(cell)).join(delimiter),
    damage: (line) =>
      random.pick(["", `${line}${delimiter}9`, `${line}${delimiter}`, "1", delimiter.repeat(names.length - 1)]),
    options: { delimiter: random.pick([delimiter, undefined]), ...someOf(CSV_OPTIONS, random, 0.25), header: true },
  };
}

function jsonl(random) {
  const value = (cell) => (/^(-?\d+(\.\d+)?|true|false|null)$/.test(cell) ? cell : JSON.stringify(cell));
  return {
    isKeyed: true,
    line: (pairs) => `{${pairs.map(([name, cell]) => `"${name}":${value(cell)}`).join()}}`,
    options: { format: random.pick(["jsonl", "jsonl", undefined]) },
  };
}

function logfmt() {
  const value = (cell) => (/[\s"]/.test(cell) ? JSON.stringify(cell) : cell);
  return {
    isKeyed: true,
    line: (pairs) => pairs.map(([name, cell]) => `${name}=${value(cell)}`).join(" "),
    options: { format: "logfmt" },
  };
}

const logged = (cell) => `"${cell.replace(/["\r\n]/g, "_") || "-"}"`;

function nginx(_, names) {
  return {
    line: (pairs) => pairs.map(([, cell]) => logged(cell)).join(" "),
    options: { pattern: names.map((name) => `"$${name}"`).join(" ") },
  };
}

function combined(random) {
  const request = () =>
    `[02/Jan/2026:00:00:00 +0000] "GET /a HTTP/1.1" ${random.pick([200, 404])} ${random.pick([17, 1234, "-"])}`;
  return {
    names: ["status", "bytes", "time"],
    line: (pairs) => `192.0.2.1 - - ${request()} ${logged(pairs[0][1])} ${logged(pairs.at(-1)[1])}`,
    options: { format: random.pick(["combined", undefined]) },
  };
}

function randomOptions(random, format, columns, rows) {
  const options = { ...format.options, ...someOf(OPTIONS, random, 0.1) };
  const declared = columns.filter(() => format.names === undefined && chance(random, 0.35));
  if (declared.length > 0)
    options.types = Object.fromEntries(declared.map(({ name, types }) => [name, random.pick(types)]));
  else if (chance(random, 0.2)) options.types = random.pick(["category", "float64", "int16", "string"]);
  const chosen = (format.names ?? columns.map(({ name }) => name)).filter(() => chance(random, 0.7));
  if (chosen.length > 0 && chance(random, 0.2)) options.columns = chosen.reverse();
  if (chance(random, 0.15)) options.maxRows = random.between(0, rows);
  return options;
}

/**
 * An input of about `leastBytes` or more, as `{ bytes, options, isKeyed }`. It has a few stretches, each a block of lines that
 * is repeated, and each column changes from its early cells to its late ones at the start of one of them.
 */
export function randomTable(random, leastBytes) {
  const stretches = random.between(2, 5);
  const columns = Array.from({ length: random.between(2, 6) }, (_, index) => {
    const [early, late, types] = random.pick(COLUMNS);
    const arrives = index > 0 && chance(random, 0.3) ? random.between(1, stretches) : 0;
    return { name: `c${index}`, early, late, types, changes: random.between(1, stretches), arrives };
  });
  // Wide rows make a file that is large enough for threads without making it slow to compare.
  if (leastBytes > 1e6) columns.push({ name: "pad", early: () => "x".repeat(150), types: ["string"], arrives: 0 });
  const format = random.pick([csv, csv, csv, jsonl, jsonl, logfmt, nginx, combined])(
    random,
    columns.map(({ name }) => name),
  );
  const end = random.pick(["\n", "\n", "\r\n", format.header === undefined ? "\n" : "\r"]);
  const damageOdds = random.pick([0, 0.02, 0.1]);

  function line(stretch) {
    const present = columns.filter(({ arrives }) => !format.isKeyed || stretch >= arrives);
    const text = format.line(
      present.map(({ name, early, late, changes }) => [name, (stretch >= changes ? late : early)(random)]),
    );
    if (!chance(random, damageOdds)) return text;
    if (format.damage !== undefined && (leastBytes > 0 || chance(random, 0.7))) return format.damage(text);
    return mutate(text, random, ['"', " ", "\n", "}", "\\", "é"], 1);
  }

  let text = format.header === undefined ? "" : format.header + end;
  let rows = 0;
  for (let stretch = 0; stretch < stretches; stretch++) {
    const lines = Array.from({ length: random.between(1, leastBytes > 0 ? 60 : 6) }, () => line(stretch) + end);
    const block = lines.join("");
    const repeats = Math.ceil(leastBytes / stretches / block.length) || 1;
    text += block.repeat(repeats);
    rows += lines.length * repeats;
  }
  if (chance(random, 0.4)) text = text.slice(0, -random.between(1, 16));

  const options = randomOptions(random, format, columns, rows);
  const encoding = random.pick(["utf8", "utf8", "utf8", "utf8", "bom", "utf16le", "latin1", "undeclared latin1"]);
  if (encoding === "latin1") options.encoding = "windows-1252";
  const marked = encoding === "bom" || encoding === "utf16le" ? `\ufeff${text}` : text;
  const bytes = Buffer.from(marked, { bom: "utf8", "undeclared latin1": "latin1" }[encoding] ?? encoding);
  return { bytes, options, isKeyed: format.isKeyed === true };
}
