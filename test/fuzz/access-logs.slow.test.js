// The pattern scanner against the fields that lines were made of, and against regular expressions.
import assert from "node:assert";
import { parseTable, tryParse } from "../../src/index.ts";
import { bytes, outcomes } from "../support/helpers.js";
import { assertSameCells, fuzz } from "./harness.js";
import { mutate } from "./mutate.js";
import { assertStreamAgrees } from "./stream-agrees.js";

const FAILED = "!syntax";
const TEXTS = ["-", "x", "a b", "{[", "\\", "\n", "é😀", "y".repeat(70), '" 200 1 "', "] ["];
const QUOTED = '"((?:[^"\\\\]|\\\\.)*)"';
const TIME = "\\[(\\d\\d/[^\\]]*)\\]";
const ESCAPES = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f", v: "\v", '"': '"', "\\": "\\" };
const unescaped = (text) => text.replace(/\\(.)/gs, (whole, letter) => ESCAPES[letter] ?? whole);

const quoted = (random) => JSON.stringify(random.pick(TEXTS));
const address = (random) => random.pick(["192.0.2.7", "2001:db8::1", "host.example"]);
const time = () => "[17/May/2015:10:05:03 +0000]";
const request = (random) => `"${random.pick(["GET", "M-SEARCH"])} /${quoted(random).slice(1, -1)} HTTP/1.1"`;
const status = (random) => String(random.between(100, 599));
const size = (random) => random.pick(["-", random.digits(4, 7)]);
const seconds = (random) => `0.${random.digits(3, 3)}`;
const list = (random) => random.pick(["-", "1.5", "1.5, 2.5", "1.5 : 2.5, -"]);

/** Each has the makers of its fields, and an expression whose groups are the cells of a sound line. */
const FORMATS = [
  {
    options: { format: "combined" },
    fields: [
      address,
      () => "-",
      (random) => random.pick(["-", "ann", "ann lee"]),
      time,
      request,
      status,
      size,
      quoted,
      quoted,
    ],
    names: "ip ident user time method path protocol status bytes referer agent".split(" "),
    line: `(\\S+) (-|[a-z]+) (-|[a-z]+(?: [a-z]+)*) ${TIME} "([A-Z][A-Z-]*) ((?:[^"\\\\]|\\\\.)+) (HTTP/[^ "\\\\]*)" (\\d+) (\\d+|-)(?: ${QUOTED} ${QUOTED})?`,
  },
  {
    options: {
      pattern:
        '$remote_addr:$remote_port [$time_local] $status $upstream_response_time "$http_referer" $bytes_sent $request_time',
    },
    fields: [(random) => `${address(random)}:${random.digits(4, 4)}`, time, status, list, quoted, size, seconds],
    names:
      "remote_addr remote_port time_local status upstream_response_time http_referer bytes_sent request_time".split(
        " ",
      ),
    line: `([\\da-f]*:[\\da-f:]*|[\\w.]+):(\\d+) ${TIME} (\\d+) ((?:[\\d.-]+(?:, | : ))*[\\d.-]+) ${QUOTED} (\\d+|-) ([\\d.]+)`,
  },
];

function reference({ names, line }, text) {
  const groups = new RegExp(`^${line}$`, "s").exec(text)?.slice(1);
  if (groups === undefined || /\\[ux]/.test(text)) return undefined;
  return Object.fromEntries(names.map((name, at) => [name, unescaped(groups[at] ?? "") || null]));
}

/** Reads the lines with some of the columns, which must be as they are among all, and the same in a stream. */
async function read(format, lines, random) {
  const input = bytes(`${lines.join(random.pick(["\n", "\r\n"]))}\n`);
  const options = { ...format.options, types: "string", maxProblems: Infinity };
  const table = parseTable(input, options);
  const columns = [random.pick(format.names)];
  const cells = Object.fromEntries(format.names.map((name) => [name, outcomes(table.column(name))]));
  const alone = outcomes(parseTable(input, { ...options, columns }).columns[0]);
  assertSameCells(alone, cells[columns[0]], (index) => ({ columns, line: lines[index] }));
  await assertStreamAgrees(table, input, options, random, () => format.options);
  return lines.map((_, row) => Object.fromEntries(format.names.map((name) => [name, cells[name][row]])));
}

fuzz("a line that follows its format is cut as a regular expression cuts it", 100_000, async (random) => {
  const format = random.pick(FORMATS);
  const dirt = random.pick([0, 0.5]);
  const lines = Array.from({ length: random.pick([1, 30, 500]) }, () =>
    mutate(format.fields.map((make) => make(random)).join(" "), random, [...'[]"\\ 1:,\0'], dirt),
  ).filter((line) => line.trim() !== "");
  for (const [at, row] of (await read(format, lines, random)).entries()) {
    const expected = reference(format, lines[at]);
    if (expected !== undefined) assert.deepStrictEqual({ line: lines[at], ...row }, { line: lines[at], ...expected });
  }
  return lines.length * format.names.length;
});

/** From the fields of a line to those of a damaged one. The first and the last two are left alone. */
const DAMAGE = [
  (fields, at) => fields.toSpliced(at, 1),
  (fields) => ["example.com:80", ...fields],
  (fields) => ["Jan 12 00:00:00 web1 nginx:", ...fields],
  (fields, at) => fields.toSpliced(at, 0, "stray"),
  (fields, at) => [...fields.slice(0, at), fields[at].slice(0, -1)],
  (fields, at) => fields.with(at, fields[at].replace(/["[]/, "")),
  (fields, at) => fields.with(at, fields[at].replace(/["\]]$/, "")),
];

fuzz("a field that is lost, added or cut shifts no cell", 100_000, async (random) => {
  const format = random.pick(FORMATS);
  const sound = Array.from({ length: 200 }, () => format.fields.map((make) => String(make(random))));
  const lines = sound.map((fields) =>
    random
      .pick(DAMAGE)(fields, random.between(1, fields.length - 3))
      .join(" "),
  );
  for (const [at, row] of (await read(format, lines, random)).entries()) {
    // Damage can make another sound line, such as one with a size that is a digit short.
    const expected = reference(format, lines[at]) ?? reference(format, sound[at].join(" "));
    // The cells are read as text, so a time that has run on past its bracket is yet to be flagged by its type.
    const isFlagged = (name) =>
      row[name] === FAILED || (/^time/.test(name) && tryParse(row[name], "timestamp") === null);
    const wrong = format.names.filter((name) => !isFlagged(name) && row[name] !== expected[name]);
    assert.deepStrictEqual({ line: lines[at], wrong }, { line: lines[at], wrong: [] });
  }
  return lines.length * format.names.length;
});
