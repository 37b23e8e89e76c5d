import { execFile } from "node:child_process";
import { appendFileSync } from "node:fs";
import { promisify } from "node:util";
import { summarize } from "../../dist/index.js";
import { aggregateFile, readTable, readTableStream } from "../../dist/node.js";
import { race } from "../race.js";
import { figure, verdict } from "../report.js";
import { mixedTable } from "../samples.js";
import { scratchFile } from "../scratch.js";

const FILE_BYTES = 500e6;

export function largeFile() {
  const table = mixedTable(400_000);
  const rows = table.subarray(table.indexOf("\n") + 1);
  const path = scratchFile("large.csv", table);
  for (let size = table.length; size < FILE_BYTES; size += rows.length) appendFileSync(path, rows);
  return path;
}

async function countRows(path, threads) {
  let rows = 0;
  for await (const table of readTableStream(path, { threads })) rows += table.rowCount;
  return rows;
}

/** What the machine's second core is worth: two processes that share nothing, against one. */
async function measureCeiling(path) {
  const library = JSON.stringify(new URL("../../dist/node.js", import.meta.url).href);
  const job = scratchFile(
    "read.mjs",
    `import { readTableStream } from ${library};
     for await (const table of readTableStream(process.argv[2], { threads: 1 }));`,
  );
  const read = () => promisify(execFile)(process.execPath, [job, path]);
  const contenders = [1, 2].map((count) => ({
    name: String(count),
    run: () => Promise.all(Array.from({ length: count }, read)),
    async: true,
  }));
  const times = await race(contenders, { roundMs: 0 });
  const ceiling = (2 * times[1]) / times[2];
  console.log(`  two separate processes read ${figure(ceiling)}× as much as one`);
  return ceiling;
}

export async function threads() {
  const path = largeFile();
  const ceiling = await measureCeiling(path);
  const readers = {
    readTable: [
      (threads) => readTable(path, { threads }),
      ({ columns }) => columns.flatMap((column) => Object.values(summarize(column))),
    ],
    readTableStream: [(threads) => countRows(path, threads), (rows) => [rows]],
    aggregateFile: [
      (threads) => aggregateFile(path, { by: "city", stats: { price: "sum" } }, { threads }),
      (groups) => groups.column("price_sum").toArray(),
    ],
  };
  const verdicts = [];
  for (const [name, [read, cells]] of Object.entries(readers)) {
    const contenders = [1, 2].map((threads) => ({
      name: String(threads),
      run: () => read(threads),
      cells,
      async: true,
    }));
    const times = await race(contenders, { roundMs: 0 });
    console.log(`  ${name}: ${figure(times[1])} ms on one thread, ${figure(times[2])} ms on two`);
    verdicts.push(verdict(`${name}, one thread ÷ two`, times[1] / times[2], 0.9 * ceiling));
  }
  return { verdicts };
}
