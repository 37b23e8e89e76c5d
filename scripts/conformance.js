// Holds the built package against public files with known results. docs/architecture.md lists them.
import { deepStrictEqual as same } from "node:assert";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parse, parseTable, summarize, tryParse } from "numlane";
import { groupChecks } from "./conformance-groups.js";

if (process.argv.length !== 3) {
  console.error("usage: npm run conformance -- DATA_FOLDER");
  process.exit(2);
}
const folder = resolve(process.env.INIT_CWD ?? ".", process.argv[2]);
const read = (path) => readFileSync(join(folder, path));
const filesIn = (path, ending) => readdirSync(join(folder, path)).filter((name) => name.endsWith(ending));

function check(name, run) {
  try {
    run();
    console.log(`ok    ${name}`);
  } catch (error) {
    console.log(`FAIL  ${name}\n${error.message.slice(0, 2000)}`);
    process.exitCode = 1;
  }
}

function tokenStats(path) {
  const cli = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
  const args = [cli, "stats", join(folder, path), "--tokens", "int64", "--separator", "whitespace", "--comment", "#"];
  return JSON.parse(execFileSync(process.execPath, [...args, "--json"])).columns[0];
}

check("integers/votes.txt", () => {
  const { count, errors, sum } = tokenStats("integers/votes.txt");
  same([count, errors, sum], [207_378, 0, "671685087"]);
});

check("integers/as20graph.txt", () => {
  const { count, errors, sum, max } = tokenStats("integers/as20graph.txt");
  same([count, errors, sum, max], [52_934, 0, "320334746", "65105"]);
});

const FLOATS = [
  ["float32", 1, (bits) => Buffer.from(bits, "hex").readFloatBE()],
  ["float64", 2, (bits) => Buffer.from(bits, "hex").readDoubleBE()],
];
for (const name of filesIn("floats", ".txt")) {
  const lines = String(read(`floats/${name}`))
    .trimEnd()
    .split("\n");
  const rows = lines.map((line) => line.split(" "));
  const tokens = rows.map((row) => row[3]);
  for (const [type, field, fromHex] of FLOATS) {
    check(`floats/${name}: ${rows.length} lines as ${type}`, () => {
      const expected = rows.map((row) => fromHex(row[field])).map((value) => (value === Infinity ? null : value));
      const column = parse(tokens.join("\n"), type, { maxProblems: Infinity });
      same(column.toArray(), expected);
      same(
        column.problems.map(({ code }) => code),
        expected.filter((value) => value === null).map(() => "overflow"),
      );
      same(
        tokens.map((token) => tryParse(token, type)),
        expected,
      );
    });
  }
}

for (const name of filesIn("csv-spectrum/csvs", ".csv")) {
  check(`csv-spectrum/${name}`, () => {
    const table = parseTable(read(`csv-spectrum/csvs/${name}`), { header: true, types: "string" });
    same(table.toObjects(), JSON.parse(read(`csv-spectrum/json/${name.replace(/csv$/, "json")}`)));
  });
}

check("tables/bechdel-movies.csv", () => {
  const table = parseTable(read("tables/bechdel-movies.csv"));
  const { missing, sum } = summarize(table.column("domgross"));
  same([table.rowCount, missing, sum], [1794, 17, 122_847_649_792n]);
});

check("tables/area-de.csv", () => {
  const table = parseTable(read("tables/area-de.csv"), { types: { column4: "decimal" } });
  same([table.column(2).get(0), table.column(3).get(0)], ["Deutschland", "357385.71"]);
});

check("tables/area-de.csv, with full inference", () => {
  const text = String(read("tables/area-de.csv"));
  const rows = text.match(/^31\.12\.2015;.*/gm).map((line) => line.split(";"));
  const table = parseTable(text, { infer: "full" });
  const [dates, , , areas] = table.columns.map((column) => column.toArray().slice(0, rows.length));
  same(
    table.columns.map(({ type }) => type),
    ["timestamp", "string", "string", "float64"],
  );
  same(new Set(dates), new Set([BigInt(Date.UTC(2015, 11, 31))]));
  same(
    areas,
    rows.map(([, , , area]) => (/\d/.test(area) ? Number(area.replace(",", ".")) : null)),
  );
  same([areas[0], table.column(3).errorCount], [357385.71, table.column(2).errorCount]);
});

/** DuckDB is among the benchmark's peers, which are installed apart. */
async function pollDatesByDuckDb() {
  const bench = new URL("../bench/", import.meta.url);
  if (!existsSync(new URL("node_modules/@duckdb/node-api", bench))) return undefined;
  const connection = await (await createRequire(bench)("@duckdb/node-api").DuckDBInstance.create()).connect();
  const query = "select epoch_ms(polldate), epoch_ms(electiondate) from read_csv($1)";
  return (await connection.runAndReadAll(query, [join(folder, "tables/raw-polls.tsv")])).getColumns();
}

const pollDates = await pollDatesByDuckDb();
if (pollDates === undefined) console.log("skip  the dates of tables/raw-polls.tsv: install the peers in bench/");
else {
  check("the dates of tables/raw-polls.tsv, against DuckDB", () => {
    const polls = parseTable(read("tables/raw-polls.tsv"), { infer: "full" });
    same([polls.column("polldate").toArray(), polls.column("electiondate").toArray()], pollDates);
  });
}

/** The challenge rounds a mean to tenths, with ties going up. */
function stationFigures(table) {
  const [stations, tenths] = table.columns;
  const readings = stations.dictionary.map(() => []);
  for (let row = 0; row < table.rowCount; row++) readings[stations.values[row]].push(Number(tenths.values[row]));
  const figures = readings.map((all, code) => {
    const mean = Math.round(all.reduce((sum, each) => sum + each) / all.length);
    const numbers = [Math.min(...all), mean, Math.max(...all)].map((each) => (each / 10).toFixed(1));
    return [stations.dictionary[code], numbers.join("/")];
  });
  return figures.sort(([a], [b]) => (a < b ? -1 : 1)).map((pair) => pair.join("="));
}

for (const name of filesIn("1brc", ".txt")) {
  check(`1brc/${name}`, () => {
    const table = parseTable(read(`1brc/${name}`), { types: ["category", { type: "decimal", scale: 1 }] });
    same(`{${stationFigures(table).join(", ")}}`, String(read(`1brc/${name.replace(/txt$/, "out")}`)).trim());
  });
}

check("logs/apache-combined.log", () => {
  const log = parseTable(read("logs/apache-combined.log"), { types: { ip: "category" }, unit: "s" });
  const [bytes, time] = [summarize(log.column("bytes")), summarize(log.column("time"))];
  const served = log.column("status").values.filter((status) => status === 200);
  same([log.rowCount, log.column("ip").dictionary.length, served.length], [10_000, 1753, 9126]);
  same([bytes.missing, bytes.sum, time.min, time.max], [669, 2_747_282_740n, 1431857100n, 1432155959n]);
  same(
    log.problems.map(({ line, column }) => [line, column]),
    [[8899, "agent"]],
  );
});

check("logs/nginx-status.jsonl", () => {
  same(summarize(parseTable(read("logs/nginx-status.jsonl")).column("connections.accepted")).sum, 539_739_726n);
});

check("logs/prometheus.jsonl", () => {
  const log = parseTable(read("logs/prometheus.jsonl"));
  same([log.rowCount, log.errorCount], [33, 0]);
});

for await (const [name, run] of groupChecks(folder)) {
  if (run) {
    const [outcome] = await Promise.allSettled([run()]);
    check(name, () => {
      if (outcome.status === "rejected") throw outcome.reason;
    });
  } else console.log(`skip  ${name}: install the peers in bench/`);
}
