// One job in a process of its own: JOB INPUT [check | OUTPUT].
import { DuckDBInstance } from "@duckdb/node-api";

const [job, input, last] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create(":memory:")).connect();
const literal = (path) => `'${path.replaceAll("'", "''")}'`;
const rowsOf = async (query) => (await connection.runAndReadAll(query)).getRowsJson();
const print = async (query) => console.log((await rowsOf(query)).flat().join(" "));

const source = literal(input);
const TRIP_FIGURES = "count(*), sum(passengers), sum(total), count(passengers), epoch(max(dropoff)::TIMESTAMP)";
const EVENT_FIGURES = "count(*), sum(bytes), sum(ms), count(path), epoch(max(ts)::TIMESTAMP)";
const NUMBERS = "COLUMNS(* EXCLUDE (pickup, dropoff, stored, payment))";

if (job === "trips" || job === "events") {
  await connection.run(`CREATE TABLE t AS FROM ${source}`);
  if (last) await print(`SELECT ${job === "trips" ? TRIP_FIGURES : EVENT_FIGURES} FROM t`);
} else if (job === "stats") {
  const ordered = "COLUMNS(* EXCLUDE (stored, payment))";
  const all = `count(COLUMNS(*)), min(${ordered}), max(${ordered}), sum(${NUMBERS})`;
  const [row] = await rowsOf(`SELECT count(*), count(passengers), max(total), sum(total), ${all} FROM ${source}`);
  console.log(row.slice(0, 4).join(" "));
} else if (job === "readings") {
  const rows = `read_csv(${source}, delim = ';', header = false, columns = {station: 'TEXT', value: 'DOUBLE'})`;
  const groups = `SELECT station, min(value) low, avg(value) mean, max(value) high FROM ${rows} GROUP BY station`;
  await print(`SELECT count(*), sum(low), sum(mean), sum(high) FROM (${groups})`);
} else if (job === "read") await print(`SELECT ${TRIP_FIGURES} FROM ${source}`);
else await connection.run(`COPY (FROM ${source}) TO ${literal(last)}`);
