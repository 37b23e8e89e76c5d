// Workloads from files: one that the user names, or a folder of public data.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseTable } from "../../dist/index.js";
import { raceWorkloads } from "../report.js";
import { firstTable } from "./first-call.js";
import { logWorkload } from "./logs.js";
import { tableWorkload } from "./tables.js";
import { tokenWorkload } from "./tokens.js";

const TOKEN_TYPES = ["int32", "int64", "float64"];
const LOG_FORMATS = ["combined", "logfmt", "jsonl"];

/** The peers for tokens read one a line, so other white space and comment lines are taken out for all alike. */
function oneTokenALine(bytes) {
  const tokens = bytes.toString().replace(/^#.*/gm, "").trim().split(/\s+/);
  return Buffer.from(`${tokens.join("\n")}\n`);
}

async function fileWorkload(path, type) {
  const bytes = readFileSync(path);
  const delimiter = ["\t", ";", "|", ","].find(
    (each) => parseTable(bytes, { delimiter: each, maxRows: 1 }).names.length > 1,
  );
  const workload = TOKEN_TYPES.includes(type)
    ? tokenWorkload(path, type, oneTokenALine(bytes))
    : LOG_FORMATS.includes(type)
      ? logWorkload(path, type, bytes)
      : await tableWorkload(path, bytes, delimiter);
  // A peer may read a real file differently, or refuse it. It then sits out, with the reason.
  return { ...workload, dropsMisreaders: true };
}

export function file(path, type = "csv") {
  const types = [...TOKEN_TYPES, ...LOG_FORMATS, "csv"];
  if (!types.includes(type)) throw new Error(`--type must be one of ${types.join(", ")}`);
  return raceWorkloads([() => fileWorkload(path, type)]);
}

const PUBLIC_FILES = {
  "integers/votes.txt": "int32",
  "integers/as20graph.txt": "int32",
  "tables/bechdel-movies.csv": "csv",
  "tables/modern_RAPTOR_by_player.csv": "csv",
  "tables/raw-polls.tsv": "csv",
  "logs/apache-combined.log": "combined",
};

export async function data(folder) {
  await raceWorkloads(
    Object.entries(PUBLIC_FILES).map(([name, type]) => async () => ({
      ...(await fileWorkload(join(folder, name), type)),
      name,
    })),
  );
  firstTable(readFileSync(join(folder, "tables/bechdel-movies.csv")));
}
