// The checks of grouping that conformance.js runs: the results of the challenge in 1brc, and those of DuckDB.
import { ok, deepStrictEqual as same } from "node:assert";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { aggregateFile } from "numlane/node";

/** The challenge rounds a mean to tenths, with ties going up. */
async function checkStations(path) {
  const options = { header: ["name", "t"], delimiter: ";", types: { t: "decimal" } };
  const table = await aggregateFile(path, { by: "name", stats: { t: ["min", "sum", "max"] } }, options);
  const figures = table
    .toObjects()
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map(({ name, rows, t_min, t_sum, t_max }) => {
      const mean = Math.round(Number(t_sum.replace(".", "")) / rows) / 10;
      return `${name}=${t_min}/${mean.toFixed(1)}/${t_max}`;
    });
  same(`{${figures.join(", ")}}`, readFileSync(path.replace(/txt$/, "out"), "utf8").trim());
}

const ACCESS_LOG = String.raw`(
  select regexp_extract(line, '" (\d{3}) ', 1)::int as status,
    try_cast(regexp_extract(line, '" \d{3} (\S+)', 1) as bigint) as bytes,
    epoch_ms(time_bucket(interval 1 hour, strptime(regexp_extract(line, '\[(\S+) \+0000', 1), '%d/%b/%Y:%H:%M:%S'))) as time
  from read_csv($1, columns = {line: 'text'}, delim = '\x01', quote = '', escape = '', header = false))`;

/** A file, the keys, the column to measure, and DuckDB's way to the same rows. */
const COMPARED = [
  ["tables/bechdel-movies.csv", ["year", "binary"], "domgross", "read_csv($1, nullstr = ['#N/A', ''])"],
  ["tables/raw-polls.tsv", ["pollster", "partisan"], "bias", "read_csv($1)"],
  ["tables/modern_RAPTOR_by_player.csv", ["season"], "raptor_total", "read_csv($1)"],
  ["logs/apache-combined.log", ["status", { column: "time", every: "1h" }], "bytes", ACCESS_LOG],
  [
    "logs/nginx-status.jsonl",
    ["pid"],
    "requests.total",
    `(select pid, requests.total as "requests.total" from read_json($1))`,
  ],
];

/** By statistic, DuckDB's aggregate and how far ours may be from it. Its sums of doubles round at every step. */
const STATISTICS = {
  count: ["count(v)", 0],
  min: ["min(v)", 0],
  max: ["max(v)", 0],
  sum: ["sum(v)", 1e-11],
  mean: ["avg(v)", 1e-11],
  p50: ["quantile_disc(v, 0.5)", 0.005],
  p95: ["quantile_disc(v, 0.95)", 0.005],
};

async function checkAgainst(connection, path, by, measured, source) {
  const keys = by.map((key) => `"${key.column ?? key}"`);
  const figures = Object.values(STATISTICS).map(([sql]) => `${sql}::double`);
  const rows = `select *, "${measured}" as v, row_number() over () as place from ${source}`;
  const query = `select ${keys}, count(*), ${figures} from (${rows}) group by all order by min(place)`;
  const wanted = (await connection.runAndReadAll(query, [path])).getRows();
  const table = await aggregateFile(path, { by, stats: { [measured]: Object.keys(STATISTICS) } }, { unit: "ms" });
  same(table.rowCount, wanted.length);
  for (const [group, expected] of wanted.entries()) {
    const got = table.columns.map((column) => column.get(group));
    const first = keys.length + 1;
    same(got.slice(0, first).map(String), expected.slice(0, first).map(String));
    for (const [at, [name, [, share]]] of Object.entries(STATISTICS).entries()) {
      const [ours, theirs] = [got[first + at], expected[first + at]];
      const isNear = ours !== null && theirs !== null && Math.abs(Number(ours) - theirs) <= Math.abs(theirs) * share;
      ok(ours === theirs || isNear, `${name} of ${got.slice(0, keys.length)} is ${ours}, not ${theirs}`);
    }
  }
}

/** Yields the name of each check, and what runs it; nothing to run when DuckDB is not installed. */
export async function* groupChecks(folder) {
  for (const name of readdirSync(join(folder, "1brc")).filter((each) => each.endsWith(".txt")))
    yield [`1brc/${name}, by aggregateFile`, () => checkStations(join(folder, "1brc", name))];
  const bench = new URL("../bench/", import.meta.url);
  const duckDb =
    existsSync(new URL("node_modules/@duckdb/node-api", bench)) && createRequire(bench)("@duckdb/node-api");
  const connection = duckDb && (await (await duckDb.DuckDBInstance.create()).connect());
  for (const [path, ...how] of COMPARED)
    yield [
      `groups of ${path}, against DuckDB`,
      connection && (() => checkAgainst(connection, join(folder, path), ...how)),
    ];
}
