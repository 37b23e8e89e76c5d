// Inputs whose true rows are known, so that a record can say which of them its release read rightly.
import { readFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";
import { latin1 } from "../../support/helpers.js";
import { ANY, rightRowsOf } from "../rows.js";
import { since } from "./kinds.js";
import { FULL, lines, REQUEST } from "./samples.js";

const knownCase = (name, input, names, rows, options) => ({
  name,
  input: { options, input },
  hasTrueRows: true,
  run: ({ core }) => rightRowsOf(core.parseTable(input, options), { names, rows }),
});

const times = (count, item) => Array.from({ length: count }, (_, at) => item(at));

const WIDE_NAMES = times(27, (at) => `n${at + 1}`);
const WIDE_ROWS = times(180, (row) => times(27, (at) => (at === 26 && row % 3 !== 0 ? null : row + at)));
const furtherFields = (row) => (row < 100 ? 0 : [2, 1, 5, 3, 4][Math.floor((row - 100) / 16)]);

const ORDERS = times(100, (row) => [`#${1001 + row}`, row === 61 ? "two\nlines" : "ok", 5]);
const SAYINGS = [
  ["a", "'tis late"],
  ["b", '"Hi" she said'],
  ["c", "ok"],
  ["d", "the kids'"],
  ["e", '"No" he said'],
];

const PATHS = [
  [1, "/var/log/app.log", 1979],
  [2, "C:\\Users\\new\\", 1954],
  [3, "\\\\server\\share", 1951],
];

const COMBINED_NAMES = "ip ident user time method path protocol status bytes referer agent".split(" ");
const UP_TO_STATUS = ["192.0.2.1", "-", "-", new Date("2026-01-02T00:00:00Z"), "GET", "/a", "HTTP/1.1", 200];

const WRITTEN_OUT = [
  [
    "trailing commas that vary",
    "a,b,c,,\n1,2,3,,\n4,5,,,\n7,8,9\n1,2,3\n4,5,6",
    ["a", "b", "c"],
    [
      [1, 2, 3],
      [4, 5, null],
      [7, 8, 9],
      [1, 2, 3],
      [4, 5, 6],
    ],
  ],
  [
    "runs of rows with further empty fields",
    `${WIDE_NAMES}\n${lines(180, (row) => WIDE_ROWS[row].join() + ",".repeat(furtherFields(row)))}`,
    WIDE_NAMES,
    WIDE_ROWS,
  ],
  [
    "stated header that starts like a comment",
    "# of items\n5\n7\n9",
    ["# of items"],
    [[5], [7], [9]],
    { header: true },
  ],
  [
    "order numbers that start like comments",
    `#,note,qty\n${lines(100, (row) => ORDERS[row].join().replace("two\nlines", '"$&"'))}`,
    ["#", "note", "qty"],
    ORDERS,
    { header: true },
  ],
  [
    "apostrophes that pair up across rows",
    `k\tt\n${SAYINGS.map((row) => row.join("\t")).join("\n")}`,
    ["k", "t"],
    SAYINGS,
  ],
  [
    "path that ends in a backslash before a comma",
    `n,file,year\n${lines(3, (row) => `${PATHS[row]},`)}`,
    ["n", "file", "year"],
    PATHS,
  ],
  ["JSON with nginx's escapes", '{"s":200,"ua":"a \\x22b\\x22"}\n', ["s", ANY], [[200, ANY]]],
  ["JSON with a raw tab in a string", '{"s":200,"ua":"a\tb"}\n', ["s", ANY], [[200, ANY]]],
  ["JSON with a bare dash", '{"s":200,"t":-}\n', ["s", ANY], [[200, ANY]]],
  [
    "combined line with a number after the size",
    `192.0.2.1 ${REQUEST.replace("17", "17 5")}\n`,
    COMBINED_NAMES,
    [[...UP_TO_STATUS, ANY, ANY, ANY]],
  ],
];

/** The instant of a date in one of the generator's layouts, which full inference should find. Other cells stay. */
function withDate(cell) {
  if (typeof cell !== "string") return cell;
  const iso = cell.replace(/^(\d\d)\.(\d\d)\.(\d{4})$/, "$3-$2-$1").replace(/^(\d\d)\/(\d\d)\/(\d{4})$/, "$3-$1-$2");
  const [, day, time = "00:00:00"] = /^(\d{4}-\d\d-\d\d)(?:[ T]([\d:]{8})Z?)?$/.exec(iso) ?? [];
  return day === undefined ? cell : new Date(`${day}T${time}Z`);
}

/** Half of the tables are read with no options, a quarter with `header` stated, and a quarter with full inference. */
function generatedCases({ seed, hasHeader, rows, ...table }) {
  const [name, input] = [`known table ${seed}`, latin1(table.latin1)];
  const names = table.names.map((each) => each ?? ANY);
  if (seed % 4 < 2) return [knownCase(name, input, names, rows)];
  if (seed % 4 === 2) return [knownCase(name, input, names, rows, { header: hasHeader })];
  return since(2, [
    knownCase(
      name,
      input,
      names,
      rows.map((row) => row.map(withDate)),
      FULL,
    ),
  ]);
}

const GENERATED = JSON.parse(brotliDecompressSync(readFileSync(new URL("../known-tables.json.br", import.meta.url))));

export const KNOWN_CASES = [...WRITTEN_OUT.map((parts) => knownCase(...parts)), ...GENERATED.flatMap(generatedCases)];
