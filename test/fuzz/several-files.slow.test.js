// A table that is cut into several files reads as the whole does, in any order of the paths.
import { deepStrictEqual as same } from "node:assert";
import { inspect } from "node:util";
import { gzipSync } from "node:zlib";
import { parseTable } from "../../dist/index.js";
import { readTable, readTableStream } from "../../dist/node.js";
import { saved } from "../support/files.js";
import { collect, tableOutcomes } from "../support/helpers.js";
import { fuzz } from "./harness.js";
import { randomTable } from "./random-tables.js";

const two = (number) => String(number).padStart(2, "0");
const mostly = (usual, rare) => (random) => (random.fraction() < 0.85 ? usual : rare)(random);
const thousands = (random) => `${random.between(1, 99)}.${random.between(100, 999)}`;
const dayFirst = (days) => (random) => `${two(random.between(...days))}/${two(random.between(1, 12))}/2024`;
const time = (fraction) => (random) => `2024-03-0${random.between(1, 9)}T10:00:00${fraction}Z`;

/** Columns in which few cells have the evidence, so that most pieces have none. */
const ANYWHERE = [
  mostly(
    (random) => String(random.between(10000, 99999)),
    (random) => `00${random.between(100, 999)}`,
  ),
  mostly(
    (random) => String(random.between(0, 99)),
    (random) => random.pick(["4294967296", "NA", ""]),
  ),
  mostly(dayFirst([1, 12]), dayFirst([13, 28])),
  mostly(time(""), (random) => time(random.pick([".123456", ".123456789"]))(random)),
  mostly(
    (random) => String(random.between(1, 99)),
    (random) => `$${random.between(1, 99)}`,
  ),
  mostly(
    () => "y",
    () => "n",
  ),
  mostly(
    () => "",
    (random) => `${random.between(1, 99)}ms`,
  ),
  (random) => random.pick(["red", "green", "two words"]),
];
const WITH_DECIMAL_COMMAS = mostly(thousands, (random) => `${thousands(random)},50`);

function shuffled(items, random) {
  return items
    .map((item) => [random.fraction(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

function cutInPieces(lines, random) {
  const cuts = Array.from({ length: random.between(1, 4) }, () => random.between(0, lines.length)).sort(
    (a, b) => a - b,
  );
  return [0, ...cuts].map((start, at) => lines.slice(start, cuts[at]).join(""));
}

const savedPieces = (pieces, random) =>
  pieces.map((piece, at) => saved(`piece-${at}`, random.fraction() < 0.2 ? gzipSync(piece) : piece));

const kindsOf = ({ names, columns }) =>
  Object.fromEntries(columns.map(({ type, scale, unit }, at) => [names[at], [type, scale, unit]]));

async function explained(context, check) {
  try {
    await check();
  } catch (cause) {
    throw new Error(`${JSON.stringify(context)}: ${cause.message}`, { cause });
  }
  return 1;
}

fuzz("a table in several files reads as the whole, in any order of the paths", 150, (random) => {
  const delimiter = random.pick([",", ";", "\t"]);
  const columns = Array.from({ length: random.between(1, 3) }, () => random.pick(ANYWHERE));
  if (delimiter !== "," && random.fraction() < 0.6) columns.push(WITH_DECIMAL_COMMAS);
  const header = `${["id", ...columns.map((_, at) => `c${at}`)].join(delimiter)}\n`;
  const lineOf = (_, row) => `${[row, ...columns.map((cell) => cell(random))].join(delimiter)}\n`;
  const pieces = shuffled(cutInPieces(Array.from({ length: random.between(20, 60) }, lineOf), random), random);
  const options = { infer: random.pick(["basic", "full"]), maxProblems: Infinity };
  // As `split` leaves them, some files have the header in one piece only.
  const named = random.fraction() < 0.4 ? pieces.findIndex((piece) => piece.split("\n").length > 3) : -1;
  const texts = pieces.map((piece, at) => (named < 0 || at === named ? header + piece : piece));
  const paths = savedPieces(texts, random);
  return explained({ texts, options }, async () => {
    const whole = parseTable(header + pieces.join(""), options);
    const table = await readTable(paths, options);
    same([kindsOf(table), tableOutcomes(table)], [kindsOf(whole), tableOutcomes(whole)]);
    const batches = await collect(readTableStream(paths, options));
    same(kindsOf(batches.at(-1)), kindsOf(whole));
  });
});

/** Each row as text, whatever the order of rows and columns. */
function sortedRows(table) {
  const cells = Object.entries(tableOutcomes(table)).sort(([a], [b]) => (a < b ? -1 : 1));
  return Array.from({ length: table.rowCount }, (_, row) => inspect(cells.map(([, column]) => column[row]))).sort();
}

/** Without those on why a column is text, which tell of its first odd cell and so follow the order of the rows. */
function notesOnFiles({ notes, columns }) {
  const onColumns = columns.flatMap((column) => column.notes);
  return notes.filter((note) => !onColumns.includes(note));
}

fuzz("the order of unlike and damaged files changes no type, no cell and no note on a file", 120, (random) => {
  const inputs = Array.from({ length: random.between(2, 3) }, () => randomTable(random, 0));
  const paths = inputs.map(({ bytes }, at) => saved(`unlike-${at}`, bytes));
  const options = { infer: random.pick(["basic", "full"]), maxProblems: Infinity };
  const read = async (order) => {
    const table = await readTable(order, options);
    return [kindsOf(table), sortedRows(table), notesOnFiles(table)];
  };
  return explained({ files: inputs.map(({ bytes }) => bytes.toString("latin1")), options }, async () => {
    const [one, other] = await Promise.allSettled([paths, paths.toReversed()].map(read));
    same([other.status, other.value], [one.status, one.value]);
  });
});
