import { parseTable } from "../../dist/index.js";
import { duckdb, flatten, papaParse, polarsTable, udsv } from "../peers/csv.js";
import { geometricMean, raceSingleCalls } from "../race.js";
import { raceWorkloads, verdict } from "../report.js";
import { integerTable, mixedTable } from "../samples.js";

const ROWS = 500_000;

export async function tableWorkload(name, bytes, delimiter) {
  const run = () => parseTable(bytes);
  const { rowCount, columns } = run();
  const numlane = { name: "numlane", run, cells: (table) => flatten(table.columns) };
  const contenders = [numlane, polarsTable(bytes, delimiter), await duckdb(bytes), udsv(bytes), papaParse(bytes)];
  return { name, bytes, values: rowCount * columns.length, contenders };
}

async function singleCalls(bytes) {
  const numlane = { name: "numlane", run: () => parseTable(bytes), cells: (table) => flatten(table.columns) };
  const times = await raceSingleCalls([numlane, polarsTable(bytes)]);
  return times.Polars / times.numlane;
}

export async function tables() {
  const inputs = { "six integer columns": integerTable(ROWS), "ids, text, quoted text and floats": mixedTable(ROWS) };
  const result = await raceWorkloads(
    Object.entries(inputs).map((input) => () => tableWorkload(...input)),
    { Polars: 4, DuckDB: 7, uDSV: 15, "Papa Parse": 35 },
  );
  const ratios = [];
  for (const bytes of Object.values(inputs)) ratios.push(await singleCalls(bytes));
  verdict("Polars, single calls after a garbage collection", geometricMean(ratios), 2.5);
  return result;
}
