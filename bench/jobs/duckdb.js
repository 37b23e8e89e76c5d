// One job in a process of its own: JOB INPUT [check | OUTPUT]. A query's whole result is fetched, and holds every
// figure that the query computes, so that DuckDB can leave none of them out.
import { DuckDBInstance } from "@duckdb/node-api";

const [job, input, last] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create(":memory:")).connect();
const literal = (path) => `'${path.replaceAll("'", "''")}'`;
const rowsOf = async (query) => (await connection.runAndReadAll(query)).getRows();

const path = literal(input);
const TRIPS = `read_csv(${path}, types = {pickup: 'TIMESTAMP', dropoff: 'TIMESTAMP'})`;
// For JSON, DuckDB takes the types of all columns or of none.
const EVENTS = `read_json(${path}, columns = {ts: 'TIMESTAMP', level: 'TEXT', path: 'TEXT', status: 'BIGINT',
  bytes: 'BIGINT', ms: 'DOUBLE', user: 'BIGINT'})`;
const READINGS = `read_csv(${path}, delim = ';', header = false, columns = {station: 'TEXT', value: 'DOUBLE'})`;

const TRIP_NAMES = "vendor pickup dropoff passengers distance stored from_zone to_zone payment fare tip tolls total";
const EVENT_NAMES = "ts level path status bytes ms user";

/** A column's figures, as figures.js lists them. */
function figuresOf(name) {
  const [count, min, max, sum] = ["count", "min", "max", "sum"].map((figure) => `${figure}("${name}")`);
  if (["stored", "payment", "level", "path"].includes(name)) return [count];
  if (!["pickup", "dropoff", "ts"].includes(name)) return [count, min, max, sum];
  return [count, ...[min, max].map((time) => `epoch_ms(${time}::TIMESTAMP)`)];
}

async function printFigures(source, names) {
  const [row] = await rowsOf(`SELECT count(*), ${names.split(" ").flatMap(figuresOf)} FROM ${source}`);
  console.log(JSON.stringify(row.map(Number)));
}

if (job === "trips" || job === "events") {
  await connection.run(`CREATE TABLE t AS FROM ${job === "trips" ? TRIPS : EVENTS}`);
  if (last) await printFigures("t", job === "trips" ? TRIP_NAMES : EVENT_NAMES);
} else if (job === "stats") await printFigures(TRIPS, TRIP_NAMES);
else if (job === "readings") {
  const groups = await rowsOf(`SELECT station, min(value), avg(value), max(value) FROM ${READINGS} GROUP BY station`);
  if (last) {
    const { groupFigures, print } = await import("./figures.js");
    print(groupFigures(groups));
  }
} else if (job === "read") await printFigures(path, TRIP_NAMES);
else await connection.run(`COPY (FROM ${TRIPS}) TO ${literal(last)}`);
