// Jobs that get little from the kernel, each beside the best ordinary alternative.
import { parse, parseTable } from "../../dist/index.js";
import { flatten, udsv } from "../peers/csv.js";
import { race } from "../race.js";
import { lines } from "../random.js";
import { figure } from "../report.js";
import { mixedTable } from "../samples.js";

const tokensOf = (bytes) => bytes.toString().trimEnd().split("\n");
const listed = (run) => ({ run, cells: (cells) => [...cells] });

function smallTable(options) {
  const bytes = mixedTable(100);
  return [{ run: () => parseTable(bytes, options), cells: (table) => flatten(table.columns) }, udsv(bytes)];
}

const JOBS = {
  "100 rows, all detected, against uDSV": () => smallTable({}),
  "100 rows, dialect stated, against uDSV": () =>
    smallTable({ delimiter: ",", header: true, skipRows: 0, decimal: "." }),
  "an array of 200,000 strings, against map(Number)"() {
    const tokens = tokensOf(lines(200_000, (random) => random.digits(1, 9)));
    return [listed(() => parse(tokens, "int32").values), listed(() => tokens.map(Number))];
  },
  "100,000 integers of 27 digits, against split + BigInt"() {
    const bytes = lines(100_000, (random) => `${random.digits(9, 9)}`.repeat(3));
    return [listed(() => parse(bytes, "bigint").values), listed(() => tokensOf(bytes).map(BigInt))];
  },
};

export async function weakSpots() {
  for (const [job, create] of Object.entries(JOBS)) {
    const [numlane, peer] = create();
    const times = await race([
      { ...numlane, name: "numlane" },
      { ...peer, name: "peer" },
    ]);
    console.log(`  ${job}: ${figure(times.numlane)} ms and ${figure(times.peer)} ms`);
  }
  return {};
}
