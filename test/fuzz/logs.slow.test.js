// The log scanners against JSON.parse, Date.parse and regular expressions.
import { parse, parseTable } from "../../src/index.ts";
import { bytes, outcomes } from "../support/helpers.js";
import { assertSameCells, fuzz } from "./harness.js";
import { mutate } from "./mutate.js";
import { assertStreamAgrees } from "./stream-agrees.js";

const FAILED = "!syntax";
const KEYS = [
  "a",
  "b",
  "n",
  "status",
  "x_status",
  "é",
  "a key that is longer than the cache holds",
  "sixteen_bytes_ok",
];
const TEXTS = ["", "x", '"status":500', "a=1 b", "{[", "}", "\\", "\n", "é😀", "y".repeat(70)];

/** Compares every cell with `expect(line)`, which gives a row's cells by name, or nothing where it has no opinion. */
async function checkLines(lines, options, expect, random) {
  const input = bytes(`${lines.join(random.pick(["\n", "\r\n"]))}\n`);
  const all = { ...options, types: "string", maxProblems: Infinity };
  const table = parseTable(input, all);
  const rows = lines.filter((line) => !/^[ \t]*$/.test(line));
  const expected = rows.map(expect);
  for (const name of new Set([
    ...table.names,
    ...(options.columns ? [] : expected.flatMap((row) => Object.keys(row?.cells ?? {}))),
  ])) {
    const actual = outcomes(table.column(name));
    const wanted = expected.map((row, at) =>
      row === undefined ? actual[at] : Object.hasOwn(row.cells, name) ? row.cells[name] : row.rest,
    );
    assertSameCells(actual, wanted, (index) => ({ name, line: rows[index], options }));
  }
  // A stream cannot flag a key on a damaged line before it has met that key.
  if (options.columns !== undefined || table.errorCount === 0) {
    await assertStreamAgrees(table, input, all, random, () => options);
  }
  return rows.length * Math.max(table.names.length, 1);
}

function leavesOf(object, prefix = "") {
  return Object.entries(object).flatMap(([key, value]) => {
    if (value?.constructor === Object) return leavesOf(value, `${prefix}${key}.`);
    return [[prefix + key, value === null || typeof value === "string" ? value : JSON.stringify(value)]];
  });
}

/** The line with each string and bare value replaced by a valid one, so that only its structure counts. */
const withSoundValues = (line) =>
  line.replace(/"(?:[^"\\\0]|\\[^\0])*("|\\?$)|(?<=(?:"[ \t]*:)|[[,])[^"{}[\],\0]*(?=[,}\]]|$)/g, (_, end) =>
    end === undefined ? "1" : `"x${end === '"' ? end : ""}`,
  );

/** Whether JSON.parse gives up before the last word of the line, so that the line is more than cut off. */
function isDamagedInside(line) {
  try {
    return JSON.parse(line)?.constructor !== Object;
  } catch ({ message }) {
    const position = /position (\d+)/.exec(message)?.[1];
    if (position === undefined) return /^Unexpected token/.test(message) && !/\w$/.test(line);
    return position < line.replace(/\w*$/, "").length;
  }
}

/** Each unflagged row of valid JSON has the values that JSON.parse gives for the columns. */
function checkUnflagged(lines, columns) {
  const rows = lines.filter((line) => line.trim() !== "");
  const table = parseTable(rows.join("\n"), { format: "jsonl", columns, types: "string" });
  for (const [index, row] of table.toObjects().entries()) {
    let leaves;
    try {
      leaves = new Map(leavesOf(JSON.parse(rows[index])));
    } catch {
      continue;
    }
    const hasFailed = (table.errors[index >> 3] >> (index & 7)) & 1;
    // Half a surrogate pair is valid JSON, but no text.
    if (hasFailed && /\\ud/i.test(rows[index])) continue;
    const wanted = table.names.map((name) => leaves.get(name) ?? null);
    // A number or an array keeps its spelling.
    const actual = table.names.map((name, at) => {
      const cell = row[name];
      if (cell === wanted[at] || cell === null) return cell;
      const value = JSON.parse(cell);
      return value?.constructor === Object ? null : JSON.stringify(value);
    });
    assertSameCells([hasFailed, ...actual], [0, ...wanted], () => ({ line: rows[index], columns }));
  }
}

fuzz("jsonl agrees with JSON.parse, a damaged line fails, and a cut-off line never reads short", 100_000, (random) => {
  const scalar = () => random.pick([random.digits(1, 9), -random.fraction(), true, null, random.pick(TEXTS)]);
  const object = (depth) => {
    const keys = KEYS.filter(() => random.fraction() < 0.8 / (1 + depth * 3));
    const nested = random.fraction() < 0.3 && depth < 3 ? [["o", object(depth + 1)]] : [];
    const list = random.fraction() < 0.2 && depth < 3 ? [["l", [scalar(), object(depth + 1), []]]] : [];
    const entries = [...keys.map((key) => [key, scalar()]), ...nested, ...list];
    return Object.fromEntries(random.fraction() < 0.2 ? entries.reverse() : entries);
  };
  const write = (value) => {
    if (value?.constructor !== Object) return JSON.stringify(value);
    const blank = () => (spaced ? random.pick(["", " ", " \t"]) : "");
    const key = (name) => (spaced && name === "a" ? '"\\u0061"' : JSON.stringify(name));
    const pairs = Object.entries(value).map(
      ([name, each]) => `${blank()}${key(name)}${blank()}:${blank()}${write(each)}${blank()}`,
    );
    return `{${pairs.join(",")}}`;
  };
  const spaced = random.fraction() < 0.3;
  const dirt = random.pick([0, 0.1]);
  const rows = new Map();
  const lines = Array.from({ length: random.pick([1, 30, 600]) }, () => {
    const document = object(0);
    const line = write(document);
    rows.set(line, { cells: Object.fromEntries(leavesOf(JSON.parse(line))), rest: null });
    if (random.fraction() > dirt) return line;
    if (random.fraction() < 0.6) {
      const damaged = mutate(line, random, [...'{}[]",:\\ 10.-eux\0\t'], 1);
      if (!rows.has(damaged) && isDamagedInside(damaged) && isDamagedInside(withSoundValues(damaged)))
        rows.set(damaged, { cells: {}, rest: FAILED });
      return damaged;
    }
    const cut = [...line].slice(0, random.between(1, [...line].length - 1)).join("");
    // A cell of a cut-off line stands if some closing braces would make JSON of the text up to the mark after it.
    const whole = [...cut.matchAll(/[,}]/g)].flatMap(({ index }) =>
      ["}", "}}", "}}}", "}}}}"].flatMap((braces) => {
        try {
          return leavesOf(JSON.parse(cut.slice(0, index) + braces));
        } catch {
          return [];
        }
      }),
    );
    rows.set(cut, { cells: Object.fromEntries(whole), rest: FAILED });
    return cut;
  });
  const columns = random.pick([undefined, ["status"], ["o.o.n", "l", "a", "é"]]);
  checkUnflagged(lines, columns);
  return checkLines(lines, { format: "jsonl", columns }, (line) => rows.get(line), random);
});

const ESCAPES = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f", v: "\v", '"': '"', "\\": "\\" };
const unescaped = (text) => text.replace(/\\(.)/gs, (whole, letter) => ESCAPES[letter] ?? whole);

const unquoted = (text) => text.replace(/\\(.)/gs, (whole, letter) => (letter === "a" ? "\x07" : unescaped(whole)));

function referenceLogfmt(line) {
  const cells = {};
  const word =
    /[ \t]*(?:([^\0- ="]+|"(?:[^"\\]|\\.)*")=(?:"((?:[^"\\]|\\.)*)"(?![^ \t])|(?!")([^ \t]*)|())|"(?:[^"\\]|\\.)*"[^ \t]*|(")|[^ \t]+)/gsuy;
  for (const [, key, quoted, bare, broken, unclosed] of line.matchAll(word)) {
    if (key !== undefined)
      cells[key[0] === '"' ? unquoted(key.slice(1, -1)) : key] =
        broken === "" ? FAILED : quoted === undefined ? bare || null : unquoted(quoted);
    if (broken === "" || unclosed) return { cells, rest: FAILED };
  }
  return { cells, rest: Object.keys(cells).length > 0 ? null : FAILED };
}

fuzz("logfmt is cut as a regular expression cuts it", 100_000, (random) => {
  const dirt = random.pick([0, 0.05, 0.3]);
  const value = () => random.pick([random.digits(1, 9), "", "/a?b=c", JSON.stringify(random.pick(TEXTS))]);
  const line = () =>
    KEYS.filter(() => random.fraction() < 0.8)
      .map((key) => `${key.includes(" ") ? JSON.stringify(key) : key}=${value()}`)
      .join(" ");
  const lines = Array.from({ length: random.pick([1, 30, 500]) }, () =>
    mutate(line(), random, [...'="\\ \t1\0'], dirt),
  );
  // Escapes of bytes and code points have tests of their own.
  const simple = lines.filter((each) => !/\\[ux]/.test(each));
  return checkLines(
    simple,
    { format: "logfmt", columns: random.pick([undefined, ["status", "a"]]) },
    referenceLogfmt,
    random,
  );
});

fuzz("timestamps agree with Date.parse", 20_000, (random) => {
  const two = (most) => String(random.between(0, most)).padStart(2, "0");
  const texts = Array.from({ length: 500 }, () => {
    const iso = new Date(random.between(-62e12, 25e13)).toISOString();
    return iso.replace("Z", random.pick(["Z", `+${two(23)}:${two(59)}`, `-${two(23)}:${two(59)}`]));
  });
  const expected = texts.map((text) => BigInt(Date.parse(text)));
  assertSameCells(parse(texts, "timestamp", { unit: "ms" }).toArray(), expected, (index) => texts[index]);
  return texts.length;
});
